"""The tabs that vary the inputs."""

from typing import Any

import numpy as np
import streamlit as st

from lampcore.core.settings import Choice, Number
from lampcore.features.flashtube import amounts, tables, text
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import Assessment, tornado_of
from lampcore.features.flashtube.charts import design as charts
from lampcore.features.flashtube.charts.sensitivity import map_chart, sweep_chart, tornado_chart
from lampcore.features.flashtube.checks import BACKWARDS
from lampcore.features.flashtube.model import sensitivity
from lampcore.features.flashtube.model.design import CHOICES, Design
from lampcore.features.flashtube.model.plot_data import factor_figure
from lampcore.ui import show
from lampcore.ui.view import View

_Range = tuple[str, float | None, float | None]


def tornado_tab(view: View, result: Assessment) -> None:
    """Every input moved by the same percentage."""
    with st.container(horizontal=True):
        view.number(link.SWING, width=150)
        view.choice(link.MEASURE, width=220)
    tornado = tornado_of(result, view)
    if not result.workable:
        show.info("This design cannot work, so the chart only shows how the formula moves. The Map shows what would.")
    show.text(text.strongest(tornado))
    if tornado.bars:
        show.chart(tornado_chart(tornado), "Tornado chart")
        show.small(f"{text.tornado_note(tornado)} {text.following(result.design)}")
        show.table(tables.tornado_table(tornado))


def sweep_tab(view: View, result: Assessment) -> None:
    """One input over a range."""
    design = result.design
    with st.container(horizontal=True):
        along, measure = _range(view, design, *link.SWEEP), view.choice(link.MEASURE, width=220)
    grid = sensitivity.sweep(design, sensitivity.axis(design, *along), measure)
    if _has_results(grid):
        show.chart(sweep_chart(grid), "Sweep of one input", lambda: tables.grid_table(grid))
        show.small(f"{result.answer.name}. {text.following(design)} The curve ends where the tube cannot work.")


def map_tab(view: View, result: Assessment) -> None:
    """Two inputs over their ranges."""
    design = result.design
    with st.container(horizontal=True):
        across, up = _range(view, design, *link.MAP_X), _range(view, design, *link.MAP_Y)
        measure = view.choice(link.MEASURE, width=200)
    grid = sensitivity.heat_map(design, sensitivity.axis(design, *across), sensitivity.axis(design, *up), measure)
    if _has_results(grid):
        show.chart(map_chart(grid), "Map of two inputs", lambda: tables.grid_table(grid))
        capped = " The lightest area is “over a million pulses”." if grid.bound.any() else ""
        show.small(
            f"{result.answer.name}; darker is a shorter life.{capped} Tinted areas fail a check, and in blank ones "
            f"the tube cannot work. A limit outside the ranges is not drawn. {text.following(design)}"
        )


def figures_tab(_view: View, result: Assessment) -> None:
    """The paper's three figures, for this design."""
    show.text("Figure 1. Pulses against load factor", bold=True)
    show.chart(charts.life_curve_chart(result), "Pulses against load factor", tables.life_curve_table)
    show.warnings([BACKWARDS])
    for column, number, choice in zip(st.columns(2), (2, 3), ("cooling", "seal"), strict=True):
        figure = factor_figure(result.design, choice)
        with column:
            show.text(f"Figure {number}. Rate against {choice}", bold=True)
            show.chart(charts.factor_chart(figure), f"Rate against {choice}", tables.factor_table(figure))


def _range(view: View, design: Design, choice: Choice[str], low: Number[Any], high: Number[Any]) -> _Range:
    with st.container(horizontal=True, width="content", gap="xsmall"):
        variable = view.choice(choice, resets=(low, high), width=180)
        if variable in CHOICES:
            return variable, None, None
        usual = sensitivity.axis(design, variable, steps=2).values
        start = view.number(low, placeholder=amounts.rounded(usual[0]), width=90)
        return variable, start, view.number(high, placeholder=amounts.rounded(usual[1]), width=90)


def _has_results(grid: sensitivity.Grid) -> bool:
    if np.isnan(grid.result).all():
        show.info("The tube would burst or overheat everywhere in this range. Widen it, or vary another input.")
        return False
    return True
