"""The database file: opening it for one operation at a time, and refusing it when it is not fit to use.

DuckDB locks its file against other processes, and a connection is not safe between threads. So every operation takes
this process's lock, opens the file (waiting while another process has it), and closes it again.
"""

import os
import secrets
import shutil
import stat
import tempfile
import threading
import time
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from lampcore.core.errors import StoreError
from lampcore.store import schema
from lampcore.store.attaching import attached, is_locked, quoted

#: Some file systems date a change only to the nearest two seconds, so a younger file may change unnoticed.
_SETTLED_S = 2.0
_MOST_REMEMBERED = 256
_ONE_AT_A_TIME = threading.RLock()


class Database:
    """One file. It is created, or migrated after a backup, on first use.

    A read-only file is never changed: it is migrated, and its summaries are renewed, in a temporary copy.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._verified = False
        #: The transaction in progress, which only the thread that holds the lock can meet.
        self._unsaved: DuckDBPyConnection | None = None
        self._remembered: tuple[object, dict[object, list[Any]]] = (None, {})
        #: That copy, by the state of the file that it was made from.
        self._copies: dict[object, Path] = {}

    def rows(self, sql: str, values: Sequence[Any] = ()) -> list[Any]:
        """A query's rows, from memory while the file has not changed."""
        key, state = (sql, *values), self._state()
        remembered_state, answers = self._remembered
        if self._unsaved is None and state is not None and state == remembered_state and key in answers:
            return answers[key]
        with self.reading() as connection:
            rows = connection.execute(sql, values).fetchall()
            state = self._state()
            if state != self._remembered[0] or len(self._remembered[1]) >= _MOST_REMEMBERED:
                self._remembered = (state, {})
            if self._unsaved is None and len(rows) <= 1000:
                self._remembered[1][key] = rows
        return rows

    @contextmanager
    def reading(self) -> Iterator[DuckDBPyConnection]:
        """A connection that cannot change the file; within a transaction, that transaction's."""
        with _ONE_AT_A_TIME, self._explained():
            if self._unsaved is not None:
                yield self._unsaved
                return
            if not self.path.exists():
                self._create()
            with attached(self._file(), read_only=True) as connection:
                version = self._version(connection)
                if version == schema.current_version():
                    yield connection
                    return
            if version and self._writable():
                self.copy_to(self.path.with_name(f"{self.path.stem}-v{version}-{datetime.now():%Y%m%d-%H%M%S}.duckdb"))
            with self._transaction(self._changeable_file()) as connection:
                schema.migrate(connection)
            with attached(self._file(), read_only=True) as connection:
                yield connection

    @contextmanager
    def writing(self) -> Iterator[DuckDBPyConnection]:
        """A transaction: all of it is on disk when the block ends, or none of it. One inside another joins it."""
        with _ONE_AT_A_TIME, self._explained():
            if self._unsaved is not None:
                yield self._unsaved
                return
            # Opening a file for writing can change it, so it is judged through a read-only connection first.
            with self.reading() as connection:
                if not self._verified:
                    for table in schema.table_names(connection):
                        connection.execute(f"SELECT max(hash(t)) FROM {quoted(table, chr(34))} t").fetchall()
                    self._verified = True
            if not self._writable():
                raise StoreError(
                    f"The database {self.path} is read-only, so nothing was saved. Allow writing to it and its folder."
                )
            with self._transaction(self.path) as self._unsaved:
                try:
                    yield self._unsaved
                finally:
                    self._unsaved = None

    @contextmanager
    def renewing(self) -> Iterator[DuckDBPyConnection]:
        """As `writing`, for what is only derived from the records and so may be kept in the temporary copy."""
        with _ONE_AT_A_TIME, self._explained():
            transaction = self.writing() if self._writable() else self._transaction(self._changeable_file())
            with transaction as connection:
                yield connection
            self._remembered = (None, {})

    def copy_to(self, target: Path) -> None:
        """Write a consistent copy, which appears under its name only when it is whole."""
        with _ONE_AT_A_TIME, self._explained(), _scratch_beside(target) as scratch:
            with attached(self.path, read_only=True), attached(scratch, read_only=False, name="backup") as connection:
                connection.execute("COPY FROM DATABASE lab TO backup")
            scratch.replace(target)

    @contextmanager
    def _transaction(self, file: Path) -> Iterator[DuckDBPyConnection]:
        with attached(file, read_only=False) as connection:
            self._version(connection)
            connection.begin()
            yield connection
            connection.commit()

    def _writable(self) -> bool:
        places = (self.path, self.path.parent)
        return bool(self.path.stat().st_mode & 0o222) and all(os.access(place, os.W_OK) for place in places)

    def _file(self) -> Path:
        """The file to read: the temporary copy, while it stands for a read-only database."""
        if not self._copies or self._writable():
            return self.path
        return self._copies.get(_stamp(self.path.stat()), self.path)

    def _changeable_file(self) -> Path:
        if self._file() == self.path and not self._writable():
            for outdated in self._copies.values():
                outdated.unlink(missing_ok=True)
            folder = tempfile.mkdtemp(prefix="lampcore-")
            weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
            stamp, copy = _stamp(self.path.stat()), Path(folder, "copy.duckdb")
            self._copies = {}
            self.copy_to(copy)
            self._copies = {stamp: copy}
            return copy
        return self._file()

    def _create(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _scratch_beside(self.path) as scratch:
            with attached(scratch, read_only=False) as connection:
                schema.migrate(connection)
            try:
                # Unlike a rename, a link never replaces a database that another process has just made.
                self.path.hardlink_to(scratch)
            except OSError:
                if not self.path.exists():
                    scratch.rename(self.path)

    def _version(self, connection: DuckDBPyConnection) -> int:
        version = schema.stored_version(connection)
        if version is None:
            raise StoreError(f"{self.path} is not a lampcore database, and was left untouched. Name another with --db.")
        if version > schema.current_version():
            raise self._too_new()
        return version

    def _too_new(self) -> StoreError:
        return StoreError(
            f"The database {self.path} was written by a newer release of lampcore, and was left untouched. "
            "Upgrade lampcore to open it."
        )

    def _state(self) -> tuple[int, ...] | None:
        """What changes whenever the content does; None where that cannot be relied on."""
        try:
            found = self.path.stat()
        except OSError:
            return None
        if time.time() - found.st_mtime < _SETTLED_S or _log_of(self.path).exists() or not stat.S_ISREG(found.st_mode):
            return None
        return _stamp(found)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise StoreError(f"{error.filename or self.path} cannot be used: {error.strerror or error}.") from error
        except (duckdb.Error, UnicodeDecodeError) as error:
            detail = str(error).splitlines()[0][:300]
            if "newer version" in str(error):
                raise self._too_new() from error
            if is_locked(error):
                message = "is in use by another program. Close that program, or try again in a moment."
            elif any(cause in detail.lower() for cause in ("permission denied", "no space", "out of memory")):
                message = f"cannot be used, and nothing was changed ({detail})."
            else:
                message = f"is damaged or is not a database, and was left untouched. Restore a backup. ({detail})"
            raise StoreError(f"The database {self.path} {message}") from error


def _stamp(found: os.stat_result) -> tuple[int, ...]:
    return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns


def _log_of(path: Path) -> Path:
    return path.with_name(path.name + ".wal")


@contextmanager
def _scratch_beside(path: Path) -> Iterator[Path]:
    scratch = path.with_name(f"unfinished-{secrets.token_hex(4)}.duckdb")
    try:
        yield scratch
    finally:
        scratch.unlink(missing_ok=True)
        _log_of(scratch).unlink(missing_ok=True)
