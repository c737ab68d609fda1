"""Measurements as the readers give them, the store keeps them and the analyses take them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]

LampType = Literal["led", "uv", "cfl"]
Quantity = Literal["luminous", "radiant", "photon"]
Regime = Literal["eu-cycling", "continuous", "other"]
#: What a lab may measure beside the flux. `shift` is the distance in (u', v') from the lamp's initial colour.
SeriesKind = Literal["u_prime", "v_prime", "x", "y", "cct_k", "shift", "power_w"]

LAMP_TYPES: dict[LampType, str] = {"led": "LED", "uv": "UV", "cfl": "CFL"}
QUANTITY_LETTERS: dict[Quantity, str] = {"luminous": "L", "radiant": "R", "photon": "Q"}
REGIMES: dict[Regime, str] = {
    "eu-cycling": "150 min on, 30 min off",
    "continuous": "Burnt continuously",
    "other": "Burnt in another regime",
}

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
class Withdrawal:
    """A lamp that was taken off lit, broken by accident or started late. It never counts as dead."""

    lamp: str
    reason: str


@dataclass(frozen=True)
class StatedFailure:
    """The hour at which a lamp is said to have died. It may lie between two rounds, or after the last.

    It marks the lamp as failed by itself, and is the hour of death even if a later round found the lamp dead.
    """

    lamp: str
    hours: float


@dataclass(frozen=True)
class RoundCounts:
    """The lamps behind each round of an averaged curve.

    A fall in a count of `survivors` is failures; a fall in a plain count is lamps that are unaccounted for.
    """

    hours: tuple[float, ...]
    lamps: tuple[int, ...]
    survivors: bool


@dataclass(frozen=True, eq=False)
class Series:
    """Finite values of one quantity measured beside the flux, laid out like Readings, with its own `lamps`."""

    lamps: tuple[str, ...]
    lamp: Integers
    hours: Floats
    value: Floats


@dataclass(frozen=True)
class ReadingNote:
    """A sentence on what the reader assumed, skipped or warned of while it read a batch."""

    kind: Literal["assumed", "skipped", "warning"]
    text: str


@dataclass(frozen=True)
class Claim:
    """By `hours`, no more than `b` percent of the lamps will have fallen to `level` percent of their `quantity`."""

    hours: float
    level: float = 70.0
    b: float = 50.0
    quantity: Quantity = "luminous"

    @property
    def symbol(self) -> str:
        """Such as `L80B10`."""
        return f"{QUANTITY_LETTERS[self.quantity]}{self.level:g}B{self.b:g}"

    def __str__(self) -> str:
        return f"{self.symbol} {self.hours:,.10g} h"


@dataclass(frozen=True, kw_only=True)
class JobDetails:
    """What a lab records of any test, for its report and its Overview. None is "not given", and dates are ISO."""

    customer: str | None = None
    contact: str | None = None
    job_number: str | None = None
    #: The state in which the lamps arrived.
    item_condition: str | None = None
    received_on: str | None = None
    started_on: str | None = None
    ended_on: str | None = None
    #: Where the test ran, if not at the lab's address.
    place: str | None = None
    rack: str | None = None
    #: The burning position, such as "base up".
    position: str | None = None
    ambient: str | None = None
    #: The instruments, with their calibration.
    equipment: str | None = None
    measurement_uncertainty: str | None = None
    #: The keys of the sets of rules that apply. Empty is "not chosen".
    rule_sets: tuple[str, ...] = ()
    decision_rule: str | None = None


@dataclass(frozen=True)
class DecayDetails(JobDetails):
    """What is known of a flux test besides its readings. None is "not given"."""

    lamp_type: LampType | None = None
    quantity: Quantity | None = None
    method: str | None = None
    declared_life_h: float | None = None
    #: The flux level, in percent, that the declared life refers to.
    declared_level: float = 70.0
    #: The share of the lamps, in percent, that may have reached that level by then.
    declared_b: float = 50.0
    #: The quantity that the claim names, where it names one. `quantity` is the one that was measured.
    declared_quantity: Quantity | None = None
    product: str | None = None
    maker: str | None = None
    case_temp_c: float | None = None
    current_ma: float | None = None
    watts: float | None = None
    #: For an averaged curve: the lamps put on test, and how many of them failed.
    units_tested: int | None = None
    failures: int | None = None
    regime: Regime | None = None
    #: Whether the file calls itself an LM-80 test.
    lm80: bool = False
    #: The ISO date of the latest round, from which the next one falls due unless the test is `finished`.
    read_on: str | None = None
    finished: bool = False
    note: str = ""

    @property
    def claim(self) -> Claim | None:
        """The maker's claim, if a life is declared."""
        if self.declared_life_h is None:
            return None
        return Claim(self.declared_life_h, self.declared_level, self.declared_b, self.claimed_quantity)

    @property
    def claimed_quantity(self) -> Quantity:
        """The quantity that a claim refers to: the one it names, else the one that was measured."""
        return self.declared_quantity or self.quantity or "luminous"

    @property
    def eu_cycling(self) -> bool:
        """False if a regime other than the EU's is stated. Exports and older programs know it by this name."""
        return self.regime in (None, "eu-cycling")


#: Shared, since making one takes as long as a fit.
_NO_DETAILS = DecayDetails()


@dataclass(frozen=True, eq=False)
class DecayBatch:
    """One flux-maintenance test of one product under one condition."""

    name: str
    readings: Readings
    details: DecayDetails = _NO_DETAILS
    exclusions: tuple[Exclusion, ...] = ()
    withdrawals: tuple[Withdrawal, ...] = ()
    stated_failures: tuple[StatedFailure, ...] = ()
    round_counts: RoundCounts | None = None
    series: Mapping[SeriesKind, Series] = field(default_factory=dict)
    reading_notes: tuple[ReadingNote, ...] = ()


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Rows of `count` lamps that failed at `time`, or were still running then. Empty for a batch given as a mean.

    Where a failure was only found at `time`, `last_seen` is when those lamps were last seen working: 0 if this was the
    first look. It is NaN in every other row, or None if no row has one.
    """

    lamps: tuple[str, ...]
    time: Floats
    failed: Flags
    count: Integers
    last_seen: Floats | None = None

    def __len__(self) -> int:
        return len(self.time)

    @classmethod
    def empty(cls) -> "Lifetimes":
        """No rows."""
        return cls((), np.empty(0), np.empty(0, np.bool_), np.empty(0, np.int64))


@dataclass(frozen=True)
class SwitchingDetails(JobDetails):
    """What is known of a test to failure besides its rows. None is "not given"."""

    #: `cycles` for a rapid switching test, `hours` for a test in the standard regime.
    unit: Literal["cycles", "hours"] = "cycles"
    #: The batch's mean, where only that is known.
    mean: float | None = None
    declared_life_h: float | None = None
    #: The share of the lamps, in percent, that may have failed by then.
    declared_b: float = 50.0
    hours_per_start: float | None = None
    #: The saved calibration that gave `hours_per_start`, as `id.revision`. Its scatter widens the life's interval.
    calibration: str | None = None
    preheated: bool | None = None
    #: The test's regime. None is the usual one for its unit.
    on_minutes: float | None = None
    off_minutes: float | None = None
    #: The ISO date on which the lamps were made.
    made_on: str | None = None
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
    reading_notes: tuple[ReadingNote, ...] = ()


def reader_warnings(batch: DecayBatch | SwitchingBatch) -> tuple[str, ...]:
    """What the reader warned of. It belongs beside every result of the batch."""
    return tuple(note.text for note in batch.reading_notes if note.kind == "warning")


@dataclass(frozen=True)
class RefusedBatch:
    """A batch of a file that cannot be used, while the file's other batches can."""

    name: str
    reason: str
