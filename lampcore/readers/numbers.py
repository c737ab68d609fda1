"""Numbers as people write them: either decimal mark, thousands separators and a unit after the digits."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lampcore.batches import Flags, Floats, Integers
from lampcore.readers.options import DecimalMark

_GAP = " '’\u00a0\u202f\u2009"
_BODY = rf"[-+−–]?[.,]?[0-9](?:[0-9.,]|[{_GAP}][0-9])*(?:[eE][-+]?[0-9]{{1,2}})?"
_UNIT = r"[\pL%°℃][\pL%°/²^.\s]{0,14}(?:m2)?"
_LARGEST = 1e30


@dataclass(frozen=True, eq=False)
class Numbers:
    """Texts read with a decimal `point` and with a decimal `comma`; NaN where that reading is impossible.

    `unit` indexes `units`, the texts that follow the digits; 0 is none.
    """

    point: Floats
    comma: Floats
    valid: Flags
    unit: Integers
    units: tuple[str, ...]

    def under(self, mark: DecimalMark) -> Floats:
        """The values under one decimal mark."""
        return self.point if mark == "." else self.comma

    def either(self, codes: Any, prefer: DecimalMark = ".") -> Floats:
        """The values of some texts under the preferred mark, or else under the other."""
        first, second = self.under(prefer)[codes], self.under("," if prefer == "." else ".")[codes]
        return np.where(np.isnan(first), second, first)

    def ambiguous(self, codes: Any) -> Flags:
        """Which texts, like `1.000`, mean different numbers under the two marks."""
        return np.abs(self.point[codes] - self.comma[codes]) > 0


def parse_numbers(texts: Any, stored: Floats) -> Numbers:
    """Read a pyarrow array of strings. Where `stored` has a value, that is the number under either mark."""
    import pyarrow as pa
    import pyarrow.compute as pc

    point, comma = stored.copy(), stored.copy()
    unit = np.zeros(len(stored), np.int64)
    at = np.flatnonzero(matching(texts, rf"^{_BODY}[\s{_GAP}]*(?:{_UNIT})?$") & np.isnan(stored))
    bodies, units = texts.take(at), []
    # Only texts with more than digits and marks need taking apart, which is the slow step.
    dressed = pc.not_equal(pc.ascii_trim(bodies, "0123456789.,"), "")
    if dressed.true_count:
        parts = pc.extract_regex(bodies.filter(dressed), rf"^(?P<body>{_BODY})[\s{_GAP}]*(?P<unit>.*)$")
        bare = pc.replace_substring_regex(parts.field("body"), f"[{_GAP}]", " ")
        bodies = pc.replace_with_mask(bodies, dressed, pc.replace_substring_regex(bare, "[−–]", "-"))
        coded = pa.concat_arrays([pa.array([""], texts.type), parts.field("unit")]).dictionary_encode()
        unit[at[dressed.to_numpy(zero_copy_only=False)]] = coded.indices.to_numpy()[1:]
        units = coded.dictionary.to_pylist()[1:]
    for values, mark, other in ((point, ".", ","), (comma, ",", ".")):
        whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} ][0-9]{{3}})+)"
        fits = matching(bodies, rf"^[-+]?{whole}(?:[{mark}][0-9]*)?(?:[eE].*)?$")
        plain = bodies.filter(fits)
        for old, new in ((other, ""), (" ", ""), (",", ".")):
            if old.encode() in (plain.buffers()[2] or pa.py_buffer(b"")).to_pybytes():
                plain = pc.replace_substring(plain, old, new)
        values[at[fits]] = plain.cast(pa.float64()).to_numpy()
        values[np.abs(values) > _LARGEST] = np.nan
    return Numbers(point, comma, ~(np.isnan(point) & np.isnan(comma)), unit, ("", *units))


def read_texts(texts: list[str]) -> Numbers:
    """Read a few strings that are not cells of their own."""
    import pyarrow as pa

    return parse_numbers(pa.array(texts, pa.string()), np.full(len(texts), np.nan))


def matching(texts: Any, pattern: str) -> Flags:
    import pyarrow.compute as pc

    return np.asarray(pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False), np.bool_)
