"""From a batch's mean cycles to its life, carrying the uncertainty of the lamps and of the calibration."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from lampcore.core.errors import InputError
from lampcore.features.switching.model.calibration import Calibration
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.estimate import Estimate, require_usable
from lampcore.features.switching.model.life import balanced_life_h

STARTS_PER_DAY = (1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 30, 36, 42, 48)


@dataclass(frozen=True)
class Habit:
    """The balanced life of lamps that are started so often, and burn so long each time."""

    starts_per_day: int
    on_h: float
    life_h: Estimate


def convert(cycles: Distribution, calibration: Calibration, life_h: Callable[[float, float], float]) -> Estimate:
    """`life_h(cycles, hours_per_start)` at the mean, its two relative errors added in quadrature on each side.

    A lower bound from the cycles survived is converted as the finished test's mean will be, with no margin.
    """
    mean, at = cycles.mean, calibration.hours_per_start
    value = None if mean.value is None else life_h(mean.value, at)
    low, high = (life_h(bound, at) for bound in mean.bounds)
    if value is None or calibration.interval is None or (cycles.running and cycles.weibull is None):
        return Estimate(value, mean.interval and (low, high))
    below, above = sorted(math.log(life_h(1, other) / life_h(1, at)) for other in calibration.interval)
    down = math.hypot(math.log(value / low), below) if low else math.inf
    up = math.hypot(math.log(high / value), above)
    return Estimate(value, (value * math.exp(-down), value * math.exp(up)))


def habits(
    cycles: Distribution, calibration: Calibration, hours_per_day: float, starts: Sequence[int] = STARTS_PER_DAY
) -> tuple[Habit, ...]:
    """Life against starts a day, for lamps that are lit `hours_per_day` in all."""
    require_usable("Hours lit a day", hours_per_day)
    if hours_per_day > 24:
        raise InputError(f"Hours lit a day must be 24 or fewer, not {hours_per_day:g}.")
    return tuple(
        Habit(number, on_h, convert(cycles, calibration, partial(balanced_life_h, on_h=on_h)))
        for number in starts
        for on_h in [hours_per_day / number]
    )
