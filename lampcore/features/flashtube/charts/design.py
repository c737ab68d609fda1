"""A flashtube's models side by side, its current pulse, its panel and the figures of [Kunizhev]."""

import math
from collections.abc import Iterable
from typing import Any

from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.flashtube import amounts
from lampcore.features.flashtube.analyse import Assessment, current_pulse
from lampcore.features.flashtube.model import load
from lampcore.features.flashtube.model.design import PAPER_MODELS
from lampcore.features.flashtube.model.plot_data import FactorFigure, life_curve
from lampcore.features.flashtube.model.sensitivity import MEASURES

#: With more members than this, their names would overlap.
_MOST_NAMED = 20


def log_axis(title: str, **settings: Any) -> dict[str, Any]:
    """A logarithmic axis."""
    return theme.axis(title, type="log", **settings)


def design_marker(x: float, y: float, name: str = "This design") -> dict[str, Any]:
    """The design's own place in a chart."""
    marker = {"color": theme.GREEN, "symbol": "diamond", "size": 14, "line": {"color": "white", "width": 1.5}}
    return theme.points(name, [x], [y], theme.GREEN, marker=marker, cliponaxis=False)


def models_chart(result: Assessment) -> Figure:
    """Every model's rate on one logarithmic scale."""
    estimates, observed = list(result.estimates.values()), result.design.observed
    papers = [e for e in estimates if e.model in PAPER_MODELS]
    others = [e for e in estimates if e.model not in PAPER_MODELS]
    spread, row = [min(result.member_rates), max(result.member_rates)], list(result.estimates).index("full")
    traces = [theme.line("Spread of the panel", spread, [row, row], theme.faded(theme.BLUE, 0.35), width=9)]
    for name, colour, symbol, members in (
        ("Main models", theme.BLUE, "circle", papers),
        ("Second opinions", theme.ORANGE, "square", [e for e in others if not e.bound]),
        ("This rate or lower", theme.ORANGE, "triangle-left", [e for e in estimates if e.bound]),
    ):
        if members:
            place = [e.rate for e in members], [estimates.index(e) for e in members]
            marker, words = {"color": colour, "symbol": symbol, "size": 13}, [e.rate_text for e in members]
            style = {"mode": "markers+text", "textposition": "top center", "hoverinfo": "text", "cliponaxis": False}
            traces.append(theme.points(name, *place, colour, marker=marker, text=words) | style)
    interval = result.design.observed_interval
    if interval and result.answer.rescaled and not result.answer.cautious:
        own, colour = estimates.index(result.answer), theme.faded(theme.GREEN, 0.4)
        traces.insert(0, theme.line("Interval of the observed rate", interval, [own, own], colour, width=9))
        spread = [*spread, *interval]
    shown = [*spread, *(e.rate for e in estimates), *([observed] if observed else [])]
    return theme.figure(
        traces,
        log_axis("Failure rate (per pulse), on a logarithmic scale", showgrid=True, **_decades(shown)),
        {"tickvals": list(range(5)), "ticktext": [e.name for e in estimates], "range": [4.4, -0.8], "showgrid": False},
        height=310,
        shapes=[theme.rule(f"Observed, {amounts.scientific(observed)}", theme.GREEN, x=observed)] if observed else [],
    )


def pulse_chart(result: Assessment) -> Figure:
    """The current through the tube, with the advised limit where it is near."""
    trace = theme.line("Current", *current_pulse(result), theme.BLUE, hovertemplate="%{y:,.4~r} A at %{x:,.4~r} µs")
    shapes = [theme.rule("Pulse width", theme.GREY, x=result.design.pulse_us)]
    if result.circuit_peak_a > load.ADVISED_PEAK_A / 2:
        shapes.append(theme.rule("Advised peak, 1,000 A", theme.VERMILION, y=load.ADVISED_PEAK_A, dash="dash"))
    x, y = theme.axis("Time (µs)", tickformat=",~g"), theme.axis("Current (A)", tickformat=",~g")
    return theme.figure([trace], x, y, height=340, shapes=shapes, showlegend=True)


def life_curve_chart(result: Assessment) -> Figure:
    """Pulses to failure against the load factor."""
    longest, (load_factors, pulses) = load.LONGEST_EXPLOSION_LIFE, life_curve()
    band_x = [x for load_factor in load.LIFE_BANDS for x in (load_factor, load_factor, None)]
    band_y = [y for band in load.LIFE_BANDS.values() for y in (*band, None)]
    traces = [
        theme.line("EG&G's ranges", band_x, band_y, theme.faded(theme.ORANGE, 0.6), width=9),
        theme.line("Pulses to failure", load_factors, pulses, theme.BLUE),
        theme.line("Over a million: electrode wear sets the life", [0, 0.2], [longest] * 2, theme.BLUE, "dot"),
        design_marker(min(result.load_factor, 1), 1 / result.estimates["explosion"].rate),
    ]
    return theme.figure(
        traces,
        theme.axis("Load factor (flash energy / explosion energy)", range=[0, 1.02]),
        log_axis("Pulses to failure", tickformat=",.0f", dtick=1),
        height=360,
        shapes=[theme.shade("Above the advised load", load.ADVISED_LOAD_FACTOR, 1.02, opacity=0.1)],
    )


def factor_chart(figure: FactorFigure) -> Figure:
    """The full model's rate against the panel's factor for the cooling or the seal."""
    top = figure.rates[0] / figure.factors[0]
    # Labels alternate sides, since factors can lie close together.
    ranks = [sorted(range(len(figure.factors)), key=figure.factors.__getitem__).index(at) for at in range(3)]
    labels = {"text": figure.options, "textposition": ["bottom right" if rank % 2 else "top left" for rank in ranks]}
    traces = [
        theme.line("Expert-weighted model", [0, 1], [0, top], theme.BLUE, "dash"),
        theme.points("Options", figure.factors, figure.rates, theme.BLUE, mode="markers+text", showlegend=False)
        | labels,
        design_marker(figure.factors[figure.own], figure.rates[figure.own]),
    ]
    x = theme.axis(f"Panel's factor for the {figure.choice} (higher is better)", range=[0, 1])
    return theme.figure(traces, x, theme.axis(MEASURES["rate"], rangemode="tozero"), height=320)


def members_chart(result: Assessment) -> Figure:
    """The full model's rate by each member's scores alone."""
    names = [theme.label(member.name) for member in result.design.panel.members]
    rows = list(range(len(names)))
    marker = {"color": theme.BLUE, "size": 11 if len(rows) <= _MOST_NAMED else 5}
    trace = theme.points("One member's scores", result.member_rates, rows, theme.BLUE, marker=marker, hovertext=names)
    ticks = {"tickvals": rows, "ticktext": names} if len(rows) <= _MOST_NAMED else {"showticklabels": False}
    return theme.figure(
        [trace | {"hovertemplate": "%{hovertext}: %{x:.2e}<extra></extra>"}],
        theme.axis("Failure rate by the expert-weighted model (per pulse)", rangemode="tozero"),
        ticks | {"range": [len(rows) - 0.5, -0.5]},
        height=120 + 24 * min(len(rows), _MOST_NAMED),
        shapes=[theme.rule("Whole panel", theme.GREEN, x=result.operating_rate, dash="dash")],
        showlegend=True,
    )


def _decades(values: Iterable[float]) -> dict[str, Any]:
    powers = [math.log10(value) for value in values]
    low, high = math.floor(min(powers) - 0.2), math.ceil(max(powers) + 0.2)
    return {"range": [low, min(high, 0.5)], "dtick": math.ceil((high - low) / 12)}
