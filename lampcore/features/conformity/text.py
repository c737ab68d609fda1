"""A test's verdicts in plain words."""

from collections.abc import Sequence
from dataclasses import replace

from lampcore.core import formatting
from lampcore.core.batches import Claim
from lampcore.core.checks import Check
from lampcore.core.rule_sets import OWN_PREFIX, set_title
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text import NO_FORECAST, answer, claim_in_full
from lampcore.features.decay.text.fates import named_in_verdict
from lampcore.features.decay.text.life_range import with_range


def headline(result: Forecast | None, claim: Claim | None, check: Check) -> str:
    """The life against the claim at its level; where that would not explain the claim's `check`, what does."""
    if claim and check.summary:
        return check.summary
    if result is None:
        return NO_FORECAST
    if claim is None:
        return with_range(answer(result), result)
    return with_range(claim_in_full(answer(result, claim.hours), claim), result)


def unjudged_sets(sets: Sequence[str], own_rules: Sequence[OwnRule]) -> list[str]:
    """A warning for each of the lab's own sets that is chosen, and of which no rule is at hand."""
    judged = {rule.set_key for rule in own_rules}
    return [
        f"The batch is not judged by the set “{set_title(key)}”, since none of its rules is among those applied."
        for key in sets
        if key.startswith(OWN_PREFIX) and key not in judged
    ]


def not_applied(checks: Sequence[Check]) -> str:
    """The rules or whole sets that do not apply, with the reason; empty if all do."""
    applied = {check.rule_set for check in checks if check.verdict != "not-applicable"}
    titles: dict[str, list[str]] = {}
    for check in checks:
        if check.verdict == "not-applicable":
            name = check.title if check.rule_set in applied else check.rule_set
            if name not in titles.setdefault(check.reason, []):
                titles[check.reason].append(name)
    return " ".join(f"Not applicable: {formatting.listing(names)}. {reason}" for reason, names in titles.items())


def for_cards(checks: Sequence[Check], curve: Curve) -> list[Check]:
    """The checks that apply. Seen side by side, only the first needs to name the lamps that are not running."""
    applying = [check for check in checks if check.verdict != "not-applicable"]
    lamps = named_in_verdict(curve)
    return applying[:1] + [replace(check, reason=check.reason.replace(lamps, "")) for check in applying[1:]]


def overall(checks: Sequence[Check]) -> str:
    """The verdicts in a sentence, such as "The batch fails 2 of 4 rules, and 1 cannot be decided yet."."""
    verdicts = [check.verdict for check in checks if check.verdict != "not-applicable"]
    failed, undecided = verdicts.count("fail"), verdicts.count("inconclusive")
    rules = formatting.count(len(verdicts), "rule")
    marginal = sum(check.marginal for check in checks)
    tail = f" {formatting.count(marginal, 'verdict is', 'verdicts are')} marginal." if marginal else ""
    if len(verdicts) == 1:
        state = {"fail": "fails", "inconclusive": "cannot yet be judged by", "pass": "passes"}[verdicts[0]]
        return f"The batch {state} the one rule that applies.{tail}"
    if not failed and not undecided:
        return f"The batch passes all {rules}.{tail}"
    if undecided == len(verdicts):
        return f"None of the {rules} can be decided yet."
    decided = f"fails {failed}" if failed else f"passes {len(verdicts) - undecided}"
    rest = f", and {undecided} cannot be decided yet" if undecided else ""
    return f"The batch {decided} of {rules}{rest}.{tail}"
