"""The time and energy that a rapid test saves against a standard one that wears the same lamps as far."""

from dataclasses import dataclass

from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.life import RAPID_CYCLE_H, RAPID_ON_H, balanced_life_h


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


def savings(cycles: Distribution, hours_per_start: float, watts: float | None) -> Savings:
    """By the balanced formula, with both tests running round the clock."""
    all_cycles = cycles.mean_so_far * max(cycles.lamps, 1)
    return Savings(
        rapid_h=cycles.longest * RAPID_CYCLE_H,
        standard_h=balanced_life_h(cycles.longest, hours_per_start),
        rapid_kwh=watts and all_cycles * RAPID_ON_H * watts / 1000,
        standard_kwh=watts and balanced_life_h(all_cycles, hours_per_start) * watts / 1000,
        per_lamp=not cycles.lamps,
    )
