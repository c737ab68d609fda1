"""The database as the dashboard's visitors have it: every change must be allowed first."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from typing import Any

from duckdb import DuckDBPyConnection

from lampcore.store.database import Database


class GuardedDatabase(Database):
    """`require_right` is called as each change begins, and raises to refuse it.

    Migrating and renewing summaries need no right, since they keep every record as it is.
    """

    def __init__(self, database: Database, require_right: Callable[[], None]) -> None:
        super().__init__(database.path)
        self._database, self._require_right = database, require_right

    def rows(self, sql: str, values: Sequence[Any] = ()) -> list[Any]:
        return self._database.rows(sql, values)

    def reading(self) -> AbstractContextManager[DuckDBPyConnection]:  # type: ignore[override]
        return self._database.reading()

    def renewing(self) -> AbstractContextManager[DuckDBPyConnection]:  # type: ignore[override]
        return self._database.renewing()

    def writing(self) -> AbstractContextManager[DuckDBPyConnection]:  # type: ignore[override]
        self._require_right()
        return self._database.writing()
