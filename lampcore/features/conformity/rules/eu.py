"""`eu-lumen-maintenance` and `eu-survival`: the endurance test of [EU-2019/2020], for LED sources."""

import math

import numpy as np

from lampcore.core import formatting
from lampcore.core.checks import Check, Verdict
from lampcore.features.conformity.rules.factors import factor_comparison, for_leds_only, round_near
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H

SOURCE = "Regulation (EU) 2019/2020, Annexes II, IV and V"
TEST_H = 3000.0
SAMPLE = 10
HIGHEST_REQUIRED = 0.96
LEAST_SURVIVAL = 0.9
_ASSUMED = "cycling of 150 min on and 30 min off is assumed"


def required_maintenance(declared_h: float) -> float:
    """The least fraction of the initial flux at 3,000 h: min(0.96, exp(3000 * ln 0.7 / D)) [EU-2019/2020, Annex II].

    D is the declared L70B50 in hours; a claim at another level has no requirement. The cap binds from 26,212 h.
    [Baghirov, eq. 9] has the opposite sign, and would require more than 100 %.
    """
    return min(HIGHEST_REQUIRED, math.exp(TEST_H * math.log(0.7) / declared_h))


def eu_lumen_maintenance(evidence: Evidence) -> Check:
    """The mean factor at 3,000 h, over the lamps that survived until then, must reach `required_maintenance`."""
    rule, title = "eu-lumen-maintenance", "EU lumen maintenance"
    if evidence.lamp_type != "led":
        return for_leds_only(rule, title, SOURCE, evidence)
    measured, accounted = _maintenance(evidence.curve)
    declared_h = evidence.declared_h if evidence.level == 70 else None
    required = None if declared_h is None else required_maintenance(declared_h)
    missing = _missing(evidence, accounted)
    if required is None:
        missing.append("a declared L70B50 life")
    verdict: Verdict
    if missing or measured is None or required is None:
        verdict, reason = "inconclusive", _needs(missing or ["a lamp that survives to 3,000 h"], measured)
    elif measured < required - 1e-12:
        verdict, reason = "fail", f"The lamps kept less of their flux at 3,000 h than required; {_ASSUMED}."
    else:
        verdict, reason = "pass", f"The lamps kept the required flux at 3,000 h; {_ASSUMED}."
        if required == HIGHEST_REQUIRED:
            reason += " The requirement is capped at 96 %, so this does not prove a life beyond 26,212 h."
    return Check(rule, title, verdict, measured, required, factor_comparison(measured, required), reason, SOURCE)


def eu_survival(evidence: Evidence) -> Check:
    """At least nine lamps in ten still work at 3,000 h [EU-2019/2020, Annex IV]."""
    rule, title, curve = "eu-survival", "EU survival", evidence.curve
    if evidence.lamp_type != "led":
        return for_leds_only(rule, title, SOURCE, evidence)
    tested = curve.units_tested
    missing = _missing(evidence, tested)
    if not tested or curve.failures is None:
        reason = _needs([*missing, "the number of failures, which an averaged curve does not show"], None)
        return Check(
            rule, title, "inconclusive", None, LEAST_SURVIVAL, "not known, against 9 of 10 required", reason, SOURCE
        )
    alive, failed = _survival(evidence, tested, curve.failures)
    needed = math.ceil(round(LEAST_SURVIVAL * tested, 9))
    survivors = alive if alive >= needed else tested - failed
    verdict: Verdict
    if not missing and alive < needed <= tested - failed:
        missing = [f"to know whether {formatting.count(tested - alive - failed, 'lamp')} still worked at 3,000 h"]
    if missing:
        verdict, reason = "inconclusive", _needs(missing, survivors / tested)
        if tested - failed < needed:
            reason += " Too many have already failed for it to pass."
    else:
        verdict = "pass" if alive >= needed else "fail"
        reason = f"{survivors} of {tested} lamps worked at 3,000 h; {_ASSUMED}."
    comparison = f"{survivors} of {tested} working, against 9 of 10 required"
    return Check(rule, title, verdict, survivors / tested, LEAST_SURVIVAL, comparison, reason, SOURCE)


def _maintenance(curve: Curve) -> tuple[float | None, int | None]:
    """The factor, or an indicative one, and the number of lamps whose state at 3,000 h is on record."""
    at = round_near(curve.round_hours, TEST_H)
    if at is None:
        return curve.factor_at(min(TEST_H, curve.test_h)), curve.units_tested
    if curve.averaged:
        return curve.factor_at(float(curve.hours[at])), curve.units_tested
    read = curve.lamp_factors[:, at][~np.isnan(curve.lamp_factors[:, at])]
    failed = int((curve.fates.dead_h <= TEST_H + TOLERANCE_H).sum())
    return (float(read.mean()) if len(read) else None), len(read) + failed


def _survival(evidence: Evidence, tested: int, failures: int) -> tuple[int, int]:
    """How many lamps are known to have worked at 3,000 h, and how many to have failed by then."""
    curve = evidence.curve
    if curve.averaged:
        ended_by_then = evidence.batch.readings.hours.max() <= TEST_H + TOLERANCE_H
        return tested - failures, failures if ended_by_then else 0
    failed = curve.fates.dead_h <= TEST_H + TOLERANCE_H
    seen_later = ~np.isnan(curve.lamp_factors[:, curve.round_hours >= TEST_H - TOLERANCE_H])
    return int((seen_later.any(axis=1) & ~failed).sum()), int(failed.sum())


def _missing(evidence: Evidence, lamps: int | None) -> list[str]:
    missing = []
    if not evidence.batch.details.eu_cycling:
        missing.append("cycling of 150 min on and 30 min off (this batch was burnt in another regime)")
    if round_near(evidence.curve.round_hours, TEST_H) is None:
        missing.append("a reading within 48 h of 3,000 h")
    if (lamps or 0) < SAMPLE:
        missing.append(f"ten lamps ({'their number is not given' if lamps is None else f'{lamps} are on record'})")
    return missing


def _needs(missing: list[str], indicative: float | None) -> str:
    value = "" if indicative is None else f"; the indicative value is {formatting.percent(indicative, 2)}"
    return f"The rule needs {formatting.listing(missing)}{value}."
