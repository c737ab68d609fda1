"""What an error of DuckDB's shows about a file. It is called damaged only where DuckDB found wrong bytes in it.

DuckDB's own words are English everywhere. The system's, which it quotes, are in the user's language.
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from lampcore.core.errors import StoreError
from lampcore.core.files import NO_ROOM, NO_ROOM_WORDS, system_cause

#: Where Windows words an error in a code page, Python fails to decode it and raises that failure in its place.
DATABASE_ERRORS = (duckdb.Error, UnicodeDecodeError)
TOO_NEW = "It was written by a newer release of lampcore, and was left untouched. Upgrade lampcore to open it."

_DAMAGED = ("not a valid duckdb database", "corrupt database file", "could not read enough bytes")
_LOCKED = ("could not set lock", "conflicting lock", "being used by another process", "already open in")
_DENIED = ("permission denied", "access is denied")
_NO_ROOM = ("not enough space", *(os.strerror(code).lower() for code in NO_ROOM))


class UnfitError(Exception):
    """Why a file cannot serve, and the remedy. `explained` adds what became of the user's request."""


@contextmanager
def explained(outcome: str, path: Path) -> Iterator[None]:
    """Turn a failure at `path` into a refusal that starts with `outcome`, a sentence, and goes on to the cause."""
    try:
        yield
    except UnfitError as error:
        raise StoreError(f"{outcome} {error}") from error
    except OSError as error:
        raise StoreError(f"{outcome} {system_cause(error, path)}") from error
    except DATABASE_ERRORS as error:
        raise StoreError(f"{outcome} {cause(error)}") from error


def cause(error: Exception) -> str:
    """Why DuckDB failed, and the remedy."""
    detail = " ".join(_text(error).split())[:300]
    if _says(error, "newer version"):
        return TOO_NEW
    if _says(error, *_LOCKED):
        return "The database is in use by another program. Close that program, or try again in a moment."
    if _says(error, *_NO_ROOM):
        return NO_ROOM_WORDS
    if _says(error, *_DAMAGED):
        return f"The file is damaged or is not a database, and was left untouched. Restore a backup. ({detail})"
    if _says(error, "out of memory"):
        return "The computer is out of memory. Close other programs, and try again."
    return f"Check that the disk has room, that you may write there, and that no other program has the file. ({detail})"


def may_be_held(error: Exception, path: Path, read_only: bool) -> bool:
    """Whether another process seems to hold the file: DuckDB says so, or cannot open a file that we may use."""
    if _says(error, *_LOCKED):
        return True
    allowed = path.is_file() and os.access(path, os.R_OK if read_only else os.R_OK | os.W_OK)
    return allowed and _says(error, "cannot open file") and not _says(error, *_DENIED, *_NO_ROOM)


def is_rolled_back(error: Exception) -> bool:
    """Whether a commit's error says that the transaction was undone."""
    return _text(error).startswith("TransactionContext Error: Failed to commit")


def _text(error: Exception) -> str:
    return error.object.decode("utf-8", "replace") if isinstance(error, UnicodeDecodeError) else str(error)


def _says(error: Exception, *signs: str) -> bool:
    """A file's name is quoted, and is no evidence."""
    words = re.sub(r'"[^"]*"', "", _text(error)).lower()
    return any(sign in words for sign in signs)
