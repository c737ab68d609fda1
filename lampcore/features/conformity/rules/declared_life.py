"""`declared-life`: does the test bear out the life that the maker claims?"""

import math

from lampcore.core import formatting
from lampcore.core.checks import Check, Verdict
from lampcore.features.decay.model.curve import crossing_h
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text import interval_text

DECLARED_LIFE = "declared-life"


def declared_life(evidence: Evidence, called: str = "declared") -> Check:
    """Hold the life L and the projection limit M against the declared life D, or one that is `called` otherwise.

    It fails if half of the lamps had failed by D, or the mean was measured below the level before D. Otherwise only a
    reportable test decides: it passes if L >= D and M >= D, and fails if L < D and L <= M. No decay is an unbounded L,
    and a method without a limit an unbounded M. A verdict is marginal if the 90 % interval includes D.
    """
    result, declared_h, curve = evidence.forecast, evidence.declared_h, evidence.curve
    life_h = result.life_h if result else crossing_h(curve.hours, curve.factor, evidence.level / 100)
    comparison = _comparison(result, life_h, declared_h, called)
    half_failed_h = evidence.half_failed_by_h
    marginal = False
    verdict: Verdict
    if declared_h is None:
        verdict, reason = "inconclusive", "No declared life is given; enter the maker's claim to judge it."
    elif half_failed_h <= declared_h:
        verdict, reason = "fail", f"Half of the lamps or more had failed by {formatting.hours(half_failed_h)}."
        life_h = min(half_failed_h, math.inf if life_h is None else life_h)
        comparison = (
            f"half failed by {formatting.hours(half_failed_h)}, against {formatting.hours(declared_h)} {called}"
        )
    else:
        verdict, reason = _judge(evidence, life_h, declared_h, called)
        if (
            result
            and verdict != "inconclusive"
            and result.life_interval_h[0] <= declared_h <= result.life_interval_h[1]
        ):
            marginal = True
            reason += f" Marginal: the 90 % interval, {interval_text(result.life_interval_h)}, includes that figure."
    if curve.failures:
        reason += f" Failed: {formatting.listing(curve.failed_lamps(), 20)}."
    if result and result.own_window:
        reason += " The fit window was chosen by hand."
    source = evidence.method.source
    return Check(DECLARED_LIFE, "Declared life", verdict, life_h, declared_h, comparison, reason, source, marginal)


def _judge(evidence: Evidence, life_h: float | None, declared_h: float, called: str) -> tuple[Verdict, str]:
    result, declared = evidence.forecast, f"the {called} {formatting.hours(declared_h)}"
    if life_h is not None and life_h < declared_h and (result is None or result.measured):
        crossed = formatting.life_against(life_h, declared_h)
        return "fail", f"The mean was measured below {evidence.level:g} % at {crossed}, before {declared}."
    if result is None:
        return "inconclusive", evidence.no_forecast
    trend = _trend(life_h, declared_h)
    if not result.reportable:
        return (
            "inconclusive",
            f"{result.method.title} needs {formatting.listing(result.missing)}; provisionally, {trend}.",
        )
    life = math.inf if life_h is None else life_h
    limit_h = math.inf if result.limit_h is None else result.limit_h
    if life >= declared_h and limit_h >= declared_h:
        return "pass", f"The test is long enough to show {declared}, and {trend}."
    if life < declared_h and life <= limit_h:
        shortfall = formatting.hours(declared_h - life)
        return "fail", f"{result.symbol} is {shortfall} short of {declared}."
    needed_h = math.ceil(round(declared_h * result.curve.test_h / limit_h, 6))
    return "inconclusive", (
        f"The life is at least {formatting.hours(math.floor(limit_h))}, "
        f"but the test must run to {formatting.hours(needed_h)} to show {declared}; {trend}."
    )


def _trend(life_h: float | None, declared_h: float) -> str:
    if life_h is None:
        return "no decay is seen so far"
    side = "meets" if life_h >= declared_h else "falls short of"
    return f"the trend, at {formatting.life_against(life_h, declared_h)}, {side} that figure"


def _comparison(result: Forecast | None, life_h: float | None, declared_h: float | None, called: str) -> str:
    if life_h is None:
        shown = "no decay seen" if result else "no life yet"
    else:
        shown = formatting.life(life_h) if declared_h is None else formatting.life_against(life_h, declared_h)
    if result and result.beyond_limit and result.limit_h:
        calculated = shown if life_h is None else f"calculated {shown}"
        shown = f"more than {formatting.hours(math.floor(result.limit_h))} ({calculated})"
    return shown if declared_h is None else f"{shown}, against {formatting.hours(declared_h)} {called}"
