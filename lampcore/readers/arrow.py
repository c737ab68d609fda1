"""Arrays passed between NumPy and pyarrow through their buffers.

pyarrow's own conversions import pandas, which takes longer than reading an ordinary file does.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lampcore.core.batches import Flags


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

    return to_numpy(pc.match_substring_regex(texts, pattern).cast("uint8"), np.bool_)
