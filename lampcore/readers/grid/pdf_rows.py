"""What a printed line is: a row of numbers, a row of hours, or prose."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from lampcore.readers.language.words import cell_word, meanings, table, unit_of

_VALUE = re.compile(
    r"[<>≥≤~(]? ?[-+−–]?[.,]?\d[\d .,'’]*(?:[eE][-+−]?\d+| ?[×x·] ?10\^?[-−⁻][\d⁰¹²³⁴⁵⁶⁷⁸⁹]+)?"
    r" ?(?:%|°? ?[^\W\d_]{1,5})?\)?[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]*"
)
_WHOLE = r"\d{1,3}(?:[ ,.'’]\d{3})+|\d+"
_TIME = re.compile(
    rf"(?:[tT] ?= ?|@ ?|\D{{2,25}} )?({_WHOLE}|\d+[.,]\d+) ?[(\[]?([^\W\d_]+)?\.?[)\]]? ?(\(\D*\))?[*†¹²³]*"
)
_LEAST_SPAN_H, _LEAST_STEP_H = 500, 100


def is_value(text: str) -> bool:
    """Whether a cell is a number, with or without a short unit or a mark."""
    return len(text) < 30 and _VALUE.fullmatch(text) is not None


def is_gap(text: str) -> bool:
    """Whether a cell stands in for a number, as a dash, `n/a`, `x` and `failed` do."""
    return len(text) == 1 or cell_word(text) in ("missing", "failed", "error")


def is_row(texts: Sequence[str]) -> bool:
    """Whether a line is a name and then mostly numbers."""
    values = sum(map(is_value, texts[1:]))
    return values > 0 and 2 * (values + sum(is_gap(t) for t in texts[1:] if not is_value(t))) >= len(texts) - 1


@lru_cache(maxsize=2**12)
def hours_of(text: str) -> float | None:
    """The hours in `1000`, `1,000 h`, `0hr(Initial)`, `1.5 kh` or `Initial`."""
    found = _TIME.fullmatch(text) if len(text) < 60 else None
    if not found:
        is_initial = not re.search(r"[1-9]", text) and meanings(text, table("HEADINGS")) == ["initial"]
        return 0.0 if is_initial else None
    unit = "kilohours" if found[2] == "k" else unit_of(found[2] or "h")
    if unit == "kilohours" and " " not in found[1] and len(re.findall(r"\D", found[1])) < 2:
        return 1000 * float(re.sub(r"\D", ".", found[1]))
    if unit != "hours" or not (found[2] or text[0].isdigit() or "=" in text):
        return None
    if re.fullmatch(_WHOLE, found[1]) and not re.match(r"0\D", found[1]):
        return float(re.sub(r"\D", "", found[1]))
    return float(found[1].replace(",", ".")) if found[2] and re.fullmatch(r"\d+[.,]\d+", found[1]) else None


def are_rounds(hours: Sequence[float | None]) -> bool:
    """Whether some numbers rise as a test's hours do: in wide steps, but with no leap over most of the test."""
    known = [hour for hour in hours if hour is not None]
    if len(known) < max(len(hours), 3) or known[-1] < _LEAST_SPAN_H:
        return False
    steps = [second - first for first, second in pairwise(known)]
    even = min(steps) > 0 and steps[-1] >= _LEAST_STEP_H and max(steps) <= 0.7 * known[-1]
    return even and sum(steps) >= 0.1 * known[-1]


def names_hours(texts: Sequence[str]) -> bool:
    """Whether a line heads columns with their hours, once or for several quantities side by side."""
    if len(texts) < 2:
        return False
    hours = [(text, hours_of(text)) for text in texts]
    with_unit = [hour for text, hour in hours if hour is not None and re.search(r"\d.*[^\W\d]", text)]
    if len(with_unit) > 1 and any(a < b for a, b in pairwise(with_unit)) and 3 * len(with_unit) >= len(texts):
        return not any(is_value(text) and hour is None for text, hour in hours)
    if any(is_value(text) and hour is None for text, hour in hours):
        return False
    runs: list[list[float]] = [[]]
    for hour in (hour for _, hour in hours if hour is not None):
        if runs[-1] and hour <= runs[-1][-1]:
            runs.append([])
        runs[-1].append(hour)
    # A lamp's number, or the hour of a row, before whole lumens is no start of a test.
    if hours[0][1] and len(runs[0]) > 2 and hours[0][1] % 50 and hours[0][1] not in (24, 48, 168):
        return False
    return all(map(are_rounds, runs))
