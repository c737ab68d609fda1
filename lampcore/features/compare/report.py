"""The report on several flux tests side by side."""

from lampcore.core import formatting
from lampcore.core.report import Chart, Report, Section
from lampcore.core.table import Table
from lampcore.features.compare import tables, text
from lampcore.features.compare.charts import curves_chart, lives_chart
from lampcore.features.compare.model import Comparison


def report(comparison: Comparison) -> Report:
    """The verdicts are each batch's own, so they stand in tables and not at the head."""
    sentence, detail = text.comparison_answer(comparison)
    curves = Chart(curves_chart(comparison), text.CURVES_KEY)
    sections = [Section("Lives", [curves, tables.lives_table(comparison)])]
    if comparison.forecasts:
        lives = Chart(lives_chart(comparison), text.LIVES_KEY)
        sections.append(Section("How sure the lives are", [lives, tables.intervals_table(comparison)]))
    verdicts: list[Table] = [tables.statements_table(row) for row in comparison.rows if row.standard]
    sections.append(Section("Verdicts", verdicts))
    sources = sorted({result.method.source for result in comparison.forecasts})
    rules = f"Rules from {'; '.join(sources)}. " if sources else ""
    return Report(
        title="Comparison of lives",
        subject=formatting.count(len(comparison.rows), "batch", "batches"),
        answer=f"{sentence} {detail}".strip(),
        checks=(),
        warnings=comparison.warnings,
        method=f"Lives are to {comparison.level:g} % of the initial flux. {rules}lampcore claims no certification.",
        sections=sections,
        data=[tables.reasons_table(comparison), tables.curves_table(comparison)],
    )
