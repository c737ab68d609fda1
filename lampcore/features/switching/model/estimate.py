"""A figure with its 90 % interval."""

import math
from dataclasses import dataclass

CONFIDENCE = 0.9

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
        return self.interval or (self.value or 0.0, self.value or math.inf)

    def quoted(self, at_least: bool) -> float:
        """The value, or the lower bound where only that is known or `at_least` asks for it."""
        return self.bounds[0] if at_least or self.value is None else self.value


def student_t(degrees: int) -> float:
    """The standard errors that a 90 % interval reaches on each side: Student's t at 95 %, for 1 or more `degrees`."""
    from scipy.special import stdtrit

    return float(stdtrit(degrees, (1 + CONFIDENCE) / 2))
