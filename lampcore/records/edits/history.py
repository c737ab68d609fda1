"""A record's revisions, its reading notes and a merge's differences, as tables."""

from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.core.batches import ReadingNote
from lampcore.core.table import Column, Table
from lampcore.records.details import Batch
from lampcore.records.incoming.merging import MOST_LISTED, Merge
from lampcore.records.kinds import link_to
from lampcore.store import Revision, SavedSettings, Store

_NOTE_KINDS = {"warning": "Warning", "assumed": "Assumed", "skipped": "Not read"}


def saved_params(store: Store, revisions: Sequence[Revision]) -> list[dict[str, str] | None]:
    """What `link_to` needs besides each of one record's revisions."""
    if revisions[0].kind in ("decay", "switching"):
        return [None] * len(revisions)
    return [c.params if isinstance(c, SavedSettings) else None for c in store.contents_of(revisions)]


def history_table(store: Store, record_id: str) -> Table:
    """Every revision, oldest first."""
    revisions = store.history(record_id)
    headings = ("Revision", "Name", "Saved (UTC)", "By", "Why", "Archived", "Source file", "SHA-256", "Link")
    rows = [
        (
            r.number,
            r.name,
            f"{r.saved_at:%Y-%m-%d %H:%M:%S}",
            r.author,
            r.reason,
            r.archived,
            r.source_name,
            r.source_sha256,
            link_to(r, params),
        )
        for r, params in zip(revisions, saved_params(store, revisions), strict=True)
    ]
    return Table("History", [Column(heading) for heading in headings], rows)


def reading_notes_table(batches: Sequence[Batch]) -> Table:
    """What the reader warned of, assumed and skipped. Among several batches, a note names those that it is about."""
    whose: dict[ReadingNote, list[str]] = {}
    for batch in batches:
        for note in batch.reading_notes:
            whose.setdefault(note, []).append(batch.name)
    rows = []
    for note, names in whose.items():
        is_plain = len(names) == len(batches) or note.text.startswith(f"{names[0]} is from page")
        about = "" if is_plain else f"{formatting.listing(names)}: "
        rows.append((_NOTE_KINDS[note.kind], about + note.text))
    return Table("Reading notes", (Column("Kind"), Column("Note")), rows)


def differences_table(merge: Merge) -> Table:
    """The changed values, then the new ones."""
    columns = (Column("Lamp"), Column("Hours (h)", ",.10g"), Column("Stored"), Column("Now given"))
    used = [at for at in range(len(columns)) if any(row[at] not in (None, "") for row in merge.differences)]
    cut = ""
    if max(merge.new, merge.changed) > MOST_LISTED:
        cut = f"The first {MOST_LISTED} changed and new values are listed."
    rows = [[row[at] for at in used] for row in merge.differences]
    return Table("New and changed values", [columns[at] for at in used], rows, cut)
