"""What heads and numbers the lab's reports."""

from datetime import UTC, datetime
from functools import lru_cache

from lampcore.core.errors import InputError
from lampcore.records.reporting.numbering import DEFAULT_PATTERN, checked_pattern, next_number
from lampcore.reports.letterhead import Lab, checked_logo
from lampcore.store import Source, Store

LONGEST_NAME = 120
LONGEST_ADDRESS = 300
_MOST_ADDRESS_LINES = 6


def lab_of(store: Store) -> Lab:
    """The lab's settings as they stand."""
    logo_sha256 = store.preference("lab_logo")
    return Lab(
        store.preference("lab_name").strip(),
        store.preference("lab_address"),
        _logo(store, logo_sha256) if logo_sha256 else None,
        store.preference("report_numbering") or DEFAULT_PATTERN,
    )


def change_lab(
    store: Store,
    name: str | None = None,
    address: str | None = None,
    numbering: str | None = None,
    logo: Source | None = None,
    remove_logo: bool = False,
) -> None:
    """Change what is given, all or none. Reports that have been issued stay as they are."""
    changes = {}
    if name is not None:
        changes["lab_name"] = _within(" ".join(name.split()), LONGEST_NAME, "name")
    if address is not None:
        lines = [" ".join(line.split()) for line in address.splitlines() if line.strip()]
        if len(lines) > _MOST_ADDRESS_LINES:
            raise InputError(f"The lab's address may have at most {_MOST_ADDRESS_LINES} lines. Join some of them.")
        changes["lab_address"] = _within("\n".join(lines), LONGEST_ADDRESS, "address")
    if numbering is not None:
        changes["report_numbering"] = checked_pattern(numbering)
    kept = Source(logo.filename, checked_logo(logo.content, logo.filename)) if logo else None
    if kept or remove_logo:
        changes["lab_logo"] = kept.sha256 if kept else ""
    if not changes:
        return
    with store.together():
        if kept:
            store.keep(kept)
        for key, value in changes.items():
            store.set_preference(key, value)


def coming_number(store: Store, at: datetime | None = None) -> str:
    """The number that a report issued at this time, or at once, would get."""
    day = (at or datetime.now(UTC)).astimezone().date()
    return next_number(lab_of(store).numbering, day, store.reports.numbers())


def _within(words: str, longest: int, what: str) -> str:
    if len(words) > longest:
        raise InputError(f"The lab's {what} may have at most {longest} characters, not {len(words):,}. Shorten it.")
    return words


@lru_cache(maxsize=4)
def _logo(store: Store, sha256: str) -> bytes:
    return store.source(sha256)
