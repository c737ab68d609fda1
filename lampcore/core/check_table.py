"""Checks as a table."""

from collections.abc import Iterable

from lampcore.core.checks import Check
from lampcore.core.table import Column, Table


def checks_table(checks: Iterable[Check]) -> Table:
    """Each rule with its verdict, unrounded values, reason and source."""
    columns = [Column(heading) for heading in ("Rule", "Verdict", "Measured", "Required", "Reason", "Source")]
    return Table("Verdicts", columns, [(c.title, c, c.measured, c.required, c.reason, c.source) for c in checks])
