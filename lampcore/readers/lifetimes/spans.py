"""The cycles or hours of each row: one number, a bound such as `>8000`, or the two looks around a failure."""

import re
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Flags, Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Codes, Grid
from lampcore.readers.language.lifetime_words import kind_of
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.language.words import cell_word, unit_of
from lampcore.readers.layout.decimal_mark import not_a_number
from lampcore.readers.layout.headings import HOURS_PER
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.options import DecimalMark
from lampcore.readers.remarks import Log, Noted

_STILL_RUNNING = r"^[>≥]=? ?[0-9]|[0-9] ?\+$"
_DASH = r" ?(?:[-–—]|\.\.|to|bis) ?"
_BETWEEN = rf"^[0-9][0-9 .,]*{_DASH}[0-9][0-9 .,]*$"
_BEFORE = r"^[<≤]=? ?[0-9]"
#: A cell that gives a bound or a span in place of a number.
BOUNDED = f"{_STILL_RUNNING}|{_BETWEEN}|{_BEFORE}"


@dataclass(frozen=True, eq=False)
class Spans:
    """`time` is NaN where a cell cannot be read, and `last_seen` where a row has none.

    `running` and `found` mark the rows that their times alone show to be still running, or failed.
    """

    time: Floats
    last_seen: Floats
    running: Flags
    found: Flags

    def where(self, keep: Flags) -> "Spans":
        """The rows that `keep` marks."""
        return Spans(self.time[keep], self.last_seen[keep], self.running[keep], self.found[keep])


def read_spans(grid: Grid, rows: Integers, plan: LifePlan, values: Floats, mark: DecimalMark) -> Noted[Spans]:
    """The times of the plan's one or two columns, with the words `left`, `interval` and `right` of its status."""
    spans = _in_one_column(grid, grid.codes[rows, plan.time.column], values, mark, plan.unit, plan.per_unit)
    kinds = _kinds(grid, grid.codes[rows, plan.outcome.column]) if plan.outcome else np.full(len(rows), "")
    log = Log()
    if plan.last_seen:
        spans = log.take(_with_last_seen(grid, rows, plan, spans, kinds, values, mark))
    spans = replace(spans, last_seen=np.where(kinds == "left", 0, spans.last_seen))
    unbounded = (kinds == "interval") & (np.isnan(spans.last_seen) | spans.running)
    if plan.outcome and unbounded.any():
        raise InputError(
            f"{grid.quote(rows[np.argmax(unbounded)], plan.outcome.column)} needs both ends of its interval. "
            'Give them in columns headed "last seen working" and "found failed".'
        )
    return log.noted(spans)


def _with_last_seen(
    grid: Grid, rows: Integers, plan: LifePlan, upper: Spans, kinds: np.ndarray, values: Floats, mark: DecimalMark
) -> Noted[Spans]:
    assert plan.last_seen is not None
    codes = grid.codes[rows, plan.last_seen.column]
    lower = _in_one_column(grid, codes, values, mark, plan.unit, plan.last_seen_per_unit).time
    unseen, unfound = _is_open(grid, codes), _is_open(grid, grid.codes[rows, plan.time.column])
    unreadable = np.isnan(lower) & ~unseen
    if unreadable.any():
        row = rows[np.argmax(unreadable)]
        raise InputError(not_a_number(grid, row, plan.last_seen.column, mark, f"a number of {plan.unit}"))
    backwards = lower > upper.time
    if backwards.any():
        row = rows[np.argmax(backwards)]
        raise InputError(
            f"{grid.quote(row, plan.last_seen.column)} is later than {grid.quote(row, plan.time.column)}, "
            "but a lamp is last seen working before it is found failed. Correct one of them."
        )
    log = Log()
    last_seen = np.where(unfound, np.nan, lower)
    found = np.zeros(len(rows), np.bool_)
    if "found" in plan.time.meanings:
        first_look = (
            unseen & ~unfound & ~upper.running & ~np.isin(kinds, ("running", "failed") if _has_kinds(kinds) else ())
        )
        last_seen[first_look] = 0
        found = (last_seen < upper.time) & ~unseen
        if (first_look & (upper.time > 0)).any():
            log.note(
                f"A lamp with nothing in column {plan.last_seen.label} was read as found failed at the first look."
            )
    running = upper.running | (unfound & ~np.isin(kinds, ("left", "failed")))
    return log.noted(Spans(np.where(unfound, lower, upper.time), last_seen, running, found))


def _has_kinds(kinds: np.ndarray) -> bool:
    """Where the status tells `left` and `interval` apart, a plain failure is an exact one."""
    return bool(np.isin(kinds, ("left", "interval")).any())


def _kinds(grid: Grid, codes: Codes) -> np.ndarray:
    distinct, index = np.unique(codes, return_inverse=True)
    return np.array([kind_of(text) or "" for text in grid.strings(distinct)])[index]


def _is_open(grid: Grid, codes: Codes) -> Flags:
    """Which cells say that there is no such look: nothing, a dash, a star, infinity or `still running`."""
    distinct = np.unique(codes[~grid.is_number(codes)])
    none = [
        cell_word(text) == "missing" or text in ("*", "∞", "+∞", "-∞") or kind_of(text) in ("open", "running")
        for text in grid.strings(distinct)
    ]
    return np.isin(codes, distinct[np.array(none, np.bool_)])


def _in_one_column(grid: Grid, codes: Codes, values: Floats, mark: DecimalMark, unit: str, per_unit: float) -> Spans:
    units = [unit_of(text) for text in grid.numbers.units[1:]]
    per = [HOURS_PER.get(u or "", np.nan) if unit == "hours" else 1.0 if u == "cycles" else np.nan for u in units]
    time = values[codes] * np.array([per_unit, *per])[grid.numbers.unit[codes]]
    if per_unit > 1:
        # 10.1 kilocycles are 10,100 cycles, to the last binary digit.
        time = np.round(time, 6)
    last_seen = np.full(len(codes), np.nan)

    def numbers(texts: list[str]) -> Floats:
        bare = read_texts(texts)
        number = np.fmax(bare.point, bare.comma) if per_unit <= 1 else bare.under(mark)
        return np.where(bare.unit == 0, number * per_unit, np.nan)

    running, before = grid.matches(codes, _STILL_RUNNING), grid.matches(codes, _BEFORE)
    if (running | before).any():
        texts = grid.strings(codes[running | before])
        time[running | before] = numbers([re.sub(r"^[>≥<≤]=? ?| ?\+$", "", text) for text in texts])
        last_seen[before] = 0
    between = grid.matches(codes, _BETWEEN)
    if between.any():
        ends = [re.split(_DASH, text, maxsplit=1) for text in grid.strings(codes[between])]
        lower, upper = (numbers([pair[side].strip() for pair in ends]) for side in (0, 1))
        last_seen[between], time[between] = lower, np.where(lower <= upper, upper, np.nan)
    return Spans(time, last_seen, running, before | between)
