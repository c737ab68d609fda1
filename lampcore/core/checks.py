"""The outcome of holding a result against a rule."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["pass", "fail", "inconclusive", "not-applicable"]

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
