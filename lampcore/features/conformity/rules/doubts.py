"""The doubts that withhold a pass from a life that is long enough. They are our own caution, and no standard's."""

import math
from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Claim
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.fates import Fates, lamps_in_share
from lampcore.features.decay.model.lamp_lives import own_lives, share_life_h
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.model.trusted import Trusted, trusted_mean
from lampcore.features.decay.model.what_if import life_of_mean_h, life_on_later_readings_h, life_with_lost_lamps_h

OWN_CAUTION = "This is lampcore's own caution, and no standard's."
ASK_FATES = "Record what became of the unaccounted lamps, or add their readings."
_CHECK_READINGS = "Correct those readings, or exclude them with a reason."
_RUN_ON = "A longer test would settle it."


@dataclass(frozen=True)
class Doubt:
    """Why a pass is withheld, as a clause, and a sentence on what would settle it."""

    why: str
    remedy: str


def first_doubt(evidence: Evidence, result: Forecast, claim: Claim) -> Doubt | None:
    """What stands between the forecast at the claim's level and a pass; None if nothing does."""
    return (
        _other_quantity(evidence, claim)
        or _losses(evidence.curve.fates, evidence.curve.test_h, claim)
        or _failures_of_unknown_number(evidence)
        or _lost_and_faded(result, claim)
        or _put_back(result, claim)
        or _later_readings(result, claim)
        or _mean_falls_short(result, claim)
        or _doubtful_readings(evidence, result, claim)
    )


def _losses(fates: Fates, test_h: float, claim: Claim) -> Doubt | None:
    """Whether failed and unaccounted lamps alone could make the share B by the claim's hour D.

    At their rate r per lamp-hour so far that share is 1 - exp(-r * D). Once the test has reached D, the lamps that
    may have been dead by then are counted instead.
    """
    lost = fates.count(fates.lost) + fates.unlisted
    if not lost:
        return None
    at = formatting.hours(claim.hours)
    if test_h >= claim.hours:
        maybe = fates.count(fates.lost & (fates.lit_h < claim.hours)) + fates.unlisted
        followed = fates.followed_to(claim.hours)
        if maybe < lamps_in_share(claim.b, followed):
            return None
        return Doubt(
            f"{maybe} of {followed} lamps may have been dead by {at}",
            _remedy(fates, "The hours at which they failed would settle it."),
        )
    share = -math.expm1(-fates.loss_rate_per_h * claim.hours)
    if share < claim.b / 100:
        return None
    lacking_h = lost * claim.hours / -math.log1p(-claim.b / 100) - lost / fates.loss_rate_per_h
    needed_h = min(test_h + lacking_h / max(fates.count(fates.fate == "running"), 1), claim.hours)
    run_on = f"Running on to {formatting.hours(math.ceil(needed_h))} with no more failures would settle it."
    return Doubt(
        f"{lost} of {fates.total} lamps {_lost_words(fates, lost)}, and at that rate "
        f"{formatting.percent(share, 0)} would be dead by {at}",
        _remedy(fates, run_on),
    )


def _lost_words(fates: Fates, lost: int) -> str:
    failed = fates.count(fates.fate == "failed")
    if failed == lost:
        return "failed"
    unaccounted = f"{'is' if lost == 1 else 'are'} unaccounted for"
    return f"failed or {unaccounted}" if failed else unaccounted


def _remedy(fates: Fates, otherwise: str) -> str:
    return ASK_FATES if fates.unlisted or (fates.fate == "unaccounted").any() else otherwise


def _other_quantity(evidence: Evidence, claim: Claim) -> Doubt | None:
    """L is written for any flux, so only a claim of R or Q can be of another quantity than the readings."""
    measured = evidence.batch.details.quantity
    if measured in (None, claim.quantity) or claim.quantity == "luminous":
        return None
    why = f"the claim is of {claim.quantity} flux, and the readings are of {measured} flux"
    return Doubt(why, f"Readings of the {claim.quantity} flux would settle it.")


def _failures_of_unknown_number(evidence: Evidence) -> Doubt | None:
    failures = evidence.batch.details.failures
    if not failures or evidence.curve.fates.total:
        return None
    why = f"{formatting.count(failures, 'lamp')} failed, and the number on test is not known"
    return Doubt(why, "The number of lamps tested would settle it.")


def _lost_and_faded(result: Forecast, claim: Claim) -> Doubt | None:
    """A lamp that may have died must not fare better than one that did, or leaving out its death would buy a pass."""
    curve, fates = result.curve, result.curve.fates
    maybe = fates.lost & (fates.lit_h < claim.hours)
    if not maybe.any() and not fates.unlisted and claim.b == 50:
        return None
    if not curve.averaged:
        lives_h = own_lives(result).life_h
        unknown = np.isnan(lives_h) & (fates.fate != "withdrawn") & (fates.lit_h < claim.hours)
        maybe = maybe | unknown | (lives_h < claim.hours)
    short = fates.count(maybe) + fates.unlisted
    followed = fates.total - fates.count((fates.fate == "withdrawn") & (fates.lit_h < claim.hours) & ~maybe)
    if short < lamps_in_share(claim.b, followed):
        return None
    why = f"{short} of {followed} lamps may be dead or below {claim.level:g} % by {formatting.hours(claim.hours)}"
    return Doubt(why, _remedy(fates, "The hour of each failure, and every lamp's readings, would settle it."))


def _put_back(result: Forecast, claim: Claim) -> Doubt | None:
    """For any share but the half, the lost lamps have their own lives among the others already."""
    life_h = life_with_lost_lamps_h(result) if claim.b == 50 else None
    if life_h is None or life_h >= claim.hours:
        return None
    life = formatting.life_against(life_h, claim.hours)
    why = f"with the dim lamps that dropped out put back on their own trends, {result.symbol} is {life}"
    return Doubt(why, _remedy(result.curve.fates, _RUN_ON))


def _later_readings(result: Forecast, claim: Claim) -> Doubt | None:
    life_h = life_on_later_readings_h(result)
    if life_h is not None and claim.b != 50:
        life_h = share_life_h(result, claim.b, later_readings=True)
    if life_h is None or life_h >= claim.hours:
        return None
    life = formatting.life_against(life_h, claim.hours)
    why = f"the readings after {formatting.hours(result.curve.test_h)} point to a life of {life}"
    return Doubt(why, _remedy(result.curve.fates, "Completing the latest round would settle it."))


def _mean_falls_short(result: Forecast, claim: Claim) -> Doubt | None:
    """A smaller share is a harder claim, though a method's least decay rate shortens only the life of the mean."""
    if claim.b >= 50 or result.life_h is None or result.life_h >= claim.hours:
        return None
    life = formatting.life_against(result.life_h, claim.hours)
    return Doubt(f"the mean of the lamps reaches {claim.level:g} % at {life}", _RUN_ON)


def _doubtful_readings(evidence: Evidence, result: Forecast, claim: Claim) -> Doubt | None:
    """A pass must hold without the readings that rise or stand still as no lamp's do."""
    trusted = trusted_mean(evidence)
    if trusted is None:
        return None
    fates, readings = result.curve.fates, _doubtful(trusted)
    doubted = 0 if result.curve.averaged else fates.count(trusted.left_out | fates.lost)
    if trusted.factor is None or (trusted.left_out.any() and doubted >= lamps_in_share(claim.b, fates.total)):
        return Doubt(f"it rests on {readings}", _CHECK_READINGS)
    life_h = life_of_mean_h(result, result.curve.hours, trusted.factor)
    if claim.b != 50:
        # The lamps' own lives shorten as that of their mean does.
        shortened = life_h / result.life_h if result.life_h else min(life_h / claim.hours, 1)
        life_h = min(shortened, 1) * (share_life_h(result, claim.b) or life_h)
    if not life_h < claim.hours:
        return None
    life = formatting.life_against(life_h, claim.hours)
    return Doubt(f"without {readings}, the life is {life}", _CHECK_READINGS)


def doubtful_factor(evidence: Evidence, at_h: float, measured: float, required: float) -> str:
    """Why a pass on the mean factor at an hour is withheld, if it rests on doubtful readings; else empty."""
    trusted, curve = trusted_mean(evidence), evidence.curve
    if trusted is None or min(doubt.hours for doubt in trusted.doubts) > at_h + TOLERANCE_H:
        return ""
    share = 0.0 if trusted.factor is None else np.interp(at_h, curve.hours, trusted.factor / curve.factor)
    if measured * share >= required:
        return ""
    return f"A pass would rest on {_doubtful(trusted)}. {_CHECK_READINGS} {OWN_CAUTION}"


def _doubtful(trusted: Trusted) -> str:
    lamps = list(dict.fromkeys(doubt.lamp for doubt in trusted.doubts if doubt.lamp))
    if lamps:
        return f"the doubtful readings of {formatting.listing(lamps)}"
    return f"the doubtful readings from {formatting.hours(trusted.doubts[0].hours)} on"
