"""`eu-lumen-maintenance` and `eu-survival`: the endurance test of [EU-2019/2020], for LED sources."""

import math

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import REGIMES, Flags, Floats
from lampcore.core.checks import Check, Verdict
from lampcore.core.rule_sets import EU
from lampcore.features.conformity.rules.doubts import doubtful_factor
from lampcore.features.conformity.rules.factors import (
    factor_comparison,
    for_other_lamps,
    lacking_l70b50,
    put_back_doubt,
    reaches,
)
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.standing import Standing, lowest_mean, mean_of, standing_at
from lampcore.features.decay.text import claim_text
from lampcore.features.decay.text.fates import named_in_verdict

TEST_H = 3000.0
#: Lit, on the cycle of 150 min on and 30 min off.
HOURS_PER_DAY = 20.0
SAMPLE = 10
HIGHEST_REQUIRED = 0.96
LEAST_SURVIVAL = 0.9
_CYCLING = "cycling of 150 min on and 30 min off"


def required_maintenance(declared_h: float) -> float:
    """The least fraction of the initial flux at 3,000 h: min(0.96, exp(3000 * ln 0.7 / D)) [EU-2019/2020, Annex II].

    D is the declared L70B50 in hours; a claim at another level has no requirement. The cap binds from 26,212 h.
    [Baghirov, eq. 9] has the opposite sign, and would require more than 100 %.
    """
    return min(HIGHEST_REQUIRED, math.exp(TEST_H * math.log(0.7) / declared_h))


def checks(evidence: Evidence) -> tuple[Check, ...]:
    """Lumen maintenance, then survival."""
    if evidence.lamp_type != "led":
        return for_other_lamps(EU, "LED lamps", evidence)
    standing = standing_at(evidence.curve, _end_h(evidence.curve))
    lacking = _lacking(evidence, standing)
    return _lumen_maintenance(evidence, standing, lacking), _survival(evidence, lacking)


def _lumen_maintenance(evidence: Evidence, standing: Standing, lacking: list[str]) -> Check:
    """The mean factor after 3,000 h, over the lamps that survived until then, must reach `required_maintenance`."""
    curve, claim = evidence.curve, evidence.claim
    factors = _final_factors(curve, standing)
    measured = mean_of(factors)
    required = required_maintenance(claim.hours) if claim and not lacking_l70b50(claim) else None
    missing = [*lacking, *_too_few(_on_record(curve, standing)), *lacking_l70b50(claim)]
    verdict: Verdict
    if missing or measured is None or required is None or claim is None:
        verdict, reason = "inconclusive", _needs(missing or ["a lamp that survives to 3,000 h"], measured)
    elif not reaches(measured, required):
        verdict, reason = "fail", f"The lamps kept less flux over 3,000 h than {claim_text(claim)} requires"
        reason += _basis(evidence, standing)
    elif doubt := (
        put_back_doubt(_with_unread_lamps(curve, standing, factors), required)
        or doubtful_factor(evidence, float(np.max(_end_h(curve))), measured, required)
    ):
        verdict, reason = "inconclusive", doubt
    else:
        verdict, reason = "pass", f"The lamps kept the flux over 3,000 h that {claim_text(claim)} requires"
        reason += _basis(evidence, standing)
        if required == HIGHEST_REQUIRED:
            reason += " The requirement is capped at 96 %, so this does not prove a life beyond 26,212 h."
    reason += named_in_verdict(curve)
    comparison = factor_comparison(measured, required)
    return EU.check("eu-lumen-maintenance", verdict, reason, measured, required, comparison, "fraction", claim is None)


def _survival(evidence: Evidence, lacking: list[str]) -> Check:
    """At least nine lamps in ten still work after 3,000 h [EU-2019/2020, Annex IV]."""
    rule, curve, fates = "eu-survival", evidence.curve, evidence.curve.fates
    end_h = _end_h(curve)
    tested = fates.followed_to(end_h)
    missing = [*lacking, *_too_few(tested if fates.total else None)]
    if not tested or (curve.failures is None and evidence.batch.round_counts is None):
        if curve.averaged:
            missing.append("the number of failures, which an averaged curve does not show")
        reason = _needs(missing, None) + named_in_verdict(curve)
        return EU.check(rule, "inconclusive", reason, None, LEAST_SURVIVAL, "not known, against 9 of 10 required")
    alive, failed = fates.count(fates.lit_at(end_h)), fates.count(fates.dead_before(end_h))
    needed = math.ceil(round(LEAST_SURVIVAL * tested, 9))
    survivors = tested - failed if tested - failed < needed else tested - fates.lost_by(end_h)
    verdict: Verdict
    if not missing and alive < needed <= tested - failed:
        missing = [f"to know whether {formatting.count(tested - alive - failed, 'lamp')} still worked at 3,000 h"]
    if missing:
        verdict, reason = "inconclusive", _needs(missing, survivors / tested)
        if tested - failed < needed:
            reason += " Too many have already failed for it to pass."
    else:
        verdict = "pass" if alive >= needed else "fail"
        reason = f"{survivors} of {tested} lamps worked at 3,000 h{_assumed(evidence)}."
    comparison = f"{survivors} of {tested} working, against 9 of 10 required"
    reason += named_in_verdict(curve)
    return EU.check(rule, verdict, reason, survivors / tested, LEAST_SURVIVAL, comparison, "fraction")


def reading_h(curve: Curve) -> float:
    """The hour of the round that the rules are judged on."""
    return float(np.median(_end_h(curve)))


def _end_h(curve: Curve) -> Floats:
    """The Regulation has no ageing, so each lamp's 3,000 h count from its initial reading."""
    return curve.initial_h + TEST_H


def _final_factors(curve: Curve, standing: Standing) -> Floats:
    """Each survivor's factor after 3,000 h; NaN for the other lamps.

    A reading f, taken t hours after the initial one, is carried along the exponential through both: f ^ (3000 / t).
    That is done to a reading within the tolerance, and to the last one of a lamp that survived and could not be read
    again. Without any reading on the hour the factors are only indicative: interpolated, or carried from the last.
    """
    burnt_h = standing.before_h - curve.initial_h
    carried = np.exp(np.minimum(np.log(standing.before) * TEST_H / np.where(burnt_h > 0, burnt_h, np.nan), 100))
    carried = np.where(burnt_h == TEST_H, standing.before, carried)
    if standing.read.any():
        return np.where(standing.read | _died_just_after(curve), carried, np.nan)
    if standing.mean is not None:
        return standing.factor
    return carried if curve.averaged else np.where(curve.counted, carried, np.nan)


def _died_just_after(curve: Curve) -> Flags:
    if curve.averaged:
        return np.zeros(1, np.bool_)
    return curve.fates.lit_at(_end_h(curve)) & (curve.fates.dead_h <= _end_h(curve) + TOLERANCE_H)


def _with_unread_lamps(curve: Curve, standing: Standing, factors: Floats) -> float | None:
    """The mean with the dimmer of the unread lamps that may have survived. The Regulation leaves out the dead."""
    if curve.averaged or not np.isnan(factors).any():
        return None
    unread = np.isnan(factors) & ~curve.fates.dead_before(_end_h(curve))
    return lowest_mean(factors, standing.put_back[unread])


def _on_record(curve: Curve, standing: Standing) -> int | None:
    """The lamps that were read at 3,000 h or found dead by then; all that are followed if no round is on the hour."""
    fates, end_h = curve.fates, _end_h(curve)
    if not fates.total:
        return None
    if not standing.read.any():
        return fates.followed_to(end_h)
    if curve.averaged:
        return fates.count((fates.fate != "unaccounted") | fates.lit_at(end_h))
    return fates.count(standing.read | (fates.dead_h <= end_h + TOLERANCE_H))


def _lacking(evidence: Evidence, standing: Standing) -> list[str]:
    """What both rules need of the regime and of the hour of the readings, and this test lacks."""
    curve, regime = evidence.curve, evidence.regime
    lacking = []
    if regime is not None and regime != "eu-cycling":
        lacking.append(f"{_CYCLING} (this batch was {REGIMES[regime].lower()})")
    if standing.read.any():
        return lacking
    end_h = reading_h(curve)
    near = np.flatnonzero(np.abs(curve.round_hours - end_h) <= TOLERANCE_H)
    if not len(near) or near[0] > curve.last_round:
        wanted = f"{'a complete round' if len(near) else 'a reading'} within 48 h of {formatting.hours(end_h)}"
        lacking.append(wanted if end_h == TEST_H else f"{wanted} (3,000 h after the initial one)")
    return lacking


def _too_few(lamps: int | None) -> list[str]:
    if lamps is None:
        return ["ten lamps (their number is not given)"]
    return [f"ten lamps ({lamps} are on record)"] if lamps < SAMPLE else []


def _assumed(evidence: Evidence) -> str:
    return f"; {_CYCLING} is assumed" if evidence.regime is None else ""


def _basis(evidence: Evidence, standing: Standing) -> str:
    """The end of a verdict's sentence, and why its figure may differ from the mean curve's at that hour."""
    curve, text = evidence.curve, f"{_assumed(evidence)}."
    burnt_h = (standing.before_h - curve.initial_h)[standing.read]
    if (burnt_h != TEST_H).any():
        text += f" The readings after {formatting.hours(burnt_h.mean())} of burning are carried to 3,000 h."
    if not curve.averaged and (standing.read != curve.counted).any():
        text += " The figure is the mean of the lamps that were lit then, whatever became of them later."
    return text


def _needs(missing: list[str], indicative: float | None) -> str:
    value = "" if indicative is None else f"; the indicative value is {formatting.percent(indicative, 2)}"
    return f"The rule needs {formatting.listing(missing)}{value}."
