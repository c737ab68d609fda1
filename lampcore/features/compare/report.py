"""The report on several flux tests side by side."""

from lampcore.core import formatting
from lampcore.core.decision_rules import DECISION_RULE, DECISION_WORDS
from lampcore.core.report import Chart, Report, Section
from lampcore.core.rule_sets import RULE_SETS, USUAL_SETS, sets_title
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.compare import tables, text
from lampcore.features.compare.charts import curves_chart, lives_chart
from lampcore.features.compare.model import Comparison
from lampcore.features.compare.settings import METHOD, UNTIL


def report(comparison: Comparison, settings: Settings) -> Report:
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
        departures=_departures(settings),
    )


def _departures(settings: Settings) -> list[str]:
    method, until_h = settings.get(METHOD), settings.get(UNTIL)
    departures = []
    if method is not None:
        departures.append(f"One method is used for every batch, whatever its own: {METHOD.options[method]}.")
    if until_h is not None:
        departures.append(f"Only the readings up to {formatting.hours(until_h)} are used.")
    if settings.given(DECISION_RULE):
        rule = DECISION_WORDS[settings.get(DECISION_RULE)]
        departures.append(f"One decision rule is used for every batch, whatever its own: {rule.lower()}.")
    if settings.given(RULE_SETS) and settings.get(RULE_SETS) != (USUAL_SETS,):
        departures.append(f"Every batch is judged by the same rules: {sets_title(settings.get(RULE_SETS))}.")
    return departures
