"""A file of cycles or hours to failure, or of batch means, to its batches, stage by stage."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from lampcore.readers.grid.sheets import Source, open_source
from lampcore.readers.layout.blocks import NoTableError
from lampcore.readers.layout.find_tables import tables_in
from lampcore.readers.layout.headings import Heading, check_overrides
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.layout.lifetime_headings import OUTCOMES, TIMES, is_condition
from lampcore.readers.lifetimes.across import with_lamps_down
from lampcore.readers.lifetimes.batches import make_batches
from lampcore.readers.lifetimes.header import first_header, header_at
from lampcore.readers.lifetimes.lines import check_remarks
from lampcore.readers.lifetimes.outcomes import names_modes
from lampcore.readers.lifetimes.parts import read_parts
from lampcore.readers.options import NO_OPTIONS, ROLES, ReadOptions
from lampcore.readers.reading_notes import with_reading_notes
from lampcore.readers.remarks import Log, Noted
from lampcore.readers.results import LifetimesFile


def read_lifetimes(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> LifetimesFile:
    """The batches of a test to failure, in file order. Zero and negative times are passed on as they are."""
    return lifetimes_from(open_source(data, filename, options), options)


def lifetimes_from(opened: Noted[Source], options: ReadOptions) -> LifetimesFile:
    """As `read_lifetimes`, for a file that is already open."""
    log = Log()
    as_written = log.take(opened)
    source = log.take(with_lamps_down(as_written, options))
    blocks = log.take(tables_in(source, partial(first_header, options=options), partial(header_at, options=options)))
    check_overrides(options, [heading for block in blocks for heading in block.header.headings], ROLES)
    tables = log.take(read_parts(source, blocks, options))
    batches = log.take(make_batches(tables.parts, source.stem, options))
    log.add(check_remarks(as_written, batches, options))
    said = log.remarks().once_each()
    return LifetimesFile(with_reading_notes(batches, said), said.notes, said.warnings, said.skipped, tables.understood)


def is_test_to_failure(source: Source, options: ReadOptions = NO_OPTIONS) -> bool:
    """Whether every table's headings are surely of a test to failure, with none that could be of flux."""
    sure = False
    for grid in source.grids:
        (turned,) = with_lamps_down(replace(source, grids=(grid,)), options).value.grids
        with suppress(NoTableError):
            sure = _surely_of_failures([h for h in first_header(turned, options).value.headings if h.text])
            if not sure:
                break
    return sure


def _surely_of_failures(headings: list[Heading]) -> bool:
    roles = {heading.role for heading in headings}
    if "last_seen" in roles:
        return "flux" not in roles
    known = [h for h in headings if names_modes(h) or is_condition(h) or "found" in h.meanings]
    unknown = [h for h in headings if h not in known and (h.role in (None, "value", "mean") or is_lamp_name(h.text))]
    outcome = bool(roles & {*OUTCOMES, "cycles"}) or any(map(names_modes, headings))
    return outcome and bool(roles & set(TIMES)) and "flux" not in roles and not unknown
