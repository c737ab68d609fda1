"""`declared-life`: does the test bear out the life that the maker claims?"""

import math
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.core.batches import Claim
from lampcore.core.checks import Check, Verdict
from lampcore.features.conformity.rules.doubts import ASK_FATES, OWN_CAUTION, first_doubt
from lampcore.features.decay.model.curve import measured_life_h
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.fates import lamps_in_share
from lampcore.features.decay.model.lamp_lives import own_lives, share_life_h
from lampcore.features.decay.model.life_range import is_calibrated
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text import claim_in_full, claim_text, interval_text, life_sentence
from lampcore.features.decay.text.fates import named_in_verdict
from lampcore.features.decay.text.life_range import claim_note

DECLARED_LIFE = "declared-life"


@dataclass(frozen=True)
class _Finding:
    verdict: Verdict
    reason: str
    #: The life that decided; infinite without decay, and None if there is none.
    life_h: float | None
    #: The headline, where the life alone does not explain the verdict.
    summary: str = ""
    #: What stands against the claim, if that is not the life.
    shown: str = ""


def judged_life_h(evidence: Evidence) -> float | None:
    """The life L that a claim is held against; infinite without decay, and None if the test shows none.

    For B50 it is the life of the mean curve, and for any other share B the ceil(B * n)-th shortest of the lamps' own.
    """
    result = evidence.forecast
    if evidence.b != 50:
        return None if result is None or evidence.curve.averaged else share_life_h(result, evidence.b)
    if result is None:
        return measured_life_h(evidence.curve, evidence.level / 100)
    return math.inf if result.life_h is None else result.life_h


def length_for_h(declared_h: float, multiplier: float) -> float:
    """The whole hours of test that bring a projection limit of `multiplier` times the test up to the declared life."""
    return float(math.ceil(round(declared_h / multiplier, 6)))


def declared_life(evidence: Evidence, called: str = "declared") -> Check:
    """Hold the life L and the projection limit M against the declared life D, or one that is `called` otherwise.

    What was measured can fail any test; otherwise only a reportable one decides. It fails if dead and faded lamps make
    the share B, or if L < D and L <= M. It passes if L >= D and M >= D, unless a doubt remains. No decay is an
    unbounded L, and a method without a limit an unbounded M. A verdict is marginal if the 90 % interval includes D.
    """
    result, claim, life_h = evidence.forecast, evidence.claim, judged_life_h(evidence)
    if claim is None:
        found = _Finding("inconclusive", "No declared life is given; enter the maker's claim to judge it.", life_h)
    else:
        found = _measured_fail(evidence, claim, life_h, called) or _projected(evidence, claim, life_h, called)
    reason, marginal = found.reason, ""
    if claim and result and claim.b == 50 and found.verdict != "inconclusive" and not found.shown:
        marginal = marginal_note(result.life_interval_h, claim)
        reason += marginal
        if found.verdict == "pass" and not result.measured:
            note = claim_note(result.life_range_h, claim.hours, is_calibrated(result))
            reason = f"{reason} {note.replace('declared', called)}".rstrip()
    reason += named_in_verdict(evidence.curve)
    if result and result.own_window:
        reason += " The fit window was chosen by hand."
    limit_h = result.limit_h if result and found.life_h is not None and not found.shown else None
    comparison = found.shown or life_shown(found.life_h, limit_h, claim)
    if claim:
        comparison += f", against {claim_text(claim, called)}"
    summary = found.summary
    if not summary and claim and claim.b != 50 and result and life_h is not None:
        summary = claim_in_full(life_sentence(result, claim.symbol, life_h, claim.hours), claim)
    return Check(
        rule=DECLARED_LIFE,
        title="Declared life",
        verdict=found.verdict,
        measured=None if found.life_h == math.inf else found.life_h,
        required=evidence.declared_h,
        comparison=comparison,
        reason=reason,
        source=evidence.method.source,
        marginal=bool(marginal),
        summary=summary,
        unit="h",
        # A smaller share is a harder claim, which must not escape the guard band of the mean.
        guard_band_h=result.life_interval_h if result and evidence.b <= 50 else None,
        limit_h=limit_h,
        no_claim=claim is None,
    )


def _measured_fail(evidence: Evidence, claim: Claim, life_h: float | None, called: str) -> _Finding | None:
    """Deaths, or the mean itself, before the claim. The mean says nothing against a share above the half."""
    fates, claimed = evidence.curve.fates, claim_text(claim, called)
    dead = fates.dead_before(claim.hours)
    if dead.any() and fates.count(dead) >= lamps_in_share(claim.b, fates.total):
        by = formatting.hours(fates.dead_h[dead].max())
        deaths = f"{fates.count(dead)} of {formatting.count(fates.total, 'lamp')} had failed by {by}"
        ended_h = min(fates.share_dead_by_h(claim.b), math.inf if life_h is None else life_h)
        return _Finding("fail", f"{deaths}, before {claimed}.", ended_h, f"{deaths}, before {claimed}.", deaths)
    crossed_h = measured_life_h(evidence.curve, claim.level / 100)
    if crossed_h is None or crossed_h >= claim.hours or claim.b > 50:
        return None
    crossed = formatting.life_against(crossed_h, claim.hours)
    reason = f"The mean was measured below {claim.level:g} % at {crossed}, before {claimed}."
    if claim.b == 50 and evidence.forecast:
        return _Finding("fail", reason, crossed_h)
    return _Finding("fail", reason, crossed_h, reason, f"the mean reached {claim.level:g} % at {crossed}")


def _projected(evidence: Evidence, claim: Claim, life_h: float | None, called: str) -> _Finding:
    result, claimed = evidence.forecast, claim_text(claim, called)
    if result is None:
        reason = f"{evidence.no_forecast} So far nothing shows {claimed}.{_ask_fates(evidence)}"
        return _Finding("inconclusive", reason, life_h)
    if life_h is None:
        cannot = "An averaged curve cannot" if evidence.curve.averaged else "Too few lamps have a life of their own to"
        summary = f"{cannot} show {claimed}."
        return _Finding("inconclusive", f"{summary} It needs the readings of each lamp.", None, summary, "not known")
    if not result.reportable:
        needs = f"To show {claimed}, {result.method.in_sentence} needs {formatting.listing(result.missing)}"
        reason = f"{needs}; provisionally, {_trend(life_h, claim)}.{_ask_fates(evidence)}"
        return _Finding("inconclusive", reason, life_h, _young_summary(evidence, result, claim, life_h, called))
    limit_h = math.inf if result.limit_h is None else result.limit_h
    if life_h < claim.hours and life_h <= limit_h:
        name = result.symbol if claim.b == 50 else claim.symbol
        life = f"{life_h:,.{formatting.decimals_apart(life_h, claim.hours, 0)}f} h"
        reason = f"{name} is {life}, which is {formatting.hours(claim.hours - life_h)} short of {claimed}."
        return _Finding("fail", reason, life_h)
    dead_and_faded = _dead_and_faded(result, claim, limit_h, called)
    if dead_and_faded:
        return dead_and_faded
    if limit_h < claim.hours:
        needed_h = length_for_h(claim.hours, limit_h / result.curve.test_h)
        reason = (
            f"The life is at least {formatting.limit(limit_h)}, but the test must run to "
            f"{formatting.hours(needed_h)} to show {claimed}; {_trend(life_h, claim)}.{_ask_fates(evidence)}"
        )
        return _Finding("inconclusive", reason, life_h)
    doubt = first_doubt(evidence, result, claim)
    if doubt is None:
        return _Finding("pass", f"The test is long enough to show {claimed}, and {_trend(life_h, claim)}.", life_h)
    summary = f"{formatting.capital(claimed)} is in doubt: {doubt.why}."
    return _Finding("inconclusive", f"{summary} {doubt.remedy} {OWN_CAUTION}", life_h, summary)


def _dead_and_faded(result: Forecast, claim: Claim, limit_h: float, called: str) -> _Finding | None:
    """Lamps that died before the claim, with those whose own life is below both the claim and the limit."""
    fates = result.curve.fates
    dead = fates.dead_before(claim.hours)
    if result.curve.averaged or not dead.any():
        return None
    lives_h = own_lives(result).life_h
    faded = ~dead & (lives_h < min(claim.hours, limit_h))
    needed = lamps_in_share(claim.b, fates.total)
    if fates.count(dead | faded) < needed:
        return None
    more = fates.count(faded)
    counted = f"{fates.count(dead)} of {fates.total} lamps failed and {more} more {'fades' if more == 1 else 'fade'}"
    summary = f"{counted} to {claim.level:g} % before {claim_text(claim, called)}."
    ended_h = float(sorted(lives_h[dead | faded])[needed - 1])
    shown = f"{claim.b:g} % dead or faded by {formatting.life_against(ended_h, claim.hours)}"
    return _Finding("fail", f"{summary} {OWN_CAUTION}", ended_h, summary, shown)


def _young_summary(evidence: Evidence, result: Forecast, claim: Claim, life_h: float, called: str) -> str:
    """A provisional life is not said to meet a claim that the lamps already put in doubt."""
    doubt = first_doubt(evidence, result, claim) if life_h >= claim.hours else None
    return f"{formatting.capital(claim_text(claim, called))} is in doubt: {doubt.why}." if doubt else ""


def _ask_fates(evidence: Evidence) -> str:
    return f" {ASK_FATES}" if (evidence.curve.fates.fate == "unaccounted").any() else ""


def _trend(life_h: float, claim: Claim) -> str:
    if math.isinf(life_h):
        return "no decay is seen so far"
    side = "meets" if life_h >= claim.hours else "falls short of"
    return f"the trend, at {formatting.life_against(life_h, claim.hours)}, {side} that figure"


def marginal_note(interval_h: tuple[float, float], claim: Claim) -> str:
    """A sentence, after a space, if the statistical interval includes the claim; else nothing."""
    if interval_h[0] <= claim.hours <= interval_h[1]:
        return f" Marginal: the 90 % interval, {interval_text(interval_h)}, includes that figure."
    return ""


def life_shown(life_h: float | None, limit_h: float | None, claim: Claim | None) -> str:
    """A life as a check's comparison gives it, with the projection limit if it lies beyond."""
    if life_h is None:
        return "no life yet"
    if math.isinf(life_h):
        shown = "no decay seen"
    else:
        shown = formatting.life(life_h) if claim is None else formatting.life_against(life_h, claim.hours)
    if limit_h is None or life_h <= limit_h:
        return shown
    calculated = shown if math.isinf(life_h) else f"calculated {shown}"
    return f"more than {formatting.limit(limit_h)} ({calculated})"
