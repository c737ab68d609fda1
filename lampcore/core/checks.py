"""The outcome of holding a result against a rule."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["pass", "fail", "inconclusive", "not-applicable"]
#: `inherent` is a specification's own, which leaves the lab no choice.
DecisionRule = Literal["simple", "guard-band", "inherent"]
#: That of a check's values. A `shift` in colour must stay below its requirement, and all others must reach theirs.
Unit = Literal["", "h", "fraction", "cycles", "lamps", "shift"]

VERDICT_WORDS: dict[Verdict, str] = {
    "pass": "Pass",
    "fail": "Fail",
    "inconclusive": "Inconclusive",
    "not-applicable": "Not applicable",
}
VERDICT_SYMBOLS: dict[Verdict, str] = {"pass": "✓", "fail": "✗", "inconclusive": "?", "not-applicable": "–"}


@dataclass(frozen=True)
class Check:
    """One rule's verdict. `measured` and `required` are unrounded; `comparison` is how they are shown."""

    rule: str
    title: str
    verdict: Verdict
    measured: float | None
    required: float | None
    comparison: str
    reason: str
    source: str
    marginal: bool = False
    #: A headline, for a verdict that the result's usual one would not explain.
    summary: str = ""
    #: The name of the set that the rule belongs to, if any.
    rule_set: str = ""
    decision_rule: DecisionRule = "simple"
    unit: Unit = ""
    #: For a life: the 90 % statistical interval that serves as its guard band, and the most that may be reported.
    guard_band_h: tuple[float, float] | None = None
    limit_h: float | None = None
    #: Whether it is inconclusive for want of a declared life.
    no_claim: bool = False

    @property
    def label(self) -> str:
        """The badge's words, such as `Pass (marginal)`."""
        return verdict_label(self.verdict, self.marginal)


def find_check(checks: Iterable[Check], rule: str) -> Check:
    """The check of the rule with this key. Raises KeyError if there is none."""
    return {check.rule: check for check in checks}[rule]


def verdict_label(verdict: Verdict, marginal: bool = False) -> str:
    """A verdict in words."""
    return f"{VERDICT_WORDS[verdict]} (marginal)" if marginal else VERDICT_WORDS[verdict]
