"""The records that a link to the Overview lists, and that list as a spreadsheet."""

from collections.abc import Sequence

from lampcore.core.settings import Settings
from lampcore.core.table import Column, Table
from lampcore.records.current_links import current_link
from lampcore.records.examples import examples_shown
from lampcore.records.kinds import LISTED
from lampcore.records.overview import settings as link
from lampcore.store import Entry, Query, Store


def is_new_lab(store: Store) -> bool:
    """Whether it has no records of its own yet."""
    return not store.counts(Query(LISTED, archived=None, examples=False))["all"]


def listed_query(store: Store, settings: Settings) -> Query:
    """Once the lab has records of its own the examples are left out, since those that fail would be false alarms."""
    search, type_, status = settings.get(link.SEARCH), settings.get(link.TYPE), settings.get(link.STATUS)
    sort = settings.get(link.SORT)
    return Query(
        LISTED,
        search,
        type=type_,
        status=None if status == "all" else status,
        archived=settings.get(link.ARCHIVED),
        examples=examples_shown(store) and settings.get(link.EXAMPLES, is_new_lab(store)),
        sort=sort,
        by_family=sort in link.KEEPING_PRODUCTS_TOGETHER,
    )


def listed_entries(store: Store, settings: Settings) -> list[Entry]:
    """Every page of the list, as the link filters and sorts it."""
    return store.entries(listed_query(store, settings))


def entries_table(store: Store, entries: Sequence[Entry]) -> Table:
    """The Overview as a spreadsheet, with a column for each rule."""
    rules = list(dict.fromkeys(badge.title for entry in entries for badge in entry.summary.badges))
    headings = (
        *("Id", "Name", "Type", "Result", "Calculated life (h)", *rules, "Next reading"),
        *("Revision", "Saved (UTC)", "By", "Example", "Link"),
        *("Verdict", "Claim", "Progress", "Expected end", "Customer", "Rack"),
    )
    rows = []
    for entry in entries:
        revision, summary, glance = entry.revision, entry.summary, entry.summary.glance
        verdicts = {badge.title: badge.label for badge in summary.badges}
        about = (revision.id, revision.name, summary.type, summary.result, summary.life_h, *map(verdicts.get, rules))
        saved = (revision.number, f"{revision.saved_at:%Y-%m-%d %H:%M}", revision.author, revision.example)
        verdict = summary.deciding.label if summary.deciding else None
        if entry.file_says:
            verdict = f"In doubt (stored as: {verdict})"
        job = (verdict, glance.claim, glance.progress, entry.expected_end, entry.customer, entry.rack)
        rows.append((*about, summary.due_on, *saved, current_link(store, revision, entry.params), *job))
    return Table("Overview", [Column(h, ",.0f" if h.endswith("(h)") else None) for h in headings], rows)
