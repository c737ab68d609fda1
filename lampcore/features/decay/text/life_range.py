"""The life range and the statistical interval in plain words."""

import math

from lampcore.core import formatting
from lampcore.core.batches import Claim
from lampcore.core.checks import Check
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H
from lampcore.features.decay.model.life_range import is_calibrated
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text import interval_text, limit_note
from lampcore.features.decay.text.forecast_range import rough_reason


def hours_text(range_h: tuple[float, float]) -> str:
    """`27,000 to 52,000 h`, or `27,000 h or more`. The ends are rounded outwards, so they hold all that they held."""
    low_h, high_h = range_h
    low = formatting.hours(_round_down_h(low_h)) if low_h >= 1 else "0 h"
    if high_h > LATEST_HOUR_H:
        return f"{low} or more" if low_h >= 1 else "any life"
    return f"{low.removesuffix(' h')} to {formatting.hours(_round_up_h(high_h))}"


def longer_test(range_h: tuple[float, float], calibrated: bool, beyond_limit: bool = False) -> str:
    """The clause `a longer test will probably find 27,000 to 52,000 h`.

    Beside a life that is `beyond_limit` the range is the only figure past the limit, and could be quoted for it.
    """
    found = f"{hours_text(range_h)} (not reportable)" if beyond_limit else hours_text(range_h)
    if calibrated:
        return f"a longer test will probably find {found}"
    return f"as a rough guide, a longer test may find {found}"


def with_range(answer: str, result: Forecast) -> str:
    """The headline `answer`, carried on with the life range. A measured life needs none."""
    if result.measured:
        return answer
    clause = longer_test(result.life_range_h, is_calibrated(result), result.beyond_limit)
    if ";" in answer:
        return f"{answer} {formatting.capital(clause)}."
    return f"{answer.removesuffix('.')}; {clause}."


def claim_note(range_h: tuple[float, float], declared_h: float, calibrated: bool) -> str:
    """For a pass: a sentence if the life range reaches below the claim, else nothing."""
    if range_h[0] >= declared_h:
        return ""
    name = "life range" if calibrated else "life range, a rough guide,"
    return (
        f"The {name} includes the declared {formatting.hours(declared_h)}: a longer test could find as little as "
        f"{formatting.hours(_round_down_h(range_h[0]))}."
    )


def pass_note(result: Forecast | None, claim: Claim | None, check: Check | None) -> str:
    """`claim_note` for a projected life that passes. The mean's range says nothing of a share above the half."""
    if result is None or claim is None or check is None:
        return ""
    if check.verdict != "pass" or result.measured or claim.b > 50:
        return ""
    note = claim_note(result.life_range_h, claim.hours, is_calibrated(result))
    return note if claim.b == 50 else note.replace("The life range", "The mean's life range")


def describe_life_range(result: Forecast) -> str:
    """The range as a sentence of its own."""
    if result.measured:
        return f"{result.symbol} was reached during the test, so it does not depend on a forecast."
    clause = longer_test(result.life_range_h, is_calibrated(result))
    return f"Life range for {result.symbol}: {clause}."


def explain_life_range(result: Forecast) -> str:
    """How far the range can be trusted, and what bounds it. Empty for a measured life."""
    if result.measured:
        return ""
    standing = (
        "In real LED tests that ran on to up to three times their length, such a range held the final life about nine "
        "times in ten."
    )
    if not is_calibrated(result):
        standing = rough_reason(result) or "The range is calibrated on the LED methods only. Here it is a rough guide."
    sentences = [f"Its ends are where the forecast range reaches {result.level:g} %."]
    if result.method.least_alpha_per_h is not None:
        sentences = [
            f"{sentences[0].removesuffix('.')}, up to the longest life that {result.method.in_sentence} can give."
        ]
    sentences += [standing, limit_note(result.life_range_h, result.limit_h)]
    return " ".join(sentences).rstrip()


def describe_interval(result: Forecast) -> str:
    """The statistical interval, and what it leaves out."""
    interval = f"The 90 % statistical interval for {result.symbol} is {interval_text(result.life_interval_h)}."
    if math.isinf(result.life_interval_h[0]):
        interval = f"The readings show no decay, so they give {result.symbol} no statistical interval."
    covers = "the scatter of the readings" if result.curve.averaged else "the scatter of the readings and of the lamps"
    if result.measured:
        return f"{interval} It allows for {covers}."
    return f"{interval} That allows for {covers}, and leaves out that decay may speed up or slow down."


def _step_h(value_h: float) -> float:
    """100 h, as lives are reported, and 1,000 h from 20,000 h on. Less than 100 h keeps its hours."""
    if value_h < 100:
        return 1.0
    return 100.0 if value_h < 20_000 else 1000.0


def _round_down_h(value_h: float) -> float:
    return _step_h(value_h) * math.floor(value_h / _step_h(value_h))


def _round_up_h(value_h: float) -> float:
    return _step_h(value_h) * math.ceil(value_h / _step_h(value_h))
