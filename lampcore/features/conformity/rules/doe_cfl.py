"""The lumen maintenance of compact fluorescent lamps [DOE-CFL]. That set's other rules are for tests to failure."""

import math

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.checks import Check, Verdict
from lampcore.core.rule_sets import DOE_CFL
from lampcore.features.conformity.rules.doubts import OWN_CAUTION, doubtful_factor
from lampcore.features.conformity.rules.factors import (
    NEEDS_EACH_LAMP,
    factor_comparison,
    for_other_lamps,
    reaches,
    without_claim,
)
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.standing import Standing, standing_at
from lampcore.features.decay.text.fates import named_in_verdict

EARLY, LATE = "doe-cfl-maintenance-1000h", "doe-cfl-maintenance-40"
REQUIRED = {EARLY: 0.9, LATE: 0.8}
EARLY_H = 1000.0
LATE_SHARE = 0.4
SAMPLE = 10
_CONFIDENCE = 0.975
_DIVISOR = 0.95


def represented_factor(factors: Floats) -> float:
    """The lower of the mean m and (m - t * s / sqrt(n)) / 0.95, and never below zero [DOE-CFL, 429.35].

    s is the standard deviation of the n lamps' factors, and t is Student's one-sided 97.5 % point for n - 1 degrees of
    freedom. A single lamp has only its mean.
    """
    from scipy.special import stdtrit

    lamps, mean = len(factors), float(factors.mean())
    if lamps < 2:
        return mean
    lower_limit = mean - float(stdtrit(lamps - 1, _CONFIDENCE) * factors.std(ddof=1)) / math.sqrt(lamps)
    return max(min(mean, lower_limit / _DIVISOR), 0.0)


def checks(evidence: Evidence) -> tuple[Check, ...]:
    """The factor at 1,000 h, and at 40 % of the declared life."""
    if evidence.lamp_type != "cfl":
        return for_other_lamps(DOE_CFL, "CFLs", evidence)
    if evidence.declared_h is None:
        late = without_claim(DOE_CFL, LATE, REQUIRED[LATE])
    else:
        late = _maintenance(LATE, evidence, LATE_SHARE * evidence.declared_h)
    to_failure = (rule for rule in DOE_CFL.rules if rule not in REQUIRED)
    others = DOE_CFL.not_applicable("The rule is judged on a test to failure, and this is a flux test.", *to_failure)
    return (_maintenance(EARLY, evidence, EARLY_H), late, *others)


def _maintenance(rule: str, evidence: Evidence, at_h: float) -> Check:
    """A dead lamp stays in the sample, as zero. For a pass, so does any lamp that was not read so long."""
    curve = evidence.curve
    required, at, fates = REQUIRED[rule], formatting.hours(at_h), curve.fates
    standing = standing_at(curve, at_h)
    verdict: Verdict = "inconclusive"
    measured = None
    if curve.averaged:
        reason = NEEDS_EACH_LAMP
    elif standing.mean is None and curve.test_h < at_h and not fates.dead_before(at_h).all():
        reason = f"The rule needs a reading at {at}, and the test has run {formatting.hours(curve.test_h)}."
    else:
        measured = represented_factor(_sample(curve, standing, standing.factor))
        verdict, reason = _decide(curve, standing, at_h, required)
        doubt = doubtful_factor(evidence, at_h, measured, required) if verdict == "pass" else ""
        if doubt:
            verdict, reason = "inconclusive", doubt
    comparison = factor_comparison(measured, required)
    return DOE_CFL.check(rule, verdict, reason + named_in_verdict(curve), measured, required, comparison, "fraction")


def _sample(curve: Curve, standing: Standing, factors: Floats) -> Floats:
    """`factors` for the lamps that were lit and read, and zero for all others that were put on test."""
    return np.append(np.where(np.isnan(standing.factor), 0.0, factors), np.zeros(curve.fates.unlisted))


def _decide(curve: Curve, standing: Standing, at_h: float, required: float) -> tuple[Verdict, str]:
    """Between two rounds a verdict is given only if the readings on both sides agree on it."""
    fates, at = curve.fates, formatting.hours(at_h)
    if fates.followed_to(at_h) < SAMPLE:
        return "inconclusive", f"The rule needs ten lamps at {at}, and {fates.followed_to(at_h)} are on record."
    sample = _sample(curve, standing, standing.factor)
    dead = np.append(fates.dead_before(at_h), np.zeros(fates.unlisted, np.bool_))
    unknown = (sample == 0) & ~dead
    found = f"At {at} the mean of the {len(sample)} lamps is {formatting.percent(sample.mean(), 2)}"
    if dead.any():
        found += f", with {formatting.count(int(dead.sum()), 'dead lamp')} as zero"
    if standing.interpolated:
        found += ", interpolated between readings"
    if represented_factor(sample) < sample.mean():
        found += "; the rule takes its lower confidence limit over 0.95, which is less"

    sides = [sample, _sample(curve, standing, standing.before), _sample(curve, standing, standing.after)]
    if all(reaches(represented_factor(side), required) for side in sides):
        return "pass", f"{found}."
    # The mean is the most that the rule can give, and a lamp that was not read is taken to have kept its last reading.
    last_known = np.append(standing.before, np.ones(fates.unlisted))
    if unknown.any() and any(reaches(np.where(unknown, last_known, side).mean(), required) for side in sides):
        lamps = formatting.count(int(unknown.sum()), "lamp")
        return "inconclusive", f"The rule needs the flux of {lamps} not read at {at}, here taken as zero. {OWN_CAUTION}"
    if not unknown.any() and any(reaches(represented_factor(side), required) for side in sides):
        return "inconclusive", f"The rule needs a reading near {at}, since those on either side disagree. {found}."
    return "fail", f"{found}."
