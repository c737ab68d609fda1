"""A forecast in plain words.

The model words its warnings through `readings` and `projection`, so they and this module import it for types only.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lampcore.core import formatting
from lampcore.core.batches import Claim

if TYPE_CHECKING:
    from lampcore.features.decay.model.projection import Forecast

NO_FORECAST = "No life can be forecast from these readings."


def claim_text(claim: Claim, called: str = "declared") -> str:
    """A claim in full, such as `the declared 24,000 h (L80B10)`."""
    return f"the {called} {formatting.hours(claim.hours)} ({claim.symbol})"


def claim_in_full(sentence: str, claim: Claim) -> str:
    """A sentence that names the declared hours, with the claim's level and share after them."""
    return sentence.replace(f"the declared {formatting.hours(claim.hours)}", claim_text(claim))


def share_rule(percent: float) -> str:
    """How the life for a claimed share other than the half is found."""
    return (
        f"The claim is B{percent:g}, so it is held against the hour by which {percent:g} % of the lamps, rounded up to "
        "a whole lamp, have faded to the level or failed. Each lamp is projected along its own fit."
    )


def answer(result: Forecast, declared_h: float | None = None) -> str:
    """The life of the mean, such as "L70 is 36,800 h, short of the declared 40,000 h."."""
    if result.measured and result.life_h is not None:
        if declared_h is not None and result.life_h >= declared_h and not result.reportable:
            return f"{result.symbol} was measured at {formatting.life(result.life_h)}{_unsettled(declared_h)}."
        return f"{result.symbol} was measured at {life_text(result.life_h, declared_h)}."
    return life_sentence(result, result.symbol, math.inf if result.life_h is None else result.life_h, declared_h)


def life_sentence(result: Forecast, name: str, life_h: float, declared_h: float | None) -> str:
    """A life that is projected from the result's test, under its limit. An infinite one is no decay."""
    provisional = "" if result.reportable else "provisionally "
    if declared_h is not None and not result.reportable:
        return f"{life_sentence(result, name, life_h, None).removesuffix('.')}{_unsettled(declared_h)}."
    if result.limit_h is not None and life_h > result.limit_h:
        return f"{name} is {provisional}{beyond_limit_text(result.limit_h, declared_h)}."
    if math.isinf(life_h):
        return f"No decay is seen in {formatting.hours(result.curve.test_h)}, so {name} cannot be calculated."
    return f"{name} is {provisional}{life_text(life_h, declared_h)}."


def _unsettled(declared_h: float) -> str:
    """A test that is not reportable neither meets a claim nor misses it."""
    return f"; this does not yet settle the declared {formatting.hours(declared_h)}"


def beyond_limit_text(limit_h: float, declared_h: float | None, several_tests: bool = False) -> str:
    """`more than 24,000 h, which covers the declared 20,000 h`."""
    shown = f"more than {formatting.limit(limit_h)}"
    if declared_h is None:
        return f"{shown}, the most that {'these tests' if several_tests else 'this test'} can show"
    if limit_h >= declared_h:
        return f"{shown}, which covers the declared {formatting.hours(declared_h)}"
    tests = "the tests are" if several_tests else "the test is"
    return f"{shown}; {tests} too short to show the declared {formatting.hours(declared_h)}"


def life_text(life_h: float, declared_h: float | None) -> str:
    """`36,800 h, short of the declared 40,000 h`."""
    if declared_h is None:
        return formatting.life(life_h)
    relation = "which meets" if life_h >= declared_h else "short of"
    return f"{formatting.life_against(life_h, declared_h)}, {relation} the declared {formatting.hours(declared_h)}"


def interval_text(interval_h: tuple[float, float]) -> str:
    """`19,400 to 21,300 h`, or `at least 19,400 h`."""
    low_h, high_h = interval_h
    if math.isinf(low_h):
        return "unbounded"
    if math.isinf(high_h):
        return f"at least {formatting.life(low_h)}" if low_h else "unbounded"
    return f"{formatting.life(low_h).removesuffix(' h')} to {formatting.life(high_h)}"


def basis(result: Forecast, named: bool = False) -> str:
    """The calculated figure and what it rests on; `named` under a headline that is not that life."""
    lamps = "an averaged curve" if result.units is None else formatting.count(result.units, "lamp")
    if result.life_h is None:
        calculated = "No decay to calculate a life from"
    else:
        calculated = f"{'Crossing at' if result.measured else 'Calculated'} {formatting.hours(result.life_h)}"
    if named:
        calculated = f"The mean curve's {result.symbol}: {calculated[0].lower()}{calculated[1:]}"
    reported = (
        f"{calculated}. Reported as {result.reported} by {result.method.in_sentence}, "
        f"from {lamps} over {formatting.hours(result.curve.test_h)}."
    )
    if result.measured or result.beyond_limit:
        return reported
    return f"{reported} {limit_note(result.life_range_h, result.limit_h)}".rstrip()


def limit_note(range_h: tuple[float, float], limit_h: float | None) -> str:
    """A sentence if a life range runs past the projection limit, else nothing."""
    if limit_h is None or range_h[1] <= limit_h:
        return ""
    return f"No life above {formatting.limit(limit_h)} may be reported yet."
