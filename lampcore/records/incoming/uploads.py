"""An uploaded file with the user's overrides, and what was read from it."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lampcore.core import formatting
from lampcore.core.batches import RefusedBatch, SwitchingBatch
from lampcore.readers import SEPARATORS, DecayFile, LifetimesFile, ReadOptions, read_any
from lampcore.readers.flux.report.proof import is_provenance
from lampcore.readers.layout.metadata_claim import answered
from lampcore.records.details import Batch
from lampcore.store import Source
from lampcore.store.contents import main_columns

#: How each override is named in a revision's reason.
_OVERRIDES = {
    "encoding": "encoding {}",
    "sheet": "sheet “{}”",
    "header_row": "header in row {}",
    "separator": "separator {}",
    "layout": "layout {}",
    "decimal": "decimal mark “{}”",
    "time_unit": "time in {}",
    "flux_unit": "flux as {}",
    "zeros": "last rounds of zeros as {}",
    "marks": "marks in place of readings as {}",
    "remarks": "lamps with unclear remarks as {}",
    "ones": "1 in the column of censoring as {}",
}


@dataclass(frozen=True, eq=False)
class Incoming:
    """A batch as it was read, and its place among its file's batches. A round that was typed has no `source`.

    The source is stored as it was uploaded, so `notes` name all that the user told the reader.
    """

    batch: Batch
    source: Source | None
    position: int = 0
    notes: tuple[str, ...] = ()

    @property
    def origin(self) -> str | None:
        """The same for the same file read in the same way, whatever the file or the batch is called."""
        if self.source is None:
            return None
        digest = hashlib.sha256(f"{self.source.sha256}:{self.position}".encode())
        for column in main_columns(self.batch).values():
            digest.update(column.astype("<f8").tobytes())
        return digest.hexdigest()


@dataclass(frozen=True, eq=False)
class Upload:
    """A file that could be read. `batches` are those of `read`, in order."""

    source: Source
    read: DecayFile | LifetimesFile
    batches: tuple[Incoming | RefusedBatch, ...]


def read_upload(source: Source, options: ReadOptions, details: Sequence[tuple[str, Any]] = ()) -> Upload:
    """Read a file of either kind. A claim among the `details` that the user gave settles any doubt about the file's."""
    claim = map(dict(details).get, ("declared_life_h", "declared_level", "declared_b"))
    read = read_any(source.content, source.filename, answered(options, *claim))
    notes = override_notes(options)
    batches = (
        batch if isinstance(batch, RefusedBatch) else Incoming(batch, source, position, notes)
        for position, batch in enumerate(read.batches)
    )
    return Upload(source, read, tuple(batches))


def override_notes(options: ReadOptions) -> tuple[str, ...]:
    """The overrides and the corrected cells, in words."""
    separators = {sign: name for name, sign in SEPARATORS.items()}
    values = {key: getattr(options, key) for key in _OVERRIDES}
    values["separator"] = separators.get(values["separator"], values["separator"])
    told = [_OVERRIDES[key].format(value) for key, value in values.items() if value is not None]
    told += [f"column “{key.removeprefix('$')}” as {role.replace('_', ' ')}" for key, role in options.columns]
    told += [f"the claim “{answer}”" for answer in options.claim]
    cells = (
        f"Cell {f'{c.sheet}!' if c.sheet else ''}{c.column}{c.row} read as {f'“{c.text}”' if c.text else 'empty'}"
        for c in options.corrections
    )
    overrides = [f"Read with {', '.join(told)}"] if told else []
    return (*overrides, *cells)


def provenance_notes(batch: Batch) -> list[str]:
    """For a batch of a PDF, its pages and how it compares with the report's own figures: the proof of its reading."""
    return [note.text for note in batch.reading_notes if note.kind == "assumed" and is_provenance(note.text)]


def contents_sentence(batch: Batch) -> str:
    """What a batch holds, such as "10 lamps, 70 absolute readings from 0 to 6,000 h."."""
    if isinstance(batch, SwitchingBatch):
        rows = batch.lifetimes
        lamps = f"{formatting.count(int(rows.count.sum()), 'lamp')}, {rows.count[rows.failed].sum():,} failed"
        return f"{lamps if len(rows) else 'A mean'}, in {batch.details.unit}."
    readings = batch.readings
    lamps = "An averaged curve" if readings.averaged else formatting.count(len(readings.lamps), "lamp")
    values = formatting.count(len(readings), f"{'relative' if readings.relative else 'absolute'} reading")
    first, last = formatting.hours(readings.hours.min()), formatting.hours(readings.hours.max())
    return f"{lamps}, {values} {f'at {last}' if first == last else f'from {first} to {last}'}."
