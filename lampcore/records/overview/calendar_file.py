"""The next reading of each running test, as an iCalendar file (RFC 5545)."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from lampcore.records.overview.morning import reading_name
from lampcore.store import Entry
from lampcore.version import __version__

_LONGEST_LINE_BYTES = 75


def calendar_bytes(entries: Sequence[Entry]) -> bytes:
    """A whole-day event for each reading. It keeps its UID, so importing the file again makes no second event."""
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", f"PRODID:-//lampcore//lampcore {__version__}//EN"]
    for entry in entries:
        lines += _event(entry)
    return b"".join(map(_folded, [*lines, "END:VCALENDAR"]))


def _event(entry: Entry) -> list[str]:
    revision, due_on, glance = entry.revision, entry.summary.due_on, entry.summary.glance
    if due_on is None:
        return []
    name = f"{revision.name} (example)" if revision.example else revision.name
    which = f"{due_on:%Y%m%d}" if glance.next_h is None else f"{glance.next_h:.0f}h"
    facts = {"Batch": revision.id, "Customer": entry.customer, "Claim": glance.claim, "So far": glance.progress}
    description = "\n".join(f"{label}: {value}" for label, value in facts.items() if value)
    lines = [
        f"UID:lampcore-{revision.id}-{which}",
        f"DTSTAMP:{datetime.now(UTC):%Y%m%dT%H%M%SZ}",
        f"SEQUENCE:{revision.number}",
        f"DTSTART;VALUE=DATE:{due_on:%Y%m%d}",
        f"DTEND;VALUE=DATE:{due_on + timedelta(days=1):%Y%m%d}",
        f"SUMMARY:{_text(f'{reading_name(entry)}: {name}')}",
        f"DESCRIPTION:{_text(description)}",
        "TRANSP:TRANSPARENT",
    ]
    if entry.rack:
        lines.append(f"LOCATION:{_text(entry.rack)}")
    return ["BEGIN:VEVENT", *lines, "END:VEVENT"]


def _text(words: str) -> str:
    """Section 3.3.11. Control characters have no escape, and become spaces."""
    escaped = "\\n".join(re.sub(r"[\\;,]", r"\\\g<0>", words).splitlines())
    return re.sub(r"[\x00-\x1f\x7f]", " ", escaped)


def _folded(line: str) -> bytes:
    """Section 3.1: a long line goes on after a space, and is never cut within a character."""
    parts = [b""]
    for sign in line:
        encoded = sign.encode("utf-8", "replace")
        if len(parts[-1]) + len(encoded) > _LONGEST_LINE_BYTES:
            parts.append(b" ")
        parts[-1] += encoded
    return b"\r\n".join(parts) + b"\r\n"
