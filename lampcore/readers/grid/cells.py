"""Lines of text without quotes, cut into cells that index a pool of texts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.readers.arrow import matching, string_array, to_numpy
from lampcore.readers.grid.grid import Codes
from lampcore.readers.grid.limits import MAX_CELLS, check_shape

#: Titles and headers lie within this many characters. What follows is tried as a regular table, which is faster.
HEAD_CHARACTERS = 2**16
_SAMPLE_CELLS = 20_000
#: Encoding this many characters at a time spares a copy of the whole file.
_CHUNK_CHARACTERS = 2**19
#: A point that cannot mark thousands.
_DECIMAL_POINT = r"\.([0-9]{1,2}|[0-9]{4,})$"


@dataclass(frozen=True, eq=False)
class _Pooled:
    """A column as `texts`, with each chunk's `indexes` into them, or else the number of cells that each one `fills`."""

    texts: Any
    indexes: tuple[Codes, ...] = ()
    fills: Codes | None = None

    def write(self, codes: Codes, place: Codes) -> None:
        """Put the code of each cell in its `place`, given the `codes` of the texts."""
        if self.fills is not None:
            place[:] = codes.repeat(self.fills)
        start = 0
        for index in self.indexes:
            codes.take(index, out=place[start : start + len(index)], mode="clip")
            start += len(index)


def split_cells(text: str, separator: str) -> tuple[Codes, Any, Floats, Integers]:
    """The `codes`, `texts`, `stored` and `lengths` of a grid."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if len(text) > MAX_CELLS:
        check_shape(text.count(separator), 1)
    cut = text.find("\n", HEAD_CHARACTERS)
    body = _regular_columns(text, cut + 1, separator) if cut > 0 and separator.isascii() else []
    cells, lengths = _ragged_cells(text[:cut] if body else text, separator)
    head = len(lengths)
    if body:
        lengths = np.pad(lengths, (0, len(body[0])), constant_values=len(body))
    check_shape(len(lengths), int(lengths.max()))
    codes = np.zeros((len(lengths), lengths.max()), np.int32, order="F")

    measured = {at: values for at, values in enumerate(map(_measurements, body)) if values is not None}
    top = cells.dictionary_encode()
    columns = {at: _pooled(column) for at, column in enumerate(body) if at not in measured}
    parts = [string_array([""]), top.dictionary, *(column.texts for column in columns.values())]
    pool = pc.utf8_trim_whitespace(pa.concat_arrays(parts)).dictionary_encode()
    _, top_codes, *column_codes = np.split(to_numpy(pool.indices, np.int32), np.cumsum([len(p) for p in parts[:-1]]))
    codes[:head][np.arange(codes.shape[1]) < lengths[:head, None]] = top_codes[to_numpy(top.indices, np.int32)]
    for (at, column), own in zip(columns.items(), column_codes, strict=True):
        column.write(own, codes[head:, at])

    start = len(pool.dictionary)
    for at, values in measured.items():
        codes[head:, at] = np.arange(start, start + len(values), dtype=np.int32)
        start += len(values)
    texts = pa.concat_arrays([pool.dictionary, *(chunk for at in measured for chunk in body[at].chunks)])
    return codes, texts, np.concatenate([np.full(len(pool.dictionary), np.nan), *measured.values()]), lengths


def _ragged_cells(text: str, separator: str) -> tuple[Any, Integers]:
    import pyarrow.compute as pc

    lines = pc.split_pattern(pc.split_pattern(string_array([text]), "\n").flatten(), separator)
    return lines.flatten(), np.diff(to_numpy(lines.offsets, np.int32)).astype(np.int64)


def _regular_columns(text: str, start: int, separator: str) -> list[Any]:
    """The columns of the lines from `start` on, each in chunks, if all lines have the same number of cells."""
    import pyarrow as pa
    from pyarrow import csv

    names = [str(column) for column in range(text.count(separator, start, max(text.find("\n", start), 0)) + 1)]
    if not 1 < len(names) < 100:
        return []
    options = (
        csv.ReadOptions(use_threads=False, column_names=names),
        csv.ParseOptions(delimiter=separator, quote_char=False, ignore_empty_lines=False),
        csv.ConvertOptions(check_utf8=False, column_types=dict.fromkeys(names, pa.string())),
    )
    chunks = []
    while start < len(text):
        end = text.find("\n", start + _CHUNK_CHARACTERS) + 1 or len(text)
        try:
            chunks.append(csv.read_csv(pa.BufferReader(text[start:end].encode(errors="replace")), *options))
        except pa.ArrowInvalid:
            return []
        start = end
    return list(pa.concat_tables(chunks).columns)


def _measurements(column: Any) -> Floats | None:
    """The values of a column of decimals that seldom repeat, for which pooling costs more than it saves."""
    import pyarrow as pa

    sample = column[:_SAMPLE_CELLS]
    if len(sample) < _SAMPLE_CELLS / 10 or matching(sample[:100].combine_chunks(), _DECIMAL_POINT).mean() < 0.5:
        return None
    if len(sample.unique()) <= 0.97 * len(sample):
        return None
    try:
        values = to_numpy(column.cast(pa.float64()).combine_chunks(), np.float64)
    except pa.ArrowInvalid:
        return None
    return values if np.isfinite(values).all() else None


def _pooled(column: Any) -> _Pooled:
    """A column of names mostly comes in runs, and comparing neighbours is quicker than looking each cell up."""
    import pyarrow as pa
    import pyarrow.compute as pc

    sample = column.chunk(0)[:_SAMPLE_CELLS]
    if 3 * len(pc.run_end_encode(sample).values) > len(sample):
        # All chunks share one dictionary.
        coded = column.dictionary_encode().chunks
        return _Pooled(coded[-1].dictionary, tuple(to_numpy(chunk.indices, np.int32) for chunk in coded))
    runs = pc.run_end_encode(column).chunks
    fills = np.concatenate([np.diff(to_numpy(chunk.run_ends, np.int32), prepend=0) for chunk in runs])
    return _Pooled(pa.concat_arrays([chunk.values for chunk in runs]), fills=fills)
