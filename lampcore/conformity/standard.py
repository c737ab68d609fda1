"""The rules that every flux test is held against."""

from collections.abc import Callable

from lampcore.batches import DecayBatch
from lampcore.checks import Check
from lampcore.conformity.declared_life import declared_life
from lampcore.conformity.eu import eu_lumen_maintenance, eu_survival
from lampcore.conformity.evidence import Evidence, gather
from lampcore.conformity.iec_code import iec_maintenance_code
from lampcore.decay.methods import DEFAULT_METHOD

RULES: tuple[Callable[[Evidence], Check], ...] = (
    declared_life,
    eu_lumen_maintenance,
    eu_survival,
    iec_maintenance_code,
)


def standard_checks(evidence: Evidence) -> tuple[Check, ...]:
    """Each rule's verdict, `declared-life` first."""
    return tuple(rule(evidence) for rule in RULES)


def check_conformity(
    batch: DecayBatch,
    declared_h: float | None = None,
    method: str = DEFAULT_METHOD,
    *,
    units: int | None = None,
    until_h: float | None = None,
) -> tuple[Check, ...]:
    """Hold a batch against the four standard rules. `declared_h` defaults to the batch's own declared life."""
    return standard_checks(gather(batch, declared_h, method, units=units, until_h=until_h))
