"""A file of cycles or hours to failure, or of batch means, to its batches, stage by stage."""

from functools import partial

from lampcore.readers.grid.sheets import Source, open_source
from lampcore.readers.layout.find_tables import tables_in
from lampcore.readers.layout.headings import check_overrides
from lampcore.readers.lifetimes.batches import make_batches
from lampcore.readers.lifetimes.columns import first_header, header_at
from lampcore.readers.lifetimes.parts import read_parts
from lampcore.readers.options import NO_OPTIONS, ROLES, ReadOptions
from lampcore.readers.remarks import Log, Noted
from lampcore.readers.results import LifetimesFile


def read_lifetimes(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> LifetimesFile:
    """The batches of a test to failure, in file order. Zero and negative times are passed on as they are."""
    return lifetimes_from(open_source(data, filename, options), options)


def lifetimes_from(opened: Noted[Source], options: ReadOptions) -> LifetimesFile:
    """As `read_lifetimes`, for a file that is already open."""
    log = Log()
    source = log.take(opened)
    blocks = log.take(tables_in(source, partial(first_header, options=options), partial(header_at, options=options)))
    check_overrides(options, [heading for block in blocks for heading in block.header.headings], ROLES)
    tables = log.take(read_parts(source, blocks, options))
    batches = log.take(make_batches(tables.parts, source.stem))
    said = log.remarks().once_each()
    return LifetimesFile(batches, said.notes, said.warnings, said.skipped, tables.understood)
