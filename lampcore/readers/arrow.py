"""Arrays passed between NumPy and pyarrow through their buffers.

pyarrow's own conversions import pandas, which takes longer than reading an ordinary file does.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lampcore.core.batches import Flags, Integers

#: The letters, for a class of an RE2 pattern. With `\pL`, each use of a pattern takes milliseconds to compile.
LETTERS = "A-Za-zªµºÀ-ÖØ-öø-ʯͰ-\u1fff\u2126\u212a\u3040-\ud7ff"


def string_array(texts: Sequence[str]) -> Any:
    """A pyarrow array of these texts."""
    import pyarrow as pa

    encoded = [text.encode(errors="replace") for text in texts]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.StringArray.from_buffers(len(texts), pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded)))


def taken(array: Any, indexes: NDArray[Any]) -> Any:
    """The elements of a pyarrow array at these positions."""
    import pyarrow as pa

    buffer = pa.py_buffer(np.ascontiguousarray(indexes, np.int64))
    return array.take(pa.Array.from_buffers(pa.int64(), len(indexes), [None, buffer]))


def to_numpy(array: Any, dtype: type) -> NDArray[Any]:
    """A read-only view of a pyarrow array of numbers that has no nulls."""
    return np.frombuffer(array.buffers()[1] or b"", dtype)[array.offset : array.offset + len(array)]


def matching(texts: Any, pattern: str) -> Flags:
    """Which of a pyarrow array's strings contain a match of an RE2 pattern."""
    import pyarrow.compute as pc

    if not len(texts):
        return np.zeros(0, np.bool_)
    return to_numpy(pc.match_substring_regex(texts, pattern).cast("uint8"), np.bool_)


def without_codes(texts: Any, at: Integers) -> Integers:
    """These positions in a pyarrow array of strings, less those of short codes such as `L1042`.

    A code opens with an ASCII letter and ends with a digit. It is neither a number nor a label, and finding codes by
    their bytes spares a pattern most of a long list of lamps.
    """
    offsets = np.frombuffer(texts.buffers()[1], np.int32)[texts.offset :]
    starts, ends = offsets[at], offsets[at + 1]
    data = np.frombuffer(texts.buffers()[2] or b"\0", np.uint8)
    first, last = data.take(starts, mode="clip") | 32, data.take(ends - 1, mode="clip")
    lettered, numbered = (first >= ord("a")) & (first <= ord("z")), (last >= ord("0")) & (last <= ord("9"))
    return at[~(lettered & numbered & (ends > starts) & (ends - starts < 8))]
