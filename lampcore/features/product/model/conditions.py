"""A product's batches as the test conditions between which TM-21 interpolates."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.projection import DEFAULT_LEVEL, Forecast, forecast, require_level

EDITIONS = ("tm21", "tm21-2011")
ZERO_CELSIUS_K = 273.15
#: Conditions closer together than this count as one.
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
    forecast: Forecast | None
    refused: str = ""


@dataclass(frozen=True, eq=False)
class Conditions:
    """A product's test conditions, in order of temperature and current."""

    tested: tuple[Condition, ...]
    warnings: tuple[str, ...]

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
    """Project each batch to `level`, in percent, by an edition of TM-21, and place it by temperature and current."""
    if method not in EDITIONS:
        raise InputError(f"Interpolating between test conditions is part of TM-21. Choose {' or '.join(EDITIONS)}.")
    require_level(level)
    require_positive("The number of lamps", units)
    require_positive("The hour up to which readings are used", until_h)
    placed, warnings = _placed(batches)
    temps = _grouped([temp_c for _, temp_c, _ in placed], SAME_TEMP_C, 1, "°C", warnings)
    currents = _grouped([current for _, _, current in placed if current], SAME_CURRENT_MA, 0, "mA", warnings)
    tested = []
    for batch, temp_c, current_ma in placed:
        place = temps[temp_c], None if current_ma is None else currents[current_ma] or current_ma
        try:
            tested.append(Condition(batch, *place, forecast(batch, method, level, units=units, until_h=until_h)))
        except InputError as refusal:
            tested.append(Condition(batch, *place, None, str(refusal)))
    tested.sort(key=lambda condition: (condition.temp_c, condition.current_ma or 0, condition.batch.name))
    return Conditions(tuple(tested), tuple(warnings))


def _placed(
    batches: Sequence[DecayBatch | RefusedBatch],
) -> tuple[list[tuple[DecayBatch, float, float | None]], list[str]]:
    """The batches that state their condition, with it, and a sentence on those that are left out."""
    warnings = [f"Left out: {batch.name}. {batch.reason}" for batch in batches if isinstance(batch, RefusedBatch)]
    read = [batch for batch in batches if isinstance(batch, DecayBatch)]
    stated = [(b, b.details.case_temp_c, b.details.current_ma) for b in read if b.details.case_temp_c is not None]
    if not stated:
        raise InputError(
            "No batch states its case temperature, so there are no test conditions to interpolate between. "
            "Give each batch its temperature, in a column of the file or in its details."
        )
    has_currents = any(current_ma is not None for _, _, current_ma in stated)
    placed = [place for place in stated if place[2] is not None or not has_currents]
    kept = [batch for batch, _, _ in placed]
    if left_out := [batch.name for batch in read if batch not in kept]:
        warnings.append(f"Left out, stating no case temperature or no drive current: {formatting.listing(left_out)}.")
    for batch, temp_c, current_ma in placed:
        require_temperature(f"The case temperature of {batch.name}", temp_c)
        require_positive(f"The drive current of {batch.name}", current_ma)
    if len(quantities := sorted({batch.details.quantity for batch in kept if batch.details.quantity})) > 1:
        raise InputError(f"These batches measure {formatting.listing(quantities)} flux. Choose batches of one kind.")
    if len(products := sorted({batch.details.product for batch in kept if batch.details.product})) > 1:
        warnings.append(f"These batches are of different products ({formatting.listing(products)}); TM-21 is for one.")
    return placed, warnings


def _grouped(values: list[float], apart: float, decimals: int, unit: str, warnings: list[str]) -> dict[float, float]:
    """What each value counts as: the rounded mean of the values that are linked to it by steps under `apart`."""
    groups: list[list[float]] = []
    for value in sorted(values):
        if groups and round(value - groups[-1][-1], 6) < apart:
            groups[-1].append(value)
        else:
            groups.append([value])
    counts_as = {}
    for group in groups:
        mean = round(math.fsum(group) / len(group), decimals)
        counts_as.update(dict.fromkeys(group, mean))
        if round(group[-1] - group[0], 6) > apart:
            warnings.append(
                f"The tests from {group[0]:g} to {group[-1]:g} {unit} all count as {mean:g} {unit}, "
                f"because each is less than {apart:g} {unit} from the next."
            )
    return counts_as
