"""Open a database file for a moment, waiting while another process has it.

Starting DuckDB takes about 30 ms and attaching a file to it 4 ms. So one engine stays, and files come and go.
"""

import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

LOCK_WAIT_S = 60.0
_CONFIG: dict = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": "v1.2.0",
    # Otherwise a large query would spill into the current folder.
    "temp_directory": "",
}
_LOCKED = ("could not set lock", "conflicting lock", "being used by another process", "already open in")


@contextmanager
def attached(path: Path, read_only: bool, name: str = "lab") -> Iterator[DuckDBPyConnection]:
    """A connection whose tables are the file's. A transaction that it leaves open is rolled back."""
    engine = _engine()
    options = "TYPE DUCKDB, READ_ONLY" if read_only else "TYPE DUCKDB"
    try:
        _attach(engine, f"{quoted(str(path))} AS {name} ({options})")
        try:
            with engine.cursor() as connection:
                yield connection.execute(f"USE {name}")
        finally:
            engine.execute(f"DETACH {name}")
    except duckdb.Error:
        # A damaged file can leave the engine unusable.
        _engine.cache_clear()
        raise


def is_locked(error: Exception) -> bool:
    """Whether another process holds the file."""
    return any(sign in str(error).lower() for sign in _LOCKED)


def quoted(text: str, mark: str = "'") -> str:
    """Text as an SQL string, or with a double quote as a name."""
    return mark + text.replace(mark, mark * 2) + mark


@cache
def _engine() -> DuckDBPyConnection:
    return duckdb.connect(config=_CONFIG)


def _attach(engine: DuckDBPyConnection, target: str) -> None:
    deadline = time.monotonic() + LOCK_WAIT_S
    while True:
        try:
            engine.execute(f"ATTACH {target}")
            return
        except duckdb.IOException as error:
            if not is_locked(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.005 + secrets.randbelow(20) / 1000)
