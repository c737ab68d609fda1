"""`dlc-standard` and `dlc-premium`: the lumen maintenance that a DLC listing asks for, by TM-21 [DLC]."""

from contextlib import suppress
from dataclasses import replace

from lampcore.core.batches import DecayBatch
from lampcore.core.checks import VERDICT_WORDS, Check, DecisionRule
from lampcore.core.decision_rules import decided
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import DLC
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.conformity.rules.doubts import OWN_CAUTION
from lampcore.features.conformity.rules.factors import for_other_lamps
from lampcore.features.decay.model.evidence import Evidence, gather
from lampcore.features.decay.model.methods import METHODS, Method

STANDARD, PREMIUM = "dlc-standard", "dlc-premium"
#: L70 must reach its hours, and L90 must exceed its own.
L70_H = 50_000.0
L90_H = 36_000.0
_WORST_FIRST = ("fail", "inconclusive", "pass")


def method_for(chosen: Method) -> Method:
    """The edition of TM-21 that a test is judged by, and otherwise the latest."""
    return chosen if chosen.key == "tm21-2011" else METHODS["tm21"]


def checks(evidence: Evidence, decision_rule: DecisionRule) -> tuple[Check, ...]:
    """Each life is judged as a declared one is, over TM-21's own window, whatever the batch's method and claim."""
    if evidence.lamp_type != "led":
        return for_other_lamps(DLC, "LED lamps", evidence)
    l70, l90 = _lives(evidence, decision_rule)
    verdict = min(l70.verdict, l90.verdict, key=_WORST_FIRST.index)
    premium = replace(l90, verdict=verdict, marginal=any(c.marginal and c.verdict == verdict for c in (l70, l90)))
    if l70.verdict != "pass":
        standard = f"It needs {DLC.rules[STANDARD]} too, whose verdict is {VERDICT_WORDS[l70.verdict]}."
        premium = replace(premium, reason=f"{standard} On L90 alone it is {VERDICT_WORDS[l90.verdict]}. {l90.reason}")
    source = f"{DLC.source}, by {method_for(evidence.method).title}"
    return tuple(
        replace(check, rule=rule, title=DLC.rules[rule], source=source, rule_set=DLC.title, summary="")
        for rule, check in ((STANDARD, l70), (PREMIUM, premium))
    )


def _lives(evidence: Evidence, decision_rule: DecisionRule) -> list[Check]:
    """The verdicts on L70 and L90. A pass must also hold with the lamps that were withdrawn or excluded."""
    batch = evidence.batch
    lives = _judged(evidence, batch, decision_rule)
    if batch.details.quantity not in (None, "luminous"):
        reason = f"The rule needs luminous flux, and the readings are of {batch.details.quantity} flux."
        return [replace(check, verdict="inconclusive", reason=reason, marginal=False) for check in lives]
    of_readings = tuple(one for one in batch.exclusions if one.hours is not None)
    if batch.withdrawals or of_readings != batch.exclusions:
        # A lamp whose readings are impossible cannot be put back.
        with suppress(InputError):
            whole = _judged(evidence, replace(batch, withdrawals=(), exclusions=of_readings), decision_rule)
            return [_unless_bought(check, other) for check, other in zip(lives, whole, strict=True)]
    return lives


def _judged(evidence: Evidence, batch: DecayBatch, decision_rule: DecisionRule) -> list[Check]:
    batch = replace(batch, details=replace(batch.details, declared_quantity=None))
    units = evidence.curve.units if evidence.curve.averaged and not batch.round_counts else None
    method = method_for(evidence.method).key
    by_tm21 = gather(batch, L70_H, method, level=70, b=50, units=units or None, until_h=evidence.until_h)
    l70, l90 = (declared_life(each, "required") for each in (by_tm21, by_tm21.against(L90_H, 90)))
    if l90.verdict == "pass" and l90.measured == L90_H:
        l90 = replace(l90, verdict="fail", reason=f"L90 must be above the requirement, and equals it. {l90.reason}")
    return [decided(l70, decision_rule), decided(l90, decision_rule)]


def _unless_bought(check: Check, with_every_lamp: Check) -> Check:
    if check.verdict != "pass" or with_every_lamp.verdict == "pass":
        return check
    reason = f"It passes only without the lamps that were withdrawn or excluded. {OWN_CAUTION} {check.reason}"
    return replace(check, verdict="inconclusive", reason=reason, marginal=False)
