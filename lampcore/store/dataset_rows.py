"""The measurements of many datasets, with one query for each table."""

from collections.abc import Iterable

import numpy as np
from duckdb import DuckDBPyConnection

from lampcore.store.attaching import quoted

_COLUMNS = {
    "readings": "lamp::BIGINT, hours, coalesce(flux, 'NaN'::DOUBLE)",
    "lifetimes": "time, failed, count, coalesce(last_seen, 'NaN'::DOUBLE)",
    "series": "lamp::BIGINT, hours, value",
}


class DatasetRows:
    """A table is read when it is first asked for, so the connection must still be open."""

    def __init__(self, connection: DuckDBPyConnection, datasets: Iterable[int | None]) -> None:
        self._connection = connection
        self._numbers = sorted({int(number) for number in datasets if number is not None})
        self._read: dict[tuple[str, str], list[np.ndarray]] = {}

    def of(self, dataset: int, table: str, kind: str = "") -> list[np.ndarray]:
        """One dataset's columns; `kind` chooses a series. The arrays are read-only, because viewers share them."""
        if (table, kind) not in self._read:
            self._read[table, kind] = self._columns(table, kind)
        numbers, *columns = self._read[table, kind]
        start, end = np.searchsorted(numbers, (dataset, dataset + 1))
        return [column[start:end] for column in columns]

    def _columns(self, table: str, kind: str) -> list[np.ndarray]:
        # The range lets DuckDB skip most of the table.
        numbers = self._numbers
        where = f"dataset BETWEEN {numbers[0]} AND {numbers[-1]} AND dataset IN ({', '.join(map(str, numbers))})"
        if kind:
            where += f" AND kind = {quoted(kind)}"
        query = f"SELECT dataset, {_COLUMNS[table]} FROM {table} WHERE {where} ORDER BY dataset, position"
        arrays = [np.asarray(array) for array in self._connection.execute(query).fetchnumpy().values()]
        for array in arrays:
            array.flags.writeable = False
        return arrays
