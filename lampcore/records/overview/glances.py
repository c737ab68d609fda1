"""A test's curve, reduced to what a row of the Overview can show."""

import numpy as np

from lampcore.core.batches import Floats

_MOST_POINTS = 16


def small_curve(time: Floats, value: Floats) -> tuple[tuple[float, float], ...]:
    """Some of the points, the first and last among them, with time as a share of the last."""
    if len(time) < 2 or time[-1] <= 0:
        return ()
    kept = np.unique(np.linspace(0, len(time) - 1, _MOST_POINTS).round().astype(int))
    return tuple((round(float(time[at] / time[-1]), 3), round(float(value[at]), 3)) for at in kept)
