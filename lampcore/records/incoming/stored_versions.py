"""Recognise an incoming batch as a later, or the same, version of a stored one."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.records.details import Batch
from lampcore.records.incoming.importing import merged_values
from lampcore.records.incoming.merging import agreement
from lampcore.records.incoming.merging_details import is_another_test
from lampcore.records.incoming.uploads import Incoming
from lampcore.store import Record, Store
from lampcore.store.bulk import FEWEST_SHARED
from lampcore.store.model import kind_of

#: A batch is looked up by its earliest values.
_MOST_PROBED = 200


def stored_versions(store: Store, batches: Sequence[Batch]) -> dict[int, Record]:
    """The stored batch that each of these continues, by position. No stored batch is given to two of them."""
    found: dict[int, Record] = {}
    for kind in ("decay", "switching") if store.path.exists() else ():
        # Batches of the same name come first. Among thousands, seeking there alone is also much quicker.
        for by_name in (True, False):
            left = {at: batch for at, batch in enumerate(batches) if at not in found and kind_of(batch) == kind}
            if left:
                found |= _sought(store, kind, left, by_name, {record.revision.id for record in found.values()})
    return found


def _sought(store: Store, kind: str, batches: dict[int, Batch], by_name: bool, taken: set[str]) -> dict[int, Record]:
    probes = [_probe(at, batch) for at, batch in batches.items()]
    columns = {key: np.concatenate([probe[key] for probe in probes]) for key in probes[0]}
    likely = store.sharing(kind, columns, {at: batch.name for at, batch in batches.items()} if by_name else None)
    contents = store.contents_of([revision for _, revision in likely]) if likely else []
    found: dict[int, Record] = {}
    for (at, revision), content in zip(likely, contents, strict=True):
        free = at not in found and revision.id not in taken
        if free and isinstance(content, Batch) and continues(batches[at], content):
            found[at] = Record(revision, content, revision)
            taken.add(revision.id)
    return found


def known_versions(store: Store, files: Sequence[Incoming]) -> dict[int, Record]:
    """As `stored_versions`, and also the record that this very batch of this very file went into."""
    found = stored_versions(store, [incoming.batch for incoming in files])
    others = {incoming.origin: at for at, incoming in enumerate(files) if at not in found and incoming.origin}
    taken = {record.revision.id for record in found.values()}
    known = store.by_origin(list(others)) if others and store.path.exists() else {}
    for origin, revision in known.items():
        if revision.id not in taken:
            found[others[origin]] = store.load(revision.id)
    return found


def continues(given: Batch, stored: Batch) -> bool:
    """Whether nearly all the values that both have agree. Rounded curves can meet by chance, so theirs all must."""
    with suppress(InputError):
        same, changed = _agreement(stored, given)
        distinctive = given.name == stored.name or (isinstance(given, DecayBatch) and not given.readings.averaged)
        allowed = 0.2 * same if distinctive else 0
        return same >= FEWEST_SHARED and changed <= allowed and not is_another_test(stored, given)
    return False


def part_for(stored: Batch, batches: Sequence[Batch | RefusedBatch]) -> int | None:
    """Which of a file's batches is meant for the stored one, if that is plain."""
    if len(batches) == 1:
        return 0
    for fitting in (
        [at for at, batch in enumerate(batches) if isinstance(batch, Batch) and continues(batch, stored)],
        [at for at, batch in enumerate(batches) if batch.name == stored.name],
    ):
        if len(fitting) == 1:
            return fitting[0]
    return None


def _agreement(stored: Batch, given: Batch) -> tuple[int, int]:
    if isinstance(stored, DecayBatch) and isinstance(given, DecayBatch):
        return agreement(stored.readings, given.readings)
    merge = merged_values(stored, given)
    return merge.same, merge.changed


def _probe(number: int, batch: Batch) -> dict[str, np.ndarray]:
    """The values that tell a test from others: failures, and readings other than 100 %."""
    if isinstance(batch, DecayBatch):
        readings = batch.readings
        at = np.flatnonzero((readings.flux > 0) & (readings.flux != 1))
        at = at[np.argsort(readings.hours[at], kind="stable")[:_MOST_PROBED]]
        return {"probe": np.full(len(at), number), "hours": readings.hours[at], "flux": readings.flux[at]}
    time = np.sort(batch.lifetimes.time[batch.lifetimes.failed])[:_MOST_PROBED]
    return {"probe": np.full(len(time), number), "time": time, "failed": np.ones(len(time), np.bool_)}
