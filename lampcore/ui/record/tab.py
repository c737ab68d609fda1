"""The Record tab."""

from lampcore.store import Record
from lampcore.tables.table import Column, Table
from lampcore.ui import show
from lampcore.ui.view import View


def record_tab(view: View, record: Record) -> None:
    """The history of a record of any kind."""
    rows = [
        (r.number, f"{r.saved_at:%Y-%m-%d %H:%M}", r.author, r.reason) for r in view.store.history(record.revision.id)
    ]
    show.table(Table("History", [Column(name) for name in ("Revision", "Saved (UTC)", "By", "Why")], rows))
