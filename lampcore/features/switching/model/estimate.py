"""A figure with its 90 % interval, and the range of the numbers that the analysis takes."""

import math
from dataclasses import dataclass

from lampcore.core.errors import InputError, require_positive

CONFIDENCE = 0.9

Interval = tuple[float, float]

SMALLEST, LARGEST = 1e-6, 1e15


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
    """The standard errors that a 90 % interval reaches on each side."""
    from scipy.special import stdtrit

    return float(stdtrit(degrees, (1 + CONFIDENCE) / 2))


def require_usable(what: str, value: float | None) -> None:
    """Refuse a value that is given but is not above zero, or is too large or small to be a measurement."""
    require_positive(what, value)
    if value is not None and not SMALLEST <= value <= LARGEST:
        raise InputError(f"{what} is {value:g}, which no test gives. Check the number and its unit.")
