"""The charts of the decay rates behind a maintenance plan."""

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.maintenance.model import plot_data
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.rates import LampRates
from lampcore.features.maintenance.model.survival import Ageing

#: Rates are drawn in percent per 1,000 h, which reads more easily than 1.4e-5 per hour.
_DRAWN = 1e5
_UNIT = "% per 1,000 h"
_MOST_POINTS = 1000


def histogram_chart(rates: LampRates, distribution: RateDistribution) -> Figure:
    """The lamps counted by rate, under the number that the distribution expects in a bin of that width."""
    edges, counted, _ = plot_data.histogram(rates.rate_per_h, distribution)
    width, along = edges[1] - edges[0], np.linspace(edges[0], edges[-1], 150)
    step = width / 100
    density = (distribution.cdf(along + step) - distribution.cdf(along - step)) / (2 * step)
    bars = {"type": "bar", "name": "Measured", "x": _DRAWN * (edges[:-1] + width / 2), "y": counted}
    traces = [
        bars | {"marker": {"color": theme.faded(theme.BLUE, 0.7)}},
        theme.line(f"Fitted {distribution.title}", _DRAWN * along, len(rates) * width * density, theme.ORANGE, "dash"),
    ]
    rate_axis = theme.axis(f"Decay rate ({_UNIT})", hoverformat=".3f")
    return theme.figure(traces, rate_axis, theme.axis("Lamps", hoverformat=",.1~f"), 320, bargap=0.05)


def quantile_chart(rates: LampRates, distribution: RateDistribution) -> Figure:
    """The Q-Q plot. Of very many lamps, an even selection by rank is drawn, with the slowest and the fastest."""
    ranks = np.unique(np.linspace(0, len(rates) - 1, _MOST_POINTS).round().astype(int))
    drawn = np.argsort(rates.rate_per_h, kind="stable")[ranks]
    expected = _DRAWN * plot_data.expected_rates(rates.rate_per_h, distribution)[drawn]
    tips = {
        "text": [theme.label(rates.lamps[lamp]) for lamp in drawn],
        "hovertemplate": "%{text}: %{y:.3f}<extra></extra>",
    }
    ends = expected[[0, -1]]
    traces = [
        theme.points("Lamp", expected, _DRAWN * rates.rate_per_h[drawn], theme.BLUE) | tips,
        theme.line("Perfect fit", ends, ends, theme.ORANGE, "dash", hoverinfo="skip"),
    ]
    return theme.figure(traces, theme.axis(f"Expected rate ({_UNIT})"), theme.axis(f"Measured rate ({_UNIT})"), 320)


def survival_chart(ageing: Ageing) -> Figure:
    """The share of new lamps still working at each age."""
    ages_h, shares = plot_data.survival_curve(ageing)
    traces = [theme.line("Working", ages_h, 100 * shares, theme.BLUE, "dash")]
    if ageing.burn_out:
        bright = Ageing(ageing.distribution, ageing.level).surviving(ages_h)
        traces.append(theme.line("Without burn-out", ages_h, 100 * bright, theme.GREY, "dot"))
    share_axis = theme.axis("Lamps working (%)", range=[0, 105], hoverformat=".1f")
    return theme.figure(traces, theme.hours_axis(), share_axis, 300)
