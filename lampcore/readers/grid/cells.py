"""Lines of text without quotes, cut into cells that index a pool of texts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.readers.arrow import matching, string_array, to_numpy
from lampcore.readers.grid.grid import Codes
from lampcore.readers.grid.limits import MAX_CELLS, check_shape
from lampcore.readers.grid.regular import regular_columns, unpacked

#: Titles and headers lie within this many characters. What follows is tried as a regular table, which is faster.
HEAD_CHARACTERS = 2**16
_SAMPLE_CELLS = 20_000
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


@dataclass(frozen=True, eq=False)
class _Measured:
    """A column in which each cell keeps a text of its own: the `texts` in chunks, and their `values`."""

    texts: list[Any]
    values: Floats


def split_cells(text: str, separator: str) -> tuple[Codes, Any, Floats, Integers]:
    """The `codes`, `texts`, `stored` and `lengths` of a grid."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if len(text) > MAX_CELLS:
        check_shape(text.count(separator), 1)
    cut = text.find("\n", HEAD_CHARACTERS)
    body = regular_columns(text, cut + 1, separator) if cut > 0 and separator.isascii() else []
    cells, lengths = _ragged_cells(text[:cut] if body else text, separator)
    head = len(lengths)
    if body:
        lengths = np.pad(lengths, (0, len(body[0])), constant_values=len(body))
    check_shape(len(lengths), int(lengths.max()))
    codes = np.zeros((len(lengths), lengths.max()), np.int32, order="F")

    measured = {at: found for at, found in enumerate(map(_measurements, body)) if found}
    top = cells.dictionary_encode()
    columns = {at: _pooled(column) for at, column in enumerate(body) if at not in measured}
    parts = [string_array([""]), top.dictionary, *(column.texts for column in columns.values())]
    pool = pc.utf8_trim_whitespace(pa.concat_arrays(parts)).dictionary_encode()
    _, top_codes, *column_codes = np.split(to_numpy(pool.indices, np.int32), np.cumsum([len(p) for p in parts[:-1]]))
    codes[:head][np.arange(codes.shape[1]) < lengths[:head, None]] = top_codes[to_numpy(top.indices, np.int32)]
    for (at, column), own in zip(columns.items(), column_codes, strict=True):
        column.write(own, codes[head:, at])

    start = len(pool.dictionary)
    for at, found in measured.items():
        codes[head:, at] = np.arange(start, start + len(found.values), dtype=np.int32)
        start += len(found.values)
    texts = pa.concat_arrays([pool.dictionary, *(chunk for found in measured.values() for chunk in found.texts)])
    stored = np.concatenate([np.full(len(pool.dictionary), np.nan), *(found.values for found in measured.values())])
    return codes, texts, stored, lengths


def _ragged_cells(text: str, separator: str) -> tuple[Any, Integers]:
    import pyarrow.compute as pc

    lines = pc.split_pattern(pc.split_pattern(string_array([text]), "\n").flatten(), separator)
    return lines.flatten(), np.diff(to_numpy(lines.offsets, np.int32)).astype(np.int64)


def _measurements(column: Any) -> _Measured | None:
    """A column of decimals that seldom repeat, for which pooling costs more than it saves."""
    import pyarrow as pa

    sample = column[:_SAMPLE_CELLS]
    if len(sample) < _SAMPLE_CELLS / 10 or len(sample.unique()) <= 0.97 * len(sample):
        return None
    if matching(unpacked(sample[:100].combine_chunks()), _DECIMAL_POINT).mean() < 0.5:
        return None
    texts = [unpacked(chunk) for chunk in column.chunks]
    try:
        values = np.concatenate([to_numpy(chunk.cast(pa.float64()), np.float64) for chunk in texts])
    except pa.ArrowInvalid:
        return None
    return _Measured(texts, values) if np.isfinite(values).all() else None


def _pooled(column: Any) -> _Pooled:
    """A column of names mostly comes in runs, and comparing neighbours is quicker than looking each cell up."""
    import pyarrow as pa
    import pyarrow.compute as pc

    sample = column.chunk(0)[:_SAMPLE_CELLS]
    if 3 * len(pc.run_end_encode(sample).values) > len(sample):
        # All chunks share one dictionary.
        coded = column.dictionary_encode().chunks
        return _Pooled(unpacked(coded[-1].dictionary), tuple(to_numpy(chunk.indices, np.int32) for chunk in coded))
    runs = pc.run_end_encode(column).chunks
    fills = np.concatenate([np.diff(to_numpy(chunk.run_ends, np.int32), prepend=0) for chunk in runs])
    return _Pooled(unpacked(pa.concat_arrays([chunk.values for chunk in runs])), fills=fills)
