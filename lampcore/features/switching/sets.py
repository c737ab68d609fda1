"""From the keys of rule sets and a decision rule to the verdicts on a test to failure."""

from collections.abc import Sequence
from dataclasses import replace

from lampcore.core.batches import SwitchingBatch
from lampcore.core.checks import DecisionRule
from lampcore.core.decision_rules import decided
from lampcore.core.rule_sets import DLC, DOE_CFL, DOE_LED, EU
from lampcore.features.switching import doe_cfl
from lampcore.features.switching.model.life import Regime
from lampcore.features.switching.verdicts import Ruling


def of_sets(batch: SwitchingBatch, regime: Regime | None, sets: Sequence[str], cycles: Ruling) -> list[Ruling]:
    """`cycles` is the ruling on `minimum-cycles`, which goes with the EU's rules. The IEC's have none for this test."""
    rulings = []
    if EU.key in sets:
        rulings.append(replace(cycles, check=replace(cycles.check, rule_set=EU.title)))
    if DOE_CFL.key in sets:
        rulings += doe_cfl.rulings(batch, regime)
    for of_flux in (DOE_LED, DLC):
        if of_flux.key in sets:
            rulings += map(Ruling, of_flux.not_applicable("The rule is judged on a flux test of LED lamps."))
    return rulings


def under_decision_rule(life: Ruling, rule: DecisionRule, lacks_scatter: bool) -> Ruling:
    """The ruling on the declared life. A mean, given alone or for every lamp, must not escape the guard band."""
    check = life.check
    if rule == "guard-band" and check.verdict == "pass" and lacks_scatter:
        reason = f"{check.reason} But the guard band needs its interval, and that needs each lamp's own result."
        check = replace(check, verdict="inconclusive", reason=reason)
    check = decided(check, rule)
    if check.verdict == life.check.verdict:
        return replace(life, check=check)
    return replace(life, check=check, certain=False, only_guarded=check.verdict == "fail")
