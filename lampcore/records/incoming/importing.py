"""What saving an incoming batch would do, as a new record or on top of a stored one, and doing it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, Literal

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, ReadingNote, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.records.details import Batch, with_details
from lampcore.records.edits.editing import Edit, findings, restated, save_edits
from lampcore.records.edits.fixes import Fix, fixed, place
from lampcore.records.incoming.merging import Merge, OnChange, merge_readings
from lampcore.records.incoming.merging_beside import with_all_beside
from lampcore.records.incoming.merging_details import detail_news
from lampcore.records.incoming.merging_lifetimes import merge_lifetimes
from lampcore.records.incoming.uploads import Incoming
from lampcore.records.kinds import draft
from lampcore.store import Record, Revision, Store
from lampcore.store.contents import same_measurements


@dataclass(frozen=True)
class ImportChoices:
    """What the user says of an incoming batch. None is "as the file, or the stored batch, has it"."""

    name: str | None = None
    details: tuple[tuple[str, Any], ...] = ()
    fixes: tuple[Fix, ...] = ()
    on_change: OnChange | None = None
    convert: bool = False
    #: Take the file's claim and details even where the stored batch has others.
    take_details: bool = False
    #: Make a second record even of a file that is stored already.
    duplicate: bool = False


@dataclass(frozen=True, eq=False)
class Proposal:
    """`batch` as it would be saved: as a new record, or with `merge` as the revision after `base`."""

    incoming: Incoming
    choices: ImportChoices
    batch: Batch
    done: tuple[str, ...]
    #: The part of `done` that the user's fixes make up.
    fixed: tuple[str, ...]
    #: Why nothing could be computed from `batch`; empty if something can.
    problem: str
    warnings: tuple[str, ...]
    base: Record | None = None
    merge: Merge | None = None
    #: Whether the file's claim or details contradict the stored ones.
    details_differ: bool = False

    @property
    def undecided(self) -> bool:
        """Whether the file contradicts stored values, and the user has yet to say which are right."""
        return bool(self.merge and self.merge.changed and self.choices.on_change is None)

    @property
    def edit(self) -> Edit:
        """The proposal as a revision. Adding to an archived batch restores it."""
        origin = None if self.choices.duplicate else self.incoming.origin
        sound = self.merge is not None and not self.problem
        return Edit(self.batch, self.done, "", self.incoming.source, origin, archived=False, sound=sound)

    def require_ready(self) -> None:
        """Refuse a proposal that still needs the user."""
        if self.problem:
            raise InputError(self.problem)
        if self.merge and self.undecided:
            raise InputError(f"{contradiction(self.merge)} Choose whether to keep or to replace what is stored.")


@dataclass(frozen=True)
class Imported:
    """Where a batch went: into a `new` record, into a `revised` one, or nowhere, being stored `unchanged`."""

    revision: Revision
    outcome: Literal["new", "revised", "unchanged"]


def propose(incoming: Incoming, choices: ImportChoices, base: Record | None = None) -> Proposal:
    """Work out the batch, and the words for its history. Nothing is saved."""
    if base is None:
        batch, fixes = _with_fixes(_dated(incoming.batch), choices.fixes)
        batch = with_details(batch, dict(choices.details))
        batch = batch if choices.name is None else replace(batch, name=_name(choices.name))
        return Proposal(incoming, choices, batch, ("Imported", *incoming.notes, *fixes), fixes, *findings(batch))
    given = incoming.batch
    stored = base.decay if isinstance(given, DecayBatch) else base.switching
    merge = merged(stored, given, choices.on_change or "keep", choices.convert)
    batch, fixes = _with_fixes(merge.batch, choices.fixes)
    done = [] if _same_values(stored, batch) else [*_merge_words(merge, choices.on_change), *incoming.notes, *fixes]
    news = detail_news(merge.batch, given, _has_new_round(stored, merge))
    offered = news.offered if choices.take_details else {}
    doubts = () if choices.take_details else news.warnings
    merge = replace(merge, warnings=(*doubts, *merge.warnings, *_misread_before(incoming, base, merge)))
    edit = restated(batch, choices.name, news.taken | offered | dict(choices.details))
    done += edit.done
    if done and base.revision.archived:
        done.append("Restored")
    assert isinstance(edit.content, Batch)
    batch = replace(edit.content, reading_notes=_reading_notes(stored, given, merge, choices.on_change))
    return Proposal(incoming, choices, batch, tuple(done), fixes, *findings(batch), base, merge, bool(news.offered))


def propose_again(incoming: Incoming, choices: ImportChoices, base: Record) -> Proposal:
    """A file that is stored already changes its record only where the user said more, and restores it."""
    edit = restated(base.content, choices.name, dict(choices.details))
    done = (*edit.done, "Restored") if base.revision.archived else edit.done
    assert isinstance(edit.content, Batch)
    known = replace(incoming, source=None)
    return Proposal(known, choices, edit.content, ("Imported again", *done) if done else (), (), "", (), base)


def merged(stored: Batch, given: Batch, on_change: OnChange = "keep", convert: bool = False) -> Merge:
    """Join two batches of one kind, apart from their details."""
    merge = merged_values(stored, given, on_change, convert)
    return with_all_beside(merge, given, on_change) if isinstance(given, DecayBatch) else merge


def merged_values(stored: Batch, given: Batch, on_change: OnChange = "keep", convert: bool = False) -> Merge:
    """Join only their readings, or their lifetimes."""
    if isinstance(stored, DecayBatch) and isinstance(given, DecayBatch):
        return merge_readings(stored, given, on_change, convert)
    if isinstance(stored, SwitchingBatch) and isinstance(given, SwitchingBatch):
        return merge_lifetimes(stored, given, on_change)
    kinds = ["flux readings", "cycles or hours to failure"]
    first, second = kinds if isinstance(stored, DecayBatch) else kinds[::-1]
    raise InputError(f"“{stored.name}” holds {first}, but this file holds {second}. Import it as a new batch.")


def save_proposals(store: Store, proposals: Sequence[Proposal], author: str) -> list[Imported]:
    """Save the additions and the new batches, all or none. A known file is not saved twice."""
    for proposal in proposals:
        proposal.require_ready()
    fresh = [(p, p.edit) for p in proposals if not p.base]
    drafts = [draft(store, edit.content, edit.source, edit.origin) for _, edit in fresh]
    with store.together():
        revised = iter(_revised(store, [(p.base, p.edit) for p in proposals if p.base], author))
        created = store.create(drafts, author, [edit.reason for _, edit in fresh]) if fresh else []
        known = {revision: p for (revision, new), (p, _) in zip(created, fresh, strict=True) if not new}
        again = dict(zip(known, _revised(store, _restated_again(store, known), author), strict=True))
    outcomes = (Imported(revision, "new") if new else again[revision] for revision, new in created)
    return [next(revised if proposal.base else outcomes) for proposal in proposals]


def news_sentence(proposal: Proposal) -> str:
    """What a file brings, such as "10 new readings at 7,000 h, and 1 value that differs from the stored one."."""
    merge = proposal.merge
    assert merge
    parts = [merge.new_words] if merge.new_words else []
    if merge.changed:
        forms = "value that differs from the stored one", "values that differ from the stored"
        parts.append(formatting.count(merge.changed, *forms))
    if parts:
        return f"{formatting.capital(', and '.join(parts))}."
    if proposal.done or proposal.details_differ:
        return "The measurements are stored already, but not these details."
    return "Nothing is new: all of this is stored already."


def contradiction(merge: Merge) -> str:
    """The first stored value that a file contradicts, and how many more."""
    first = merge.differences[0]
    where = f" for {place(first.lamp, first.hours)}" if (first.lamp, first.hours) != (None, None) else ""
    more = ""
    if merge.changed > 1:
        more = f", and {formatting.count(merge.changed - 1, 'more value differs', 'more values differ')}"
    return f"Stored{where}: {first.stored}. Now given: {first.given}{more}."


def _name(typed: str) -> str:
    if not typed.strip():
        raise InputError("A name is needed before saving.")
    return " ".join(typed.split())


def _with_fixes(batch: Batch, fixes: Sequence[Fix]) -> tuple[Batch, tuple[str, ...]]:
    done = []
    for fix in fixes:
        if isinstance(batch, DecayBatch):
            batch, words = fixed(batch, fix)
            done.append(words)
    return batch, tuple(done)


def _dated(batch: Batch) -> Batch:
    if isinstance(batch, DecayBatch) and not batch.details.read_on:
        return replace(batch, details=replace(batch.details, read_on=date.today().isoformat()))
    return batch


def _has_new_round(stored: Batch, merge: Merge) -> bool:
    if isinstance(stored, DecayBatch) and isinstance(merge.batch, DecayBatch):
        return bool(merge.batch.readings.hours.max() > stored.readings.hours.max())
    return merge.new > 0


def _reading_notes(stored: Batch, given: Batch, merge: Merge, on_change: OnChange | None) -> tuple[ReadingNote, ...]:
    """The stored notes hold for as long as any value rests on an earlier file alone."""
    if merge.absent or (merge.changed and on_change != "replace"):
        return tuple(dict.fromkeys((*stored.reading_notes, *given.reading_notes)))
    return given.reading_notes


def _misread_before(incoming: Incoming, base: Record, merge: Merge) -> tuple[str, ...]:
    """Values that came from this very file, but are not read from it today, were tallies or the like."""
    same_file = incoming.source is not None and incoming.source.sha256 == base.revision.source_sha256
    if not (same_file and merge.absent and base.revision.number == 1):
        return ()
    return (
        f"The stored batch came from this same file, yet has {formatting.count(merge.absent, 'value')} that this "
        "reading of it does not give. If they are no measurements, make a new batch and archive the old.",
    )


def _same_values(first: Batch, second: Batch) -> bool:
    if isinstance(first, DecayBatch) and isinstance(second, DecayBatch) and first.exclusions != second.exclusions:
        return False
    return first.details == second.details and same_measurements(first, second)


def _merge_words(merge: Merge, on_change: OnChange | None) -> list[str]:
    words = [f"Added {merge.new_words}"] if merge.new_words else []
    if merge.changed:
        values = formatting.count(merge.changed, "stored value")
        listed = [
            f"{place(d.lamp, d.hours) + ' ' if d.lamp or d.hours is not None else ''}{d.stored} → {d.given}"
            for d in merge.differences[: min(merge.changed, 3)]
        ]
        if merge.changed > len(listed):
            listed.append("…")
        shown = ", ".join(listed)
        words.append(f"Replaced {values}: {shown}" if on_change == "replace" else f"Kept {values} against the file's")
    if merge.converted:
        words.append("Converted to the stored scale by each lamp's initial reading")
    return words


def _revised(store: Store, edits: Sequence[tuple[Record, Edit]], author: str) -> list[Imported]:
    saved = zip(save_edits(store, edits, author), edits, strict=True)
    return [Imported(revision, "revised" if edit.done else "unchanged") for revision, (_, edit) in saved]


def _restated_again(store: Store, known: dict[Revision, Proposal]) -> list[tuple[Record, Edit]]:
    contents = store.contents_of(list(known)) if known else []
    bases = [Record(revision, content, revision) for revision, content in zip(known, contents, strict=True)]
    return [
        (base, propose_again(p.incoming, p.choices, base).edit) for base, p in zip(bases, known.values(), strict=True)
    ]
