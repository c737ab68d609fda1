"""A file of flux readings to its batches, stage by stage."""

from dataclasses import replace
from functools import partial

from lampcore.core.formatting import listing
from lampcore.readers.flux.batches import make_batches
from lampcore.readers.flux.beside import with_beside
from lampcore.readers.flux.footnotes import without_footnote_marks
from lampcore.readers.flux.header import first_header, header_at
from lampcore.readers.flux.pieces import merged
from lampcore.readers.flux.repeats import without_twins
from lampcore.readers.flux.report.read import read_report
from lampcore.readers.flux.tables import only_flux, read_tables
from lampcore.readers.flux.told import with_told
from lampcore.readers.flux.unread_lamps import with_unread_lamps
from lampcore.readers.grid.pdf_tables import PrintedGrid
from lampcore.readers.grid.sheets import Source, open_source
from lampcore.readers.layout.find_tables import tables_in
from lampcore.readers.layout.headings import check_overrides
from lampcore.readers.options import NO_OPTIONS, ROLES, ReadOptions
from lampcore.readers.reading_notes import with_reading_notes
from lampcore.readers.remarks import Log, Noted
from lampcore.readers.results import DecayFile


def read_decay(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> DecayFile:
    """The batches of a file of flux readings, in file order. Doubtful values are passed on as they are."""
    return decay_from(open_source(data, filename, options), options)


def decay_from(opened: Noted[Source], options: ReadOptions) -> DecayFile:
    """As `read_decay`, for a file that is already open."""
    if isinstance(opened.value.grids[0], PrintedGrid):
        return read_report(opened, options, _from_tables)
    return _from_tables(opened, options)


def _from_tables(opened: Noted[Source], options: ReadOptions) -> DecayFile:
    log = Log()
    source, footnotes = log.take(without_footnote_marks(log.take(opened)))
    blocks = log.take(tables_in(source, partial(first_header, options=options), partial(header_at, options=options)))
    check_overrides(options, [heading for block in blocks for heading in block.header.headings], ROLES)
    flux_blocks = log.take(only_flux(blocks))
    tables = log.take(read_tables(source, flux_blocks, options))
    pieces = log.take(without_twins(tables.pieces))
    pieces = log.take(with_told(pieces, tables.read, source.grids, footnotes))
    pieces = log.take(with_unread_lamps(pieces, tables.read))
    pieces = log.take(with_beside(merged(pieces), tables.beside))
    made = log.take(make_batches(pieces, source.stem, options))
    batches = with_reading_notes(made.batches, log.remarks(), [piece.tables for piece in pieces])
    if len(batches) > 1:
        log.note(f"The file holds {len(batches):,} batches: {listing([batch.name for batch in batches])}.")
    said = log.remarks().once_each()
    understood = replace(tables.understood, flux_unit=made.flux_unit)
    return DecayFile(batches, said.notes, said.warnings, said.skipped, understood)
