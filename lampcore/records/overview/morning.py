"""What needs doing in the lab today, and which tests are running."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from lampcore.core import formatting
from lampcore.core.checks import verdict_label
from lampcore.records.edits.editing import Edit, restated, save_edits
from lampcore.store import Entry, Query, Record, Revision, Store
from lampcore.store.agenda import first_of_each

_MOST_OF_A_TASK = 3
_MOST_RUNNING = 12


@dataclass(frozen=True)
class Task:
    """A kind of thing to do. `forms` follow its number in a sentence, and `words` say it of one record."""

    title: str
    forms: tuple[str, str]
    words: Callable[[Entry], str]


@dataclass(frozen=True)
class Morning:
    """`counts` and `first` go by status: how many records have it, and the most pressing of them."""

    counts: dict[str, int]
    first: dict[str, list[Entry]]

    @property
    def tasks(self) -> list[str]:
        """The keys of TASKS of which there is something to do."""
        return [status for status in TASKS if self.counts[status]]

    @property
    def sentence(self) -> str:
        """Such as "2 readings are due and 1 test can stop."."""
        found = [formatting.count(self.counts[status], *TASKS[status].forms) for status in self.tasks]
        return f"{formatting.listing(found)}." if found else "Nothing needs doing today."


def morning_of(store: Store, query: Query, counts: dict[str, int]) -> Morning:
    """Of the records that a query asks for, whose `counts` are at hand."""
    most = dict.fromkeys(TASKS, _MOST_OF_A_TASK) | {"running": _MOST_RUNNING}
    return Morning(counts, first_of_each(store, query, {status: most[status] for status in most if counts[status]}))


def when_due(due_on: date) -> str:
    """Such as "3 days overdue", "due today" or "in 12 days"."""
    days = (due_on - date.today()).days
    if days < 0:
        return f"{formatting.count(-days, 'day')} overdue"
    return {0: "due today", 1: "tomorrow"}.get(days, f"in {days:,} days")


def reading_name(entry: Entry) -> str:
    """Such as "5,000 h reading"."""
    next_h = entry.summary.glance.next_h
    return "Reading" if next_h is None else f"{formatting.hours(next_h)} reading"


def file_words(entry: Entry) -> str:
    """That the verdict shown may be unearned; empty if the batch's file gives no reason to think so."""
    if not entry.file_says:
        return ""
    return f"Its file says more than was stored. Reading it again would change {entry.file_says}."


def change_words(entry: Entry) -> str:
    """The latest change of its verdicts. Of several, a fail is named first, and then a pass that was lost."""
    if entry.file_says or not entry.moves or entry.moved_on is None:
        return file_words(entry)
    move = min(entry.moves, key=lambda move: (move.now != "fail", move.was != "pass"))
    more = f", and {len(entry.moves) - 1} more" if len(entry.moves) > 1 else ""
    days = (date.today() - entry.moved_on).days
    when = {0: "today", 1: "yesterday"}.get(days, f"{days:,} days ago")
    cause = ", as the rules changed" if move.by_rules else ""
    return f"{move.title}: {verdict_label(move.was)} → {verdict_label(move.now)}{more} ({when}{cause})."


def finish(store: Store, revisions: Sequence[Revision], author: str) -> list[Revision]:
    """Mark tests as finished, all or none. A test to failure has no such mark, and ends today."""
    edits: list[tuple[Record, Edit]] = []
    for revision, content in zip(revisions, store.contents_of(revisions), strict=True):
        stated = {"finished": True} if revision.kind == "decay" else {"ended_on": date.today().isoformat()}
        edits.append((Record(revision, content, revision), restated(content, None, stated)))
    return save_edits(store, edits, author)


def _due_words(entry: Entry) -> str:
    due_on = entry.summary.due_on
    assert due_on
    return f"{reading_name(entry)}, {when_due(due_on)}."


def _advice(entry: Entry) -> str:
    return entry.summary.glance.advice


def _report_words(entry: Entry) -> str:
    return f"Finished, and no report has been issued for {entry.customer}."


#: By the status that lists them, in the order of the page.
TASKS = {
    "due": Task("Readings due", ("reading is due", "readings are due"), _due_words),
    "can-stop": Task("Tests that can stop", ("test can stop", "tests can stop"), _advice),
    "stalled": Task("Tests that need a decision", ("test needs a decision", "tests need a decision"), _advice),
    "changed": Task("Verdicts that changed", ("verdict has changed", "verdicts have changed"), change_words),
    "to-issue": Task("Reports to issue", ("report is waiting", "reports are waiting"), _report_words),
}
