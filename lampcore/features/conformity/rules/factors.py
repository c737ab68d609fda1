"""What the rules for a given hour share."""

from lampcore.core import formatting
from lampcore.core.batches import LAMP_TYPES, Claim
from lampcore.core.checks import Check
from lampcore.core.rule_sets import RuleSet
from lampcore.features.conformity.rules.doubts import OWN_CAUTION
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.fates import Fates, lamps_in_share
from lampcore.features.decay.model.methods import TOLERANCE_H

#: Across a longer gap, a mean that passes through a requirement is not interpolated.
LONGEST_GAP_H = 1000 + TOLERANCE_H
NEEDS_EACH_LAMP = "The rule needs the readings of each lamp, which an averaged curve does not show."


def factor_comparison(measured: float | None, required: float | None) -> str:
    """`95.80 %, against 96.00 % required`, with enough digits to tell the two apart."""
    decimals = (
        2 if measured is None or required is None else formatting.decimals_apart(100 * measured, 100 * required, 2)
    )
    shown = "not measured yet" if measured is None else formatting.percent(measured, decimals)
    return shown if required is None else f"{shown}, against {formatting.percent(required, decimals)} required"


def reaches(factor: float, required: float) -> bool:
    """Whether a factor meets a requirement, apart from floating-point rounding."""
    return factor >= required - 1e-12


def put_back_doubt(put_back: float | None, required: float) -> str:
    """Why a pass is withheld if the mean falls short with the lamps that dropped out put back; else empty."""
    if put_back is None or reaches(put_back, required):
        return ""
    shown = factor_comparison(put_back, required)
    return f"With the dim lamps that dropped out put back on their own trends, the mean is {shown}. {OWN_CAUTION}"


def half_dead(fates: Fates, at_h: float) -> str:
    """Why a rule fails if half of the lamps had surely failed by its hour; else empty."""
    dead = fates.count(fates.dead_before(at_h))
    if dead < lamps_in_share(50, fates.total):
        return ""
    return f"{dead} of {formatting.count(fates.total, 'lamp')} had failed by {formatting.hours(at_h)}."


def half_lost_doubt(fates: Fates, at_h: float) -> str:
    """Why a pass is withheld if half of the lamps may have failed by its hour; else empty."""
    lost, followed = fates.lost_by(at_h), fates.followed_to(at_h)
    if lost < lamps_in_share(50, followed):
        return ""
    return f"{lost} of {followed} lamps may have been dead by {formatting.hours(at_h)}. {OWN_CAUTION}"


def lacking_l70b50(claim: Claim | None) -> list[str]:
    """For a rule that knows no other claim: what it needs, unless the claim is that."""
    if claim is None:
        return ["a declared L70B50 life"]
    return [] if (claim.level, claim.b) == (70, 50) else [f"a declared L70B50 life (the claim is {claim})"]


def without_claim(rule_set: RuleSet, rule: str, required: float) -> Check:
    """The verdict of a rule on the factor at a share of the declared life, if none is declared."""
    reason = "The rule needs the declared life, which sets the hour at which the flux is judged."
    comparison = factor_comparison(None, required)
    return rule_set.check(rule, "inconclusive", reason, None, required, comparison, "fraction", no_claim=True)


def for_other_lamps(rule_set: RuleSet, meant_for: str, evidence: Evidence) -> tuple[Check, ...]:
    """A set's verdicts on a kind of lamp that it is not meant for."""
    are = "are" if evidence.batch.details.lamp_type else "have no stated type, so they count as"
    return rule_set.not_applicable(
        f"The rule is for {meant_for}, and these {are} {LAMP_TYPES[evidence.lamp_type]} lamps."
    )
