"""Open a database file for a moment, waiting while another process has it.

Starting DuckDB takes about 30 ms and attaching a file to it 4 ms. So one engine stays, and files come and go.
"""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from lampcore.store.faults import DATABASE_ERRORS, UnfitError, cause, may_be_held

LOCK_WAIT_S = 60.0
_CONFIG: dict = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "storage_compatibility_version": "v1.2.0",
    # Otherwise a large query would spill into the current folder.
    "temp_directory": "",
    # A commit that also rewrote the file could fail after it had saved. So it writes the log, and DETACH the file.
    "checkpoint_threshold": "1TB",
}


class LeftInLogError(UnfitError):
    """What was committed is safe in the file's log, but could not be moved from there into the file."""


@contextmanager
def attached(path: Path, read_only: bool, name: str = "lab") -> Iterator[DuckDBPyConnection]:
    """A connection whose tables are the file's. A transaction that it leaves open is rolled back."""
    require_usable_name(path, read_only)
    engine = _engine()
    try:
        _attach(engine, path, read_only, name)
        with engine.cursor() as connection:
            yield connection.execute(f"USE {name}")
    except DATABASE_ERRORS:
        # A damaged file can leave the engine unusable.
        _discard(engine)
        raise
    except BaseException:
        with suppress(LeftInLogError):
            _detach(engine, name)
        raise
    _detach(engine, name)


def log_of(path: Path) -> Path:
    """DuckDB's write-ahead log. It takes a question mark for the start of a web address's query."""
    before, mark, after = path.name.partition("?")
    return path.with_name(f"{before}.wal{mark}{after}")


def can_have_log(path: Path) -> bool:
    """Whether DuckDB would put the log beside the file. Windows starts a long path with a question mark of its own."""
    return "?" not in str(path.parent).removeprefix(path.anchor)


def require_usable_name(path: Path, read_only: bool) -> None:
    """Refuse a path at which DuckDB would not find the file, or its log."""
    if os.fsencode(path).decode("utf-8", "replace") != str(path):
        raise UnfitError("A database cannot be kept under a name that is not UTF-8. Rename the file or its folder.")
    if not can_have_log(path) and (not read_only or log_of(path).exists()):
        raise UnfitError("A database cannot be written in a folder with “?” in its name. Rename the folder.")


def quoted(text: str, mark: str = "'") -> str:
    """Text as an SQL string, or with a double quote as a name."""
    return mark + text.replace(mark, mark * 2) + mark


@cache
def _engine() -> DuckDBPyConnection:
    return duckdb.connect(config=_CONFIG)


def _discard(engine: DuckDBPyConnection) -> None:
    """Closing lets go of every file at once, even while a traceback keeps the engine alive."""
    _engine.cache_clear()
    with suppress(*DATABASE_ERRORS):
        engine.close()


def _attach(engine: DuckDBPyConnection, path: Path, read_only: bool, name: str) -> None:
    options = "TYPE DUCKDB, READ_ONLY" if read_only else "TYPE DUCKDB"
    deadline = time.monotonic() + LOCK_WAIT_S
    while True:
        try:
            engine.execute(f"ATTACH {quoted(str(path))} AS {name} ({options})")
            return
        except DATABASE_ERRORS as error:
            if not may_be_held(error, path, read_only) or time.monotonic() > deadline:
                raise
            time.sleep(0.005 + secrets.randbelow(20) / 1000)


def _detach(engine: DuckDBPyConnection, name: str) -> None:
    try:
        engine.execute(f"DETACH {name}")
    except DATABASE_ERRORS as error:
        _discard(engine)
        raise LeftInLogError(cause(error)) from error
