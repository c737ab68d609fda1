"""A test's verdicts in plain words."""

from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.core.checks import Check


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
