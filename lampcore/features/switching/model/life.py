"""Life in hours from cycles to failure, given the hours of burning that one start wears away.

Source: [CFL-patent], "the patent". It holds for compact fluorescent lamps that fail by the wear of their cathodes.
"""

from dataclasses import dataclass
from typing import Literal

Formula = Literal["balanced", "published"]

#: The standard regime burns round the clock with 8 starts a day.
STANDARD_STARTS_PER_DAY = 8
STANDARD_ON_H = 24 / STANDARD_STARTS_PER_DAY
#: Minutes on that count as the standard regime. Labs make its 3 h cycle of 165 min on and 15 off, or of 180 and 20.
STANDARD_ON_MINUTES = (160.0, 185.0)
#: A test is a rapid one up to this many minutes on.
LONGEST_RAPID_MINUTES = 15.0


@dataclass(frozen=True)
class Regime:
    """How a test switches its lamps. The default is the patent's rapid regime."""

    on_minutes: float = 1.0
    off_minutes: float = 3.0

    @property
    def on_h(self) -> float:
        """The hours lit in each cycle."""
        return self.on_minutes / 60

    @property
    def cycle_h(self) -> float:
        """The hours on the rack that each cycle takes."""
        return (self.on_minutes + self.off_minutes) / 60

    @property
    def rapid(self) -> bool:
        """Whether the lamps are switched so often that starts are what wears them."""
        return self.on_minutes <= LONGEST_RAPID_MINUTES

    @property
    def standard(self) -> bool:
        """Whether the hours that a lamp burns in it are its life."""
        return STANDARD_ON_MINUTES[0] <= self.on_minutes <= STANDARD_ON_MINUTES[1]


RAPID = Regime()


def published_life_h(cycles: float, hours_per_start: float) -> float:
    """Life in hours as T = h * n [CFL-patent, eq. 4].

    It leaves out the wear of the starts in ordinary service, and is 27 to 32 % too long on the patent's own batches.

    cycles: n, the mean cycles to failure in the rapid regime.
    hours_per_start: h, the hours of burning that one start wears away.
    """
    return cycles * hours_per_start


def balanced_life_h(
    cycles: float, hours_per_start: float, on_h: float = STANDARD_ON_H, test_on_h: float = RAPID.on_h
) -> float:
    """Life in hours as T = n * (h + test_on_h) / (1 + h / on_h): [CFL-patent, eq. 6] solved for T.

    A lamp fails at the same wear, hours lit plus h for each start, in the test and in service.

    cycles: n, the mean cycles to failure in the test.
    hours_per_start: h, the hours of burning that one start wears away.
    on_h: the hours lit at each start in service. Only the default, the standard regime's 3 h, was measured.
    test_on_h: the hours lit in each of the test's cycles. Only the default, 1 min, was measured.
    """
    wear_h = cycles * (hours_per_start + test_on_h)
    return wear_h / (1 + hours_per_start / on_h)
