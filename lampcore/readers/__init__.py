"""Files as labs keep them: bytes -> grid of cells -> recognised layout -> measurements and what was assumed."""

from lampcore.readers.any_file import read_any
from lampcore.readers.flux.read import read_decay
from lampcore.readers.grid.limits import MAX_FILE_BYTES, read_path
from lampcore.readers.grid.sheets import preview
from lampcore.readers.lifetimes.read import read_lifetimes
from lampcore.readers.options import (
    DECIMAL_MARKS,
    ENCODINGS,
    FLUX_UNITS,
    LAYOUTS,
    NO_OPTIONS,
    ROLES,
    SEPARATORS,
    TIME_UNITS,
    AmbiguousFileError,
    Correction,
    ReadOptions,
)
from lampcore.readers.remarks import SkippedRow
from lampcore.readers.results import Column, DecayFile, LifetimesFile, Preview, Understood
from lampcore.readers.simple.simple_table import Table, read_table

__all__ = [
    "DECIMAL_MARKS",
    "ENCODINGS",
    "FLUX_UNITS",
    "LAYOUTS",
    "MAX_FILE_BYTES",
    "NO_OPTIONS",
    "ROLES",
    "SEPARATORS",
    "TIME_UNITS",
    "AmbiguousFileError",
    "Column",
    "Correction",
    "DecayFile",
    "LifetimesFile",
    "Preview",
    "ReadOptions",
    "SkippedRow",
    "Table",
    "Understood",
    "preview",
    "read_any",
    "read_decay",
    "read_lifetimes",
    "read_path",
    "read_table",
]
