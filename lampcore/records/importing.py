"""Save the batches of uploaded files."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from lampcore.batches import DecayBatch, SwitchingBatch
from lampcore.records.kinds import draft
from lampcore.store import Revision, Source, Store
from lampcore.store.contents import measurements_of

#: Details that a repeated import may state anew.
_RESTATED = ("lamp_type", "method", "declared_life_h", "units_tested")


@dataclass(frozen=True, eq=False)
class Incoming:
    """A batch as the user wants it saved, the file it came from, and its place among that file's batches."""

    batch: DecayBatch | SwitchingBatch
    source: Source
    position: int = 0

    @property
    def origin(self) -> str:
        """The same for the same file read in the same way, whatever the file or the batch is called."""
        digest = hashlib.sha256(f"{self.source.sha256}:{self.position}".encode())
        for column in (measurements_of(self.batch) or ("", {}))[1].values():
            digest.update(column.astype("<f8").tobytes())
        return digest.hexdigest()


@dataclass(frozen=True)
class Imported:
    """Where a batch went. `outcome` is `new`, `unchanged` (it was already stored) or `revised`."""

    revision: Revision
    outcome: str


def import_batches(store: Store, incoming: Sequence[Incoming], author: str) -> list[Imported]:
    """Save all the new batches, or none. One that is already stored is revised only where the user said more."""
    drafts = [draft(store, _dated(item.batch), item.source, item.origin) for item in incoming]
    saved = store.create(drafts, author, "Imported")
    return [
        Imported(revision, "new") if new else _again(store, revision, item.batch, author)
        for (revision, new), item in zip(saved, incoming, strict=True)
    ]


def _dated(batch: DecayBatch | SwitchingBatch) -> DecayBatch | SwitchingBatch:
    if isinstance(batch, SwitchingBatch) or batch.details.read_on:
        return batch
    return replace(batch, details=replace(batch.details, read_on=date.today().isoformat()))


def _again(store: Store, revision: Revision, batch: DecayBatch | SwitchingBatch, author: str) -> Imported:
    record = store.load(revision.id)
    stored = record.decay if isinstance(batch, DecayBatch) else record.switching
    stated = {key: value for key in _RESTATED if (value := getattr(batch.details, key, None)) is not None}
    details = replace(stored.details, **stated)
    if details == stored.details and not record.revision.archived:
        return Imported(record.revision, "unchanged")
    content = replace(stored, details=details)  # type: ignore[arg-type]
    return Imported(store.revise(record, draft(store, content), author, "Imported again", archived=False), "revised")
