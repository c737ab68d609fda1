"""The rules that every flux test is held against."""

from collections.abc import Callable, Sequence

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.conformity.rules.eu import eu_lumen_maintenance, eu_survival
from lampcore.features.conformity.rules.iec import iec_maintenance_code
from lampcore.features.decay.model.evidence import Evidence, gather
from lampcore.features.decay.model.methods import DEFAULT_METHOD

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


def overall(checks: Sequence[Check]) -> str:
    """The verdicts in a sentence, such as "The batch fails 2 of 4 rules, and 1 is undecided."."""
    verdicts = [check.verdict for check in checks if check.verdict != "not-applicable"]
    failed, undecided, rules = (
        verdicts.count("fail"),
        verdicts.count("inconclusive"),
        formatting.count(len(verdicts), "rule"),
    )
    marginal = sum(check.marginal for check in checks)
    tail = f" {formatting.count(marginal, 'verdict is', 'verdicts are')} marginal." if marginal else ""
    if len(verdicts) == 1:
        state = "fails" if failed else "cannot yet be judged by" if undecided else "passes"
        return f"The batch {state} the one rule that applies.{tail}"
    if not failed and not undecided:
        return f"The batch passes all {rules}.{tail}"
    if undecided == len(verdicts):
        return f"None of the {rules} can be decided yet."
    rest = f", and {undecided} cannot be decided yet" if undecided else ""
    return f"The batch {f'fails {failed}' if failed else f'passes {len(verdicts) - undecided}'} of {rules}{rest}.{tail}"
