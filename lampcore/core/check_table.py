"""Checks as a table."""

from collections.abc import Iterable

from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_WORDS
from lampcore.core.formatting import capital
from lampcore.core.rule_sets import SETS
from lampcore.core.table import Column, Table


def checks_table(checks: Iterable[Check]) -> Table:
    """Each rule with its verdict, unrounded values, reason and source."""
    columns = [Column(heading) for heading in ("Rule", "Verdict", "Measured", "Required", "Reason", "Source")]
    return Table("Verdicts", columns, [(c.title, c, c.measured, c.required, c.reason, c.source) for c in checks])


def sources_table(checks: Iterable[Check]) -> Table:
    """The source of each rule with its edition, and the decision rule that its verdict used."""
    editions = {one.source: one.edition for one in SETS.values()}
    rows = []
    for check in checks:
        edition = next((words for source, words in editions.items() if check.source.startswith(source)), "")
        rows.append((check.title, capital(check.source), capital(edition), DECISION_WORDS[check.decision_rule]))
    return Table("Sources", [Column(heading) for heading in ("Rule", "Source", "Edition", "Decision rule")], rows)
