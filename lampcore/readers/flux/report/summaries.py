"""What a report says outside its tables of lamps: its data sets, their averages, and their alpha and B."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lampcore.readers.flux.report.conditions import texts_of
from lampcore.readers.flux.report.parts import Cell, Part, statement
from lampcore.readers.flux.report.wording import (
    Condition,
    condition_in,
    line_text,
    names_sets,
    speaks_of_means,
    temperatures_in,
)
from lampcore.readers.grid.pdf_rows import is_value
from lampcore.readers.grid.pdf_tables import PrintedGrid
from lampcore.readers.layout.headings import heading_of

_MOST_SETS = 12
_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−–,", "0123456789---.")
_NUMBER = r"[-−–]?\d+[.,]\d+(?: ?(?:[eE]|[×x·] ?10\^?)[-−–⁻]? ?[\d⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2})?"
_VALUES = rf"(?: ?[(\[][^()\[\]\d]*1?[^()\[\]\d]*[)\]])?[\s:=|]*((?:{_NUMBER}[\s|]*)+)"
_CONSTANTS = {
    "alpha": re.compile(rf"(?:α|\b[aA]lpha\b|\bALPHA\b|[dD]ecay rate(?: constant)?)\)?{_VALUES}"),
    "b": re.compile(rf"(?:\bB\b|β|\b[bB]eta\b)\)?{_VALUES}"),
}


@dataclass(frozen=True)
class Statement:
    """A line of the report, or a row of a small table with its headings written into it."""

    text: str
    page: int


@dataclass(frozen=True)
class Constant:
    """A printed `alpha` or `b`, and half of its last digit."""

    name: str
    value: float
    rounding: float
    condition: Condition
    page: int


def is_summary(part: Part, titles: Sequence[str]) -> bool:
    """Whether a table's rows are data sets, and not lamps."""
    lamps = part.lamps
    if not lamps:
        return not part.tallies or len(part.grid.headings) > 0
    if len(lamps) > _MOST_SETS:
        return False
    said = [condition_in(name) for name in lamps]
    if all(condition.case_temp_c is not None or condition.label is not None for condition in said):
        return True
    if heading_of(part.corner).role in ("lamp", "number") and not names_sets(part.corner):
        return len(lamps) == 1 and part.condition != Condition()
    if names_sets(part.corner) or (len(lamps) == 1 and part.condition != Condition()):
        return True
    return not part.means and any(map(speaks_of_means, [part.heading, *titles]))


def printed_means(part: Part, around: Condition) -> Iterator[tuple[Condition, dict[float, Cell]]]:
    """The condition and the averages of each row of a summary."""
    if part.means:
        yield part.condition.filled_from(around), part.means
    for name in part.lamps:
        label = name if re.fullmatch(r"\d{1,2}|[A-Z]", name) else None
        said = condition_in(statement(part.corner, name)).filled_from(part.condition)
        if said.case_temp_c is None:
            said = said.filled_from(Condition(label))
        yield said, {hour: cell for (lamp, hour), cell in part.cells.items() if lamp == name and cell.value > 0}


def statements_of(grids: Sequence[PrintedGrid], of_lamps: Sequence[PrintedGrid]) -> list[Statement]:
    """Every line but the rows of lamps. Their rows of averages are kept, since they may end in alpha and B."""
    document = grids[0].document
    replaced: dict[int, list[Statement]] = {}
    for grid in grids:
        headings = [
            " ".join(filter(None, pair))
            for pair in zip(*map(grid.row, (grid.heading_row - 1, grid.heading_row)), strict=True)
        ]
        rows = [grid.row(row) for row in range(grid.heading_row + 1, len(grid.codes))]
        if grid in of_lamps:
            rows = [
                row for row in rows if not is_value(row[0]) and (heading_of(row[0]).role == "mean" or not all(row[1:3]))
            ]
        elif not any(headings) or any(map(temperatures_in, headings)) or grid.doubt:
            continue
        replaced |= {at: [] for at in grid.body}
        replaced[grid.body.start] = [Statement(_row_text(headings, row), grid.page) for row in rows]
    lines = document.text.lines
    texts = texts_of(document, [at for at in range(len(lines)) if at not in replaced])[::-1]
    statements = []
    for at, line in enumerate(lines):
        statements += replaced[at] if at in replaced else [Statement(texts.pop(), line.page)]
    return statements


def _row_text(headings: Sequence[str], row: Sequence[str]) -> str:
    """Cells under hours are left bare, so that a row named `α` keeps its value beside it."""
    timed = [heading_of(heading).role == "hours" or is_value(heading) for heading in headings]
    if sum(map(bool, row)) <= 2:
        return line_text(row)
    return line_text(
        statement(h, text) for h, text, skip in zip(headings, row, timed, strict=True) if text and not skip
    )


def printed_constants(statements: Sequence[Statement], tables: Sequence[tuple[int, Condition]]) -> list[Constant]:
    """Each alpha and B, with the condition on its line, in the column above it, or last named on its page.

    `tables` are the pages and conditions of the tables of lamps, for a constant on a page that names no condition.
    """
    constants = []
    current, columns, page = Condition(), list[Condition](), 0
    for line in statements:
        if line.page != page:
            here = {condition for at, condition in tables if at == line.page}
            current, columns, page = here.pop() if len(here) == 1 else Condition(), [], line.page
        said = condition_in(line.text)
        cells = [condition_in(cell) for cell in line.text.split(" | ")]
        if len(temperatures_in(line.text)) > 1 and said.case_temp_c is None:
            current, columns = Condition(), [Condition(case_temp_c=value) for value in temperatures_in(line.text)]
        elif sum(cell.label is not None for cell in cells) > 1:
            current, columns = Condition(), [cell for cell in cells if cell.label is not None]
        elif said.label is not None or said.case_temp_c is not None:
            current = said.filled_from(current) if said.agrees(current) else said
        for name, pattern in _CONSTANTS.items():
            found = pattern.search(line.text)
            numbers = re.findall(_NUMBER, found[1]) if found else []
            owners = columns if len(numbers) > 1 else [current]
            if len(numbers) == len(owners):
                constants += [
                    Constant(name, *_number(n), owner, page) for n, owner in zip(numbers, owners, strict=True)
                ]
    return [c for c in constants if (abs(c.value) < 0.01 if c.name == "alpha" else 0.3 < c.value < 2)]


def _number(text: str) -> tuple[float, float]:
    digits, _, exponent = re.sub(r"[×x·] ?10\^?", "e", text.lower()).translate(_DIGITS).replace(" ", "").partition("e")
    scale = 10.0 ** int(exponent or 0)
    return float(digits) * scale, 0.5 * 10.0 ** -len(digits.partition(".")[2]) * scale
