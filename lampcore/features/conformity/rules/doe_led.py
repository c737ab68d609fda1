"""`doe-lifetime`: the median time to failure of integrated LED lamps [DOE-LED]."""

import math
from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Claim, Flags, Floats
from lampcore.core.checks import Check, Verdict
from lampcore.core.rule_sets import DOE_LED
from lampcore.features.conformity.rules.doubts import OWN_CAUTION
from lampcore.features.conformity.rules.factors import NEEDS_EACH_LAMP, for_other_lamps, lacking_l70b50
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.lamp_trends import fit_rows, last_read
from lampcore.features.decay.model.methods import METHODS
from lampcore.features.decay.model.trusted import trusted_mean
from lampcore.features.decay.text import claim_text
from lampcore.features.decay.text.fates import named_in_verdict

RULE = "doe-lifetime"
SAMPLE = 10
LEVEL = 0.7
#: A shorter test projects nothing, and one of `FULL_TEST_H` or more projects to `MULTIPLIER` times its length.
PROJECTING_TEST_H = 3000.0
FULL_TEST_H = 6000.0
MULTIPLIER = 6.0
HOURS_PER_YEAR = 3 * 365
#: The window of TM-21 stands in for that of TM-28, whose text was not at hand.
_WINDOW = METHODS["tm21"]


@dataclass(frozen=True, eq=False)
class _Times:
    """Each lamp's time to failure, in hours. Where it is not known, `shown_h` is the least that it can be."""

    shown_h: Floats
    #: Without the cap; infinite where the readings set no bound.
    trend_h: Floats
    #: The lamps whose readings stop without a failure, so that running on would tell nothing of them.
    dropped_out: Flags


def cap_h(test_h: float) -> float:
    """The longest time to failure that a test of T hours can show [DOE-LED].

    It is T below 3,000 h, T * (T / 600 - 4) below 6,000 h, and 6 T from there. The middle formula is recalled.
    """
    return test_h * min(max(test_h / 600 - 4, 1.0), MULTIPLIER)


def length_needed_h(life_h: float) -> float:
    """The shortest test, in whole hours, whose `cap_h` reaches a life."""
    if life_h <= PROJECTING_TEST_H:
        exact_h = life_h
    elif life_h < MULTIPLIER * FULL_TEST_H:
        exact_h = 1200 + math.sqrt(1200**2 + 600 * life_h)
    else:
        exact_h = life_h / MULTIPLIER
    return float(math.ceil(round(exact_h, 6)))


def checks(evidence: Evidence) -> tuple[Check, ...]:
    """The median over every lamp put on test must reach the claim.

    A lamp that dropped out counts as failing after its last reading for a pass, and as lasting for ever for a fail.
    """
    if evidence.lamp_type != "led":
        return for_other_lamps(DOE_LED, "LED lamps", evidence)
    curve, claim = evidence.curve, evidence.claim
    if curve.averaged:
        return (DOE_LED.check(RULE, "inconclusive", NEEDS_EACH_LAMP, None, evidence.declared_h, "not known", "h"),)
    times = _times(curve)
    median_h = float(np.median(times.shown_h))
    life = formatting.life_against(median_h, claim.hours) if claim else formatting.life(median_h)
    found = f"{life}, or {median_h / HOURS_PER_YEAR:.1f} years at 3 h a day"
    missing = [*_lacking_lamps(curve), *lacking_l70b50(claim)]
    verdict: Verdict
    if missing or claim is None:
        verdict, reason = "inconclusive", f"The rule needs {formatting.listing(missing)}; the median so far is {found}."
    else:
        verdict, reason = _decide(times, curve, claim, found)
        if verdict == "pass" and _rests_on_doubtful_readings(evidence, times, claim):
            verdict = "inconclusive"
            reason = f"The median is {found}, but rests on readings that jump upwards or look copied. {OWN_CAUTION}"
    comparison = f"{life}, against {claim_text(claim)}" if claim else life
    reason += named_in_verdict(curve)
    return (DOE_LED.check(RULE, verdict, reason, median_h, evidence.declared_h, comparison, "h", claim is None),)


def _times(curve: Curve) -> _Times:
    table, fates = curve.lamp_factors, curve.fates
    hours = np.nan_to_num(curve.lamp_hours)
    ended = np.logical_or.accumulate(table < LEVEL - 1e-12, axis=1)
    dead_h = fates.dead_h.copy()
    for lamp, at_h in fates.withdrawn_dead_h.items():
        dead_h[fates.lamps.index(lamp)] = at_h
    last_good_h = np.where(ended | (hours > dead_h[:, None]), 0, hours).max(axis=1)
    failed = ended[:, -1] | (fates.fate == "failed")
    own_h = np.maximum(_own_l70_h(curve), last_good_h)
    # A lamp that the open round still waits for may already be below the level in it.
    overdue = (fates.fate == "running") & np.isnan(table[:, -1]) & (own_h < curve.round_hours[-1])
    stopped = (last_read(table) < curve.last_round) | (fates.fate == "unaccounted") | np.isfinite(dead_h)
    dropped_out = ~failed & (stopped | overdue)
    projected_h = np.minimum(np.where(np.isnan(own_h), curve.test_h, own_h), cap_h(curve.test_h))
    shown_h = np.where(failed | dropped_out, last_good_h, projected_h)
    unbounded = dropped_out | np.isnan(own_h) | (curve.test_h < PROJECTING_TEST_H)
    trend_h = np.where(failed, last_good_h, np.where(unbounded, np.inf, own_h))
    unlisted = np.ones(fates.unlisted, np.bool_)
    return _Times(
        np.append(shown_h, np.zeros(fates.unlisted)),
        np.append(trend_h, np.full(fates.unlisted, np.inf)),
        np.append(dropped_out, unlisted),
    )


def _own_l70_h(curve: Curve) -> Floats:
    """ln(B / 0.7) / alpha of each lamp's own fit; infinite without decay, and NaN with too few readings in the window.

    Readings after the last round can shorten it, and never lengthen it.
    """
    judged = curve.last_round + 1
    start = _WINDOW.window_start(curve.round_hours[:judged])
    lives_h = []
    for end in (judged, len(curve.round_hours)):
        lines = fit_rows(curve.round_hours[start:end], curve.lamp_factors[:, start:end])
        decays = lines.alpha_per_h > 0
        life_h = np.where(np.isnan(lines.alpha_per_h), np.nan, np.inf)
        life_h[decays] = np.log(lines.b[decays] / LEVEL) / lines.alpha_per_h[decays]
        lives_h.append(life_h)
    return np.asarray(np.minimum(*lives_h), np.float64)


def _rests_on_doubtful_readings(evidence: Evidence, times: _Times, claim: Claim) -> bool:
    """Whether the median falls short with the doubtful lamps as zero. A doubtful round is every lamp's."""
    trusted = trusted_mean(evidence)
    if trusted is None:
        return False
    if any(doubt.lamp is None for doubt in trusted.doubts):
        return True
    shown_h = times.shown_h.copy()
    shown_h[np.flatnonzero(trusted.left_out)] = 0
    return bool(np.median(shown_h) < claim.hours)


def _lacking_lamps(curve: Curve) -> list[str]:
    fates = curve.fates
    if fates.total % 2 or fates.total < SAMPLE:
        return [f"an even sample of ten or more lamps (this one has {fates.total})"]
    followed = fates.followed_to(curve.test_h)
    return [f"ten lamps that were not withdrawn ({followed} are left)"] if followed < SAMPLE else []


def _decide(times: _Times, curve: Curve, claim: Claim, found: str) -> tuple[Verdict, str]:
    median, claimed = f"The median time to failure is {found}", claim_text(claim)
    if np.median(times.shown_h) >= claim.hours * (1 - 1e-12):
        return "pass", f"{median}, which meets {claimed}."
    if np.median(times.trend_h) < claim.hours:
        return "fail", f"{median}, which falls short of {claimed}."
    followed_h = np.sort(np.where(times.dropped_out, times.shown_h, times.trend_h))
    if np.median(followed_h) < claim.hours:
        lamps = formatting.count(int(times.dropped_out.sum()), "lamp")
        return "inconclusive", (
            f"{median}, counting {lamps} whose readings stop only up to the last one. The rest of those readings "
            f"would settle it. {OWN_CAUTION}"
        )
    lower_middle_h = followed_h[len(followed_h) // 2 - 1]
    needed_h = length_needed_h(max(claim.hours, 2 * claim.hours - lower_middle_h))
    if needed_h <= curve.test_h:
        return "inconclusive", f"{median}. To project it further, each lamp needs three readings in the fit window."
    return "inconclusive", (
        f"{median}. A test of {formatting.hours(curve.test_h)} shows no lamp beyond "
        f"{formatting.limit(cap_h(curve.test_h))}; it must run to {formatting.hours(needed_h)} to show "
        f"{claimed}."
    )
