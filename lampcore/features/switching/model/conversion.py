"""From a rapid test's cycles to hours: its life with the uncertainty, and the time and energy that it saved."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from lampcore.features.switching.model.calibration import Calibration
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.life import STANDARD_ON_H, Regime, balanced_life_h

#: A life in hours from a test's cycles, to which it is proportional, and the hours per start.
LifeFormula = Callable[[float, float], float]

STARTS_PER_DAY = (1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 30, 36, 42, 48)


@dataclass(frozen=True)
class Habit:
    """The balanced life of lamps that are started so often, and burn so long each time."""

    starts_per_day: int
    on_h: float
    life_h: Estimate


@dataclass(frozen=True)
class Savings:
    """Times run to the longest-lived lamp, or to the mean where only that is known; energy is then for one lamp."""

    rapid_h: float
    standard_h: float
    rapid_kwh: float | None
    standard_kwh: float | None
    per_lamp: bool

    @property
    def saved_h(self) -> float:
        """Time off the rack. Below zero only for lamps that starts hardly wear."""
        return self.standard_h - self.rapid_h

    @property
    def saved_kwh(self) -> float | None:
        """Energy not drawn by the lamps, where their wattage is known."""
        return None if self.rapid_kwh is None or self.standard_kwh is None else self.standard_kwh - self.rapid_kwh


def balanced(regime: Regime, unit: str, on_h: float = STANDARD_ON_H) -> LifeFormula:
    """The balanced formula for a test in this regime, counted in `cycles` or in burning `hours`."""

    def life_h(time: float, hours_per_start: float) -> float:
        cycles = time if unit == "cycles" else time / regime.on_h
        return balanced_life_h(cycles, hours_per_start, on_h, regime.on_h)

    return life_h


def convert(cycles: Distribution, calibration: Calibration, life_h: LifeFormula) -> Estimate:
    """The life in hours at the mean cycles, its two relative errors added in quadrature on each side.

    ln(bound / life) = ±sqrt(a ** 2 + b ** 2), where a and b are the logarithms of the factors by which the 90 % bounds
    of the mean and of the hours per start each move the life. The two errors are taken as independent.
    A lower bound from the cycles survived is converted as the finished test's mean will be, with no margin.
    """
    mean, at = cycles.mean, calibration.hours_per_start
    value = None if mean.value is None else life_h(mean.value, at)
    low, high = (life_h(bound, at) for bound in mean.bounds)
    if not value or calibration.interval is None or (cycles.running and cycles.weibull is None):
        return Estimate(value, mean.interval and (low, high))
    below, above = sorted(math.log(life_h(1, other) / life_h(1, at)) for other in calibration.interval)
    down = math.hypot(math.log(value / low), below) if low else math.inf
    up = math.hypot(math.log(high / value), above)
    return Estimate(value, (value * math.exp(-down), value * math.exp(up)))


def habits(cycles: Distribution, calibration: Calibration, regime: Regime, hours_per_day: float) -> tuple[Habit, ...]:
    """The balanced life at each of STARTS_PER_DAY, with on_h = hours_per_day / starts.

    hours_per_day: the hours lit in all, above 0 and up to 24.
    """
    found = []
    for starts in STARTS_PER_DAY:
        on_h = hours_per_day / starts
        found.append(Habit(starts, on_h, convert(cycles, calibration, balanced(regime, "cycles", on_h))))
    return tuple(found)


def savings(cycles: Distribution, regime: Regime, hours_per_start: float, watts: float | None) -> Savings:
    """Against a standard test that wears the same lamps as far, with both tests running round the clock.

    The rapid test takes its minutes on and off for each cycle, and the standard one the balanced life of those cycles.
    Energy in kWh = hours lit * watts / 1000, without the rack's own.

    watts: each lamp's power. Without it there are no energies.
    """
    all_cycles = cycles.mean_so_far * max(cycles.lamps, 1)
    life_h = balanced(regime, "cycles")
    return Savings(
        rapid_h=cycles.longest * regime.cycle_h,
        standard_h=life_h(cycles.longest, hours_per_start),
        rapid_kwh=watts and all_cycles * regime.on_h * watts / 1000,
        standard_kwh=watts and life_h(all_cycles, hours_per_start) * watts / 1000,
        per_lamp=not cycles.lamps,
    )
