"""A file of either kind, told apart by its columns."""

from lampcore.readers.flux.read import decay_from
from lampcore.readers.grid.sheets import Source, open_source
from lampcore.readers.layout.blocks import NoTableError
from lampcore.readers.layout.header_rows import HEADER_SEARCH_ROWS
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.lifetimes.read import is_test_to_failure, lifetimes_from
from lampcore.readers.options import NO_OPTIONS, ReadOptions
from lampcore.readers.results import DecayFile, LifetimesFile

_OF_LIFETIMES = {"cycles", "failed", "running", "life", "status"}


def read_any(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> DecayFile | LifetimesFile:
    """Flux readings if the file has a table of them, and else cycles or hours to failure."""
    opened = open_source(data, filename, options)
    if any(role in ("cycles", "mean") for _, role in options.columns):
        return lifetimes_from(opened, options)
    if is_test_to_failure(opened.value, options):
        return lifetimes_from(opened, options)
    try:
        return decay_from(opened, options)
    except NoTableError as no_flux:
        if not _speaks_of_failures(opened.value) and not any(role in _OF_LIFETIMES for _, role in options.columns):
            raise
        try:
            return lifetimes_from(opened, options)
        except NoTableError:
            raise no_flux from None


def _speaks_of_failures(source: Source) -> bool:
    """Whether any word near the top is one of a test to failure, so that a bare list of hours is not taken for one."""
    for grid in source.grids:
        codes = grid.distinct(grid.codes[grid.filled_rows[:HEADER_SEARCH_ROWS]])
        for text in grid.strings(codes[~grid.numbers.valid[codes]]):
            if _OF_LIFETIMES & {*heading_of(text).meanings, heading_of(text).unit} or "fail" in text.casefold():
                return True
    return False
