"""A printed table cut into parts: each is one quantity, for some lamps at some hours."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median

import numpy as np

from lampcore.readers.flux.report.wording import (
    NEAR_C,
    Condition,
    condition_in,
    line_text,
    names_sets,
    one_of,
    quantities_in,
)
from lampcore.readers.grid.pdf_rows import hours_of
from lampcore.readers.grid.pdf_tables import PrintedGrid
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.language.words import meanings, table, words
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.options import DecimalMark

_MARKS = re.compile(r"(?<=[\d%]) ?[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]+$")
_TALLY = re.compile(
    r"med|σ|s|n|δ|[ab] ?(value)?|α.*|β.*|alpha.*|beta.*|r ?2?|tm 21.*|(calculated |reported )?l [5-9]\d\b.*"
)
_NO_LAMP = {"summary", "mean", "temperature", "ambient", "current", "date", "failures", "units_tested", "count", "life"}


@dataclass(frozen=True, eq=False)
class Cell:
    """A printed cell, with its value or NaN."""

    text: str
    value: float
    grid: PrintedGrid
    row: int
    column: int

    @property
    def rounding(self) -> float:
        """Half of the last printed digit."""
        digits = re.sub(r"\D", "", re.split("[eE]", _MARKS.sub("", self.text))[0]).lstrip("0")
        return 0.5 * abs(self.value) / int(digits[:15]) if digits else 0.0


#: By lamp and hour.
Cells = dict[tuple[str, float], Cell]


@dataclass(eq=False)
class Part:
    """`heading` is the text above its columns. `initial` are the columns of first values beside it, by quantity.

    `means` is its own row of averages by hour, and `condition` what its columns say of it.
    """

    grid: PrintedGrid
    heading: str
    corner: str
    cells: Cells
    means: dict[float, Cell]
    initial: dict[str, Cells] = field(default_factory=dict)
    tallies: list[Cell] = field(default_factory=list)
    condition: Condition = field(default_factory=Condition)
    doubt: str = ""

    @property
    def lamps(self) -> list[str]:
        """In the order of the table."""
        return list(dict.fromkeys(lamp for lamp, _ in self.cells))


def level_of(cells: Cells) -> float:
    """The usual value in the first round after the initial one; NaN if there is none."""
    known = [(hour, cell.value) for (_, hour), cell in cells.items() if hour > 0 and math.isfinite(cell.value)]
    first = min((hour for hour, _ in known), default=None)
    return median(value for hour, value in known if hour == first) if known else math.nan


def printed_values(
    grids: Sequence[PrintedGrid], chosen: DecimalMark | None
) -> tuple[dict[str, float], DecimalMark | None]:
    """The value of each text of the tables, and their decimal mark if it is chosen or only one is seen."""
    texts = list(dict.fromkeys(text for grid in grids for text in grid.texts.to_pylist()))
    numbers = read_texts([_MARKS.sub("", text) for text in texts])
    points, commas = ((numbers.valid & np.isnan(other)).any() for other in (numbers.comma, numbers.point))
    mark = chosen
    if mark is None and points != commas:
        mark = "." if points else ","
    return dict(zip(texts, numbers.either(slice(None), mark or ".").tolist(), strict=True)), mark


def parts_of(grid: PrintedGrid, values: dict[str, float]) -> list[Part]:
    """The parts of a table whose hours run across it or down it."""
    printed = grid.texts.to_pylist()
    rows = [
        [Cell(printed[code], values[printed[code]], grid, row, column) for column, code in enumerate(codes.tolist())]
        for row, codes in enumerate(grid.codes)
        if row >= grid.heading_row - 1
    ]
    groups, own, *body = rows
    if grid.timed == "across":
        return list(_across(grid, [cell.text for cell in groups], own, body))
    rounds = [row for row in body if hours_of(row[0].text) is not None]
    named = [replace(cell, text=cell.text or group.text) for cell, group in zip(own, groups, strict=True)]
    head, *turned = (list(column) for column in zip(named, *rounds, strict=True))
    heading = line_text(cell.text for cell, below in zip(groups[1:], own[1:], strict=True) if below.text)
    parts = list(_across(grid, ["", heading, *[""] * len(rounds)][: len(head)], head, turned))
    for part in parts:
        part.heading, part.corner = heading, ""
        odd = [row[0].text for row in body if row not in rounds and re.match(r"\d", row[0].text)]
        if odd:
            part.doubt = f'"{odd[0]}" is not a number of hours'
    return parts


def _across(grid: PrintedGrid, groups: list[str], own: list[Cell], body: list[list[Cell]]) -> Iterator[Part]:
    headed = enumerate(hours_of(cell.text) for cell in own)
    hours = {at: hour for at, hour in headed if at and hour is not None}
    if not hours:
        return
    headings = [f"{group} {cell.text}".strip() for group, cell in zip(groups, own, strict=True)]
    left = [at for at in range(min((at for at in hours if hours[at]), default=1)) if any(row[at].text for row in body)]
    names = _column_of_names([at for at in left if at not in hours] or [0], headings, body)
    initial = {at: quantities_in(headings[at]) for at in left if at != names}
    for condition, rows, doubt in _by_condition(body, headings, [at for at in left if at != names and at not in hours]):
        lamps, tallies = _lamps_and_tallies(rows, names, list(hours))
        mean = next((row for row in tallies if _is_mean(row[names].text)), None)
        repeated = [name for name, times in Counter(row[names].text for row in lamps).items() if times > 1 or not name]
        if repeated:
            doubt = f'the lamp "{repeated[0]}" stands in it twice' if repeated[0] else "a row of it names no lamp"
        for run in _runs(hours):
            later = [at for at in run if hours[at]]
            heading = line_text(dict.fromkeys(groups[at] for at in later)) or line_text(groups[at] for at in run)
            units = line_text(dict.fromkeys(re.sub(r"^\D*\d[\d .,]*\w*", "", own[at].text) for at in later))
            named = line_text(dict.fromkeys(re.sub(r"\d.*", "", own[at].text) for at in later))
            # A first column that is said to hold something else is an initial value of that, and not of this run.
            said = quantities_in(heading)
            kept = [at for at in run if not initial.get(at) or initial[at] == said]
            yield Part(
                grid,
                line_text([heading, named, units]),
                headings[names],
                {(row[names].text, hours[at]): row[at] for row in lamps for at in kept},
                {hours[at]: mean[at] for at in kept if math.isfinite(mean[at].value)} if mean else {},
                {
                    next(iter(kinds)): {(row[names].text, 0.0): row[at] for row in lamps}
                    for at, kinds in reversed(initial.items())
                    if len(kinds) == 1 and not re.search(r"(?i)target|nominal|rated|\bbin\b", headings[at])
                },
                [row[names] for row in tallies],
                condition,
                doubt,
            )


def _column_of_names(columns: list[int], headings: list[str], body: list[list[Cell]]) -> int:
    """The column that is headed as the lamps' own, or else the first in which nearly every row differs."""
    distinct = [at for at in columns if len({row[at].text for row in body} - {""}) > 0.7 * len(body)]
    headed = [at for at in columns if heading_of(headings[at]).role in ("lamp", "number")]
    return next(iter([at for at in headed if at in distinct] or headed or distinct or columns))


def _by_condition(
    body: list[list[Cell]], headings: list[str], columns: list[int]
) -> Iterator[tuple[Condition, list[list[Cell]], str]]:
    """The rows of each condition that columns beside the lamps give, and a doubt if it is not given on every row."""
    columns = [at for at in columns if names_sets(headings[at]) or heading_of(headings[at]).role == "current"]
    said = [
        condition_in(line_text(statement(headings[at], row[at].text) for at in columns if row[at].text)) for row in body
    ]
    groups: list[tuple[Condition, list[list[Cell]]]] = []
    for condition, row in zip(said, body, strict=True):
        if not groups or not groups[-1][0].agrees(condition):
            groups.append((condition, []))
        groups[-1] = (groups[-1][0].filled_from(condition), [*groups[-1][1], row])
    # A merged cell that is not on its first row does not show where its rows begin.
    doubt = "it does not show which rows are of which condition" if len(groups) > 1 and said[0] == Condition() else ""
    for condition, rows in groups:
        measured = [
            c.case_temp_c for c, row in zip(said, body, strict=True) if row in rows and c.case_temp_c is not None
        ]
        yield replace(condition, case_temp_c=one_of(measured, 2 * NEAR_C)), rows, doubt


def statement(heading: str, text: str) -> str:
    """A cell with its heading, as a line of details would put them."""
    if (
        heading_of(heading).role == "temperature"
        and re.fullmatch(r"[\d.,]+", text)
        and not re.search(r"[KF]\b", heading)
    ):
        return f"{heading} {text} °C"
    return f"{heading}: {text}" if heading else text


def _lamps_and_tallies(
    rows: list[list[Cell]], names: int, timed: list[int]
) -> tuple[list[list[Cell]], list[list[Cell]]]:
    """A tally's name may stand left of the lamps' column. An unknown one that is full is left to the reader."""
    numbered = 2 * sum(bool(re.search(r"\d", row[names].text)) for row in rows) >= len(rows)
    shapes = Counter(re.sub(r"\d+", "0", row[names].text) for row in rows)
    lamps: list[list[Cell]] = []
    tallies: list[list[Cell]] = []
    for row in rows:
        name = row[names].text or next((cell.text for cell in row[:names] if cell.text), "")
        row = [*row[:names], replace(row[names], text=name), *row[names + 1 :]]
        usual = shapes[re.sub(r"\d+", "0", name)] > 2 and re.search(r"\d", name)
        filled = sum(bool(row[at].text) for at in timed)
        called = _NO_LAMP & {*heading_of(name).meanings} or (
            _TALLY.fullmatch(words(name)) and (numbered or len(name) > 1)
        )
        sparse = numbered and not re.search(r"\d", name) and 2 * filled < len(timed) and (name or not filled)
        (tallies if not usual and (called or sparse or _is_mean(name)) else lamps).append(row)
    return lamps, tallies


def _is_mean(name: str) -> bool:
    found = meanings(name, table("HEADINGS"))
    return ("mean" in found and "summary" not in found) or "平均" in name or name in ("Ø", "x̄", "µ", "μ")


def _runs(hours: dict[int, float]) -> list[list[int]]:
    """The columns of each quantity: side by side where the hours start again, or in turns under each hour."""
    columns = list(hours)
    turns = max(Counter(hours.values()).values())
    if turns > 1 and all(hours[a] <= hours[b] for a, b in pairwise(columns)):
        lone = [at for at in columns if list(hours.values()).count(hours[at]) < turns]
        shared = [at for at in columns if at not in lone]
        return [[*(lone if not turn else []), *shared[turn::turns]] for turn in range(turns)]
    runs: list[list[int]] = [[]]
    for at in columns:
        if runs[-1] and hours[at] <= hours[runs[-1][-1]]:
            runs.append([])
        runs[-1].append(at)
    return runs
