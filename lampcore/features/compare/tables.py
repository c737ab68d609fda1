"""The tables of the Compare page."""

from typing import Any

from lampcore.core.check_table import checks_table
from lampcore.core.checks import find_check
from lampcore.core.table import Column, Table
from lampcore.features.compare.model import Compared, Comparison
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.tables.curve import HOURS
from lampcore.features.decay.text import interval_text
from lampcore.features.decay.text.fates import at_a_glance

_BATCH = Column("Batch")
_TERMS = "The interval is how well a life is known if decay stays exponential. Marginal: it includes the requirement."


def lives_table(comparison: Comparison) -> Table:
    """Each batch's life and interval, with its badges for the declared life and the lab's own rules."""
    columns = (
        _BATCH,
        Column("Reported"),
        Column("Calculated (h)", ",.0f"),
        Column("90 % interval"),
        Column("Lamps"),
        Column("Declared life"),
        Column("Verdict"),
        *(Column(rule.name) for rule in comparison.rules),
    )
    note = " ".join([*(f"{rule.name}: {rule.requirement}." for rule in comparison.rules), _TERMS])
    return Table("Lives", columns, [_lives_row(row, len(comparison.rules)) for row in comparison.rows], note)


def _lives_row(row: Compared, rules: int) -> tuple[Any, ...]:
    result, details = row.forecast, row.batch.details
    life = (
        (result.reported, result.life_h, interval_text(result.life_interval_h))
        if result
        else ("No forecast", None, None)
    )
    lamps = at_a_glance(row.curve.fates) if row.curve else ""
    badges = (find_check(row.standard, DECLARED_LIFE), *row.own) if row.standard else (None,) * (1 + rules)
    return (row.batch.name, *life, lamps or None, str(details.claim or "Not given"), *badges)


def intervals_table(comparison: Comparison) -> Table:
    """The lives with their intervals as numbers, and what they rest on."""
    hours = ("Test (h)", "Calculated (h)", "90 % from (h)", "90 % to (h)", "Limit (h)")
    columns = (_BATCH, Column("Method"), Column("Lamps", ",.0f"), *(Column(heading, ",.0f") for heading in hours))
    rows = [
        (r.batch, r.method.title, r.units, r.curve.test_h, r.life_h, *r.life_interval_h, r.limit_h)
        for r in comparison.forecasts
    ]
    return Table("Intervals", columns, rows)


def verdicts_table(comparison: Comparison) -> Table:
    """Every rule's badge for every batch."""
    judged = [row for row in comparison.rows if row.standard]
    titles = [check.title for row in judged[:1] for check in (*row.standard, *row.own)]
    rows = [(row.batch.name, *row.standard, *row.own) for row in judged]
    return Table("Verdicts", (_BATCH, *map(Column, titles)), rows)


def reasons_table(comparison: Comparison) -> Table:
    """Every verdict with its values and reason."""
    rows = [
        (row.batch.name, *cells) for row in comparison.rows for cells in checks_table((*row.standard, *row.own)).rows
    ]
    return Table("Verdicts", (_BATCH, *checks_table(()).columns), rows)


def curves_table(comparison: Comparison) -> Table:
    """Each batch's measured mean, and the constants of its projection."""
    columns = (_BATCH, HOURS, Column("Mean (%)", ".2f"), Column("α (per hour)", ".4e"), Column("B", ".6f"))
    rows: list[tuple[Any, ...]] = []
    for row in comparison.rows:
        constants = (row.forecast.alpha_per_h, row.forecast.b) if row.forecast else (None, None)
        points = zip(row.curve.hours, row.curve.factor, strict=True) if row.curve else ()
        rows.extend((row.batch.name, at_h, 100 * factor, *constants) for at_h, factor in points)
    return Table("Decay curves", columns, rows)
