"""The tabs that vary the inputs."""

from typing import Any

import streamlit as st

from lampcore.core.settings import Choice, Number
from lampcore.features.flashtube import amounts, tables, text
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import Assessment, map_of, sweep_of, tornado_of
from lampcore.features.flashtube.charts import design as charts
from lampcore.features.flashtube.charts.sensitivity import map_chart, sweep_chart, tornado_chart
from lampcore.features.flashtube.checks import BACKWARDS
from lampcore.features.flashtube.model import sensitivity
from lampcore.features.flashtube.model.design import CHOICES, Design
from lampcore.features.flashtube.model.plot_data import factor_figure
from lampcore.ui import show
from lampcore.ui.view import View


def tornado_tab(view: View, result: Assessment) -> None:
    """Every input moved by the same percentage."""
    with st.container(horizontal=True):
        view.number(link.SWING, width=150)
        view.choice(link.MEASURE, width=220)
    tornado = tornado_of(result, view)
    if not result.workable:
        show.info(
            "This design cannot work, so the chart only shows how the formula moves. “Two inputs” shows what would."
        )
    show.text(text.strongest(tornado))
    if tornado.bars:
        show.chart(tornado_chart(tornado), "Tornado chart")
        show.small(f"{text.tornado_note(tornado)} {text.following(result.design)}")
        show.table(tables.tornado_table(tornado))


def sweep_tab(view: View, result: Assessment) -> None:
    """One input over a range."""
    with st.container(horizontal=True):
        _range(view, result.design, *link.SWEEP)
        view.choice(link.MEASURE, width=220)
    grid = sweep_of(result, view)
    if _has_results(grid):
        show.chart(sweep_chart(grid), "Sweep of one input", lambda: tables.grid_table(grid))
        show.small(text.sweep_note(result))


def map_tab(view: View, result: Assessment) -> None:
    """Two inputs over their ranges."""
    with st.container(horizontal=True):
        _range(view, result.design, *link.MAP_X)
        _range(view, result.design, *link.MAP_Y)
        view.choice(link.MEASURE, width=200)
    grid = map_of(result, view)
    if _has_results(grid):
        show.chart(map_chart(grid), "Map of two inputs", lambda: tables.grid_table(grid))
        show.small(text.map_note(result, grid, "Tinted areas"))


def figures_tab(_view: View, result: Assessment) -> None:
    """The three figures of [Kunizhev], for this design."""
    show.text("Pulses against load factor", bold=True)
    show.chart(charts.life_curve_chart(result), "Pulses against load factor", tables.life_curve_table)
    show.warnings([BACKWARDS])
    for column, choice in zip(st.columns(2), ("cooling", "seal"), strict=True):
        figure = factor_figure(result.design, choice)
        with column:
            show.text(f"Rate against {choice}", bold=True)
            show.chart(charts.factor_chart(figure), f"Rate against {choice}", tables.factor_table(figure))


def _range(view: View, design: Design, choice: Choice[str], low: Number[Any], high: Number[Any]) -> None:
    with st.container(horizontal=True, width="content", gap="xsmall"):
        variable = view.choice(choice, resets=(low, high), width=180)
        if variable not in CHOICES:
            for end, usual in zip((low, high), sensitivity.axis(design, variable, steps=2).values, strict=True):
                view.number(end, placeholder=amounts.rounded(usual), width=90)


def _has_results(grid: sensitivity.Grid) -> bool:
    if grid.is_blank:
        show.info(f"{text.NOTHING_WORKS} Widen it, or vary another input.")
    return not grid.is_blank
