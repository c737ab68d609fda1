"""The lab's records at a glance."""

from collections.abc import Sequence
from datetime import date

from lampcore.core import formatting
from lampcore.core.checks import verdict_label
from lampcore.core.table import Column, Table
from lampcore.records.kinds import link_to
from lampcore.store import Entry


def morning_sentence(counts: dict[str, int]) -> str:
    """What needs attention, such as "Of 12 records, 2 fail and 1 is due a reading."."""
    words = {
        "fail": ("fails", "fail"),
        "marginal": ("is marginal", "are marginal"),
        "due": ("is due a reading", "are due a reading"),
    }
    found = [formatting.count(counts[status], *forms) for status, forms in words.items() if counts[status]]
    records = formatting.count(counts["all"], "record")
    return f"Of {records}, {formatting.listing(found)}." if found else f"{records}; nothing fails or is due a reading."


def due_words(due_on: date | None) -> str:
    """When the next reading is due; empty if none is."""
    if due_on is None:
        return ""
    return f"Reading due since {due_on}" if due_on <= date.today() else f"Next reading {due_on}"


def entries_table(entries: Sequence[Entry]) -> Table:
    """The Overview as a spreadsheet, with a column for each rule."""
    rules = list(dict.fromkeys(badge.title for entry in entries for badge in entry.summary.badges))
    headings = (
        "Id",
        "Name",
        "Type",
        "Result",
        "Calculated life (h)",
        *rules,
        "Next reading",
        "Revision",
        "Saved (UTC)",
        "By",
        "Example",
        "Link",
    )
    rows = []
    for entry in entries:
        revision, summary = entry.revision, entry.summary
        verdicts = {badge.title: verdict_label(badge.verdict, badge.marginal) for badge in summary.badges}
        about = (revision.id, revision.name, summary.type, summary.result, summary.life_h, *map(verdicts.get, rules))
        saved = (revision.number, f"{revision.saved_at:%Y-%m-%d %H:%M}", revision.author, revision.example)
        rows.append((*about, summary.due_on, *saved, link_to(revision, entry.params)))
    return Table("Overview", [Column(h, ",.0f" if h.endswith("(h)") else None) for h in headings], rows)
