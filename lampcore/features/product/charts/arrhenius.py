"""The Arrhenius plot."""

from typing import Any

from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.product.charts.style import IN_SERVICE, by_current, log_axis
from lampcore.features.product.model.blending import per_kelvin
from lampcore.features.product.model.conditions import Conditions
from lampcore.features.product.model.interpolation import InSitu
from lampcore.features.product.text import energy_text

_HOVER = "%{text}: %{y:.3f} % per 1,000 h<extra></extra>"
#: From a rate per hour to percent per 1,000 h.
_RATE_SCALE = 1e5


def decaying(conditions: Conditions) -> bool:
    """Whether any test has a rate that a logarithmic axis can show."""
    return any(c.forecast and c.forecast.alpha_per_h > 0 for c in conditions.tested)


def arrhenius_chart(conditions: Conditions, result: InSitu | None) -> Figure:
    """The decay rate's logarithm against 1 / T, in which Arrhenius's law is straight. The axis reads in °C."""
    traces = []
    for name, tests, marker in by_current(conditions):
        rates = [(c.batch.name, c.temp_c, c.forecast.alpha_per_h) for c in tests if c.forecast]
        traces.append(_rates(name, [rate for rate in rates if rate[2] > 0], marker))
    energy = energy_text(result) if result else None
    if result and energy:
        steps = [(f"{step.temp_c:g} °C", step.temp_c, step.estimate.alpha_per_h) for step in result.arrhenius]
        line = {
            "mode": "lines",
            "line": {"color": theme.GREY, "dash": "dash"},
            "hoverinfo": "skip",
            "hovertemplate": None,
        }
        traces.insert(0, _rates(f"Activation energy {energy}", steps, {"color": theme.GREY}) | line)
    if result and result.alpha_per_h > 0:
        traces.append(_rates("In service", [("In service", result.temp_c, result.alpha_per_h)], IN_SERVICE))
    temps_c = conditions.temps_c
    cool, hot = 1000 * per_kelvin(temps_c[0]), 1000 * per_kelvin(temps_c[-1])
    margin = 0.06 * (cool - hot) or 0.1
    x = theme.axis(
        "Case temperature (°C), on a scale of 1 / kelvin",
        tickvals=[1000 * per_kelvin(temp_c) for temp_c in temps_c],
        ticktext=[f"{temp_c:g}" for temp_c in temps_c],
        range=[cool + margin, hot - margin],
    )
    drawn = [rate for trace in traces for rate in trace["y"]] or [1.0]
    y = log_axis("Decay rate α (% per 1,000 h)", min(drawn) / 1.3, max(drawn) * 1.3)
    return theme.figure([trace for trace in traces if trace["y"]], x, y, 360, showlegend=True)


def _rates(name: str, rates: list[tuple[str, float, float]], marker: dict[str, Any]) -> dict[str, Any]:
    """Markers for (label, temperature in °C, rate per hour)."""
    x, y = [1000 * per_kelvin(temp_c) for _, temp_c, _ in rates], [_RATE_SCALE * rate for *_, rate in rates]
    labels = [theme.label(label) for label, *_ in rates]
    return theme.points(name, x, y, marker["color"], marker=marker, text=labels, hovertemplate=_HOVER)
