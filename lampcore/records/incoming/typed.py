"""A round of readings that was typed in."""

import math
from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import DecayBatch, Floats, Readings, RoundCounts
from lampcore.core.errors import InputError
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.language.words import cell_word
from lampcore.records.incoming.uploads import Incoming


def latest_flux(readings: Readings) -> Floats:
    """Each lamp's last reading; NaN for a lamp that has failed. An averaged curve counts as one lamp."""
    latest = np.full(max(len(readings.lamps), 1), np.nan)
    order = np.argsort(-readings.hours, kind="stable")
    lamp, last = np.unique(readings.lamp[order], return_index=True)
    latest[lamp] = readings.flux[order[last]]
    return latest


def typed_round(
    stored: DecayBatch, hours: float | None, cells: Sequence[str | None], lamps_read: int | None = None
) -> Incoming:
    """One cell for each stored lamp: a number with either decimal mark, `failed`, or nothing.

    Numbers are on the batch's own scale, which is percent where it is relative. A curve that has a count of lamps for
    each round needs `lamps_read`.
    """
    readings = stored.readings
    texts = [(cell or "").strip() for cell in cells]
    lamps = [at for at, typed in enumerate(texts) if cell_word(typed) != "missing" and typed]
    if hours is None or not lamps:
        raise InputError("Enter the burning hours and at least one reading.")
    if not 0 <= hours < 1e9:
        raise InputError(f"The burning hours cannot be {hours:g}. Enter the hours since the test began.")
    per_unit, latest = 100 if readings.relative else 1, latest_flux(readings)
    names = [f"lamp {name}" for name in readings.lamps] or ["the mean"]
    flux = [_value(texts[at], names[at], per_unit * latest[at], readings.relative) / per_unit for at in lamps]
    new = Readings(
        readings.lamps, np.array(lamps), np.full(len(lamps), hours, float), np.array(flux), readings.relative
    )
    counts = None
    if stored.round_counts:
        if lamps_read is None:
            raise InputError("Enter the number of lamps behind this round, as the earlier rounds have it.")
        counts = RoundCounts((hours,), (lamps_read,), stored.round_counts.survivors)
    return Incoming(DecayBatch(stored.name, new, round_counts=counts), None, notes=("Typed in",))


def _value(typed: str, whose: str, previous: float, relative: bool) -> float:
    """`1,021` is a thousand times `1.021` or the same, so the reading nearer to the lamp's last one is meant."""
    if cell_word(typed) == "failed":
        return math.nan
    numbers = read_texts([typed.removesuffix("%").strip() if relative else typed])
    values = [float(value) for value in (numbers.point[0], numbers.comma[0]) if value >= 0]
    if not values or numbers.unit[0]:
        scale = "percent of the initial flux" if relative else "the unit of the stored readings"
        raise InputError(f"“{typed[:40]}” for {whose} is not a reading. Type a plain number in {scale}, or “failed”.")
    return min(values, key=lambda value: abs(math.log(value / previous)) if value and previous > 0 else 0)
