"""The forecast range as a band, and the life range where that band crosses the level, for any chart of the flux."""

from typing import Any

import numpy as np

from lampcore.core import theme
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H, calibrated_to_h, fan_at
from lampcore.features.decay.model.life_range import is_calibrated
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text.life_range import hours_text


def range_bands(result: Forecast, end_h: float) -> list[dict[str, Any]]:
    """The forecast range from the end of the test to `end_h`, paler where no real curves bear it out."""
    end_h = min(end_h, LATEST_HOUR_H)
    reach_h = min(calibrated_to_h(result), end_h)
    traces = []
    for name, from_h, to_h, opacity in (
        ("90 % forecast range", result.curve.test_h, reach_h, 0.26),
        ("Forecast range, rough guide", reach_h, end_h, 0.13),
    ):
        if from_h < to_h:
            part = fan_at(result, np.linspace(from_h, to_h, 50))
            traces.append(theme.band(name, part.hours, 100 * part.low, 100 * part.high, theme.ORANGE, opacity))
    return traces


def life_range_bar(result: Forecast, end_h: float, name: str = "Life range") -> list[dict[str, Any]]:
    """A bar along the level, as far as `end_h`, and faint past the projection limit.

    There is none for a measured life, or a range that starts later.
    """
    low_h, high_h = result.life_range_h
    if result.measured or low_h >= end_h:
        return []
    guide = "" if is_calibrated(result) else ", rough guide"
    name = f"{name}{guide}: {hours_text((low_h, high_h))}"
    to_h = min(high_h, end_h)
    firm_to_h = min(max(result.limit_h or to_h, low_h), to_h)
    bars: list[dict[str, Any]] = []
    for hours, colour in (([low_h, firm_to_h], theme.ORANGE), ([firm_to_h, to_h], theme.faded(theme.ORANGE, 0.45))):
        if hours[0] < hours[1]:
            quiet = {"hoverinfo": "skip", "showlegend": not bars, "legendgroup": "life range"}
            bars.append(theme.line(name, hours, [result.level] * 2, colour, "solid", 5) | quiet)
    return bars
