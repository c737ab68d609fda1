"""A revision's content as it is stored: a JSON body, and its measurements as the rows of a numbered dataset."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from lampcore.core.batches import (
    DecayBatch,
    DecayDetails,
    Exclusion,
    Lifetimes,
    Readings,
    SwitchingBatch,
    SwitchingDetails,
)
from lampcore.store.model import Content, SavedSettings


def body_of(content: Content) -> str:
    """Everything but the name and the measurements."""
    body: dict[str, Any]
    if isinstance(content, SavedSettings):
        body = {"params": content.params}
    elif isinstance(content, SwitchingBatch):
        body = {"details": asdict(content.details), "lamps": content.lifetimes.lamps}
    else:
        body = {
            "details": asdict(content.details),
            "lamps": content.readings.lamps,
            "relative": content.readings.relative,
            "exclusions": [asdict(exclusion) for exclusion in content.exclusions],
        }
    return json.dumps(body, allow_nan=False, default=np.generic.item)


def size_of(content: Content) -> int:
    """The number of readings, or of lamps in a test to failure."""
    if isinstance(content, SwitchingBatch):
        return int(content.lifetimes.count.sum())
    return len(content.readings) if isinstance(content, DecayBatch) else 0


def measurements_of(content: Content) -> tuple[str, dict[str, np.ndarray]] | None:
    """The table that holds a content's measurements, and their columns."""
    if isinstance(content, DecayBatch):
        readings = content.readings
        return "readings", {"lamp": readings.lamp, "hours": readings.hours, "flux": readings.flux}
    if isinstance(content, SwitchingBatch):
        rows = content.lifetimes
        return "lifetimes", {"time": rows.time, "failed": rows.failed, "count": rows.count}
    return None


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
    parts: dict[str, list[dict[str, np.ndarray]]] = {}
    for number, content in enumerate(contents, last + 1):
        found = measurements_of(content)
        numbers.append(number if found else None)
        if found:
            table, columns = found
            rows = len(next(iter(columns.values())))
            parts.setdefault(table, []).append(
                {"dataset": np.full(rows, number), "position": np.arange(rows)} | columns
            )
    for table, pieces in parts.items():
        insert(connection, table, {key: np.concatenate([piece[key] for piece in pieces]) for key in pieces[0]})
    return numbers


def read_content(connection: DuckDBPyConnection, kind: str, name: str, body_json: str, dataset: int | None) -> Content:
    """The content that was stored. Its arrays are read-only, because viewers share them."""
    body = json.loads(body_json)
    if dataset is None:
        return SavedSettings(name, kind, body["params"])
    body["details"]["rule_sets"] = tuple(body["details"].get("rule_sets", ()))

    def columns(listed: str, table: str) -> list[np.ndarray]:
        query = f"SELECT {listed} FROM {table} WHERE dataset = {int(dataset)} ORDER BY position"
        arrays = [np.asarray(array) for array in connection.execute(query).fetchnumpy().values()]
        for array in arrays:
            array.flags.writeable = False
        return arrays

    if kind == "switching":
        time, failed, count = columns("time, failed, count", "lifetimes")
        lifetimes = Lifetimes(tuple(body["lamps"]), time, failed, count)
        return SwitchingBatch(name, lifetimes, SwitchingDetails(**body["details"]))
    lamp, hours, flux = columns("lamp::BIGINT, hours, coalesce(flux, 'NaN'::DOUBLE)", "readings")
    readings = Readings(tuple(body["lamps"]), lamp, hours, flux, body["relative"])
    exclusions = tuple(Exclusion(**exclusion) for exclusion in body["exclusions"])
    return DecayBatch(name, readings, DecayDetails(**body["details"]), exclusions)
