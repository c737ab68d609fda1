"""A revision's content as it is stored: a JSON body, and its measurements as the rows of a numbered dataset."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from lampcore.core.batches import (
    DecayBatch,
    DecayDetails,
    Exclusion,
    Lifetimes,
    ReadingNote,
    Readings,
    RoundCounts,
    Series,
    StatedFailure,
    SwitchingBatch,
    SwitchingDetails,
    Withdrawal,
)
from lampcore.store.dataset_rows import DatasetRows
from lampcore.store.model import Content, SavedSettings

Columns = dict[str, np.ndarray]


def body_of(content: Content) -> str:
    """Everything but the name and the rows of the dataset."""
    body: dict[str, Any]
    if isinstance(content, SavedSettings):
        body = {"params": content.params}
    else:
        body = {"details": vars(content.details), "reading_notes": [vars(note) for note in content.reading_notes]}
    if isinstance(content, SwitchingBatch):
        body |= {"lamps": content.lifetimes.lamps, "has_last_seen": content.lifetimes.last_seen is not None}
    if isinstance(content, DecayBatch):
        body |= {
            "lamps": content.readings.lamps,
            "relative": content.readings.relative,
            "exclusions": [vars(exclusion) for exclusion in content.exclusions],
            "withdrawals": [vars(withdrawal) for withdrawal in content.withdrawals],
            "stated_failures": [vars(failure) for failure in content.stated_failures],
            "round_counts": vars(content.round_counts) if content.round_counts else None,
            "series_lamps": {kind: series.lamps for kind, series in content.series.items()},
        }
    return json.dumps(body, allow_nan=False, default=np.generic.item)


def size_of(content: Content) -> int:
    """The number of readings, or of lamps in a test to failure."""
    if isinstance(content, SwitchingBatch):
        return int(content.lifetimes.count.sum())
    return len(content.readings) if isinstance(content, DecayBatch) else 0


def main_columns(batch: DecayBatch | SwitchingBatch) -> Columns:
    """The values that every format has held of a batch. Stored origins are digests of them, so they never change."""
    if isinstance(batch, DecayBatch):
        return {"lamp": batch.readings.lamp, "hours": batch.readings.hours, "flux": batch.readings.flux}
    return {"time": batch.lifetimes.time, "failed": batch.lifetimes.failed, "count": batch.lifetimes.count}


def same_measurements(first: Content, second: Content) -> bool:
    """Whether two contents hold the same values in the same order, and say the same of their lamps' fates."""
    if isinstance(first, DecayBatch) and isinstance(second, DecayBatch) and _beside_rows(first) != _beside_rows(second):
        return False
    old, new = _dataset(first), _dataset(second)
    return old.keys() == new.keys() and all(
        np.array_equal(column, new[part][key], equal_nan=True) for part in old for key, column in old[part].items()
    )


def insert(connection: DuckDBPyConnection, table: str, columns: Mapping[str, Any]) -> None:
    """Add many rows at once. NaN is stored as NULL."""
    import pyarrow as pa

    connection.register("new_rows", pa.table({key: pa.array(v, from_pandas=True) for key, v in columns.items()}))
    connection.execute(f"INSERT INTO {table} BY NAME SELECT * FROM new_rows")
    connection.unregister("new_rows")


def insert_datasets(connection: DuckDBPyConnection, contents: Sequence[Content]) -> list[int | None]:
    """Store each content's measurements, and give their numbers. Rising numbers let a query skip most of a table."""
    ((last,),) = connection.execute("SELECT coalesce(max(dataset), 0) FROM revisions").fetchall()
    numbers: list[int | None] = []
    tables: dict[str, list[Columns]] = {}
    for number, content in enumerate(contents, last + 1):
        parts = _dataset(content)
        numbers.append(number if parts else None)
        for (table, kind), columns in parts.items():
            rows = len(next(iter(columns.values())))
            place: Columns = {"dataset": np.full(rows, number), "position": np.arange(rows)}
            if kind:
                place["kind"] = np.full(rows, kind)
            tables.setdefault(table, []).append(place | columns)
    for table, pieces in tables.items():
        insert(connection, table, {key: np.concatenate([piece[key] for piece in pieces]) for key in pieces[0]})
    return numbers


def read_content(connection: DuckDBPyConnection, kind: str, name: str, body_json: str, dataset: int | None) -> Content:
    """The content of one revision."""
    return content_from(DatasetRows(connection, [dataset]), kind, name, body_json, dataset)


def content_from(rows: DatasetRows, kind: str, name: str, body_json: str, dataset: int | None) -> Content:
    """The content that was stored. A body of format 1 lacks the later keys, which then take their defaults."""
    body = json.loads(body_json)
    if dataset is None:
        return SavedSettings(name, kind, body["params"])
    body["details"]["rule_sets"] = tuple(body["details"].get("rule_sets", ()))
    notes = tuple(ReadingNote(**note) for note in body.get("reading_notes", ()))
    if kind == "switching":
        time, failed, count, last_seen = rows.of(dataset, "lifetimes")
        seen = last_seen if body.get("has_last_seen") else None
        lifetimes = Lifetimes(tuple(body["lamps"]), time, failed, count, seen)
        return SwitchingBatch(name, lifetimes, SwitchingDetails(**body["details"]), reading_notes=notes)
    lamp, hours, flux = rows.of(dataset, "readings")
    return DecayBatch(
        name,
        Readings(tuple(body["lamps"]), lamp, hours, flux, body["relative"]),
        _decay_details(body["details"]),
        exclusions=tuple(Exclusion(**exclusion) for exclusion in body["exclusions"]),
        withdrawals=tuple(Withdrawal(**withdrawal) for withdrawal in body.get("withdrawals", ())),
        stated_failures=tuple(StatedFailure(**failure) for failure in body.get("stated_failures", ())),
        round_counts=_round_counts(body.get("round_counts")),
        series={
            key: Series(tuple(lamps), *rows.of(dataset, "series", key))
            for key, lamps in body.get("series_lamps", {}).items()
        },
        reading_notes=notes,
    )


def _dataset(content: Content) -> dict[tuple[str, str], Columns]:
    """A content's rows, by their table and, for a series, its kind."""
    if isinstance(content, SavedSettings):
        return {}
    if isinstance(content, SwitchingBatch):
        last_seen = content.lifetimes.last_seen
        if last_seen is None:
            last_seen = np.full(len(content.lifetimes), np.nan)
        return {("lifetimes", ""): main_columns(content) | {"last_seen": last_seen}}
    parts = {("readings", ""): main_columns(content)}
    for kind, series in content.series.items():
        parts["series", kind] = {"lamp": series.lamp, "hours": series.hours, "value": series.value}
    return parts


def _beside_rows(batch: DecayBatch) -> tuple[object, ...]:
    series_lamps = {kind: series.lamps for kind, series in batch.series.items()}
    return batch.withdrawals, batch.stated_failures, batch.round_counts, series_lamps


def _decay_details(stored: dict[str, Any]) -> DecayDetails:
    # In format 1, `eu_cycling` was true unless somebody said otherwise, so true states nothing.
    if not stored.pop("eu_cycling", True):
        stored["regime"] = "other"
    return DecayDetails(**stored)


def _round_counts(stored: dict[str, Any] | None) -> RoundCounts | None:
    if stored is None:
        return None
    return RoundCounts(tuple(stored["hours"]), tuple(stored["lamps"]), stored["survivors"])
