"""What has changed for the batches of a page that shows several."""

from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.records.earlier_releases import rule_notices
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.view import View


def moved_notices(view: View, records: Sequence[Record]) -> None:
    """Say which verdicts have moved since they were saved, or would if a file were read again. Each is said once."""
    names: dict[str, list[str]] = {}
    for record in records:
        for notice in rule_notices(view.store, record):
            names.setdefault(notice, []).append(record.revision.name)
    show.warnings([f"{formatting.listing(batches)}: {notice}" for notice, batches in names.items()])
