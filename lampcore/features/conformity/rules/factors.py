"""What the rules on maintenance factors share."""

from lampcore.core import formatting
from lampcore.core.batches import LAMP_TYPES
from lampcore.core.checks import Check
from lampcore.core.rule_sets import RuleSet
from lampcore.features.conformity.rules.doubts import OWN_CAUTION
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H

#: Across a longer gap, a mean that passes through a requirement is not interpolated.
LONGEST_GAP_H = 1000 + TOLERANCE_H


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


def for_other_lamps(rule_set: RuleSet, meant_for: str, evidence: Evidence) -> tuple[Check, ...]:
    """A set's verdicts on a kind of lamp that it is not meant for."""
    are = "are" if evidence.batch.details.lamp_type else "have no stated type, so they count as"
    return rule_set.not_applicable(
        f"The rule is for {meant_for}, and these {are} {LAMP_TYPES[evidence.lamp_type]} lamps."
    )
