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
_SAMPLE_BYTES = 2**19


def split_cells(text: str, separator: str) -> tuple[Codes, Integers, Any]:
    """The code of each cell, the number of cells on each line, and the pyarrow array of texts that codes index."""
    import pyarrow as pa

    if len(text) > MAX_CELLS:
        check_shape(text.count(separator), 1)
    padded = not text.isascii() or any(space in text for space in " \t\v\f".replace(separator, ""))
    cut = text.find("\n", HEAD_CHARACTERS)
    body = _regular_columns(text, cut + 1, separator) if cut > 0 and separator.isascii() else []
    cells, lengths = _ragged_cells(text[:cut] if body else text, separator)
    head = len(lengths)
    if body:
        lengths = np.append(lengths, np.full(len(body[0]), len(body)))
    check_shape(len(lengths), int(lengths.max()))
    codes = np.zeros((len(lengths), lengths.max()), np.int32, order="F")
    top = np.empty(len(cells), np.int32)
    # Each piece of a column, with the place that its codes are written to.
    pooled = [(cells.dictionary_encode(), top)]
    measured: list[tuple[pa.Array, np.ndarray]] = []
    for at, column in enumerate(body):
        places = np.split(codes[head:, at], np.cumsum([len(chunk) for chunk in column.chunks])[:-1])
        if pa.types.is_dictionary(column.type):
            pooled += zip(column.chunks, places, strict=True)
        elif _are_numbers(column):
            measured += zip(column.chunks, places, strict=True)
        else:
            pooled += zip((chunk.dictionary_encode() for chunk in column.chunks), places, strict=True)
    texts = pa.concat_arrays([string_array([""]), *(part.dictionary for part, _ in pooled)])
    pool = (_trimmed(texts) if padded else texts).dictionary_encode()
    start = 1
    for part, place in pooled:
        to_numpy(pool.indices, np.int32)[start:].take(to_numpy(part.indices, np.int32), out=place, mode="clip")
        start += len(part.dictionary)
    codes[:head][np.arange(codes.shape[1]) < lengths[:head, None]] = top
    start = len(pool.dictionary)
    for part, place in measured:
        place[:] = np.arange(start, start + len(part), dtype=np.int32)
        start += len(part)
    return codes, lengths, pa.concat_arrays([pool.dictionary, *(part for part, _ in measured)])


def _ragged_cells(text: str, separator: str) -> tuple[Any, Integers]:
    import pyarrow.compute as pc

    lines = pc.split_pattern(pc.split_pattern(string_array([text]), "\n").flatten(), separator)
    return lines.flatten(), np.diff(to_numpy(lines.offsets, np.int32)).astype(np.int64)


def _regular_columns(text: str, start: int, separator: str) -> list[Any]:
    """The columns of the lines from `start` on, if all have the same number of cells. Most come pooled, in chunks."""
    import pyarrow as pa
    from pyarrow import csv

    names = [str(column) for column in range(text.count(separator, start, max(text.find("\n", start), 0)) + 1)]
    if not 1 < len(names) < 100:
        return []
    data = memoryview(text.encode(errors="replace"))[len(text[:start].encode(errors="replace")) :]

    def columns(lines: bytes | memoryview, types: list[Any]) -> list[Any]:
        table = csv.read_csv(
            pa.BufferReader(lines),
            csv.ReadOptions(use_threads=False, column_names=names),
            csv.ParseOptions(delimiter=separator, quote_char=False, ignore_empty_lines=False),
            csv.ConvertOptions(check_utf8=False, column_types=dict(zip(names, types, strict=True))),
        )
        return list(table.columns)

    try:
        sample = columns(bytes(data[:_SAMPLE_BYTES]).rpartition(b"\n")[0], [pa.string()] * len(names))
        pooled = pa.dictionary(pa.int32(), pa.string())
        return columns(data, [pa.string() if _are_measurements(column) else pooled for column in sample])
    except pa.ArrowInvalid:
        return []


def _trimmed(cells: Any) -> Any:
    import pyarrow.compute as pc

    return pc.utf8_trim_whitespace(cells)


def _are_measurements(cells: Any) -> bool:
    """Whether a column holds decimals that seldom repeat, for which pooling costs more than it saves."""
    sample = cells.combine_chunks()[:_SAMPLE_CELLS]
    if len(sample) < _SAMPLE_CELLS / 10 or not matching(sample[:100], r"\.").any():
        return False
    return len(sample.unique()) > 0.97 * len(sample)


def _are_numbers(cells: Any) -> bool:
    import pyarrow as pa

    try:
        cells.cast(pa.float64())
    except pa.ArrowInvalid:
        return False
    return True
