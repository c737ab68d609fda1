"""A file's remarks, shared out among its batches as the notes that are stored with them."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, ReadingNote, RefusedBatch, SwitchingBatch
from lampcore.readers.remarks import Remarks, SkippedRow

Batch = TypeVar("Batch", DecayBatch, SwitchingBatch)

#: Notes of one kind beyond this many are only counted.
_MOST_NOTES = 30


def with_reading_notes(
    batches: Sequence[Batch | RefusedBatch], remarks: Remarks, tables: Sequence[Sequence[Hashable]] = ()
) -> tuple[Batch | RefusedBatch, ...]:
    """Each batch with the remarks about the whole file, about itself, and about the `tables` that it came from."""
    remarks = remarks.once_each()
    everything: list[str | SkippedRow] = [*remarks.warnings, *remarks.notes, *remarks.skipped]
    if not everything:
        return tuple(batches)
    owned: dict[Hashable, list[str | SkippedRow]] = defaultdict(list)
    for owner, said in remarks.owners:
        owned[owner].append(said)
    keys: list[list[Hashable]] = [[batch.name] for batch in batches]
    for key, numbers in zip(keys, tables, strict=False):
        key[:0] = numbers
    claimed = {said for owner in {owner for key in keys for owner in key} for said in owned.get(owner, ())}
    shared = [said for said in everything if said not in claimed]
    warnings, omissions = set(remarks.warnings), set(remarks.omissions)
    notes = {owner: _notes(said, warnings, omissions) for owner, said in owned.items()}
    of_file = _notes(shared, warnings, omissions)
    result: list[Batch | RefusedBatch] = []
    for batch, key in zip(batches, keys, strict=True):
        if isinstance(batch, RefusedBatch):
            result.append(batch)
        else:
            own = [note for owner in key for note in notes.get(owner, ())]
            result.append(replace(batch, reading_notes=_shortened(list(batch.reading_notes) + of_file + own)))
    return tuple(result)


def _notes(remarks: list[str | SkippedRow], warnings: set[str], omissions: set[str]) -> list[ReadingNote]:
    """A note for each sentence, and one for all the rows of a sheet that were skipped for one reason."""
    notes = []
    rows: dict[tuple[str | None, str], set[int]] = defaultdict(set)
    for said in remarks:
        if isinstance(said, SkippedRow):
            rows[said.sheet, said.reason].add(said.row)
        elif said in warnings:
            notes.append(ReadingNote("warning", said))
        else:
            notes.append(ReadingNote("skipped" if said in omissions else "assumed", said))
    for (sheet, reason), numbers in rows.items():
        where = f' of sheet "{sheet}"' if sheet else ""
        notes.append(ReadingNote("skipped", f"{_rows(sorted(numbers))}{where}: {reason[:1].lower()}{reason[1:]}."))
    return notes


def _rows(numbers: list[int]) -> str:
    """`Row 4`, `Rows 4 to 9`, `Rows 4 and 9`, or `120 rows from 4 to 900`."""
    if len(numbers) == 1:
        return f"Row {numbers[0]}"
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"Rows {numbers[0]} to {numbers[-1]}"
    if len(numbers) <= 5:
        return f"Rows {formatting.listing([str(number) for number in numbers])}"
    return f"{len(numbers):,} rows from {numbers[0]} to {numbers[-1]}"


def _shortened(notes: list[ReadingNote]) -> tuple[ReadingNote, ...]:
    """Warnings first, each note once, and not too many of a kind."""
    kept = []
    for kind in ("warning", "assumed", "skipped"):
        alike = [note for note in dict.fromkeys(notes) if note.kind == kind]
        kept += alike[:_MOST_NOTES]
        if len(alike) > _MOST_NOTES:
            kept.append(replace(alike[0], text=f"And {len(alike) - _MOST_NOTES:,} more of this kind."))
    return tuple(kept)
