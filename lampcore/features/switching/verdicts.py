"""`declared-life` and `minimum-cycles`: a finished test is judged by its mean, an unfinished one by its bounds."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from lampcore.core import formatting
from lampcore.core.checks import Check, DecisionRule, Verdict
from lampcore.features.decay.model.fates import lamps_in_share
from lampcore.features.switching import amounts
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.evidence import Evidence, lit_share, mean_evidence, share_evidence
from lampcore.features.switching.model.life import Regime

DECLARED_LIFE = "declared-life"
MINIMUM_CYCLES = "minimum-cycles"

#: Mean cycles required for each declared hour of life, as [CFL-patent] applies the rule.
MINIMUM_FRACTION = 0.5
#: The B of a claim that is judged by the mean.
USUAL_B = 50.0

_NO_CLAIM = "No declared life is given; enter the maker's claim to judge it."
_MINIMUM_SOURCE = "The switching-test method's rule, apparently that of Regulation (EC) 244/2009, repealed in 2021"

#: Writes a measured figure so that it is seen to lie on its side of a requirement.
Against = Callable[[float, float], str]


@dataclass(frozen=True)
class Ruling:
    """A check with the evidence behind it, and the figure as a sentence quotes it: `about 10,200 h`.

    `certain` says that nothing the running lamps do can change the verdict.
    `to_go` is how much further they must all run for a pass, in the test's unit.
    `only_guarded` says that simple acceptance would pass what the guard band fails.
    """

    check: Check
    evidence: Evidence | None = None
    figure: str = ""
    certain: bool = False
    to_go: float | None = None
    only_guarded: bool = False


@dataclass(frozen=True)
class _Rule:
    """`subject` names what is measured and `target` what is required. One of the test's units is `per_unit` of it."""

    key: str
    title: str
    source: str
    subject: str
    against: Against
    per_unit: float = 1.0
    required: float | None = None
    target: str = ""
    short_target: str = ""
    decision_rule: DecisionRule = "simple"

    def write(self, value: float) -> str:
        return self.against(value, self.required or math.inf)

    def at_least(self, low: float) -> str:
        step = 100 if self.against is amounts.life_against else 1
        return f"at least {self.write(amounts.rounded_down(low, self.required or math.inf, step))}"

    def ruling(self, evidence: Evidence, verdict: Verdict, figure: str, reason: str, marginal: bool = False) -> Ruling:
        shown = figure.removeprefix("about ")
        comparison = f"{shown}, against {self.short_target}" if self.required else shown
        measured = evidence.estimate.value
        check = Check(self.key, self.title, verdict, measured, self.required, comparison, reason, self.source, marginal)
        check = replace(check, unit="cycles", decision_rule=self.decision_rule, no_claim=self.required is None)
        if self.key == DECLARED_LIFE:
            check = replace(check, unit="h", guard_band_h=evidence.estimate.interval)
        return Ruling(check, evidence, figure)


def declared_life(
    test: Distribution, life_h: Estimate, per_unit: float, claim: tuple[float | None, float], subject: str, source: str
) -> Ruling:
    """Hold the life against the `claim`, which is its hours and its B. `subject` names the estimate of the mean."""
    declared_h, b = claim
    rule = _Rule(DECLARED_LIFE, "Declared life", source, subject, amounts.life_against, per_unit)
    if declared_h is None:
        return _by_mean(test, life_h, rule)
    hours = formatting.hours(declared_h) if b == USUAL_B else f"B{b:g} life of {formatting.hours(declared_h)}"
    rule = replace(rule, required=declared_h, target=f"the declared {hours}", short_target=f"{hours} declared")
    return _by_mean(test, life_h, rule) if b == USUAL_B else _by_share(test, b, declared_h, rule)


def minimum_cycles(test: Distribution, regime: Regime | None, declared_h: float | None, fraction: float) -> Ruling:
    """Hold the mean cycles against `fraction` of the declared life in hours. A test in hours has no `regime`."""
    source = _MINIMUM_SOURCE if fraction == MINIMUM_FRACTION else f"The lab's own rule: {fraction:g} cycles an hour"
    rule = _Rule(MINIMUM_CYCLES, "Minimum cycles", source, "mean", amounts.cycles_against)
    if fraction == MINIMUM_FRACTION:
        rule = replace(rule, decision_rule="inherent")
    if regime is None or not regime.rapid:
        reason = "This test counted burning hours, not rapid cycles."
        if regime:
            reason = f"At {regime.on_minutes:g} min on, this is no rapid test."
        return Ruling(Check(rule.key, rule.title, "not-applicable", None, None, "no rapid test", reason, source))
    if declared_h is not None:
        required = float(f"{fraction * declared_h:.12g}")
        needed = f"{amounts.cycles_against(required, math.floor(required))} required"
        target = f"the {needed} ({fraction:g} for each declared hour)"
        rule = replace(rule, required=required, target=target, short_target=needed)
    return _by_mean(test, test.mean, rule)


def half_never_lit(test: Distribution) -> bool:
    """Whether the time by which half the lamps have failed, which is what a rated life means, is zero."""
    return lit_share(test) <= 0.5


def allowing_for_unrecorded(test: Distribution, judge: Callable[[Distribution], Ruling]) -> Ruling:
    """The ruling of `judge`, but no pass that rests on leaving out the lamps of which nothing is recorded."""
    ruling = judge(test)
    if ruling.check.verdict != "pass" or not len(test.unrecorded):
        return ruling
    worst = judge(replace(test, dead_on_arrival=test.dead_on_arrival + int(test.unrecorded.count.sum())))
    if worst.check.verdict == "pass":
        return ruling
    doubt = (
        f"nothing is recorded for {amounts.name_lamps(test.unrecorded)}, and the pass does not hold if such lamps "
        "failed at once. Enter what each reached, or delete any that was never on test."
    )
    return _withheld(ruling, doubt, worst.to_go)


def _withheld(passed: Ruling, doubt: str, to_go: float | None = None) -> Ruling:
    check = replace(passed.check, verdict="inconclusive", marginal=False, reason=f"{passed.check.reason} But {doubt}")
    return replace(passed, check=check, certain=False, to_go=to_go)


def _by_mean(test: Distribution, mean: Estimate, rule: _Rule) -> Ruling:
    evidence = mean_evidence(test, mean, rule.per_unit)
    if test.dead_on_arrival:
        rule = replace(rule, subject=f"{rule.subject}, {amounts.counting_dead(test.dead_on_arrival)},")
    if rule.required is None:
        return rule.ruling(evidence, "inconclusive", _figure(test, evidence, rule), _NO_CLAIM)
    if half_never_lit(test):
        dead = f"{test.dead_on_arrival:,} of {test.all_lamps:,} lamps never lit"
        reason = f"{dead}. A batch in which half are dead on arrival fails, however long the others last."
        return replace(rule.ruling(evidence, "fail", dead, reason), certain=True)
    if test.running:
        return _unfinished(test, evidence, rule.required, rule)
    if evidence.estimate.value is None:
        return _between(evidence, rule.required, rule)
    low, high = evidence.estimate.bounds
    passed, shown = _reaches(evidence.estimate.value, rule.required), rule.write(evidence.estimate.value)
    marginal = evidence.estimate.interval is not None and low <= rule.required <= high
    reason = f"The {rule.subject} is {shown}, which {'meets' if passed else 'falls short of'} {rule.target}."
    if marginal:
        reason += f" Marginal: the 90 % interval, {amounts.span((low, high), rule.write)}, includes that figure."
    return rule.ruling(evidence, "pass" if passed else "fail", shown, reason, marginal)


def _unfinished(test: Distribution, evidence: Evidence, required: float, rule: _Rule) -> Ruling:
    low, high = evidence.estimate.bounds
    running = f"With {formatting.count(test.running, 'lamp')} still running"
    bounds = f"{running}, the 90 % bounds of the {rule.subject.rstrip(',')}, {amounts.span((low, high), rule.write)},"
    figure, certain = _figure(test, evidence, rule), _reaches(evidence.reached, required)
    if _reaches(low, required) and (certain or _reaches(evidence.credit, required)):
        reason = f"{bounds} are wholly above {rule.target}."
        if evidence.at_least:
            reason = f"{running}, the {rule.subject} is {figure}, which already meets {rule.target}."
        return replace(rule.ruling(evidence, "pass", figure, reason), certain=certain)
    so_far = rule.at_least(evidence.reached)
    if certain:
        reason = f"{running}, the {rule.subject} is {so_far} by what they have survived, which meets {rule.target}."
        if low <= required <= high:
            reason += " Marginal: the 90 % bounds still include that figure."
        if evidence.at_least or evidence.estimate.quoted(False) < required:
            figure = so_far
        return replace(rule.ruling(evidence, "pass", figure, reason, low <= required <= high), certain=True)
    if high < required:
        figure = f"at most {rule.write(high)}" if evidence.at_least else figure
        return rule.ruling(evidence, "fail", figure, f"{bounds} are wholly below {rule.target}.")
    if _reaches(low, required):
        reason = (
            f"{bounds} are above {rule.target}, but only by extrapolation: the lamps have shown {so_far}. "
            "Deaths must not prove more than survival would have."
        )
        figure = so_far if evidence.at_least else figure
    elif evidence.at_least:
        reason = f"{running}, the {rule.subject} is {figure}, which does not yet show {rule.target}."
    else:
        reason = f"{bounds} still straddle {rule.target}."
    to_go = (required - evidence.reached) / rule.per_unit * test.all_lamps / test.running
    return replace(rule.ruling(evidence, "inconclusive", figure, reason), to_go=to_go)


def _by_share(test: Distribution, b: float, required: float, rule: _Rule) -> Ruling:
    """The B life is the ceil(B * n)-th shortest of the n lamps' lives, as in a flux test."""
    lamps = test.all_lamps
    rule = replace(rule, subject=f"B{b:g} life", source=f"The lamps that failed, counted against {b:g} %")
    if not lamps:
        reason = f"A mean does not show when {b:g} % of the lamps had failed. Give each lamp's result."
        return rule.ruling(Evidence(Estimate(None, (0, math.inf)), True, 0), "inconclusive", "not known", reason)
    allowed = lamps_in_share(b, lamps) - 1
    evidence = share_evidence(test, allowed, rule.per_unit)
    ruling = _between(evidence, required, rule)
    counted = f"Among {formatting.count(lamps, 'lamp')}, the B{b:g} life ends at failure number {allowed + 1:,}."
    # A count has no statistical interval.
    ruling = replace(ruling, check=replace(ruling.check, guard_band_h=None, reason=f"{counted} {ruling.check.reason}"))
    if ruling.check.verdict == "inconclusive" and required / rule.per_unit > test.longest:
        return replace(ruling, to_go=required / rule.per_unit - test.longest)
    if ruling.check.verdict != "pass":
        return ruling
    if round(lamps * b / 100, 9) < 1:
        return _withheld(ruling, f"it takes {math.ceil(100 / b):,} lamps to show a share of {b:g} %.")
    if allowed and share_evidence(test, allowed - 1, rule.per_unit).reached < required:
        reason = f"{ruling.check.reason} Marginal: one more failure could have failed it."
        return replace(ruling, check=replace(ruling.check, marginal=True, reason=reason))
    return ruling


def _between(evidence: Evidence, required: float, rule: _Rule) -> Ruling:
    """For a figure that is certain to lie within its bounds."""
    low, high = evidence.estimate.bounds
    figure = _span(low, high, rule)
    verdict: Verdict = "inconclusive"
    outcome = "does not show"
    if _reaches(low, required):
        verdict, outcome = "pass", "meets"
    elif not _reaches(high, required):
        verdict, outcome = "fail", "falls short of"
    reason = f"The {rule.subject} is {figure}, which {outcome} {rule.target}."
    return replace(rule.ruling(evidence, verdict, figure, reason), certain=True)


def _span(low: float, high: float, rule: _Rule) -> str:
    if low == high:
        return rule.write(low)
    return rule.at_least(low) if math.isinf(high) else amounts.span((low, high), rule.write)


def _figure(test: Distribution, evidence: Evidence, rule: _Rule) -> str:
    estimate = evidence.estimate
    if not test.running and estimate.value is None:
        return _span(*estimate.bounds, rule)
    if evidence.at_least:
        return rule.at_least(estimate.bounds[0])
    shown = rule.write(estimate.quoted(False))
    return f"about {shown}" if test.running else shown


def _reaches(value: float, required: float) -> bool:
    """Allows for the last binary digit, so that a mean of exactly the requirement passes."""
    return value >= required or math.isclose(value, required, rel_tol=1e-12)
