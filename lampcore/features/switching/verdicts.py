"""`declared-life` and `minimum-cycles`: a finished test is judged by its mean, an unfinished one by its bounds."""

import math
from collections.abc import Callable

from lampcore.core import formatting
from lampcore.core.checks import Check, Verdict
from lampcore.features.switching import amounts
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.estimate import Estimate

DECLARED_LIFE = "declared-life"
MINIMUM_CYCLES = "minimum-cycles"

#: Mean cycles required for each declared hour of life, as [CFL-patent] applies the rule.
MINIMUM_FRACTION = 0.5

_NO_CLAIM = "No declared life is given; enter the maker's claim to judge it."
_MINIMUM_SOURCE = "The patent's rule, apparently that of Regulation (EC) 244/2009, which was repealed in 2021"

#: Writes a measured figure so that it is seen to lie on its side of a requirement.
Against = Callable[[float, float], str]


def declared_life(test: Distribution, life_h: Estimate, declared_h: float | None, subject: str, source: str) -> Check:
    """Hold the mean life against the declared one. `subject` names the estimate, such as `balanced life`."""
    if declared_h is None:
        shown = amounts.figure(life_h, amounts.life_against, test.at_least)
        return Check(DECLARED_LIFE, "Declared life", "inconclusive", life_h.value, None, shown, _NO_CLAIM, source)
    target = f"the declared {formatting.hours(declared_h)}"
    verdict, marginal, shown, reason = _judge(test, life_h, declared_h, subject, target, amounts.life_against)
    comparison = f"{shown}, against {formatting.hours(declared_h)} declared"
    return Check(
        DECLARED_LIFE, "Declared life", verdict, life_h.value, declared_h, comparison, reason, source, marginal
    )


def minimum_cycles(test: Distribution, unit: str, declared_h: float | None, fraction: float) -> Check:
    """Hold the mean cycles against `fraction` of the declared life in hours."""
    rule, title = MINIMUM_CYCLES, "Minimum cycles"
    source = _MINIMUM_SOURCE if fraction == MINIMUM_FRACTION else f"The lab's own rule: {fraction:g} cycles an hour"
    if unit != "cycles":
        reason = "This test counted hours in the standard regime, not rapid cycles."
        return Check(rule, title, "not-applicable", None, None, "no rapid test", reason, source)
    if declared_h is None:
        shown = amounts.figure(test.mean, amounts.cycles, test.at_least)
        return Check(rule, title, "inconclusive", test.mean.value, None, shown, _NO_CLAIM, source)
    required = float(f"{fraction * declared_h:.12g}")
    needed = amounts.cycles_against(required, math.floor(required))
    target = f"the {needed} required ({fraction:g} for each declared hour)"
    verdict, marginal, shown, reason = _judge(test, test.mean, required, "mean", target, amounts.cycles_against)
    comparison = f"{shown}, against {needed} required"
    return Check(rule, title, verdict, test.mean.value, required, comparison, reason, source, marginal)


def _judge(
    test: Distribution, estimate: Estimate, required: float, subject: str, target: str, against: Against
) -> tuple[Verdict, bool, str, str]:
    """The verdict, whether it is marginal, the measured figure in words, and the reason."""

    def write(value: float) -> str:
        return against(value, required)

    low, high = estimate.bounds
    quoted = estimate.quoted(test.at_least)
    bounds = amounts.span((low, high), write)
    if not test.running:
        passed = _reaches(quoted, required)
        marginal = estimate.interval is not None and low <= required <= high
        reason = f"The {subject} is {write(quoted)}, which {'meets' if passed else 'falls short of'} {target}."
        if marginal:
            reason += f" Marginal: the 90 % interval, {bounds}, includes that figure."
        return "pass" if passed else "fail", marginal, write(quoted), reason
    verdict: Verdict = "inconclusive"
    if _reaches(low, required):
        verdict = "pass"
    elif high < required:
        verdict = "fail"
    running = f"With {formatting.count(test.running, 'lamp')} still running"
    if test.at_least and verdict != "fail":
        shown = f"at least {write(amounts.rounded_down(low, required))}"
        outcome = "already meets" if verdict == "pass" else "does not yet show"
        return verdict, False, shown, f"{running}, the {subject} is {shown}, which {outcome} {target}."
    side = {"pass": "are wholly above", "fail": "are wholly below", "inconclusive": "still straddle"}[verdict]
    shown = write(quoted) if not test.at_least else f"at most {write(high)}"
    return verdict, False, shown, f"{running}, the 90 % bounds of the {subject}, {bounds}, {side} {target}."


def _reaches(value: float, required: float) -> bool:
    """Allows for the last binary digit, so that a mean of exactly the requirement passes."""
    return value >= required or math.isclose(value, required, rel_tol=1e-12)
