"""The 90 % life range: where the life that a test reports will end up if the test runs on.

It has no model of its own. Its ends are the hours at which the forecast range's edges reach the level, so the two
cannot contradict each other: at any hour after the test, a forecast range that lies wholly above the level means that
the life range has not begun, and one wholly below it that the life range has ended.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.decay.model.forecast_range import (
    NEXT_ROUND_H,
    WANDER_H,
    Trend,
    calibrated_to_h,
    edges,
    later_error,
    trend_of,
)

if TYPE_CHECKING:
    from lampcore.features.decay.model.projection import Forecast

#: The hours after the test at which the edges are worked out. Straight lines between are true to 0.1 % of flux.
AHEAD_H = np.unique([0.0, NEXT_ROUND_H, WANDER_H, *np.geomspace(1, 1e7, 250)])


def life_range_h(result: Forecast) -> tuple[float, float]:
    """The low and the high end, which is infinite if a longer test may find no decay. They hold `result.life_h`.

    A life that was measured has nothing left to stray, so its range is its statistical interval. Under a method with a
    least decay rate, the high end is at most the `longest_reported_h`.
    """
    test_h, (interval_low_h, interval_high_h) = result.curve.test_h, result.life_interval_h
    if result.measured and interval_high_h <= test_h:
        return interval_low_h, interval_high_h
    trend, at_h, log_level = trend_of(result), test_h + AHEAD_H, math.log(result.level / 100)
    lower, upper = edges(result, trend, at_h)
    high_h = _reached_h(at_h, upper, log_level, upper >= log_level)
    # An edge that rises above the level again has not reached it to stay.
    low_h = _reached_h(at_h, lower, log_level, np.maximum.accumulate(lower[::-1])[::-1] >= log_level)
    if result.measured:
        low_h, high_h = interval_low_h, min(high_h, interval_high_h)
    elif low_h <= test_h or interval_low_h > test_h:
        low_h = min(low_h, interval_low_h)
    if result.method.least_alpha_per_h is not None:
        high_h = min(high_h, float(longest_reported_h(trend, log_level, result.method.least_alpha_per_h)))
    life_h = math.inf if result.life_h is None else result.life_h
    return min(low_h, life_h), max(high_h, life_h)


def longest_reported_h(trend: Trend, log_level: float | Floats, least_alpha_per_h: float) -> Floats:
    """The life from a test that runs as long again and loses nothing: 2 D + (ln(last factor / p) + e) / least rate.

    TM-21-21 projects from the last reading at no less than that rate [PNNL], however flat the curve stays. D is the
    test's length, p the level and e the `later_error`.
    """
    still_to_fall = np.maximum(np.log(trend.last_factor) + later_error(trend) - log_level, 0)
    return 2 * trend.test_h + still_to_fall / least_alpha_per_h


def is_calibrated(result: Forecast) -> bool:
    """Whether real curves bear the life range out. If not, it is a rough guide, and no percentage is claimed."""
    return result.method.fits_tail and calibrated_to_h(result) > result.curve.test_h


def _reached_h(at_h: Floats, edge: Floats, log_level: float, above: np.ndarray) -> float:
    """Where the edge meets the level, before the first hour that is not `above`; infinite if all are."""
    after = int(above.argmin())
    if above[after]:
        return math.inf
    if not after:
        return float(at_h[0])
    share = (edge[after - 1] - log_level) / (edge[after - 1] - edge[after])
    return float(at_h[after - 1] + share * (at_h[after] - at_h[after - 1]))
