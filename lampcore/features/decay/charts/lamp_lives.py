"""The spread of the lamps' own lives."""

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import formatting, theme
from lampcore.features.decay.model.lamp_lives import LampLives, shares_reached
from lampcore.features.decay.model.projection import Forecast


def lives_chart(lives: LampLives, result: Forecast, declared_h: float | None) -> Figure:
    """The share of lamps that has faded, against time. Lives off the scale, or endless, are arrows at the edge."""
    ranked = lives.ranked
    life_h, percent = np.array([lamp.life_h for lamp in ranked], float), 100 * shares_reached(len(ranked))
    names = np.array([theme.label(lamp.lamp) for lamp in ranked], object)
    basis = np.array([lamp.basis for lamp in ranked], str)
    finite_h = life_h[np.isfinite(life_h)]
    reach_h = min(finite_h.max(), 3 * np.median(finite_h)) if len(finite_h) else 6 * result.curve.test_h
    end_h = 1.12 * max(float(reach_h), declared_h or 0)
    drawn_h = np.minimum(life_h, 0.98 * end_h)
    on_scale = drawn_h == life_h

    traces = []
    for name, shown, colour, symbol, hover in (
        ("Lamp, measured", on_scale & (basis == "measured"), theme.BLUE, "circle", "%{x:,.0f} h"),
        ("Lamp, projected", on_scale & (basis == "projected"), theme.BLUE, "circle-open", "%{x:,.0f} h"),
        ("Off the scale", ~on_scale & (basis != "no-decay"), theme.BLUE, "triangle-right", "off the scale"),
        ("No decay seen", basis == "no-decay", theme.GREEN, "triangle-right-open", "no decay seen"),
    ):
        if shown.any():
            tip = {"text": names[shown].tolist(), "hovertemplate": f"%{{text}}: {hover}<extra></extra>"}
            traces.append(theme.points(name, drawn_h[shown], percent[shown], colour, symbol) | tip)
    for share, symbol in zip(lives.fading, ("diamond", "star"), strict=True):
        if share.life_h is not None and share.life_h <= end_h:
            marker = {"color": theme.ORANGE, "symbol": symbol, "size": 12}
            name = f"{share.name} calculated {formatting.life(share.life_h)}"
            traces.append(theme.points(name, [share.life_h], [share.percent], theme.ORANGE, marker=marker))

    shapes = theme.declared(declared_h, "x") + theme.past_limit(result.limit_h, end_h)
    share_axis = theme.axis(f"Lamps below {result.level:g} % flux (%)", range=[0, 100], hoverformat=".0f")
    return theme.figure(traces, theme.hours_axis(range=[0, end_h]), share_axis, 380, shapes=shapes, showlegend=True)
