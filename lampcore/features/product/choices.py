"""Whether a pass in service rests on what a user chose to leave out of the tests."""

from dataclasses import replace

from lampcore.core import formatting
from lampcore.core.checks import VERDICT_WORDS, Verdict
from lampcore.core.errors import InputError
from lampcore.features.conformity.rules.choices import as_recorded, choices_made
from lampcore.features.product.model.conditions import Condition
from lampcore.features.product.model.interpolation import in_situ
from lampcore.features.product.verdict import Judge


def choice_warnings(judge: Judge, temp_c: float, current_ma: float | None, package_w: float | None) -> list[str]:
    """A warning if the claim passes here, and would not on the whole tests as they were recorded."""
    conditions = judge.conditions
    made = {test: choices_made(test.evidence) for test in conditions.tested if test.evidence}
    if not any(made.values()) or _verdict(judge, temp_c, current_ma, package_w) != "pass":
        return []
    whole = tuple(_whole(test) if made.get(test) else test for test in conditions.tested)
    unchosen = Judge(replace(conditions, tested=whole), judge.claim, judge.decision_rule)
    verdict = _verdict(unchosen, temp_c, current_ma, package_w)
    if verdict == "pass":
        return []
    batches: dict[str, list[str]] = {}
    for test in in_situ(conditions, temp_c, current_ma, package_w).neighbours:
        for choice in made[test]:
            batches.setdefault(choice, []).append(test.batch.name)
    chosen = "; and ".join(f"{choice} in {formatting.listing(names)}" for choice, names in batches.items())
    return [f"The pass rests on {chosen}. Otherwise the verdict is {VERDICT_WORDS[verdict]}."]


def _whole(test: Condition) -> Condition:
    return replace(test, evidence=as_recorded(test.evidence)) if test.evidence else test


def _verdict(judge: Judge, temp_c: float, current_ma: float | None, package_w: float | None) -> Verdict:
    try:
        return judge.check(in_situ(judge.conditions, temp_c, current_ma, package_w)).verdict
    except InputError:
        return "inconclusive"
