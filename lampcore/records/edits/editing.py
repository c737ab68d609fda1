"""A change to a stored record: what it does to the result, and saving it as the next revision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.curve import mean_curve
from lampcore.features.switching.analyse import analyse
from lampcore.features.switching.refusals import NotStartedError
from lampcore.records.details import Batch, detail_changes, with_details
from lampcore.records.kinds import KINDS, draft
from lampcore.store import Content, Query, Record, Revision, SavedSettings, Source, Store, Summary


class Findings(NamedTuple):
    """`problem` says why nothing can be computed from a batch, and is empty if something can."""

    problem: str
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Edit:
    """A record's next content. `done` names each change, if there is any; `why` is the user's own reason."""

    content: Content
    done: tuple[str, ...]
    why: str = ""
    source: Source | None = None
    origin: str | None = None
    archived: bool | None = None
    #: Whether `findings` has found no problem in `content` already.
    sound: bool = False

    @property
    def reason(self) -> str:
        """As the history shows it."""
        return "; ".join(self.done) + (f" ({self.why.strip()})" if self.why.strip() else "")


def restated(content: Content, name: str | None, stated: Mapping[str, Any]) -> Edit:
    """The content under another name, unless that is None, and with other details."""
    done = []
    name = content.name if name is None else " ".join(name.split())
    if name != content.name:
        if not name:
            raise InputError("A name is needed before saving.")
        done.append(f"Renamed from “{content.name}” to “{name}”")
        content = replace(content, name=name)
    if isinstance(content, SavedSettings):
        return Edit(content, tuple(done))
    changed = with_details(content, stated)
    return Edit(changed, (*done, *detail_changes(content, changed)))


def shelved(record: Record, archived: bool) -> Edit:
    """Archive a record, or restore it."""
    done = () if record.revision.archived == archived else ("Archived" if archived else "Restored",)
    return Edit(record.content, done, archived=archived)


def findings(batch: Batch) -> Findings:
    """What is wrong or doubtful in a batch's measurements. Being too young for a forecast is neither."""
    try:
        if isinstance(batch, DecayBatch):
            return Findings("", mean_curve(batch).warnings)
        return Findings("", analyse(batch, Settings({})).lamp_warnings)
    except NotStartedError:
        return Findings("", ())
    except InputError as refusal:
        return Findings(str(refusal), ())


def save_edits(store: Store, edits: Sequence[tuple[Record, Edit]], author: str) -> list[Revision]:
    """Save each edit after its record, all or none. One that changes nothing leaves its record as it is."""
    changes = [(base, edit) for base, edit in edits if edit.done]
    for base, edit in changes:
        _check(store, base, edit)
    drafts = [(base, draft(store, e.content, e.source, e.origin), e.reason, e.archived) for base, e in changes]
    saved = iter(store.revise_all(drafts, author))
    return [next(saved) if edit.done else base.revision for base, edit in edits]


def movement(store: Store, before: Content, after: Content) -> Table:
    """What an edit does to the result and the badges, by the record's own method and claim."""
    old, new = (_summary_words(draft(store, content).summary) for content in (before, after))
    rows = [(item, old.get(item, "–"), new.get(item, "–")) for item in new | old]
    moved = [row for row in rows if row[1] != row[2]]
    still = ", ".join(item for item, now, later in rows if now == later)
    columns = (Column("What moves"), Column("Now"), Column("After saving"))
    return Table("How the result moves", columns, moved, f"No change: {still}." if still else "")


def _summary_words(summary: Summary) -> dict[str, str]:
    life = {} if summary.life_h is None else {"Calculated life": formatting.hours(summary.life_h)}
    badges = {badge.title: badge.marked for badge in summary.badges}
    return {"Result": summary.result} | life | badges


def _check(store: Store, base: Record, edit: Edit) -> None:
    content = edit.content
    if isinstance(content, SavedSettings):
        named = store.entries(Query((content.kind,), content.name)) if not edit.archived else []
        if any(e.revision.name == content.name and e.revision.id != base.revision.id for e in named):
            what = KINDS[content.kind].title.lower()
            raise InputError(f"Another {what} is called “{content.name}”. Give one of them a different name.")
        return
    problem = "" if edit.sound else findings(content).problem
    if problem and isinstance(base.content, Batch) and not findings(base.content).problem:
        raise InputError(f"After this change nothing could be computed, so it was not saved. {problem}")
