"""A product's batches as the test conditions between which TM-21 interpolates."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.evidence import Evidence, gather
from lampcore.features.decay.model.projection import DEFAULT_LEVEL, Forecast, require_level

EDITIONS = ("tm21", "tm21-2011")
ZERO_CELSIUS_K = 273.15
#: Conditions closer together than this count as one [PNNL].
SAME_TEMP_C = 1.5
SAME_CURRENT_MA = 5.0


@dataclass(frozen=True, eq=False)
class Condition:
    """One batch, at the temperature and current that it counts as. Without a `forecast`, `refused` says why.

    A batch without a forecast keeps its place, so that no interpolation passes over a test whose lamps all failed.
    """

    batch: DecayBatch
    temp_c: float
    #: None where no batch states its current.
    current_ma: float | None
    #: None if the readings give no curve.
    evidence: Evidence | None
    refused: str

    @property
    def forecast(self) -> Forecast | None:
        """The batch's own life."""
        return self.evidence.forecast if self.evidence else None


@dataclass(frozen=True)
class Group:
    """Temperatures or currents that count as one, being linked by steps of less than `apart`."""

    values: tuple[float, ...]
    counts_as: float
    apart: float
    unit: str

    @property
    def wide(self) -> bool:
        """Whether its ends would not count as one without the values between them."""
        return round(self.values[-1] - self.values[0], 6) > self.apart


@dataclass(frozen=True, eq=False)
class Conditions:
    """A product's test conditions, in order of temperature and current."""

    tested: tuple[Condition, ...]
    groups: tuple[Group, ...]
    #: In percent of the initial flux: the level that each test is projected to.
    level: float
    #: Left out: the batches that could not be read, and those that do not state their condition.
    refused: tuple[RefusedBatch, ...]
    unplaced: tuple[DecayBatch, ...]

    @property
    def temps_c(self) -> list[float]:
        """The tested temperatures, lowest first."""
        return sorted({condition.temp_c for condition in self.tested})

    def currents_ma(self, temp_c: float | None = None) -> list[float]:
        """The currents tested at one temperature, or at any, lowest first. Empty where none is stated."""
        return sorted({c.current_ma for c in self.tested if c.current_ma is not None and temp_c in (None, c.temp_c)})

    def at(self, temp_c: float, current_ma: float | None) -> list[Condition]:
        """The batches tested at a condition."""
        return [c for c in self.tested if (c.temp_c, c.current_ma) == (temp_c, current_ma)]


def condition_name(temp_c: float, current_ma: float | None) -> str:
    """`85 °C and 700 mA`."""
    return f"{temp_c:g} °C" + ("" if current_ma is None else f" and {current_ma:,g} mA")


def products_of(batches: Iterable[DecayBatch]) -> list[str]:
    """The different products that the batches name, in alphabetical order."""
    return sorted({batch.details.product for batch in batches if batch.details.product})


def require_temperature(what: str, temp_c: float) -> None:
    """Refuse a value that is no temperature."""
    if not (math.isfinite(temp_c) and temp_c > -ZERO_CELSIUS_K):
        raise InputError(f"{what} must be in °C and above absolute zero, not {temp_c:g}.")


def conditions_of(
    batches: Sequence[DecayBatch | RefusedBatch],
    method: str = EDITIONS[0],
    level: float = DEFAULT_LEVEL,
    *,
    units: int | None = None,
    until_h: float | None = None,
) -> Conditions:
    """Project each batch, and place it by its case temperature and drive current.

    Args:
        batches: One product's tests. One at least must state its temperature.
        method: One of `EDITIONS`.
        level: The flux at which life ends, in percent of the initial one.
        units: The surviving lamps behind each averaged curve.
        until_h: Later readings are ignored.
    """
    if method not in EDITIONS:
        raise InputError(f"Interpolating between test conditions is part of TM-21. Choose {' or '.join(EDITIONS)}.")
    require_level(level)
    require_positive("The number of lamps", units)
    require_positive("The hour up to which readings are used", until_h)
    read = [batch for batch in batches if isinstance(batch, DecayBatch)]
    placed = _placed(read)
    temp_groups = _grouped([temp_c for _, temp_c, _ in placed], SAME_TEMP_C, 1, "°C")
    current_groups = _grouped([current for _, _, current in placed if current], SAME_CURRENT_MA, 0, "mA")
    temps = {value: group.counts_as for group in temp_groups for value in group.values}
    currents = {value: group.counts_as for group in current_groups for value in group.values}
    tested = []
    for batch, temp_c, current_ma in placed:
        place = temps[temp_c], None if current_ma is None else currents[current_ma] or current_ma
        try:
            evidence = gather(batch, None, method, level=level, units=units, until_h=until_h)
            tested.append(Condition(batch, *place, evidence, evidence.no_forecast))
        except InputError as refusal:
            tested.append(Condition(batch, *place, None, str(refusal)))
    tested.sort(key=lambda condition: (condition.temp_c, condition.current_ma or 0, condition.batch.name))
    kept = [batch for batch, _, _ in placed]
    return Conditions(
        tested=tuple(tested),
        groups=(*temp_groups, *current_groups),
        level=level,
        refused=tuple(batch for batch in batches if isinstance(batch, RefusedBatch)),
        unplaced=tuple(batch for batch in read if batch not in kept),
    )


def _placed(read: Sequence[DecayBatch]) -> list[tuple[DecayBatch, float, float | None]]:
    """The batches that state their condition, each with its temperature and current."""
    stated = [(b, b.details.case_temp_c, b.details.current_ma) for b in read if b.details.case_temp_c is not None]
    if not stated:
        raise InputError(
            "No batch states its case temperature, so there are no test conditions to interpolate between. "
            "Give each batch its temperature, in a column of the file or in its details."
        )
    has_currents = any(current_ma is not None for _, _, current_ma in stated)
    placed = [place for place in stated if place[2] is not None or not has_currents]
    for batch, temp_c, current_ma in placed:
        require_temperature(f"The case temperature of {batch.name}", temp_c)
        require_positive(f"The drive current of {batch.name}", current_ma)
    quantities = sorted({batch.details.quantity for batch, _, _ in placed if batch.details.quantity})
    if len(quantities) > 1:
        raise InputError(f"These batches measure {formatting.listing(quantities)} flux. Choose batches of one kind.")
    return placed


def _grouped(values: list[float], apart: float, decimals: int, unit: str) -> list[Group]:
    """Each group counts as the mean of its values, rounded to `decimals` [PNNL]."""
    groups: list[list[float]] = []
    for value in sorted(values):
        if groups and round(value - groups[-1][-1], 6) < apart:
            groups[-1].append(value)
        else:
            groups.append([value])
    return [Group(tuple(group), round(math.fsum(group) / len(group), decimals), apart, unit) for group in groups]
