"""The cells of printed lines put into columns, by how they stand above one another."""

from collections.abc import Sequence
from itertools import pairwise, product

from lampcore.readers.grid.pdf_rows import hours_of, is_value
from lampcore.readers.grid.pdf_text import Line, Word

Span = tuple[float, float]


class MisalignedError(Exception):
    """The cells do not stand clearly enough in columns. The text is a clause that says how."""


def find_columns(rows: Sequence[Line]) -> list[Span]:
    """The extent of each column, from the fuller rows. The first holds the rows' names, if they have any."""
    most = max(len(row.cells) for row in rows)
    full = sorted((row for row in rows if 2 * len(row.cells) > most), key=lambda row: -len(row.cells))
    columns = [(cell.left, cell.right) for cell in full[0].cells[1:]]
    for cell in (cell for row in full[1:] for cell in row.cells[1:] if is_value(cell.text)):
        hit = overlapped(cell, columns)
        if len(hit) == 1:
            left, right = columns[hit[0]]
            columns[hit[0]] = (min(left, cell.left), max(right, cell.right))
        elif not hit:
            columns = sorted([*columns, (cell.left, cell.right)])
    names = [row.cells[0] for row in full if row.cells[0].right < columns[0][0]] or [full[0].cells[0]]
    return [(min(name.left for name in names), max(name.right for name in names)), *columns]


def overlapped(cell: Word, columns: Sequence[Span]) -> list[int]:
    """The columns that a cell reaches into."""
    return [at for at, (left, right) in enumerate(columns) if cell.left < right and left < cell.right]


def nearest(cell: Word, columns: Sequence[Span]) -> int:
    """The column whose middle is nearest to a cell's."""
    return min(range(len(columns)), key=lambda at: abs(sum(columns[at]) - cell.left - cell.right))


def place_rows(rows: Sequence[Line], columns: Sequence[Span]) -> list[list[str]]:
    """Each row's texts by column. Rows that are all equally full need not line up."""
    if all(len(row.cells) == len(columns) for row in rows):
        return [list(row.texts) for row in rows]
    placed = []
    for row in rows:
        texts = [""] * len(columns)
        for cell in row.cells:
            hit = overlapped(cell, columns) or [nearest(cell, columns)]
            is_name = cell is row.cells[0] and cell.left < columns[1][0] and (hit[0] == 0 or not is_value(cell.text))
            at = 0 if is_name else hit[0]
            if is_value(cell.text) and at and (is_value(texts[at]) or (len(hit) > 1 and len(row.cells) > 3)):
                raise MisalignedError(f'"{cell.text}" in the row "{row.texts[0]}" stands in no one column')
            texts[at] = f"{texts[at]} {cell.text}".strip()
        placed.append(texts)
    return placed


def place_words(lines: Sequence[Line], columns: Sequence[Span]) -> list[str]:
    """Lines of headings as one text for each column. One that spans several goes to that nearest its middle."""
    if len(lines) == 1 and len(lines[0].cells) == len(columns):
        return list(lines[0].texts)
    texts = [""] * len(columns)
    for cell in (cell for line in lines for cell in line.cells):
        hit = overlapped(cell, columns)
        at = hit[0] if len(hit) == 1 else nearest(cell, columns)
        texts[at] = f"{texts[at]} {cell.text}".strip()
    return texts


def place_hours(line: Line, columns: Sequence[Span], below: Sequence[str]) -> list[str]:
    """The heading of each column, from a line of hours and the headings `below` it.

    Every hour must head one column, or a set of columns whose lower headings repeat, or a round with no readings.
    """
    timed = [cell for cell in line.cells if hours_of(cell.text) is not None]
    others = Line(line.page, line.down, line.size, tuple(cell for cell in line.cells if cell not in timed))
    texts = place_words([others], columns) if others.words else [""] * len(columns)
    spanned = _spanning(timed, columns, below, texts)
    if spanned:
        return spanned
    hits = [overlapped(cell, columns) for cell in line.cells]
    shift = len(columns) - len(line.cells)
    if (shift == 0 or (shift == 1 and line.cells[0] in timed)) and _fits_in_order(line, columns, hits, shift):
        return [""] * shift + list(line.texts)
    places: dict[Word, int] = {}
    for cell in timed:
        hit = overlapped(cell, columns)
        if hit and (len(hit) == 1 or not hours_of(cell.text)):
            places[cell] = hit[0] if len(hit) == 1 else nearest(cell, columns)
    taken = sorted(places.values())
    if len(taken) < 2 or len(set(taken)) < len(taken):
        raise MisalignedError("its hours do not stand above one column each")
    for cell, at in places.items():
        texts[at] = cell.text
    later = [at for cell, at in places.items() if hours_of(cell.text)]
    free = {at for at in range(1, len(columns)) if not texts[at] and not below[at]}
    for first, second in pairwise(sorted(later)):
        rising = (hours_of(texts[first]) or 0) < (hours_of(texts[second]) or 0)
        if rising and free & set(range(first, second)):
            raise MisalignedError("a column between its hours has no heading")
    for cell in timed:
        beside = {nearest(cell, columns), *overlapped(cell, columns)}
        if cell not in places and hours_of(cell.text) and (beside & free or overlapped(cell, columns)):
            raise MisalignedError(f'"{cell.text}" does not stand above one column')
    return texts


def _spanning(timed: list[Word], columns: Sequence[Span], below: Sequence[str], texts: list[str]) -> list[str]:
    """The headings if each hour spans several columns, as `lm` and `%`, though the initial one may not. Else none."""
    for spanning, width in product((timed, timed[1:]), range(2, 7)):
        lower = list(below[-width * len(spanning) :])
        repeats = lower == lower[:width] * len(spanning) and len(set(lower) - {""}) == width
        if repeats and len(lower) < len(columns) and (spanning is timed or not hours_of(timed[0].text)):
            before = texts[: -len(lower)]
            if spanning is not timed:
                before[nearest(timed[0], columns[: len(before)])] = timed[0].text
            return before + [cell.text for cell in spanning for _ in range(width)]
    return []


def _fits_in_order(line: Line, columns: Sequence[Span], hits: Sequence[list[int]], shift: int) -> bool:
    """Whether each heading lies between the neighbours of its column, as when they are aligned differently."""
    for at, (cell, hit) in enumerate(zip(line.cells, hits, strict=True), shift):
        after_left = at == 0 or (cell.left + cell.right) / 2 > columns[at - 1][1]
        before_right = at + 1 == len(columns) or (cell.left + cell.right) / 2 < columns[at + 1][0]
        if not (after_left and before_right) or (hit and at not in hit):
            return False
    return True
