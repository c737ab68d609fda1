"""The database file: opening it for one operation at a time, and refusing it when it is not fit to use.

DuckDB locks its file against other processes, and a connection is not safe between threads. So every operation takes
this process's lock, opens the file (waiting while another process has it), and closes it again.
"""

import logging
import os
import shutil
import stat
import tempfile
import threading
import time
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from lampcore.core.errors import StoreError
from lampcore.core.files import require_replaceable, scratch_beside
from lampcore.store import schema
from lampcore.store.attaching import LeftInLogError, attached, can_have_log, log_of, quoted, require_usable_name
from lampcore.store.faults import DATABASE_ERRORS, TOO_NEW, UnfitError, cause, explained, is_rolled_back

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
        with _ONE_AT_A_TIME:
            if self._unsaved is not None:
                yield self._unsaved
                return
            with explained(f"The database {self.path} cannot be opened.", self.path), self._current() as connection:
                yield connection

    @contextmanager
    def writing(self) -> Iterator[DuckDBPyConnection]:
        """A transaction: all of it is on disk when the block ends, or none of it. One inside another joins it."""
        with _ONE_AT_A_TIME:
            if self._unsaved is not None:
                yield self._unsaved
                return
            with explained(f"Nothing was saved in {self.path}.", self.path), self._changing() as connection:
                yield connection

    @contextmanager
    def renewing(self) -> Iterator[DuckDBPyConnection]:
        """As `writing`, for what is only derived from the records and so may be kept in the temporary copy."""
        with _ONE_AT_A_TIME:
            if self._unsaved is not None:
                yield self._unsaved
                return
            outcome = f"The results listed in {self.path} cannot be brought up to date. Its records are unchanged."
            with explained(outcome, self.path):
                transaction = self._changing() if self._writable() else self._transaction(self._changeable_file())
                with transaction as connection:
                    yield connection
            self._remembered = (None, {})

    def copy_to(self, target: Path) -> None:
        """Write a consistent copy, which appears under its name only when it is whole."""
        with _ONE_AT_A_TIME, explained(f"No backup of {self.path} was written to {target}.", target):
            if not self.path.exists():
                raise StoreError(f"There is no database at {self.path}, so there is nothing to back up.")
            if target == log_of(self.path) or (target.exists() and target.samefile(self.path)):
                raise UnfitError("The backup cannot be the database itself. Name another file.")
            with attached(self.path, read_only=True):
                _copy_attached(target)

    @contextmanager
    def _current(self) -> Iterator[DuckDBPyConnection]:
        """A read-only connection to the file in the current format."""
        if not self.path.exists():
            self._create()
        if self.path.is_dir():
            raise UnfitError("It is a folder. Name a file with --db.")
        with attached(self._file(), read_only=True) as connection:
            if _version(connection) == schema.current_version():
                yield connection
                return
            self._verify(connection)
        self._migrate()
        with attached(self._file(), read_only=True) as connection:
            yield connection

    @contextmanager
    def _changing(self) -> Iterator[DuckDBPyConnection]:
        with self._current() as connection:
            self._verify(connection)
        require_usable_name(self.path, read_only=False)
        if not self._writable():
            raise UnfitError("The database is read-only. Allow writing to it and its folder.")
        with self._transaction(self.path) as self._unsaved:
            try:
                yield self._unsaved
            finally:
                self._unsaved = None

    def _verify(self, connection: DuckDBPyConnection) -> None:
        """Opening a file for writing can change it, so every block is first read through a read-only connection."""
        if not self._verified:
            for table in schema.table_names(connection):
                connection.execute(f"SELECT max(hash(t)) FROM {quoted(table, chr(34))} t").fetchall()
            self._verified = True

    def _migrate(self) -> None:
        """The backup is made under the writer's lock, so that no other process can migrate the file in between."""
        backup = None
        try:
            file = self._changeable_file()
            with self._transaction(file) as connection:
                version = _version(connection)
                if file == self.path and 0 < version < schema.current_version():
                    target = file.with_name(f"{file.stem}-v{version}-{datetime.now():%Y%m%d-%H%M%S}.duckdb")
                    _copy_attached(target)
                    backup = target
                schema.migrate(connection)
        except (UnfitError, *DATABASE_ERRORS) as error:
            # The file is as it was, and a copy for each attempt would take what space is left.
            if backup:
                backup.unlink()
            why = error if isinstance(error, UnfitError) else cause(error)
            raise UnfitError(
                f"It must be upgraded for this release, which failed and changed nothing. {why}"
            ) from error

    @contextmanager
    def _transaction(self, file: Path) -> Iterator[DuckDBPyConnection]:
        try:
            with attached(file, read_only=False) as connection:
                _version(connection)
                connection.begin()
                yield connection
                self._commit(connection)
        except LeftInLogError:
            logging.getLogger(__name__).warning(
                "Warning: the disk may be nearly full. All that was saved is safe, but some of it is only in %s. "
                "Leave that file beside the database, and free some space.",
                log_of(file),
            )

    def _commit(self, connection: DuckDBPyConnection) -> None:
        """DuckDB rolls back a commit that it cannot write, and says so. Any other failure leaves the outcome open."""
        try:
            connection.commit()
        except DATABASE_ERRORS as error:
            if is_rolled_back(error):
                raise
            raise StoreError(
                f"Saving in {self.path} broke off, so the change is either saved whole or not at all. "
                f"Look for it before you repeat it. {cause(error)}"
            ) from error

    def _writable(self) -> bool:
        allowed = all(os.access(place, os.W_OK) for place in (self.path, self.path.parent))
        return bool(self.path.stat().st_mode & 0o222) and allowed and can_have_log(self.path)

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
            with attached(self.path, read_only=True):
                _copy_attached(copy)
            self._copies = {stamp: copy}
            return copy
        return self._file()

    def _create(self) -> None:
        require_usable_name(self.path, read_only=False)
        if log_of(self.path).exists() and not self.path.exists():
            raise UnfitError(
                f"It is missing, but {log_of(self.path).name} is there and holds changes to it. "
                "Put the database back, or move that file to where the database is."
            )
        with _scratch_database(self.path) as scratch:
            with attached(scratch, read_only=False) as connection:
                schema.migrate(connection)
            try:
                # Unlike a rename, a link never replaces a database that another process has just made.
                self.path.hardlink_to(scratch)
            except OSError:
                if not self.path.exists():
                    scratch.rename(self.path)

    def _state(self) -> tuple[int, ...] | None:
        """What changes whenever the content does; None where that cannot be relied on."""
        try:
            found = self.path.stat()
        except OSError:
            return None
        if time.time() - found.st_mtime < _SETTLED_S or log_of(self.path).exists() or not stat.S_ISREG(found.st_mode):
            return None
        return _stamp(found)


def _version(connection: DuckDBPyConnection) -> int:
    version = schema.stored_version(connection)
    if version is None:
        raise UnfitError("It is not a lampcore database, and was left untouched. Name another with --db.")
    if version > schema.current_version():
        raise UnfitError(TOO_NEW)
    return version


def _stamp(found: os.stat_result) -> tuple[int, ...]:
    return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns


def _copy_attached(target: Path) -> None:
    """Copy the database that is attached. The log of a file that the copy replaces would be read into the copy."""
    require_replaceable(target)
    require_usable_name(target.parent / "scratch", read_only=False)
    with _scratch_database(target) as scratch:
        with attached(scratch, read_only=False, name="backup") as connection:
            connection.execute("COPY FROM DATABASE lab TO backup")
        scratch.replace(target)
        with suppress(OSError):
            log_of(target).unlink()


@contextmanager
def _scratch_database(beside: Path) -> Iterator[Path]:
    """Its log is not kept, so a file that did not take in all of its log is no success."""
    with scratch_beside(beside) as scratch:
        try:
            yield scratch
        except LeftInLogError as why:
            raise UnfitError(str(why)) from why
        finally:
            with suppress(OSError):
                log_of(scratch).unlink()
