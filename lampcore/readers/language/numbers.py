"""Numbers as people write them: either decimal mark, thousands separators and a unit after the digits."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from lampcore.core.batches import Flags, Floats, Integers
from lampcore.readers.arrow import LETTERS, matching, string_array, taken, to_numpy, without_codes
from lampcore.readers.options import DecimalMark

_GAP = " '’\u00a0\u202f\u2009"
_BODY = rf"[-+−–]?[.,]?[0-9](?:[0-9.,]|[{_GAP}][0-9])*(?:[eE][-+]?[0-9]{{1,2}})?"
_UNIT = rf"[{LETTERS}%°℃][{LETTERS}%°/²^.\s]{{0,14}}(?:m2)?"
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
    import pyarrow.compute as pc

    point, comma = stored.copy(), stored.copy()
    unit, units = np.zeros(len(stored), np.int64), {"": 0}
    at = without_codes(texts, np.flatnonzero(np.isnan(stored)))
    at = at[~_read_plain(taken(texts, at), at, point, comma)]
    at = at[matching(taken(texts, at), rf"^{_BODY}[\s{_GAP}]*(?:{_UNIT})?$")]
    # Only texts with more than digits and marks need taking apart, which is the slow step.
    dressed = matching(taken(texts, at), "[^0-9.,]")
    _read_digits(taken(texts, at[~dressed]), at[~dressed], point, comma)
    if dressed.any():
        parts = pc.extract_regex(taken(texts, at[dressed]), rf"^(?P<body>{_BODY})[\s{_GAP}]*(?P<unit>.*)$")
        bodies = pc.replace_substring_regex(parts.field("body"), f"[{_GAP}]", " ")
        _read_digits(pc.replace_substring_regex(bodies, "[−–]", "-"), at[dressed], point, comma)
        coded = parts.field("unit").dictionary_encode()
        known = np.array([units.setdefault(text, len(units)) for text in coded.dictionary.to_pylist()])
        unit[at[dressed]] = known[to_numpy(coded.indices, np.int32)]
    for values in (point, comma):
        values[(values > _LARGEST) | (values < -_LARGEST)] = np.nan
    return Numbers(point, comma, ~(np.isnan(point) & np.isnan(comma)), unit, tuple(units))


def read_texts(texts: list[str]) -> Numbers:
    """Read a few strings that are not cells of their own."""
    return parse_numbers(string_array(texts), np.full(len(texts), np.nan))


def amount_value(number: str, whole: bool) -> float:
    """A number inside a text. `1.000` is a thousand if the quantity is `whole`, and else one."""
    digits = re.sub(r"[^\d.,-]", "", number.replace("−", "-"))
    marks = re.findall("[.,]", digits)
    grouped = re.fullmatch(r"-?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*", digits)
    if not marks or (grouped and (whole or len(marks) > 1)):
        return float(re.sub("[.,]", "", digits))
    start, _, decimals = digits.rpartition(marks[-1])
    return float(f"{re.sub('[.,]', '', start)}.{decimals}")


def _read_plain(texts: Any, at: Integers, point: Floats, comma: Floats) -> Flags:
    """Fill in the texts that are digits with at most one point among them, as most are, and say which they were."""
    import pyarrow.compute as pc

    length = to_numpy(pc.binary_length(texts), np.int32)
    others = to_numpy(pc.binary_length(pc.ascii_trim(texts, "0123456789")), np.int32)
    dot = to_numpy(pc.find_substring(texts, "."), np.int32)
    plain = (length > 0) & ((others == 0) | ((others == 1) & (dot > 0)))
    point[at[plain]] = to_numpy(taken(texts, np.flatnonzero(plain)).cast("float64"), np.float64)
    whole = at[plain & (dot < 0)]
    comma[whole] = point[whole]
    grouped = plain & (length - dot == 4) & (dot > 0) & (dot <= 3)
    thousands = at[grouped][point[at[grouped]] >= 10.0 ** (dot[grouped] - 1)]
    comma[thousands] = (point[thousands] * 1000).round()
    return plain


def _read_digits(bodies: Any, at: Integers, point: Floats, comma: Floats) -> None:
    """Fill in each body's value under every mark with which its thousands separators make sense."""
    import pyarrow.compute as pc

    for values, mark, other in ((point, ".", ","), (comma, ",", ".")) if len(at) else ():
        whole = rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{other} ][0-9]{{3}})+)"
        decimals = rf"(?:[{mark}][0-9]*)?"
        fits = np.flatnonzero(matching(bodies, rf"^[-+]?(?:{whole}{decimals}|[0-9]*{decimals}[eE].*)$"))
        plain = taken(bodies, fits)
        for old, new in ((other, ""), (" ", ""), (",", ".")):
            if old.encode() in bytes(plain.buffers()[2] or b""):
                plain = pc.replace_substring(plain, old, new)
        values[at[fits]] = to_numpy(plain.cast("float64"), np.float64)
