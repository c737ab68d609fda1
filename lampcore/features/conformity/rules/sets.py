"""The rules that every flux test is held against."""

from collections.abc import Callable

from lampcore.core.checks import Check
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.conformity.rules.eu import eu_lumen_maintenance, eu_survival
from lampcore.features.conformity.rules.iec import iec_maintenance_code
from lampcore.features.decay.model.evidence import Evidence

RULES: tuple[Callable[[Evidence], Check], ...] = (
    declared_life,
    eu_lumen_maintenance,
    eu_survival,
    iec_maintenance_code,
)


def standard_checks(evidence: Evidence) -> tuple[Check, ...]:
    """Each rule's verdict, in the order of `RULES`, which scripts rely on."""
    return tuple(rule(evidence) for rule in RULES)
