"""Charts of the life that a switching test points to."""

import math
from collections.abc import Sequence
from typing import Any

from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.core.checks import VERDICT_SYMBOLS
from lampcore.features.switching import text
from lampcore.features.switching.analyse import Assessment
from lampcore.features.switching.model.calibration import Trial
from lampcore.features.switching.model.conversion import Habit
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.life import STANDARD_STARTS_PER_DAY
from lampcore.features.switching.verdicts import DECLARED_LIFE

_LONGEST_NAME = 36


def estimates_chart(result: Assessment) -> Figure:
    """The estimates of life with their intervals, against the declared life."""
    declared_h, rows = result.batch.details.declared_life_h, text.lives(result)
    end_h = 1.1 * max(declared_h or 1, *(_reach_h(estimate, at_least) for _, estimate, at_least in rows))
    traces = []
    for row, (name, estimate, at_least) in enumerate(rows):
        colour, symbol = theme.GREEN, "diamond"
        if estimate is result.life_h:
            colour, symbol = theme.BLUE, "circle"
        elif estimate is result.published_h:
            colour, symbol = theme.ORANGE, "square"
        title = f"{name}, 90 % interval" if estimate.interval and estimate.value is not None else name
        traces += _with_intervals(title, [(row, estimate, at_least)], colour, symbol, end_h)
    return theme.figure(
        traces,
        theme.hours_axis("Life (h)" if result.judges_share else "Mean life (h)", range=[0, end_h]),
        _rows_axis([name for name, *_ in rows]),
        height=150 + 40 * max(len(rows), 2),
        shapes=theme.declared(declared_h, "x"),
    )


def batches_chart(results: Sequence[Assessment]) -> Figure:
    """A row for each batch: its estimates of life beside its declared life."""
    lives = [(row, r.life_h, r.test.at_least) for row, r in enumerate(results)]
    published = [(row, r.published_h, r.test.at_least) for row, r in enumerate(results) if r.published_h]
    declared = {row: r.batch.details.declared_life_h for row, r in enumerate(results)}
    declared_h = {row: hours for row, hours in declared.items() if hours}
    judged = [
        (row, *text.lives(r)[-1][1:]) for row, r in enumerate(results) if r.judges_share or r.test.dead_on_arrival
    ]
    end_h = 1.1 * max(*(_reach_h(estimate, low) for _, estimate, low in lives + published), *declared_h.values(), 1)
    mark = {"color": theme.PURPLE, "symbol": "diamond", "size": 12}
    traces = [
        theme.points("Declared", list(declared_h.values()), list(declared_h), theme.PURPLE, marker=mark, hoverinfo="x"),
        *_with_intervals(
            text.IN_NORMAL_USE, [(row - 0.15, *rest) for row, *rest in lives], theme.BLUE, "circle", end_h
        ),
        *_with_intervals(
            text.IGNORING_STARTS, [(row + 0.15, *rest) for row, *rest in published], theme.ORANGE, "square", end_h
        ),
    ]
    if judged:
        traces += _with_intervals("As judged", judged, theme.GREEN, "diamond", end_h)
    names = []
    for result in results:
        check = result.check(DECLARED_LIFE)
        names.append(f"{_short(result.batch.name)}\n{VERDICT_SYMBOLS[check.verdict]} {check.label}")
    return theme.figure(
        traces,
        theme.hours_axis("Mean life, with 90 % intervals (h)", range=[0, end_h]),
        _rows_axis(names),
        height=120 + 46 * len(results),
    )


def evidence_chart(tried: Sequence[Trial]) -> Figure:
    """Each calibration batch's measured life beside what the two formulas predict of it."""
    series = (
        ("Measured life", theme.GREY, [t.pair.life_h for t in tried], ["measured"] * len(tried)),
        (
            text.IN_NORMAL_USE,
            theme.BLUE,
            [t.balanced_h for t in tried],
            [f"{100 * t.balanced_error:+.1f} %" for t in tried],
        ),
        (
            text.IGNORING_STARTS,
            theme.ORANGE,
            [t.published_h for t in tried],
            [f"{100 * t.published_error:+.0f} %" for t in tried],
        ),
    )
    places = list(range(len(tried)))
    bars = [
        {"type": "bar", "name": name, "x": places, "y": lives_h, "marker": {"color": colour}, "text": labels}
        | {"textposition": "outside", "cliponaxis": False, "hoverinfo": "y+name"}
        for name, colour, lives_h, labels in series
    ]
    top_h = 1.12 * max(max(lives_h) for _, _, lives_h, _ in series)
    return theme.figure(
        bars,
        {"tickvals": places, "ticktext": [theme.label(_short(t.pair.name)) for t in tried]},
        theme.hours_axis("Mean life (h)", range=[0, top_h]),
        height=330,
        barmode="group",
    )


def habits_chart(result: Assessment, habits: Sequence[Habit]) -> Figure:
    """The balanced life against starts a day."""
    at_least = result.test.at_least
    # A claim of a B life says nothing of the mean that is drawn here.
    declared_h = None if result.judges_share else result.batch.details.declared_life_h
    starts, lives_h = [h.starts_per_day for h in habits], [h.life_h.quoted(at_least) for h in habits]
    published_h = result.published_h.quoted(at_least) if result.published_h else 0
    top_h = 1.25 * max(*lives_h, declared_h or 0, published_h)
    notes = [f"{habit.on_h:.3g} h each start" for habit in habits]
    hover = "%{x} starts a day, %{text}: %{y:,.0f} h<extra></extra>"
    name = "Mean life, at least" if at_least else "Mean life"
    traces = [theme.line(name, starts, lives_h, theme.BLUE, "dash", text=notes, hovertemplate=hover)]
    if not at_least and result.life_h.interval:
        low, high = zip(*(habit.life_h.bounds for habit in habits), strict=True)
        traces.append(theme.band("90 % interval", starts, low, [min(h, 2 * top_h) for h in high], theme.BLUE))
    shapes = [
        theme.rule(text.IGNORING_STARTS, theme.ORANGE, y=published_h),
        *theme.declared(declared_h, "y"),
    ]
    standard = habits[0].on_h * habits[0].starts_per_day * STANDARD_STARTS_PER_DAY / 24
    marker = {"color": theme.BLUE, "symbol": "circle", "size": 11}
    if standard >= starts[0]:
        at_h = [result.life_h.quoted(at_least)]
        traces.append(theme.points("Standard regime, 3 h each start", [standard], at_h, theme.BLUE, marker=marker))
    return theme.figure(
        traces,
        theme.axis("Starts a day", range=[0, starts[-1]]),
        theme.hours_axis("Mean life (h)", range=[0, top_h]),
        height=360,
        shapes=shapes,
    )


def _with_intervals(
    name: str, rows: Sequence[Sequence[Any]], colour: str, symbol: str, end_h: float
) -> list[dict[str, Any]]:
    """`rows` hold a place on the y axis, an Estimate, and whether it is only a lower bound, drawn as a triangle."""
    estimates: list[Estimate] = [row[1] for row in rows]
    places = [row[0] for row in rows]
    spans = [x for e in estimates for x in (e.bounds[0], min(e.bounds[1], 0.98 * end_h), math.nan)]
    heights = [y for y in places for _ in range(3)]
    traces = [theme.line(name, spans, heights, colour, showlegend=False, hoverinfo="skip", legendgroup=name)]
    for bound, shape, title in ((False, symbol, name), (True, "triangle-up", f"{name.split(',')[0]}, at least")):
        chosen = [(estimate.quoted(bound), y) for y, estimate, at_least in rows if at_least == bound]
        if chosen:
            x, y = zip(*chosen, strict=True)
            marker = {"color": colour, "symbol": shape, "size": 11}
            traces.append(theme.points(title, x, y, colour, marker=marker, hoverinfo="x", legendgroup=name))
    cut = [y for y, estimate in zip(places, estimates, strict=True) if estimate.bounds[1] > 0.98 * end_h]
    if cut:
        quiet = {"showlegend": False, "hoverinfo": "skip", "legendgroup": name}
        traces.append(theme.points("Goes on", [0.98 * end_h] * len(cut), cut, colour, "triangle-right", **quiet))
    return traces


def _reach_h(estimate: Estimate, at_least: bool) -> float:
    """To the end of the interval, unless that would squeeze the rest; it then ends in an arrow."""
    if estimate.value is None and math.isfinite(estimate.bounds[1]):
        return estimate.bounds[1]
    return min(estimate.bounds[1], 1.5 * estimate.quoted(at_least))


def _rows_axis(names: Sequence[str]) -> dict[str, Any]:
    ticks = {
        "tickvals": list(range(len(names))),
        "ticktext": [theme.label(name).replace("\n", "<br>") for name in names],
    }
    return ticks | {"range": [len(names) - 0.5, -0.5]}


def _short(name: str) -> str:
    """Cut in the middle, since batches of one product differ at the end."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[-half:]}"
