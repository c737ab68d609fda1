"""One batch as a table that the readers take back, to the same verdicts.

Scripts rely on the order of the columns, so a new one goes last. A column with no value is not written.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from lampcore.core.batches import LAMP_TYPES, DecayBatch, Exclusion, SeriesKind, SwitchingBatch
from lampcore.core.table import Column, Table
from lampcore.readers.language.words import cell_word
from lampcore.records.details import Batch
from lampcore.records.edits.fixes import readings_at

Columns = dict[str, Sequence[Any]]
#: A row's lamp, which is None on an averaged curve, and its hour.
_Place = tuple[str | None, float]

_SERIES_HEADINGS: dict[SeriesKind, str] = {
    "u_prime": "u'",
    "v_prime": "v'",
    "x": "CIE x",
    "y": "CIE y",
    "cct_k": "CCT (K)",
    "shift": "colour shift",
    "power_w": "measured power (W)",
}
#: The details that bear on a result. Each is the same in every row, so that sorting or filtering loses none.
_DETAIL_HEADINGS = {
    "declared_life_h": "declared life (h)",
    "declared_level": "declared level (%)",
    "declared_b": "declared B (%)",
    "declared_quantity": "declared quantity",
    "quantity": "measured quantity",
    "lamp_type": "lamp type",
    "method": "method",
    "regime": "regime",
    "lm80": "test standard",
    "finished": "test finished",
    "units_tested": "units tested",
    "failures": "failures",
    "product": "product",
    "maker": "maker",
    "case_temp_c": "case temperature (°C)",
    "current_ma": "drive current (mA)",
    "watts": "rated power (W)",
    "rule_sets": "rule sets",
    "decision_rule": "decision rule",
    "preheated": "preheated",
    "on_minutes": "on time (min)",
    "off_minutes": "off time (min)",
    "hours_per_start": "hours per start",
    "made_on": "made on",
}


def measurements_table(batch: Batch) -> Table:
    """A batch's measurements, what became of its lamps, and its details."""
    columns = _lifetimes(batch) if isinstance(batch, SwitchingBatch) else _readings(batch)
    rows = len(next(iter(columns.values())))
    details = {heading: [value] * rows for heading, value in _details(batch).items()}
    columns = {"batch": [batch.name] * rows} | columns | details
    return Table("Readings", [Column(heading) for heading in columns], list(zip(*columns.values(), strict=True)))


def _details(batch: Batch) -> dict[str, Any]:
    usual, written = type(batch.details)(), {}
    for key, heading in _DETAIL_HEADINGS.items():
        value: Any = getattr(batch.details, key, None)
        if value == getattr(usual, key, None):
            continue
        if key == "lamp_type":
            value = LAMP_TYPES[value]
        elif key == "lm80":
            value = "LM-80"
        elif key == "rule_sets":
            value = " ".join(value)
        written[heading] = _number(value) if isinstance(value, float) else value
    return written


def _lifetimes(batch: SwitchingBatch) -> Columns:
    unit, lives = batch.details.unit, batch.lifetimes
    if not len(lives):
        return {"mean cycles" if unit == "cycles" else "mean life (h)": [batch.details.mean]}
    columns: Columns = {
        "lamp": lives.lamps,
        unit: _numbers(lives.time),
        "failed": lives.failed.astype(int).tolist(),
        "count": lives.count.tolist(),
    }
    if lives.last_seen is not None and not np.isnan(lives.last_seen).all():
        columns["last seen working"] = _numbers(lives.last_seen)
    return columns


def _readings(batch: DecayBatch) -> Columns:
    """A row for each reading, then one for each lamp and hour that has only a colour or a power."""
    readings = batch.readings
    places = _places(readings.lamps, readings.lamp, readings.hours)
    series = _series(batch)
    if series:
        read = set(places)
        places += dict.fromkeys(place for values in series.values() for place in values if place not in read)
    flux: list[Any] = ["failed" if math.isnan(value) else value for value in _numbers(readings.flux)]
    flux += [None] * (len(places) - len(flux))
    left_out = _left_out(batch, flux)

    columns: Columns = {} if readings.averaged else {"lamp": [lamp for lamp, _ in places]}
    columns["hours"] = [hours for _, hours in places]
    heading = "relative flux" if readings.relative else "flux (a.u.)"
    columns[heading] = flux
    if left_out:
        # A script that reads the flux column must not count what is left out.
        values = left_out["excluded value"]
        columns[heading] = [kept if value is None else None for kept, value in zip(flux, values, strict=True)]
        columns["note"] = [None if value is None else f"Excluded value: {value}" for value in values]
    columns |= _fates(batch, places) | left_out
    return columns | {name: [values.get(place) for place in places] for name, values in series.items()}


def _places(lamps: Sequence[str], lamp: np.ndarray, hours: np.ndarray) -> list[_Place]:
    names = [lamps[at] for at in lamp.tolist()] if lamps else [None] * len(hours)
    return list(zip(names, _numbers(hours), strict=True))


def _series(batch: DecayBatch) -> dict[str, dict[_Place, float]]:
    """Each series that is laid out like the readings: by lamp where they are, and averaged where they are."""
    found = {}
    for kind, heading in _SERIES_HEADINGS.items():
        series = batch.series.get(kind)
        if series is not None and bool(series.lamps) == bool(batch.readings.lamps):
            places = _places(series.lamps, series.lamp, series.hours)
            found[heading] = dict(zip(places, series.value.tolist(), strict=True))
    return found


def _fates(batch: DecayBatch, places: Sequence[_Place]) -> Columns:
    by_lamp: dict[str, dict[str | None, Any]] = {
        "failed at (h)": {failure.lamp: _number(failure.hours) for failure in batch.stated_failures},
        "withdrawn": {withdrawal.lamp: _reason(withdrawal.reason) for withdrawal in batch.withdrawals},
    }
    columns: Columns = {name: [said.get(lamp) for lamp, _ in places] for name, said in by_lamp.items() if said}
    counts = batch.round_counts
    if counts:
        by_hour = dict(zip(counts.hours, counts.lamps, strict=True))
        columns["survivors" if counts.survivors else "lamps read"] = [by_hour.get(hours) for _, hours in places]
    return columns


def _left_out(batch: DecayBatch, flux: Sequence[Any]) -> Columns:
    """The values that are left out, and the reason for each in the column of its kind of exclusion."""
    columns: dict[str, list[Any]] = {}
    for exclusion in batch.exclusions:
        values = columns.setdefault("excluded value", [None] * len(flux))
        reasons = columns.setdefault(_exclusion_heading(exclusion), [None] * len(flux))
        for at in np.flatnonzero(readings_at(batch, exclusion.lamp, exclusion.hours)).tolist():
            values[at], reasons[at] = flux[at], _reason(exclusion.reason)
    return dict(columns)


def _reason(reason: str) -> str:
    """Alone in a cell, nothing, a number or a word such as "no" or "failed" would be read as something else."""
    if cell_word(reason) is None and any(sign.isalpha() for sign in reason):
        return reason
    return f"Reason given: “{reason}”"


def _exclusion_heading(exclusion: Exclusion) -> str:
    if exclusion.hours is None:
        return "excluded lamp"
    return "excluded round" if exclusion.lamp is None else "excluded reading"


def _number(value: float) -> float:
    return int(value) if float(value).is_integer() else value


def _numbers(values: np.ndarray) -> list[float]:
    return [int(value) if value.is_integer() else value for value in values.tolist()]
