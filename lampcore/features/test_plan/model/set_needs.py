"""The lamps and hours that each rule of the chosen sets needs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core.rule_sets import DLC, DOE_CFL, DOE_LED, EU, IEC
from lampcore.features.conformity.rules import dlc, doe_cfl, doe_led, eu, iec
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.decay.model.methods import Method
from lampcore.features.switching import doe_cfl as to_failure
from lampcore.features.test_plan.model.test_plan import DEFAULT_LAMPS, plan_test


@dataclass(frozen=True)
class Need:
    """One way to satisfy a rule, by its check's `title`: so many lamps, lit for so long."""

    rule: str
    title: str
    lamps: int
    test_h: float
    #: What else the test must be, in a few words.
    how: str
    #: Whether a reading must be taken on that very hour.
    on_the_hour: bool = False


def needs_of(sets: Sequence[str], own_rules: Sequence[OwnRule], declared_h: float, method: Method) -> list[Need]:
    """A rule that can be met in several ways has each of them, the one with the most lamps first."""
    titles = {**EU.rules, **IEC.rules, **DOE_LED.rules, **DOE_CFL.rules, **DLC.rules}
    needs = []

    def add(rule: str, lamps: int, test_h: float, how: str, on_the_hour: bool = False) -> None:
        needs.append(Need(rule, titles[rule], lamps, test_h, how, on_the_hour))

    if EU.key in sets:
        for rule in EU.rules:
            add(rule, eu.SAMPLE, eu.TEST_H, "150 min on and 30 min off", on_the_hour=True)
    if IEC.key in sets:
        add(iec.RULE, DEFAULT_LAMPS, iec.judged_at_h(declared_h), "The number of lamps is a suggestion")
    if DOE_LED.key in sets:
        add(doe_led.RULE, doe_led.SAMPLE, doe_led.length_needed_h(declared_h), "An even number, each lamp read")
    if DOE_CFL.key in sets:
        for rule, at_h in ((doe_cfl.EARLY, doe_cfl.EARLY_H), (doe_cfl.LATE, doe_cfl.LATE_SHARE * declared_h)):
            add(rule, doe_cfl.SAMPLE, at_h, "Each lamp read at that hour", on_the_hour=True)
        life_h = max(declared_h, to_failure.LEAST_LIFE_H)
        later = f"at least {to_failure.LATER_LEAST_LIFE_H:,.0f} h if made from {to_failure.LATER_FROM}"
        add(to_failure.LIFETIME, to_failure.SAMPLE, life_h, f"A test to failure of an even number; {later}")
        cycles = math.ceil(declared_h / to_failure.HOURS_PER_CYCLE)
        lit_h = math.ceil(cycles * to_failure.STRESS_MINUTES[0] / 60)
        add(to_failure.RAPID_CYCLE, to_failure.STRESS_SAMPLE, lit_h, f"{cycles:,} cycles of 5 min on and 5 min off")
    if DLC.key in sets:
        # Premium needs Standard's L70 too, which takes longer to show than its L90.
        for rule in DLC.rules:
            for option in plan_test(dlc.L70_H, dlc.method_for(method), 70).options:
                add(rule, option.lamps, option.test_h, "Working at the end, read every 1,000 h")
    return needs + [need for own in own_rules for need in _own_needs(own, method)]


def _own_needs(own: OwnRule, method: Method) -> list[Need]:
    if own.kind == "life":
        options = plan_test(own.hours, method, own.figure).options
        return [Need("own-life", own.name, one.lamps, one.test_h, "Working at the end") for one in options]
    read = f"{'Colour' if own.kind == 'colour' else 'Flux'} read at that hour"
    return [Need(f"own-{own.kind}", own.name, DEFAULT_LAMPS, own.hours, read, on_the_hour=True)]
