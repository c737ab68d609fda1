"""What a life gets when its 90 % statistical interval includes the requirement, after [ILAC-G8]."""

import math
from dataclasses import replace

from lampcore.core import formatting
from lampcore.core.checks import Check, DecisionRule
from lampcore.core.settings import Choice, Settings

DECISION_WORDS: dict[DecisionRule, str] = {
    "simple": "Simple acceptance",
    "guard-band": "Guard band",
    "inherent": "The specification's own",
}
DECISION_MEANINGS: dict[DecisionRule, str] = {
    "simple": "The result itself is held against the requirement. A life whose 90 % interval includes the requirement "
    "keeps its verdict, and is called marginal.",
    "guard-band": "A life whose 90 % interval includes the requirement fails.",
    "inherent": "The decision rule is part of the specification, and takes no guard band.",
}

DECISION_RULE: Choice[DecisionRule] = Choice(
    "decision_rule",
    "Decision rule",
    "simple",
    options={"simple": DECISION_WORDS["simple"], "guard-band": DECISION_WORDS["guard-band"]},
    help="For a life whose 90 % interval includes the requirement: simple acceptance keeps its verdict and calls it "
    "marginal, and the guard band fails it.",
)


def chosen_decision_rule(settings: Settings, stored: str | None) -> DecisionRule:
    """That of the settings, else the batch's `stored` one. It enters the complete link only where it is set."""
    if settings.given(DECISION_RULE):
        return settings.get(DECISION_RULE)
    return "guard-band" if stored == "guard-band" else "simple"


def decided(check: Check, rule: DecisionRule) -> Check:
    """The verdict on a life under a decision rule. `check` is by simple acceptance."""
    if rule != "guard-band" or check.verdict == "not-applicable":
        return check
    if check.guard_band_h is None and check.verdict == "pass":
        return replace(check, reason=f"{check.reason} This life has no interval, so no guard band was applied.")
    check = replace(check, decision_rule=rule, marginal=False)
    if check.verdict != "pass" or check.guard_band_h is None or check.required is None:
        return check
    low_h = check.guard_band_h[0]
    if low_h > check.required:
        return check
    low = formatting.life_against(low_h, check.required) if 0 < low_h < math.inf else "0 h"
    summary = (
        f"The guard band fails it: the 90 % interval of the mean life reaches down to {low}, and must lie wholly above "
        f"{formatting.hours(check.required)}."
    )
    reason = f"{summary} Simple acceptance would pass it. {check.reason}"
    return replace(check, verdict="fail", reason=reason, summary=summary)
