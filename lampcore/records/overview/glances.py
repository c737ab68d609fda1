"""A test's curve, reduced to what a row of the Overview can show."""

import numpy as np

from lampcore.core.batches import Floats

_MOST_POINTS = 16


def small_curve(time: Floats, value: Floats) -> tuple[tuple[float, float], ...]:
    """Some of the points, the first and last among them, with time as a share of the last."""
    if len(time) < 2 or time[-1] <= 0:
        return ()
    if len(time) > _MOST_POINTS:
        kept = np.linspace(0, len(time) - 1, _MOST_POINTS).round().astype(int)
        time, value = time[kept], value[kept]
    points = zip((time / time[-1]).tolist(), value.tolist(), strict=True)
    return tuple((round(share, 3), round(height, 3)) for share, height in points)
