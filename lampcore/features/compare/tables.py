"""The tables of the Compare page."""

from typing import Any

from lampcore.core import formatting
from lampcore.core.check_table import checks_table
from lampcore.core.checks import Check, find_check
from lampcore.core.decision_rules import DECISION_WORDS
from lampcore.core.table import Column, Table
from lampcore.features.compare.model import Compared, Comparison
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.model.life_range import is_calibrated
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.tables.curve import HOURS
from lampcore.features.decay.text.fates import at_a_glance
from lampcore.features.decay.text.life_range import hours_text

_BATCH = Column("Batch")
_TERMS = (
    "Only the life under “Reported” may be quoted. Marginal: the life is so near the requirement that the scatter of "
    "the readings could put it on either side."
)


def lives_table(comparison: Comparison) -> Table:
    """Each batch's life and its range, with its badges for the declared life and the lab's own rules."""
    columns = (
        _BATCH,
        Column("Reported"),
        Column("Calculated (h)", ",.0f"),
        Column("A longer test may find"),
        Column("Lamps"),
        Column("Declared life"),
        Column("Verdict"),
        *(Column(rule.name) for rule in comparison.rules),
    )
    rules = [f"{rule.name}: {rule.requirement}." for rule in comparison.rules]
    remarks = [f"{row.batch.name}: {row.remark}" for row in comparison.rows if row.remark]
    note = " ".join([*rules, *remarks, _TERMS])
    return Table("Lives", columns, [_lives_row(row, len(comparison.rules)) for row in comparison.rows], note)


def _lives_row(row: Compared, rules: int) -> tuple[Any, ...]:
    result, details = row.forecast, row.batch.details
    life = (result.reported, result.life_h, _range(result)) if result else ("No forecast", None, None)
    lamps = at_a_glance(row.curve.fates) if row.curve else ""
    badges = (find_check(row.standard, DECLARED_LIFE), *row.own) if row.standard else (None,) * (1 + rules)
    return (row.batch.name, *life, lamps or None, str(details.claim or "Not given"), *badges)


def _range(result: Forecast) -> str:
    if result.measured:
        return "already measured"
    words = hours_text(result.life_range_h)
    return words if is_calibrated(result) else f"{words} (rough guide)"


def intervals_table(comparison: Comparison) -> Table:
    """The lives with their intervals as numbers, and what they rest on."""
    hours = ("Test (h)", "Calculated (h)", "90 % from (h)", "90 % to (h)", "Limit (h)")
    columns = (_BATCH, Column("Method"), Column("Lamps", ",.0f"), *(Column(heading, ",.0f") for heading in hours))
    rows = [
        (r.batch, r.method.title, r.units, r.curve.test_h, r.life_h, *r.life_interval_h, r.limit_h)
        for r in comparison.forecasts
    ]
    return Table("Statistical intervals", columns, rows)


def verdicts_table(comparison: Comparison) -> Table:
    """Every rule's badge for every batch. A batch has only the rules of its own sets."""
    judged = [row for row in comparison.rows if row.standard]
    titles = {check.rule: check.title for row in judged for check in row.standard}
    rows = []
    for row in judged:
        checks: dict[str, Check] = {check.rule: check for check in row.standard}
        rows.append((row.batch.name, *map(checks.get, titles), *row.own))
    headings = [*titles.values(), *(rule.name for rule in comparison.rules)]
    return Table("Verdicts", (_BATCH, *map(Column, headings)), rows)


def statements_table(row: Compared) -> Table:
    """One batch's verdicts in words, by the rules that apply to it."""
    checks = [check for check in (*row.standard, *row.own) if check.verdict != "not-applicable"]
    rows = [(check.title, check, f"{formatting.capital(check.comparison)}. {check.reason}") for check in checks]
    sources = dict.fromkeys(f"{check.source} ({DECISION_WORDS[check.decision_rule].lower()})" for check in checks)
    note = f"Specifications, with their decision rules: {'; '.join(sources)}."
    return Table(row.batch.name, tuple(map(Column, ("Rule", "Verdict", "Result and reason"))), rows, note)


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
