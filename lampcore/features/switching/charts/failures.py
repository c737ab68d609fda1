"""Charts of a batch's failures: the survival curve and the Weibull probability plot."""

import math
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.core.batches import Floats
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.plot_data import Band, Steps

#: Beyond this many points the browser would lag, so every n-th is drawn.
_MOST_POINTS = 2000
_PAPER_SHARES = (0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99)


def survival_chart(test: Distribution, unit: str, steps: Steps, band: Band | None, needed: float | None) -> Figure:
    """The measured share working under the Weibull fit. `needed` is the mean that the declared life asks for."""
    reach = max(test.longest, needed or 0, test.weibull.quantile(0.98) if test.weibull and test.running else 0)
    end = 1.08 * min(reach, 4 * test.longest)
    drawn = _thinned(len(steps.time))
    time, working = steps.time[drawn], 100 * steps.survival[drawn]
    name = f"Measured ({steps.method})"
    if steps.inspected:
        # Nobody saw where between two looks the share fell, so no step is drawn.
        traces = [theme.points(name, time, working, theme.BLUE)]
    else:
        traces = [theme.line(name, np.repeat([0, *time], 2)[1:], np.repeat([100, *working], 2)[:-1], theme.BLUE)]
    running = steps.running[drawn]
    if running.any():
        counts = [f"{number:,.0f} running" for number in running[running > 0]]
        marker = {"color": theme.GREEN, "symbol": "diamond", "size": 11}
        at = time[running > 0], working[running > 0]
        traces.append(theme.points("Still running", *at, theme.GREEN, marker=marker, text=counts))
    if test.weibull and band:
        grid = np.linspace(0, end, 120)
        traces.append(theme.line("Weibull fit", grid, 100 * test.weibull.survival(grid), theme.ORANGE, "dash"))
        traces.append(_sideways_band(band.low, np.minimum(band.high, 2 * end), 100 * (1 - band.failed_share)))
    shapes = []
    if needed and needed <= end:
        name = f"Mean needed for the declared life: {needed:,.0f}"
        shapes.append(theme.rule(name, theme.PURPLE, x=needed, dash="dashdot"))
    return theme.figure(
        traces,
        theme.hours_axis(_title(unit), range=[0, end]),
        theme.axis("Lamps working (%)", range=[-3, 103], hoverformat=".1f"),
        height=360,
        shapes=shapes,
        showlegend=True,
    )


def probability_chart(test: Distribution, unit: str, steps: Steps, band: Band) -> Figure:
    """Weibull paper, on which the fit is a straight line and failures that follow it lie along that line."""
    failed = np.flatnonzero((steps.failures > 0) & (steps.plotted_share > 0) & (steps.plotted_share < 1))
    failed = failed[_thinned(len(failed))]
    time, share = steps.time[failed], steps.plotted_share[failed]
    left, right = time[0] / 2, 2.5 * test.longest
    notes = [f"{100 * value:.3g} % failed" for value in share]
    paper = _paper(band.failed_share)
    traces = [
        theme.points(
            "Failed by each look (Turnbull)" if steps.inspected else "Failures",
            time,
            _paper(share),
            theme.BLUE,
            text=notes,
            hoverinfo="x+text",
        ),
        theme.line("Weibull fit", np.maximum(band.time, 1e-300), paper, theme.ORANGE, "dash", hoverinfo="skip"),
        _sideways_band(np.clip(band.low, left / 1e3, right * 1e3), np.clip(band.high, left / 1e3, right * 1e3), paper),
    ]
    low, high = _paper(np.array([min(0.01, share[0] / 1.5), max(0.99, (1 + share[-1]) / 2)]))
    return theme.figure(
        traces,
        theme.axis(f"{_title(unit)}, log scale", type="log", range=[math.log10(left), math.log10(right)])
        | {"hoverformat": ",.0f"}
        | _log_ticks(left, right),
        theme.axis("Lamps failed (%, Weibull scale)", range=[float(low), float(high)])
        | {"tickvals": _paper(np.array(_PAPER_SHARES)).tolist(), "ticktext": [f"{100 * s:g}" for s in _PAPER_SHARES]},
        height=380,
    )


def _paper(failed_share: Floats) -> Floats:
    return np.log(-np.log1p(-failed_share))


def _log_ticks(left: float, right: float) -> dict[str, Any]:
    """Whole labels at round numbers; Plotly's own write a bare 2 and 5 between the powers of ten."""
    powers = range(math.floor(math.log10(left)), math.ceil(math.log10(right)) + 1)
    if right / left < 30:
        steps = [1, 2, 3, 5, 7]
    elif right / left < 1000:
        steps = [1, 2, 5]
    else:
        steps = [1]
    values = [step * 10.0**power for power in powers for step in steps if left <= step * 10.0**power <= right]
    return {"tickvals": values, "ticktext": [f"{value:,.9g}" for value in values]}


def _sideways_band(low: Floats, high: Floats, y: Floats) -> dict[str, Any]:
    """The bounds are on the time at each share, so the band's two edges differ in x."""
    upright = theme.band("90 % bounds", y, low, high, theme.ORANGE, 0.16)
    return upright | {"x": upright["y"], "y": upright["x"]}


def _thinned(length: int) -> list[int]:
    return sorted({*range(0, length, -(-length // _MOST_POINTS)), length - 1})


def _title(unit: str) -> str:
    return "Switching cycles" if unit == "cycles" else "Burning time (h)"
