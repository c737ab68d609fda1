"""A piece's readings as they are to be judged: each once, on their scale, with what became of the lamps."""

from dataclasses import dataclass

from lampcore.core.batches import DecayBatch, Readings
from lampcore.readers.flux.fates import with_fates
from lampcore.readers.flux.losses import remaining_flux
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.flux.repeats import without_repeats, without_unmeasured
from lampcore.readers.options import FluxUnit, ReadOptions
from lampcore.readers.remarks import Log, Noted


@dataclass(frozen=True, eq=False)
class Measured:
    """A batch that has all but its details, and the unit in which its flux was written."""

    batch: DecayBatch
    unit: FluxUnit


def measured(piece: Piece, name: str, options: ReadOptions) -> Noted[Measured]:
    """The batch of a piece. It raises an InputError if the piece cannot be read, or a question."""
    log = Log()
    piece = log.take(without_repeats(piece))
    piece = log.take(without_unmeasured(piece, options.zeros))
    flux, unit = log.take(remaining_flux(piece, options))
    readings = Readings(() if piece.lamps == ("",) else piece.lamps, piece.lamp, piece.hours, flux, unit != "absolute")
    batch = DecayBatch(
        name, readings, exclusions=piece.exclusions, round_counts=piece.round_counts, series=piece.series
    )
    return log.noted(Measured(log.take(with_fates(batch, piece.told, options.remarks)), unit)).about(name)
