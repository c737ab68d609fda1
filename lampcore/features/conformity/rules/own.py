"""The lab's own rules, for customer specifications and listing programmes."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from lampcore.core import formatting
from lampcore.core.checks import Check, DecisionRule, Verdict
from lampcore.core.decision_rules import decided
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import OWN_PREFIX, own_set_key
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.conformity.rules.doubts import doubtful_factor
from lampcore.features.conformity.rules.factors import (
    LONGEST_GAP_H,
    factor_comparison,
    half_dead,
    half_lost_doubt,
    put_back_doubt,
    reaches,
)
from lampcore.features.conformity.rules.own_colour import judge_shift, shift_comparison
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.standing import Standing, standing_at
from lampcore.features.decay.text.fates import named_in_verdict

Kind = Literal["life", "factor", "colour"]

LONGEST_NAME = 60
#: Any earlier, and the initial reading, which is 100 % by definition, could count as the one that is asked for.
EARLIEST_H = 200.0
LATEST_H = 1_000_000.0
#: A larger limit on colour shift is a slip, such as 7 for 0.007, and would pass any lamp.
LARGEST_SHIFT = 0.05


@dataclass(frozen=True)
class OwnRule:
    """A life to `figure` percent of at least `hours`, or at `hours` a factor or a mean colour shift within `figure`.

    A rule that is in no set applies to every flux test.
    """

    name: str
    kind: Kind
    figure: float
    hours: float
    set_name: str = ""

    def __post_init__(self) -> None:
        if not self.name.strip() or len(self.name) > LONGEST_NAME or not self.name.isprintable():
            raise InputError(f"Give the rule a name: one line of up to {LONGEST_NAME} characters.")
        if self.set_key == OWN_PREFIX or len(self.set_name) > LONGEST_NAME or not self.set_name.isprintable():
            raise InputError(f"A set's name is one line of up to {LONGEST_NAME} characters, with a letter or a digit.")
        if self.kind not in get_args(Kind):
            raise InputError(f"A rule is about “life”, “factor” or “colour”, not “{self.kind}”.")
        if self.kind == "colour" and not 0 < self.figure <= LARGEST_SHIFT:
            raise InputError(
                f"A limit on the shift is above 0 and up to {LARGEST_SHIFT:g}, such as 0.007; {self.figure:g} is not."
            )
        if self.kind != "colour" and not 1 < self.figure < 100:
            raise InputError(
                f"A rule's flux is a percentage above 1 and below 100, such as 90; {self.figure:g} is not."
            )
        if not EARLIEST_H <= self.hours <= LATEST_H:
            raise InputError(f"A rule's hours are from {EARLIEST_H:g} to {LATEST_H:,.0f}; {self.hours:g} is not.")

    @property
    def set_key(self) -> str:
        """The key by which a batch or a link chooses its set; empty if it is in none."""
        return own_set_key(self.set_name) if self.set_name else ""

    @property
    def requirement(self) -> str:
        """`L80 of at least 50,000 h`, or `at least 94.1 % of the initial flux at 6,000 h`."""
        if self.kind == "life":
            return f"L{self.figure:g} of at least {formatting.hours(self.hours)}"
        if self.kind == "colour":
            return f"a mean colour shift of at most {self.figure:g} at {formatting.hours(self.hours)}"
        return f"at least {self.figure:g} % of the initial flux at {formatting.hours(self.hours)}"


def own_check(rule: OwnRule, evidence: Evidence, decision_rule: DecisionRule = "simple") -> Check:
    """Hold a test against one of the lab's rules. Only a life has an interval, and so a guard band."""
    if rule.kind == "life":
        check = decided(_life_check(rule, evidence), decision_rule)
    elif rule.kind == "factor":
        check = replace(_factor_check(rule, evidence), unit="fraction")
    else:
        check = _colour_check(rule, evidence)
    return replace(check, rule_set=rule.set_name)


def _source(rule: OwnRule) -> str:
    return f"The lab's own rule: {rule.requirement}"


def _life_check(rule: OwnRule, evidence: Evidence) -> Check:
    """Judged by `declared-life` itself, at the rule's level, so that the same projection limit holds."""
    check = declared_life(evidence.against(rule.hours, rule.figure), "required")
    source = f"{_source(rule)}, by {evidence.method.in_sentence}"
    return replace(check, rule="own-life", title=rule.name, source=source)


def _colour_check(rule: OwnRule, evidence: Evidence) -> Check:
    verdict, measured, reason = judge_shift(evidence, rule.figure, rule.hours)
    comparison, reason = shift_comparison(measured, rule.figure), reason + named_in_verdict(evidence.curve)
    return Check(
        "own-colour", rule.name, verdict, measured, rule.figure, comparison, reason, _source(rule), unit="shift"
    )


def _factor_check(rule: OwnRule, evidence: Evidence) -> Check:
    """Judged on the readings of the lamps as they stood at the rule's hour; a projection is what a life rule is for."""
    fates, required, at = evidence.curve.fates, rule.figure / 100, formatting.hours(rule.hours)
    standing = standing_at(evidence.curve, rule.hours)
    measured, deaths = standing.mean, half_dead(fates, rule.hours)
    marginal = False
    verdict: Verdict
    if deaths:
        verdict, reason = "fail", deaths
    elif measured is None:
        verdict, reason = "inconclusive", _not_reached(rule, evidence)
    else:
        verdict = "pass" if reaches(measured, required) else "fail"
        reason = f"The mean at {at} {'meets' if verdict == 'pass' else 'is below'} the requirement"
        reason += ", interpolated between readings." if standing.interpolated else "."
        gap_h = _gap_through(standing, required)
        doubt = _factor_doubt(rule, evidence, standing) if verdict == "pass" else ""
        if doubt:
            verdict, reason = "inconclusive", doubt
        elif gap_h is not None and gap_h > LONGEST_GAP_H:
            verdict = "inconclusive"
            reason = f"The rule needs a reading near {at}: the mean passed {rule.figure:g} % in a gap of "
            reason += f"{formatting.hours(gap_h)}, so the interpolated value is only indicative."
        elif gap_h is not None:
            marginal = True
            reason += " Marginal: one of those readings is above it and the other below."
    reason += named_in_verdict(evidence.curve)
    comparison = factor_comparison(measured, required)
    return Check("own-factor", rule.name, verdict, measured, required, comparison, reason, _source(rule), marginal)


def _factor_doubt(rule: OwnRule, evidence: Evidence, standing: Standing) -> str:
    required = rule.figure / 100
    return (
        half_lost_doubt(evidence.curve.fates, rule.hours)
        or put_back_doubt(standing.cautious_mean, required)
        or doubtful_factor(evidence, rule.hours, standing.mean or 0.0, required)
    )


def _gap_through(standing: Standing, required: float) -> float | None:
    """The hours between the readings either side of the hour, if the mean passes through `required` there."""
    lit = ~np.isnan(standing.factor)
    if (standing.before[lit].mean() >= required) == (standing.after[lit].mean() >= required):
        return None
    return float((standing.after_h - standing.before_h)[lit].mean())


def _not_reached(rule: OwnRule, evidence: Evidence) -> str:
    curve, result, at = evidence.curve, evidence.forecast, formatting.hours(rule.hours)
    if not len(curve.hours):
        return f"The rule needs a mean over working lamps at {at}, and none is left."
    reason = f"The rule needs a reading at {at}, and the test has run {formatting.hours(curve.test_h)}"
    if curve.factor[-1] < rule.figure / 100:
        return f"{reason}; the mean is already below {rule.figure:g} %."
    if result is None or result.alpha_per_h <= 0 or rule.hours > (result.limit_h or 4 * curve.test_h):
        return f"{reason}."
    trend = float(exponential(result.alpha_per_h, result.b, rule.hours))
    return f"{reason}; the trend points to {formatting.percent(trend)}."
