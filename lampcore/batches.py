"""Measurements as the readers give them, the store keeps them and the analyses take them."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

LampType = Literal["led", "uv", "cfl"]
Quantity = Literal["luminous", "radiant", "photon"]

LAMP_TYPES: dict[LampType, str] = {"led": "LED", "uv": "UV", "cfl": "CFL"}

#: A lamp's first reading is its initial one up to here: about 100 h of ageing, with the usual 48 h of tolerance.
LATEST_INITIAL_H = 148.0
#: A claim that is typed must exceed this. A smaller one is a slip, such as 25.000 for 25,000, and would pass any test.
LEAST_DECLARED_H = 100.0


@dataclass(frozen=True, eq=False)
class Readings:
    """Flux readings, one array element each, in any order. A reading that was not taken has no element.

    `lamp` indexes `lamps`. An averaged curve has no `lamps`, and its `lamp` is all zeros.
    A `flux` of NaN records that the lamp was found failed at that hour.
    `relative` says that `flux` is a fraction of the initial output (0.958, never 95.8).
    """

    lamps: tuple[str, ...]
    lamp: Integers
    hours: Floats
    flux: Floats
    relative: bool

    def __len__(self) -> int:
        return len(self.hours)

    @property
    def averaged(self) -> bool:
        """Whether this is one curve, already averaged over lamps."""
        return not self.lamps

    def lamp_name(self, reading: int | np.integer) -> str | None:
        """The lamp of a reading; None on an averaged curve."""
        return None if self.averaged else self.lamps[self.lamp[reading]]

    def where(self, keep: Flags) -> "Readings":
        """The readings that `keep` marks."""
        return Readings(self.lamps, self.lamp[keep], self.hours[keep], self.flux[keep], self.relative)


@dataclass(frozen=True)
class Exclusion:
    """Readings left out of every analysis: one reading, a whole lamp (no `hours`) or a whole hour (no `lamp`)."""

    lamp: str | None
    hours: float | None
    reason: str


@dataclass(frozen=True)
class DecayDetails:
    """What is known of a flux test besides its readings. None is "not given"."""

    lamp_type: LampType | None = None
    quantity: Quantity | None = None
    method: str | None = None
    declared_life_h: float | None = None
    #: The flux level, in percent, that the declared life refers to.
    declared_level: float = 70.0
    product: str | None = None
    maker: str | None = None
    case_temp_c: float | None = None
    current_ma: float | None = None
    watts: float | None = None
    #: For an averaged curve: the lamps put on test, and how many of them failed.
    units_tested: int | None = None
    failures: int | None = None
    #: False when the lamps were not switched 150 min on, 30 min off, as the EU endurance test requires.
    eu_cycling: bool = True
    #: The ISO date of the latest round, from which the next one falls due unless the test is `finished`.
    read_on: str | None = None
    finished: bool = False
    note: str = ""


@dataclass(frozen=True, eq=False)
class DecayBatch:
    """One flux-maintenance test of one product under one condition."""

    name: str
    readings: Readings
    details: DecayDetails = field(default_factory=DecayDetails)
    exclusions: tuple[Exclusion, ...] = ()


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Rows of `count` lamps that failed at `time`, or were still running then. Empty for a batch given as a mean."""

    lamps: tuple[str, ...]
    time: Floats
    failed: Flags
    count: Integers

    def __len__(self) -> int:
        return len(self.time)

    @classmethod
    def empty(cls) -> "Lifetimes":
        """No rows."""
        return cls((), np.empty(0), np.empty(0, np.bool_), np.empty(0, np.int64))


@dataclass(frozen=True)
class SwitchingDetails:
    """What is known of a test to failure besides its rows. None is "not given"."""

    #: `cycles` for a rapid switching test, `hours` for a test in the standard regime.
    unit: Literal["cycles", "hours"] = "cycles"
    #: The batch's mean, where only that is known.
    mean: float | None = None
    declared_life_h: float | None = None
    hours_per_start: float | None = None
    #: The saved calibration that gave `hours_per_start`, as `id.revision`. Its scatter widens the life's interval.
    calibration: str | None = None
    preheated: bool | None = None
    product: str | None = None
    maker: str | None = None
    watts: float | None = None
    note: str = ""


@dataclass(frozen=True, eq=False)
class SwitchingBatch:
    """One test of compact fluorescent lamps to failure."""

    name: str
    lifetimes: Lifetimes
    details: SwitchingDetails = field(default_factory=SwitchingDetails)


@dataclass(frozen=True)
class RefusedBatch:
    """A batch of a file that cannot be used, while the file's other batches can."""

    name: str
    reason: str
