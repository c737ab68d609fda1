"""What a stage of a reader has to say beside its value: notes, warnings and skipped rows.

A stage returns `Noted(value, remarks)`, and a check returns `Remarks` alone. Neither changes what it was given.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from lampcore.core.batches import Integers

Value = TypeVar("Value")


@dataclass(frozen=True)
class SkippedRow:
    """A row with content that gave no reading. `row` counts from 1; `sheet` is None in a text file."""

    row: int
    reason: str
    sheet: str | None = None


@dataclass(frozen=True)
class Remarks:
    """`notes` say what was understood, and `warnings` are assumptions to check.

    `omissions` are those of the notes that say what was not read. `owners` ties a remark to the batch or the table
    that it is about; any other is about the whole file.
    """

    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    skipped: tuple[SkippedRow, ...] = ()
    omissions: tuple[str, ...] = ()
    owners: tuple[tuple[Hashable, str | SkippedRow], ...] = ()

    def about(self, owner: Hashable) -> "Remarks":
        """All tied to one batch, by its name, or to one table."""
        everything: tuple[str | SkippedRow, ...] = (*self.notes, *self.warnings, *self.skipped)
        return replace(self, owners=tuple((owner, said) for said in everything)) if everything else self

    def once_each(self) -> "Remarks":
        """Without repeats, and with the skipped rows in the order of their sheets' names and their numbers."""
        skipped = sorted(dict.fromkeys(self.skipped), key=lambda entry: (entry.sheet or "", entry.row))
        notes, warnings = tuple(dict.fromkeys(self.notes)), tuple(dict.fromkeys(self.warnings))
        return replace(self, notes=notes, warnings=warnings, skipped=tuple(skipped))


NO_REMARKS = Remarks()


def warning(text: str) -> Remarks:
    """One warning and nothing else."""
    return Remarks(warnings=(text,))


class Noted(NamedTuple, Generic[Value]):
    """A stage's value, with what it has to say about it."""

    value: Value
    remarks: Remarks = NO_REMARKS

    def about(self, owner: Hashable) -> "Noted[Value]":
        """With the remarks tied to one batch, by its name, or to one table."""
        return self if self.remarks is NO_REMARKS else Noted(self.value, self.remarks.about(owner))


class Log:
    """Builds the remarks of one function, in order. It stays inside that function: never pass one on or keep one."""

    def __init__(self) -> None:
        self._notes: list[str] = []
        self._warnings: list[str] = []
        self._skipped: list[SkippedRow] = []
        self._omissions: list[str] = []
        self._owners: list[tuple[Hashable, str | SkippedRow]] = []

    def note(self, *texts: str) -> None:
        """Say what was understood."""
        self._notes += texts

    def omit(self, *texts: str) -> None:
        """Say, as a note, what was not read."""
        self._notes += texts
        self._omissions += texts

    def warn(self, *texts: str) -> None:
        """Name an assumption that the user should check."""
        self._warnings += texts

    def skip(self, sheet: str | None, rows: Integers, reason: str) -> None:
        """List rows, counted from 0, as skipped."""
        self._skipped += [SkippedRow(row + 1, reason, sheet) for row in rows.tolist()]

    def add(self, remarks: Remarks) -> None:
        """Keep what a check has returned."""
        self._notes += remarks.notes
        self._warnings += remarks.warnings
        self._skipped += remarks.skipped
        self._omissions += remarks.omissions
        self._owners += remarks.owners

    def take(self, noted: Noted[Value]) -> Value:
        """The value that a stage has returned. Its remarks are kept."""
        if noted.remarks is not NO_REMARKS:
            self.add(noted.remarks)
        return noted.value

    def remarks(self) -> Remarks:
        """All that was said so far."""
        if not (self._notes or self._warnings or self._skipped):
            return NO_REMARKS
        return Remarks(
            tuple(self._notes), tuple(self._warnings), tuple(self._skipped), tuple(self._omissions), tuple(self._owners)
        )

    def noted(self, value: Value) -> Noted[Value]:
        """A value with all that was said so far."""
        return Noted(value, self.remarks())
