"""What a test lacks for a reportable life, and the warnings that go with a forecast."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lampcore.core import formatting
from lampcore.core.batches import LAMP_TYPES
from lampcore.features.decay.text.fates import listed

if TYPE_CHECKING:
    from lampcore.features.decay.model.curve import Curve
    from lampcore.features.decay.model.projection import Forecast

#: These, and the phrases of the functions `needs_*`, follow the word "needs".
NEEDS_FULL_WINDOW = "three readings in its fit window (all after the initial one were used)"
NEEDS_START_ABOVE_LEVEL = "a fitted curve that starts above the level (the life given is the length of the test)"
#: By whether the life was measured.
_DESCRIBES = {
    False: "The life describes the surviving lamps only.",
    True: "The life is measured on the lamps that were lit at the time.",
}


def needs_longer_test(shortest_h: float, test_h: float) -> str:
    """The test is too short."""
    return f"a test of {formatting.hours(shortest_h)} (this one has run {formatting.hours(test_h)})"


def needs_more_lamps(fewest: int, units: int | None) -> str:
    """Too few lamps survive, or their number is not known."""
    have = "the number of lamps is not given" if units is None else f"this test has {units}"
    return f"at least {fewest} surviving lamps ({have})"


def needs_closer_readings(longest_h: float, gap_h: float) -> str:
    """The fit window has too long a gap."""
    return f"readings at most {formatting.hours(longest_h)} apart (one gap is {formatting.hours(gap_h)})"


def all_failed(curve: Curve) -> str:
    """The refusal of a test with no lamp left in its mean."""
    named = f": {formatting.listing(curve.failed_lamps())}" if curve.lamps else ""
    return f"All lamps failed, or have no usable readings, so there is no decay curve to fit{named}."


def too_few_readings(following: int) -> str:
    """The refusal of a test with only so many readings after the initial one."""
    return (
        "Too few readings: a forecast needs at least three after the initial one, and there "
        f"{'is' if following == 1 else 'are'} {following}. Add the next rounds when they are measured."
    )


def window_too_late(from_h: float) -> str:
    """The refusal of a fit window that was chosen by hand."""
    return f"A fit window from {formatting.hours(from_h)} holds fewer than three readings. Start earlier."


def cautions(result: Forecast) -> Iterator[str]:
    """The forecast's own warnings, without those of its curve."""
    curve, method, life_h = result.curve, result.method, result.life_h
    if result.missing:
        yield f"Provisional, not reportable: {method.in_sentence} needs {formatting.listing(result.missing)}."
    if curve.failures:
        failed = curve.fates.fate == "failed"
        named = listed(curve.fates, failed, 6) or formatting.count(curve.failures, "lamp")
        yield f"Failed, and left out of the mean: {named}. {_DESCRIBES[result.measured]}"
    if result.units == 1:
        yield "The result rests on one lamp, so its interval cannot include the differences between lamps."
    if result.own_window:
        start = formatting.hours(result.fit.hours[0])
        yield f"The fit starts at {start} by choice, which is not where the method starts it."
    if (result.lamp_type == "led") == (method.key == "uv"):
        yield f"{formatting.capital(method.in_sentence)} is not meant for {LAMP_TYPES[result.lamp_type]} lamps."
    if result.alpha_per_h != result.fit.alpha_per_h:
        yield (
            f"The fitted decay rate is below the least that {method.in_sentence} allows, so the projection runs "
            f"from the last reading at {result.alpha_per_h:g} per hour."
        )
    elif life_h is None:
        yield "No decay is seen: the flux is flat or rising over the fit window, so no life can be calculated."
    dip_h = curve.first_dip_h(result.level / 100)
    if dip_h is not None:
        yield f"The mean dipped below {result.level:g} % at {formatting.hours(dip_h)} and recovered."
    if life_h is not None and not result.measured and life_h < curve.test_h:
        yield f"The fitted curve passes {result.level:g} % within the test, although the last reading is above it."
    if life_h is not None and method.caution_multiplier and life_h > method.caution_multiplier * curve.test_h:
        yield f"The life is more than {method.caution_multiplier:g} times the length of the test: treat it as rough."
