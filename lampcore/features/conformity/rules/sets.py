"""From the keys of rule sets to their verdicts on a flux test."""

from collections.abc import Callable, Sequence

from lampcore.core.checks import Check, DecisionRule
from lampcore.core.decision_rules import decided
from lampcore.core.rule_sets import DLC, DOE_CFL, DOE_LED, EU, IEC
from lampcore.features.conformity.rules import dlc, doe_cfl, doe_led, eu, iec
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.decay.model.evidence import Evidence

#: In the order of the checks, which scripts rely on. The decision rule of these sets is their own.
_INHERENT: dict[str, Callable[[Evidence], tuple[Check, ...]]] = {
    EU.key: eu.checks,
    IEC.key: iec.checks,
    DOE_LED.key: doe_led.checks,
    DOE_CFL.key: doe_cfl.checks,
}


def standard_checks(evidence: Evidence, sets: Sequence[str], decision_rule: DecisionRule) -> tuple[Check, ...]:
    """`declared-life`, and then the checks of the published sets among `sets`."""
    checks = [decided(declared_life(evidence), decision_rule)]
    for key, judge in _INHERENT.items():
        if key in sets:
            checks += judge(evidence)
    if DLC.key in sets:
        checks += dlc.checks(evidence, decision_rule)
    return tuple(checks)
