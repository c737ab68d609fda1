"""Pieces made into batches, each with its name, its scale and its details."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import cast

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, DecayDetails, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.readers.flux.measured import measured
from lampcore.readers.flux.pasted import check_pasted
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.layout.metadata import Facts, batch_names
from lampcore.readers.layout.metadata_details import decay_fields
from lampcore.readers.options import AmbiguousFileError, FluxUnit, ReadOptions
from lampcore.readers.remarks import Log, Noted

#: The batches of one file mostly have the same details, and share them.
_details = lru_cache(maxsize=16, typed=True)(DecayDetails)


@dataclass(frozen=True, eq=False)
class Batches:
    """A file's batches, and the flux unit of the first that could be read."""

    batches: tuple[DecayBatch | RefusedBatch, ...]
    flux_unit: FluxUnit


def make_batches(pieces: tuple[Piece, ...], stem: str, options: ReadOptions) -> Noted[Batches]:
    """A batch for each piece. One that cannot be read is refused alone, and the file only if all are."""
    log = Log()
    batches: list[DecayBatch | RefusedBatch] = []
    units = []
    for piece, name in zip(pieces, batch_names([piece.facts for piece in pieces], stem), strict=True):
        if piece.refusal:
            batches.append(RefusedBatch(name, piece.refusal))
            continue
        try:
            found = log.take(measured(piece, name, options))
        except AmbiguousFileError:
            raise
        except InputError as error:
            batches.append(RefusedBatch(name, str(error)))
            continue
        batches.append(log.take(with_details(found.batch, piece.facts, options, len(pieces) > 1).about(name)))
        log.add(check_pasted(found.batch).about(name))
        units.append(found.unit)
    if not units:
        raise InputError(cast(RefusedBatch, batches[0]).reason)
    return log.noted(Batches(tuple(batches), units[0]))


def with_details(batch: DecayBatch, facts: Facts, options: ReadOptions, several: bool) -> Noted[DecayBatch]:
    """A batch that has no details yet, with those that its file gives. It is one of `several`, or alone.

    Where the lamps are listed, a stated number of lamps or of failures is kept only if the list falls short of it.
    """
    log = Log()
    fields = log.take(decay_fields(facts, batch.name, options, several))
    if not fields:
        return log.noted(batch)
    readings = batch.readings
    tested, failures = fields.get("units_tested"), fields.get("failures")
    if tested is not None and not readings.averaged:
        listed = len(readings.lamps)
        if tested != listed:
            log.warn(f"{batch.name} is said to have {formatting.count(tested, 'lamp')}, but {listed:,} were read.")
        if tested <= listed:
            del fields["units_tested"]
    if failures is not None and not readings.averaged:
        dead = {readings.lamps[lamp] for lamp in np.unique(readings.lamp[~(readings.flux > 0)])}
        dead |= {failure.lamp for failure in batch.stated_failures}
        failures = fields["failures"] = max(failures, len(dead) + facts.get("further_failures", 0))
        if failures > len(dead):
            said = formatting.count(failures, "failure")
            log.warn(f"{batch.name} is said to have {said}, but its table shows {len(dead):,}.")
        else:
            del fields["failures"]
    return log.noted(replace(batch, details=_details(**fields)))
