"""The measurements of a flux test as its report prints them: the mean, and each lamp's own readings."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Floats
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.rounds import excluded
from lampcore.features.decay.tables.curve import HOURS

#: With more different hours than this, a column for each would not be readable.
_MOST_ROUNDS = 45
_MOST_DECIMALS = 4


def means_table(curve: Curve) -> Table:
    """The mean of each round, with the spread of the lamps behind it."""
    title, columns = "Mean maintenance", [HOURS, Column("Mean flux (% of initial)", ".2f")]
    values = [curve.hours, 100 * curve.factor]
    if curve.averaged or not len(curve.hours):
        return Table(title, columns, np.transpose(values).tolist())
    lamps = 100 * curve.survivor_factors
    columns += [Column("Lowest lamp (%)", ".2f"), Column("Highest lamp (%)", ".2f"), Column("Lamps read", ",.0f")]
    values += [np.fmin.reduce(lamps), np.fmax.reduce(lamps), np.isfinite(lamps).sum(axis=0)]
    note = ""
    if not curve.counted.all():
        note = (
            "This mean is over the lamps that reached the last round, at all times. A rule for a given hour takes the "
            "lamps that were lit at that hour, so its figure can differ."
        )
    return Table(title, columns, np.transpose(values).tolist(), note)


def own_readings_tables(batch: DecayBatch, curve: Curve) -> list[Table]:
    """Every reading as it was recorded and, where that is a flux, as a share of the lamp's initial one."""
    readings = batch.readings
    if readings.averaged and readings.relative and not batch.exclusions:
        return []
    tables = [recorded_table(batch)]
    if not readings.averaged and not readings.relative and len(curve.round_hours) <= _MOST_ROUNDS:
        rows = [[lamp, *row] for lamp, row in zip(curve.lamps, (100 * curve.lamp_factors).tolist(), strict=True)]
        tables.append(Table("Each lamp's maintenance (% of initial)", _by_hour(curve.round_hours, ".2f"), rows))
    return tables


def exclusions_table(batch: DecayBatch) -> Table:
    """What the lab left out, and why."""
    every_lamp = "the mean" if batch.readings.averaged else "all lamps"
    rows = [
        (left.lamp or every_lamp, "all readings" if left.hours is None else formatting.hours(left.hours), left.reason)
        for left in batch.exclusions
    ]
    return Table("Excluded readings", (Column("Lamp"), Column("Reading"), Column("Reason")), rows)


def recorded_table(batch: DecayBatch) -> Table:
    """Every reading as it was recorded, with a row for each lamp wherever the lamps share their rounds."""
    readings, left_out = batch.readings, excluded(batch)
    values = 100 * readings.flux if readings.relative else readings.flux
    form, lamps = _format(values), readings.lamps or ("Mean",)
    quantity = f"{batch.details.quantity} flux" if batch.details.quantity else "flux"
    unit = "% of initial" if readings.relative else "as recorded"
    title = f"Mean {quantity} ({unit})" if readings.averaged else f"Each lamp's {quantity} ({unit})"
    note = "A reading in brackets is excluded." if left_out.any() else ""
    cells: list[str | float] = values.tolist()
    for at in np.flatnonzero(left_out | np.isnan(values)):
        words = "failed" if np.isnan(values[at]) else format(values[at], form)
        cells[at] = f"({words})" if left_out[at] else words
    hours, column = np.unique(readings.hours, return_inverse=True)
    repeated = len(np.unique(readings.lamp * len(hours) + column)) < len(readings)
    if len(hours) > _MOST_ROUNDS or repeated:
        order = np.lexsort((readings.hours, readings.lamp))
        listed = [(lamps[readings.lamp[at]], readings.hours[at], cells[at]) for at in order]
        return Table(title, (Column("Lamp"), Column(HOURS.heading, ",.10g"), Column("Reading", form)), listed, note)
    rows: list[list[str | float | None]] = [[lamp, *[None] * len(hours)] for lamp in lamps]
    for lamp, at, cell in zip(readings.lamp, column, cells, strict=True):
        rows[lamp][1 + at] = cell
    return Table(title, _by_hour(hours, form), rows, note)


def _by_hour(hours: Floats, form: str) -> list[Column]:
    return [Column("Lamp"), *(Column(f"{hour:,.6g} h", form) for hour in hours)]


def _format(values: Floats) -> str:
    """As many decimals as the readings were given with, up to six significant digits."""
    known = values[np.isfinite(values)]
    largest = np.abs(known).max(initial=0)
    if 0 < largest < 1:
        return ".6g"
    most = min(_MOST_DECIMALS, max(6 - len(str(int(largest))), 0))
    exact = (decimals for decimals in range(most) if np.allclose(known, known.round(decimals), rtol=1e-12))
    return f",.{next(exact, most)}f"
