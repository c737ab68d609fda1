"""Many lines that all have the same number of cells, cut into columns without making a string of each short cell."""

import re
from typing import Any

import numpy as np

from lampcore.core.batches import Integers
from lampcore.readers.arrow import taken

#: So many characters are cut at a time, which stay in the processor's cache.
_CHUNK_CHARACTERS = 2**18
_MOST_COLUMNS = 99
_PACKED_BYTES = 8
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(_PACKED_BYTES + 1)], np.uint64)


def regular_columns(text: str, start: int, separator: str) -> list[Any]:
    """The columns of the lines from `start` on, as chunked pyarrow arrays; none if the lines differ in their cells.

    A column whose cells have at most eight bytes is packed: each cell is one integer, which is quicker to compare.
    """
    import pyarrow as pa

    width = text.count(separator, start, max(text.find("\n", start), 0)) + 1
    if not 1 < width <= _MOST_COLUMNS:
        return []
    chunks = []
    while start < len(text):
        end = text.find("\n", start + _CHUNK_CHARACTERS) + 1 or len(text)
        lines = text[start:end]
        chunks.append(_cut(lines, separator, width) or _cut(_filled(lines, separator, width), separator, width))
        if not chunks[-1]:
            return []
        start = end
    return [
        pa.chunked_array(parts if len({part.type for part in parts}) == 1 else [unpacked(part) for part in parts])
        for parts in zip(*chunks, strict=True)
    ]


def unpacked(cells: Any) -> Any:
    """A pyarrow array of cells as strings, whether or not it is packed. No text holds a zero byte."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if cells.type == pa.string():
        return cells
    return pc.ascii_rtrim(cells.view(pa.binary(_PACKED_BYTES)).cast(pa.string()), "\0")


def _filled(lines: str, separator: str, width: int) -> str:
    """With each empty line as a row of empty cells."""
    return re.sub(r"(?m)^\n", lambda _: separator * (width - 1) + "\n", lines)


def _cut(lines: str, separator: str, width: int) -> list[Any]:
    """The cells of each column; none unless every line has `width` of them."""
    data = lines.encode(errors="replace") + (b"" if lines.endswith("\n") else b"\n") + bytes(_PACKED_BYTES)
    signs = np.frombuffer(data, np.uint8)
    breaks = signs == ord("\n")
    ends = np.flatnonzero(breaks | (signs == ord(separator)))
    if len(ends) != width * np.count_nonzero(breaks) or not breaks[ends[width - 1 :: width]].all():
        return []
    starts = np.append(0, ends[:-1] + 1)
    return [_cells(data, starts[column::width], ends[column::width]) for column in range(width)]


def _cells(data: bytes, starts: Integers, ends: Integers) -> Any:
    import pyarrow as pa

    lengths = ends - starts
    if lengths.max() <= _PACKED_BYTES:
        packed = np.ndarray(len(data) - _PACKED_BYTES + 1, "<u8", data, strides=1)[starts]
        packed &= _FIRST_BYTES.take(lengths)
        return pa.Array.from_buffers(pa.uint64(), len(packed), [None, pa.py_buffer(packed)])
    # Every second string of this array is a cell, and the others are what lies between them.
    offsets = np.column_stack([starts, ends]).astype(np.int32)
    strings = pa.StringArray.from_buffers(offsets.size - 1, pa.py_buffer(offsets), pa.py_buffer(data))
    return taken(strings, np.arange(0, offsets.size, 2))
