"""Pieces made into batches, each with its name, its scale and its details."""

from dataclasses import dataclass
from typing import cast

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, DecayDetails, Floats, Readings, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.flux.repeats import without_repeats, without_unmeasured
from lampcore.readers.flux.scale import scaled
from lampcore.readers.layout.metadata import batch_names
from lampcore.readers.options import AmbiguousFileError, FluxUnit, ReadOptions
from lampcore.readers.remarks import Log, Noted, warning

_DETAILS = {
    "lamp_type": "lamp_type", "quantity": "quantity", "declared_life": "declared_life_h",
    "declared_level": "declared_level", "product": "product", "maker": "maker", "temperature": "case_temp_c",
    "current": "current_ma", "watts": "watts", "read_on": "read_on",
}  # fmt: skip
_CURVE_DETAILS = _DETAILS | {"units_tested": "units_tested", "failures": "failures"}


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
            distinct = log.take(without_repeats(piece))
            measured = log.take(without_unmeasured(distinct, options.zeros))
            flux, unit = log.take(scaled(measured, options.flux_unit))
            batches.append(log.take(_batch(measured, name, flux, unit)))
            units.append(unit)
        except InputError as error:
            if isinstance(error, AmbiguousFileError) and error.option == "zeros":
                raise
            batches.append(RefusedBatch(name, str(error)))
    if not units:
        raise InputError(cast(RefusedBatch, batches[0]).reason)
    if len(batches) > 1:
        log.note(f"The file holds {len(batches):,} batches: {formatting.listing([b.name for b in batches])}.")
    return log.noted(Batches(tuple(batches), units[0]))


def _batch(piece: Piece, name: str, flux: Floats, unit: FluxUnit) -> Noted[DecayBatch]:
    averaged = piece.lamps == ("",)
    readings = Readings(() if averaged else piece.lamps, piece.lamp, piece.hours, flux, unit != "absolute")
    fields = _CURVE_DETAILS if averaged else _DETAILS
    details = DecayDetails(**{fields[role]: value for role, value in piece.facts.items() if role in fields})
    batch = DecayBatch(name, readings, details)
    stated = piece.facts.get("units_tested")
    if averaged or stated is None or stated == len(piece.lamps):
        return Noted(batch)
    said = formatting.count(stated, "lamp")
    return Noted(batch, warning(f"{name} is said to have {said}, but {len(piece.lamps):,} were read."))
