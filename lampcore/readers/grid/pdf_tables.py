"""A PDF to one grid for each printed table, named by its page. Ruling lines are not needed, and not looked at."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from lampcore.core.errors import InputError
from lampcore.readers.grid import pdf_columns
from lampcore.readers.grid.grid import Grid, pooled
from lampcore.readers.grid.limits import check_shape
from lampcore.readers.grid.pdf_columns import MisalignedError, Span
from lampcore.readers.grid.pdf_rows import are_rounds, hours_of, is_row, is_value, names_hours
from lampcore.readers.grid.pdf_text import Line, PdfText, read_text

_MOST_TITLES = 12
_MOST_FURNITURE = 6
#: Lines farther apart than this many font sizes are not of one table.
_ROW_GAP = 3.3
_PAGE_NUMBER = re.compile(r"(?i)\b(page|seite|p[aá]gina|strona|стр|стор)\b|\d ?(/|of|von|de) ?\d+$|^\W*\d+\W*$")


@dataclass(frozen=True, eq=False)
class Document:
    """A PDF's text. `furniture` are the indexes of the lines that head or foot most pages."""

    text: PdfText
    furniture: frozenset[int]


@dataclass(frozen=True, eq=False, kw_only=True)
class PrintedGrid(Grid):
    """A table under the lines above it: a row of group headings, the `heading_row`, then a row for each printed one.

    The ranges index the document's lines. `timed` says that the hours run `across` it or `down` it.
    `doubt` says why its cells could not be put into columns for certain, and is empty if they could.
    """

    document: Document
    page: int
    heading_row: int
    titles: range
    headings: range
    body: range
    timed: str
    doubt: str


@dataclass
class _Table:
    """A table while it is being laid out. `head` is its line of hours, or of lamps above a column of hours."""

    head: int | None
    body: range
    top: int = 0
    columns: list[Span] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)
    own: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    timed: str = ""
    doubt: str = ""


def read_pdf(data: bytes) -> list[Grid]:
    """The tables of a PDF. A scan, or a PDF with no table of numbers, is refused."""
    text = read_text(data)
    document = Document(text, _furniture(text))
    tables: list[_Table] = []
    for table in _blocks(document):
        previous = tables[-1] if tables else None
        _lay_out(table, text.lines, previous)
        if previous and _goes_on(table, previous, document):
            previous.rows += table.rows
            previous.body = range(previous.body.start, table.body.stop)
        elif table.timed or table.own or len(table.rows) > 2:
            tables.append(table)
    if not tables:
        raise InputError(no_table(text))
    return list(_grids(tables, document))


def no_table(text: PdfText) -> str:
    """Why a PDF gave no readings."""
    if not text.lines or 2 * len(text.pictures) >= text.pages:
        return (
            "The PDF is a scan: its pages are pictures, with no text to read. "
            "Ask the lab for the original PDF or its spreadsheet, or type the table into one."
        )
    if sum(word.text.count("\ufffd") > 0 for line in text.lines for word in line.words) > len(text.lines):
        return "The PDF's fonts do not say which letters they print. Ask the lab for another copy or its spreadsheet."
    return (
        "The PDF has no table of each lamp's flux against the burning hours. "
        "Choose the full test report, or copy the readings into a spreadsheet."
    )


def _furniture(text: PdfText) -> frozenset[int]:
    """The lines that most pages have, but for their number, from the top or the foot of a page inwards."""
    keys = [
        " ".join(re.sub(r"\d+", "#", cell) if _PAGE_NUMBER.search(cell) else cell for cell in line.texts)
        for line in text.lines
    ]
    pages = Counter(key for key, _ in {(key, line.page) for key, line in zip(keys, text.lines, strict=True)})
    common = [pages[key] >= max(2, 0.6 * text.pages) for key in keys]
    found: set[int] = set()
    # A turned table starts afresh at its own top.
    starts = [at for at, (a, b) in enumerate(pairwise(text.lines), 1) if a.page != b.page or b.down < a.down]
    for start, stop in pairwise([0, *starts, len(keys)]):
        for edge in (range(start, stop), range(stop - 1, start - 1, -1)):
            found.update(takewhile(lambda at: common[at] and len(text.lines[at].cells) < 4, edge[:_MOST_FURNITURE]))
    return frozenset(found)


def _blocks(document: Document) -> Iterator[_Table]:
    """Each run of rows of numbers, with the line that heads it by hours or by lamps."""
    lines = document.text.lines
    at, head = 0, None
    while at < len(lines):
        line = lines[at]
        if head is not None and (at - head > 4 or lines[head].page != line.page):
            head = None
        if _is_head(lines, at):
            head, at = at, at + 1
        elif is_row(line.texts) and (at not in document.furniture or len(line.cells) > 2 or _follows(lines, at + 1)):
            end = at + 1
            while _follows(lines, end) and not _is_head(lines, end) and _is_next_row(lines[end], lines[end - 1]):
                end += 1
            yield _Table(head, range(at, end))
            head, at = None, end
        else:
            at += 1


def _is_head(lines: Sequence[Line], at: int) -> bool:
    texts = lines[at].texts
    if len(texts) < 2:
        return False
    if names_hours(texts):
        return True
    numbered = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    if len(numbered) < 2 or (hours_of(texts[0]) is not None and numbered[1] - numbered[0] != 1):
        return False
    following = [line.texts[0] for line in lines[at + 1 : at + 5] if is_row(line.texts)][:3]
    return are_rounds([hours_of(text) for text in following]) and not hours_of(lines[at - 1].texts[0])


def _follows(lines: Sequence[Line], at: int) -> bool:
    """Whether a line stands right below the one before it."""
    if not 0 < at < len(lines) or lines[at].page != lines[at - 1].page:
        return False
    return 0 < lines[at].down - lines[at - 1].down < _ROW_GAP * max(lines[at].size, lines[at - 1].size)


def _is_next_row(line: Line, above: Line) -> bool:
    """A lamp with words or nothing in place of its readings is named like the one above, and in the same place."""
    if is_row(line.texts):
        return True
    first, upper = line.cells[0], above.cells[0]
    alike = re.sub(r"\d+", "0", first.text) == re.sub(r"\d+", "0", upper.text) and re.search(r"\d", first.text)
    return bool(alike) and first.left < upper.right and upper.left < first.right


def _lay_out(table: _Table, lines: Sequence[Line], previous: _Table | None) -> None:
    rows = [lines[at] for at in table.body]
    table.columns = pdf_columns.find_columns(rows)
    check_shape(len(rows), len(table.columns))
    first = table.body.start if table.head is None else table.head
    table.top = first
    while first - table.top < 3 and table.top > (previous.body.stop if previous else 0):
        if not _follows(lines, table.top) or not _is_heading(lines[table.top - 1], table.columns):
            break
        table.top -= 1
    upper = lines[table.top : first]
    table.groups = [""] * len(table.columns)
    try:
        if table.head is not None:
            _head_columns(table, lines[table.head], upper, lines[table.head + 1 : table.body.start])
        elif any(2 * len(line.cells) > len(table.columns) for line in upper):
            table.own = pdf_columns.place_words(upper, table.columns)
        elif previous and previous.own and _lines_up(table.columns, previous.columns):
            table.top = first
            if len(table.columns) < len(previous.columns):
                table.columns = previous.columns
            table.groups, table.own, table.timed = previous.groups, previous.own, previous.timed
            table.doubt = previous.doubt
        table.rows = pdf_columns.place_rows(rows, table.columns)
    except MisalignedError as error:
        table.doubt, table.rows = str(error), [list(row.texts) for row in rows]
    if not table.timed and are_rounds([hours_of(row[0]) for row in table.rows if hours_of(row[0]) is not None]):
        table.timed = "down"


def _head_columns(table: _Table, head: Line, upper: Sequence[Line], lower: Sequence[Line]) -> None:
    lower = [line for line in lower if len(line.cells) > 1]
    above, below = (pdf_columns.place_words(part, table.columns) for part in (upper, lower))
    table.groups = [f"{first} {second}".strip() for first, second in zip(above, below, strict=True)]
    if names_hours(head.texts):
        # The plain texts stay if the hours cannot be placed.
        table.timed, table.own = "across", list(head.texts)
        table.own = pdf_columns.place_hours(head, table.columns, below)
    else:
        table.timed, table.own = "down", pdf_columns.place_words([head], table.columns)


def _is_heading(line: Line, columns: Sequence[Span]) -> bool:
    """Whether a line above a table heads its columns, and is no title or line of details."""
    if any(text.endswith(":") or ": " in text or re.search(r"\d ?(°|mA\b)", text) for text in line.texts):
        return False
    if len(line.cells) > 1:
        return not is_row(line.texts) or all(len(text) < 3 for text in line.texts if is_value(text))
    return line.cells[0].left > columns[0][1] or line.cells[0].right < columns[1][0]


def _lines_up(columns: Sequence[Span], earlier: Sequence[Span]) -> bool:
    """Whether a table with no headings has the columns of the one before it."""
    if len(columns) == len(earlier):
        return True
    hits = [[at for at, (a, b) in enumerate(earlier) if left < b and a < right] for left, right in columns[1:]]
    return len(columns) > 3 and all(len(hit) == 1 for hit in hits) and len({hit[0] for hit in hits}) == len(hits)


def _goes_on(table: _Table, previous: _Table, document: Document) -> bool:
    """Whether a plain table is the rest of the one before: the same headings, and no words between the two."""
    between = range(previous.body.stop, table.top)
    same = table.own == previous.own and not table.doubt and "across" not in (table.timed, previous.timed)
    if not same or not table.own or not all(at in document.furniture for at in between):
        return False
    return table.timed != "down" or table.rows[0][0] not in {row[0] for row in previous.rows}


def _grids(tables: Sequence[_Table], document: Document) -> Iterator[PrintedGrid]:
    lines = document.text.lines
    seen: Counter[int] = Counter()
    end = 0
    for table in tables:
        page = lines[table.body.start].page
        seen[page] += 1
        start = max(end, table.top - _MOST_TITLES)
        titles = range(next((at for at in range(start, table.top) if lines[at].page == page), table.top), table.top)
        rows = [*(lines[at].texts for at in titles), table.groups, table.own, *table.rows]
        yield PrintedGrid(
            *pooled(rows),
            sheet=f"Page {page}" if seen[page] == 1 else f"Page {page}, table {seen[page]}",
            document=document,
            page=page,
            heading_row=len(titles) + 1,
            titles=titles,
            headings=range(table.top, table.body.start),
            body=table.body,
            timed=table.timed,
            doubt=table.doubt,
        )
        if table.timed or len(table.rows) > _MOST_TITLES:
            end = table.body.stop
