"""Refusals. Their text is a sentence for the user that names the cause and the remedy."""

import sys


class LampcoreError(Exception):
    """A refusal that pages show as a message and commands turn into exit status 2."""


class InputError(LampcoreError, ValueError):
    """A file, a setting or a link cannot be used."""


class StoreError(LampcoreError):
    """The database cannot be read or written. The text says what became of a change."""


class ConflictError(StoreError):
    """Somebody saved a newer revision while this one was being edited."""


def require_positive(what: str, value: float | None) -> None:
    """Refuse a value that is given but is not a finite number above zero."""
    if value is not None and not 0 < value <= sys.float_info.max:
        shown = f"{value:g}" if isinstance(value, float) else str(value)[:20]
        raise InputError(f"{what} must be a number above zero, not {shown}.")
