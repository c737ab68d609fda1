"""Lines of text without quotes, cut into cells that index a pool of texts."""

from typing import Any

import numpy as np

from lampcore.core.batches import Integers
from lampcore.readers.arrow import matching, string_array, to_numpy
from lampcore.readers.grid.grid import Codes
from lampcore.readers.grid.limits import MAX_CELLS, check_shape

#: Titles and headers lie within this many characters. What follows is tried as a regular table, which is faster.
HEAD_CHARACTERS = 2**16
_SAMPLE_CELLS = 20_000


def split_cells(text: str, separator: str) -> tuple[Codes, Integers, Any]:
    """The code of each cell, the number of cells on each line, and the pyarrow array of texts that codes index."""
    import pyarrow as pa

    if len(text) > MAX_CELLS:
        check_shape(text.count(separator), 1)
    padded = not text.isascii() or any(space in text for space in " \t\v\f".replace(separator, ""))
    cut = text.find("\n", HEAD_CHARACTERS)
    body = _regular_columns(text[cut + 1 :], separator) if cut > 0 and separator.isascii() else []
    cells, lengths = _ragged_cells(text[:cut] if body else text, separator)
    head = len(lengths)
    if body:
        lengths = np.append(lengths, np.full(len(body[0]), len(body)))
    check_shape(len(lengths), int(lengths.max()))
    codes = np.zeros((len(lengths), lengths.max()), np.int32, order="F")

    parts = [_trimmed(part) if padded else part for part in (cells, *body)]
    measured = [at for at, part in enumerate(parts) if at and _are_measurements(part)]
    pooled = {at: part.dictionary_encode() for at, part in enumerate(parts) if at not in measured}
    pool = pa.concat_arrays([string_array([""]), *(part.dictionary for part in pooled.values())]).dictionary_encode()
    start = 1
    for at, part in pooled.items():
        own = to_numpy(pool.indices, np.int32)[start:][to_numpy(part.indices, np.int32)]
        start += len(part.dictionary)
        if at:
            codes[head:, at - 1] = own
        else:
            codes[:head][np.arange(codes.shape[1]) < lengths[:head, None]] = own
    start = len(pool.dictionary)
    for at in measured:
        codes[head:, at - 1] = np.arange(start, start + len(parts[at]), dtype=np.int32)
        start += len(parts[at])
    return codes, lengths, pa.concat_arrays([pool.dictionary, *(parts[at] for at in measured)])


def _ragged_cells(text: str, separator: str) -> tuple[Any, Integers]:
    import pyarrow.compute as pc

    lines = pc.split_pattern(pc.split_pattern(string_array([text]), "\n").flatten(), separator)
    return lines.flatten(), np.diff(to_numpy(lines.offsets, np.int32)).astype(np.int64)


def _regular_columns(text: str, separator: str) -> list[Any]:
    """The columns of lines that all have the same number of cells; none if they do not."""
    import pyarrow as pa
    from pyarrow import csv

    names = [str(column) for column in range(text.count(separator, 0, max(text.find("\n"), 0)) + 1)]
    if not 1 < len(names) < 100:
        return []
    data = text.encode(errors="replace")
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(use_threads=False, column_names=names),
            csv.ParseOptions(delimiter=separator, quote_char=False, ignore_empty_lines=False),
            csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return []
    return [pa.concat_arrays(column.chunks) for column in table.columns]


def _trimmed(cells: Any) -> Any:
    import pyarrow.compute as pc

    return pc.utf8_trim_whitespace(cells)


def _are_measurements(cells: Any) -> bool:
    """Whether a column holds decimals that seldom repeat, for which pooling costs more than it saves."""
    import pyarrow as pa

    sample = cells[:_SAMPLE_CELLS]
    if len(sample.unique()) < 0.97 * _SAMPLE_CELLS or not matching(sample[:100], r"\.").any():
        return False
    try:
        cells.cast(pa.float64())
    except pa.ArrowInvalid:
        return False
    return True
