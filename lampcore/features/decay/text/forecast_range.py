"""The forecast range in plain words."""

from lampcore.core import formatting
from lampcore.core.batches import LAMP_TYPES
from lampcore.features.decay.model.forecast_range import (
    CALIBRATED_MULTIPLE,
    LATEST_CALIBRATED_H,
    LONGEST_CALIBRATED_TEST_H,
    SHORTEST_CALIBRATED_TEST_H,
    ForecastRange,
    calibrated_to_h,
)
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.projection import Forecast


def range_name(result: Forecast, at_h: float) -> str:
    """What to call the forecast range at an hour: it has a percentage only where real curves bear it out."""
    if at_h <= result.curve.test_h:
        return "90 % range"
    return "90 % forecast range" if at_h <= calibrated_to_h(result) else "forecast range, a rough guide,"


def describe_range(result: Forecast, estimate: ForecastRange) -> str:
    """The range in plain words, and how soon the level could be reached."""
    at, factor = formatting.hours(estimate.hours), formatting.percent(estimate.factor)
    low, high = (formatting.percent(end) for end in estimate.band)
    spread = f"{range_name(result, estimate.hours)} is {low} to {high}"
    if estimate.hours <= result.curve.test_h:
        return f"At {at} the measured mean was {factor} of the initial flux; its {spread}."
    reading = f"At {at} expect about {factor} of the initial flux; the {spread}."
    if result.measured:
        return reading
    level = f"{result.level:g} %"
    if estimate.band[0] >= result.level / 100:
        return f"{reading} A fall below {level} by then is unlikely."
    if estimate.band[1] < result.level / 100:
        return f"{reading} The mean will very likely be below {level} by then."
    soonest_h, _ = result.life_range_h
    when = "by the next reading" if soonest_h <= result.curve.test_h else f"as early as {formatting.life(soonest_h)}"
    return f"{reading} If decay speeds up, the mean could fall below {level} {when}."


def describe_bands(result: Forecast) -> str:
    """What the inner and the outer band mean."""
    reach_h = calibrated_to_h(result)
    standing = "Here it is a rough guide"
    if reach_h > result.curve.test_h:
        standing = f"Up to {formatting.hours(reach_h)}, expect about nine in ten later readings inside it"
    return (
        "The inner, statistical band shows how well these readings fix the curve if decay stays exponential. The outer "
        f"band, the forecast range, adds how far real LEDs stray from that. {standing}. It is for the lamps that stay "
        "lit, and does not foresee failures. The standard projection stays the reported one."
    )


def rough_reason(result: Forecast) -> str:
    """Why no real curves bear out the ranges of such a test; empty if they do."""
    test_h = result.curve.test_h
    if result.lamp_type != "led":
        return f"The range is calibrated on LEDs only. For {LAMP_TYPES[result.lamp_type]} lamps it is a rough guide."
    if test_h < SHORTEST_CALIBRATED_TEST_H - TOLERANCE_H:
        return (
            f"The range is calibrated on tests of {formatting.hours(SHORTEST_CALIBRATED_TEST_H)} or more. "
            f"After only {formatting.hours(test_h)} it is a rough guide."
        )
    if test_h > LONGEST_CALIBRATED_TEST_H:
        return "The range is a rough guide after a test this long: too few real curves run on from there to check it."
    return ""


def range_warnings(result: Forecast, at_h: float) -> tuple[str, ...]:
    """Why the range at an hour is not a forecast that real curves have borne out."""
    reach_h = calibrated_to_h(result)
    if at_h <= result.curve.test_h:
        return (f"{formatting.hours(at_h)} lies within the test, so the figure is the measured mean, not a forecast.",)
    if at_h <= reach_h:
        return ()
    too_far = (
        f"Beyond {formatting.hours(reach_h)} the forecast range is a rough guide: the curves it is calibrated on reach "
        f"{CALIBRATED_MULTIPLE:g} times the test's length, and {formatting.hours(LATEST_CALIBRATED_H)} at most."
    )
    return (rough_reason(result) or too_far,)
