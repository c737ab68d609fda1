"""The temperatures at which a product meets its claim."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

#: Between two tests. The nearest lie `_BESIDE_C` from them, since the limit and the verdict can jump at a test.
_POINTS_BETWEEN = 12
_BESIDE_C = 0.01
_TENTHS = 10


@dataclass(frozen=True)
class HeatLimit:
    """The coolest stretch of case temperatures that all pass, to 0.1 °C."""

    from_c: float
    to_c: float
    #: The first temperature above it, which does not pass; None where it ends at the hottest test.
    next_c: float | None


def sweep_temps_c(tested_c: Sequence[float]) -> list[float]:
    """The tested temperatures and some between them, in rising order."""
    temps_c = list(tested_c)
    for cool_c, hot_c in pairwise(tested_c):
        temps_c += np.linspace(cool_c + _BESIDE_C, hot_c - _BESIDE_C, _POINTS_BETWEEN).tolist()
    return sorted(temps_c)


def heat_limit(swept: Sequence[tuple[float, bool]], passes: Callable[[float], bool]) -> HeatLimit | None:
    """The first stretch that passes, with its ends found by bisection; None if no temperature passes.

    A pass that is hotter than a temperature without one does not extend it.

    Args:
        swept: Each of `sweep_temps_c`, and whether it passes.
        passes: Whether any other temperature does.
    """
    first = next((index for index, (_, passed) in enumerate(swept) if passed), None)
    if first is None:
        return None
    after = next((index for index in range(first, len(swept)) if not swept[index][1]), None)
    from_c = swept[first][0]
    if first:
        from_c = _first_tenth(swept[first - 1][0], from_c, passes) / _TENTHS
    if after is None:
        return HeatLimit(from_c, swept[-1][0], None)
    tenth = _first_tenth(swept[after - 1][0], swept[after][0], lambda temp_c: not passes(temp_c))
    return HeatLimit(min(from_c, (tenth - 1) / _TENTHS), (tenth - 1) / _TENTHS, tenth / _TENTHS)


def _first_tenth(before_c: float, at_c: float, holds: Callable[[float], bool]) -> int:
    """In tenths of a degree, the first at which something holds that does so at `at_c` and not at `before_c`."""
    tenths = range(math.floor(round(before_c * _TENTHS, 6)) + 1, math.ceil(round(at_c * _TENTHS, 6)))
    return tenths.start + bisect_left(tenths, True, key=lambda tenth: holds(tenth / _TENTHS))
