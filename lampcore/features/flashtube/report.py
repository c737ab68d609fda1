"""The report on a flashtube design."""

from dataclasses import replace

from lampcore.core.pins import TAB
from lampcore.core.report import Chart, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.flashtube import tables, text
from lampcore.features.flashtube.analyse import Assessment, map_of, sweep_of, tornado_of
from lampcore.features.flashtube.charts import design as charts
from lampcore.features.flashtube.charts.sensitivity import printed_map_chart, sweep_chart, tornado_chart
from lampcore.features.flashtube.checks import BACKWARDS, PAPER
from lampcore.features.flashtube.model.plot_data import factor_figure

#: Across and up: as many marks as just fill the chart.
_PRINTED_MAP_STEPS = (62, 22)


def report(result: Assessment, settings: Settings, name: str | None = None) -> Report:
    """The section of the page's open tab, then the design, models, sensitivity, circuit, panel and working."""
    design, tab = result.design, settings.get(TAB)
    models = Chart(charts.models_chart(result), "The failure rate by each model.")
    pulse = Chart(charts.pulse_chart(result), "The current pulse, from the circuit equation.")
    members = [Chart(charts.members_chart(result), "The rate by each member's scores.")] if tab == "panel" else []
    nearest = text.nearest_to_observed(result)
    sections = {
        "models": Section("Failure rate", [models, *([nearest] if nearest else []), tables.models_table(result)]),
        "tornado": _tornado(result, settings),
        "circuit": Section("Circuit", [pulse, tables.circuit_table(result)]),
        "panel": Section("Expert panel", [*members, text.panel_spread(result), tables.factors_table(design.panel)]),
        "working": Section("Working", [tables.working_table(result)]),
    }
    data = [
        replace(tables.models_table(result, rounded=False), title="Models, unrounded"),
        tables.scores_table(design.panel),
        tables.members_table(result),
        tables.pulse_table(result),
    ]
    if tab == "figures":
        sections[tab] = _figures(result)
    elif tab in ("sweep", "map"):
        sections[tab], points = _varied(result, settings, tab)
        data.append(points)
    first = sections.pop(tab if tab in sections else "models")
    return Report(
        title="Flashtube reliability",
        subject=name or text.describe(design),
        answer=" ".join(filter(None, [text.headline(result), text.odds(result), text.rescaling(result)])),
        checks=result.checks,
        warnings=(text.caveat(result), *result.warnings),
        method=f"{result.answer.name}. Equations are those of {PAPER}, "
        "Research of Mathematical Models for Assessing the Pumping Flashtubes Failure Rate; design rules are EG&G's.",
        sections=[first, Section("Design", [tables.inputs_table(design)]), *sections.values()],
        data=data,
    )


def _tornado(result: Assessment, settings: Settings) -> Section:
    moved = tornado_of(result, settings)
    parts: list[str | Chart | Table] = [text.strongest(moved), text.following(result.design)]
    if moved.bars:
        parts = [Chart(tornado_chart(moved), text.tornado_note(moved)), *parts, tables.tornado_table(moved)]
    return Section("Sensitivity", parts)


def _varied(result: Assessment, settings: Settings, tab: str) -> tuple[Section, Table]:
    """The sweep or the map, and its points."""
    grid = sweep_of(result, settings) if tab == "sweep" else map_of(result, settings, *_PRINTED_MAP_STEPS)
    heading = "One input varied" if tab == "sweep" else "Two inputs varied"
    part: str | Chart
    if grid.is_blank:
        part = text.NOTHING_WORKS
    elif tab == "sweep":
        part = Chart(sweep_chart(grid), text.sweep_note(result))
    else:
        part = Chart(printed_map_chart(grid), text.map_note(result, grid, "Crossed points"))
    return Section(heading, [part]), replace(tables.grid_table(grid), title=heading)


def _figures(result: Assessment) -> Section:
    life = Chart(charts.life_curve_chart(result), "Pulses to failure against the load factor.")
    factors = [
        Chart(charts.factor_chart(factor_figure(result.design, choice)), f"The failure rate against the {choice}.")
        for choice in ("cooling", "seal")
    ]
    return Section("Load, cooling and seal", [life, BACKWARDS, *factors])
