"""A figure with its 90 % interval."""

import math
from dataclasses import dataclass

Interval = tuple[float, float]


@dataclass(frozen=True)
class Estimate:
    """`value` is None where only a lower bound is known, and `interval` where nothing tells the uncertainty.

    The interval's high end is infinite where the test sets no upper bound.
    """

    value: float | None
    interval: Interval | None = None

    @property
    def bounds(self) -> Interval:
        """The interval, or the value twice where there is none."""
        if self.interval:
            return self.interval
        return (0.0, math.inf) if self.value is None else (self.value, self.value)

    def quoted(self, at_least: bool) -> float:
        """The value, or the lower bound where only that is known or `at_least` asks for it."""
        return self.bounds[0] if at_least or self.value is None else self.value
