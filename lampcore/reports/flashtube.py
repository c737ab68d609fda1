"""The report on a flashtube design."""

from dataclasses import replace

from lampcore.charts import flashtube as charts
from lampcore.charts.flashtube_sensitivity import tornado_chart
from lampcore.flashtube import sentences
from lampcore.flashtube.assessment import assess
from lampcore.flashtube.limits import PAPER
from lampcore.flashtube.sensitivity import tornado
from lampcore.links import flashtube as link
from lampcore.links.fields import Settings, address
from lampcore.records.linked import saved_as
from lampcore.reports.report import Chart, Report, Section
from lampcore.store import Store
from lampcore.tables import flashtube as tables
from lampcore.tables.table import Table


def report(store: Store, settings: Settings) -> Report:
    """The answer, the five models, the tornado, the circuit, the panel and the working."""
    design = link.design_of(settings)
    result = assess(design)
    saved = saved_as(store, settings, link.params_of(design))
    moved = tornado(design, settings.get(link.SWING) / 100, settings.get(link.MEASURE))
    sensitivity: list[str | Chart | Table] = [sentences.strongest(moved), sentences.following(design)]
    if moved.bars:
        sensitivity += [Chart(tornado_chart(moved), sentences.tornado_note(moved)), tables.tornado_table(moved)]
    models = Chart(charts.models_chart(result), sentences.disagreement(result))
    pulse = Chart(charts.pulse_chart(result), "The current pulse, from the circuit equation.")
    return Report(
        title="Flashtube reliability",
        subject=saved.revision.name if saved else sentences.describe(design),
        answer=f"{sentences.headline(result)} {sentences.odds(result)}".strip(),
        checks=result.checks,
        warnings=result.warnings,
        method=f"{result.answer.name}. Equations are those of {PAPER}, "
        "Research of Mathematical Models for Assessing the Pumping Flashtubes Failure Rate; design rules are EG&G's.",
        sections=[
            Section("Design", [tables.inputs_table(design)]),
            Section("Failure rate", [models, tables.models_table(result)]),
            Section("Sensitivity", sensitivity),
            Section("Circuit", [tables.circuit_table(result), pulse]),
            Section("Expert panel", [sentences.panel_spread(result), tables.factors_table(design.panel)]),
            Section("Working", [tables.working_table(result)]),
        ],
        records=[saved] if saved else [],
        link=address("flashtube", settings.complete),
        data=[
            replace(tables.models_table(result, rounded=False), title="Models, unrounded"),
            tables.scores_table(design.panel),
            tables.members_table(result),
            tables.pulse_table(result),
        ],
    )
