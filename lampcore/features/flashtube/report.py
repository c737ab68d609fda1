"""The report on a flashtube design."""

from dataclasses import replace

from lampcore.core.report import Chart, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.flashtube import tables, text
from lampcore.features.flashtube.analyse import Assessment, tornado_of
from lampcore.features.flashtube.charts import design as charts
from lampcore.features.flashtube.charts.sensitivity import tornado_chart
from lampcore.features.flashtube.checks import PAPER


def report(result: Assessment, settings: Settings, name: str | None = None) -> Report:
    """The answer, the five models, the tornado, the circuit, the panel and the working."""
    design, moved = result.design, tornado_of(result, settings)
    sensitivity: list[str | Chart | Table] = [text.strongest(moved), text.following(design)]
    if moved.bars:
        sensitivity += [Chart(tornado_chart(moved), text.tornado_note(moved)), tables.tornado_table(moved)]
    models = Chart(charts.models_chart(result), text.disagreement(result))
    pulse = Chart(charts.pulse_chart(result), "The current pulse, from the circuit equation.")
    return Report(
        title="Flashtube reliability",
        subject=name or text.describe(design),
        answer=f"{text.headline(result)} {text.odds(result)}".strip(),
        checks=result.checks,
        warnings=result.warnings,
        method=f"{result.answer.name}. Equations are those of {PAPER}, "
        "Research of Mathematical Models for Assessing the Pumping Flashtubes Failure Rate; design rules are EG&G's.",
        sections=[
            Section("Design", [tables.inputs_table(design)]),
            Section("Failure rate", [models, tables.models_table(result)]),
            Section("Sensitivity", sensitivity),
            Section("Circuit", [tables.circuit_table(result), pulse]),
            Section("Expert panel", [text.panel_spread(result), tables.factors_table(design.panel)]),
            Section("Working", [tables.working_table(result)]),
        ],
        data=[
            replace(tables.models_table(result, rounded=False), title="Models, unrounded"),
            tables.scores_table(design.panel),
            tables.members_table(result),
            tables.pulse_table(result),
        ],
    )
