"""Finding the header of a table of flux readings, which may span rows and hold the hours itself."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Integers
from lampcore.readers.flux.outcome_columns import tells_failure_hour
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import cell_word, unit_of, words
from lampcore.readers.layout.blocks import DATES_ONLY, Header, NoTableError
from lampcore.readers.layout.header_rows import HEADER_SEARCH_ROWS, given_header, plain_header
from lampcore.readers.layout.headings import (
    Heading,
    amount_value,
    amounts,
    heading_of,
    headings_of,
    hour_in,
    is_hours_column,
    time_unit_of,
    with_roles,
)
from lampcore.readers.layout.metadata import FACT_ROLES, label_role, split_label
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Log, Noted

_DATE = r"\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-]\d{2,4}\b"
_SAMPLE_ROWS = 400


def first_header(grid: Grid, options: ReadOptions) -> Noted[Header]:
    """The first header that names the hours; failing that, the table in which a column looks like hours."""
    given = given_header(grid, options)
    for row in _rows_to_try(grid, given):
        header = header_at(grid, row, options)
        if header:
            return Noted(header)
    row = plain_header(grid) if given is None else given
    if given is None and grid.is_number(grid.codes[row]).any():
        row = -1
    texts = grid.row(row) if row >= 0 else [""] * grid.codes.shape[1]
    headings = with_roles(headings_of(texts), options)
    rows = _rows_after(grid, row, _SAMPLE_ROWS)
    log = Log()
    if not any(heading.role == "hours" and heading.chosen for heading in headings):
        likely = [h for h in headings if h.role in (None, "life") and _looks_like_hours(grid, rows, h.column)]
        likely = [h for h in likely if h.unit != "cycles"]
        if len(likely) != 1:
            raise NoTableError(_no_hours(grid, row, rows, headings))
        log.warn(f"No heading names the burning hours. Column {likely[0].label} was taken for them.")
        headings[likely[0].column] = replace(likely[0], role="hours")
    return log.noted(Header((row,) if row >= 0 else (), tuple(headings)))


def _rows_to_try(grid: Grid, given: int | None) -> Iterable[int]:
    """The header row that the user gave, or else the top rows that do not look like data."""
    if given is None:
        return (int(row) for row in grid.filled_rows[:HEADER_SEARCH_ROWS] if not _is_like_row_above(grid, row))
    return [given] if given >= 0 else []


def header_at(grid: Grid, row: int, options: ReadOptions) -> Header | None:
    """The header that this row belongs to, if it names the hours and has numbers below it."""
    texts = grid.row(row)
    filled = [text for text in texts if text]
    if filled[1:] and label_role(filled[0]) and filled[1].isdigit() and filled[2:3] and unit_of(filled[2]):
        # A detail with its unit in a cell of its own: `Rated life | 24000 | h`.
        return None
    below = _rows_after(grid, row, _SAMPLE_ROWS)
    header = _one_round(grid, row, below, options)
    if header:
        return header
    if not any(re.search(r"\d", text) or heading_of(text).role == "hours" for text in texts) and not options.columns:
        return None
    for depth in range(min(3, len(below))):
        band = [row, *map(int, below[:depth])]
        if depth and (not _continues(grid, band[-1], band[-2]) or _opens_header(grid, band[-1], row)):
            return None
        if depth < 2 and len(below) > depth + 1 and _continues(grid, int(below[depth]), band[-1]):
            continue
        data = below[depth:]
        if not _has_hours(grid, band, data, options):
            return None
        while len(band) < 3 and _is_group_row(grid, band, data):
            band.insert(0, band[0] - 1)
        headings = with_roles(_headings(grid, band), options)
        across = _across(grid, headings, data, options)
        if across or any(is_hours_column(h) and _numbers_below(grid, data, h.column) for h in headings):
            return Header(tuple(band), tuple(headings), across)
    return None


def _is_like_row_above(grid: Grid, row: int) -> bool:
    """Whether a row has its numbers and its texts where the row above has, as rows of data do and a header does not."""
    if row == 0 or any(label_role(text) for text in grid.row(row - 1)):
        return False
    pair = grid.codes[row - 1 : row + 1]
    kinds = (pair > 0).astype(int) + grid.is_number(pair)
    return bool(kinds.max() == 2 and (kinds[0] == kinds[1]).all() and np.count_nonzero(pair[0]) > 2)


def _one_round(grid: Grid, row: int, below: Integers, options: ReadOptions) -> Header | None:
    """A table of lamps and their flux, whose hour stands in a line above it or in its sheet's name."""
    headings = with_roles(headings_of(grid.row(row)), options)
    roles = {heading.role for heading in headings}
    if "flux" not in roles or not roles & {"lamp", "number"} or roles & {"hours", "date"}:
        return None
    if hour_headings(headings) or not all(_numbers_below(grid, below, h.column) for h in headings if h.role == "flux"):
        return None
    lines = [[text for text in grid.row(at) if text] for at in range(row - 1, max(row - 6, -1), -1)]
    for cells in [*takewhile(lambda cells: len(cells) <= 2, lines), [grid.sheet or ""]]:
        line = " ".join(cells)
        timed = len(cells) == 2 and time_unit_of(cells[0], None) == "hours" and cells[1][-1].isdigit()
        hour = 0.0 if heading_of(line).role == "initial" else hour_in(f"{cells[1]} h" if timed else line)
        if hour is not None and heading_of(line).role in (None, "hours", "flux", "initial", "value"):
            return Header(
                (row,), tuple(replace(h, group=f"{hour:.6f} h") if h.role == "flux" else h for h in headings), True
            )
    return None


def _opens_header(grid: Grid, row: int, top: int) -> bool:
    """Whether a row names the hours without help from the row at the `top`, which is then no more than its group."""
    upper, texts = grid.row(top), grid.row(row)
    if sum(hour_in(text) is not None for text in texts) > 1:
        return True
    is_detail = sum(map(bool, upper)) == 2 and grid.is_number(grid.codes[top]).any()
    return any(
        heading_of(text).role == "hours" and (is_detail or heading_of(above).role != "hours")
        for text, above in zip(texts, upper, strict=True)
    )


def hour_headings(headings: Sequence[Heading], thousands: bool = False) -> dict[int, tuple[float, bool]]:
    """For each column headed by a time, that time and whether it is already in hours (`1000 h`, but not `1000`)."""
    found = {}
    for heading in headings:
        for text in (heading.text, heading.group):
            if (heading.role == "hours" and heading.unit == "kilohours" and not text[:1].isdigit()) or not text:
                continue
            time = _time_in(text, thousands)
            if time:
                found[heading.column] = time
                break
    return found


def _time_in(text: str, thousands: bool) -> tuple[float, bool] | None:
    """The time in `1000 h`, `1000`, `initial` or `1k`, and whether it is already in hours."""
    hour = hour_in(text)
    if hour is not None:
        return hour, True
    number = _bare_number(text)
    if number is not None:
        return amount_value(number, not thousands), False
    if "initial" in heading_of(text).meanings:
        return 0.0, True
    in_thousands = re.fullmatch(r"(\d+(?:[.,]\d+)?) ?[kK]", text)
    return (amount_value(in_thousands[1], False) * 1000, True) if in_thousands else None


def _bare_number(text: str) -> str | None:
    """The number in `1000`, `t=1000`, `1000 (%)` or `flux_1000`, but not in `L01`."""
    numbers = amounts(text)
    if len(numbers) != 1 or re.search(_DATE, text):
        return None
    rest = re.sub(r"[\d\s.,'’_=:-]+|[(\[].*[)\]]", " ", text).strip()
    known = rest.casefold() in ("", "t", "h") or heading_of(rest).role in ("flux", "hours")
    return numbers[0][0].lstrip("-−") if known or unit_of(rest) == "luminous" else None


def _rows_after(grid: Grid, row: int, most: int) -> Integers:
    start = np.searchsorted(grid.filled_rows, row, side="right")
    return grid.filled_rows[start : start + most]


def _numbers_below(grid: Grid, rows: Integers, column: int) -> bool:
    """Whether a column starts with numbers."""
    rows = rows[:50]
    codes = grid.codes[rows, column]
    codes = codes[grid.is_number(codes) | (np.count_nonzero(grid.codes[rows], axis=1) > 1)]
    if not codes[:4].any():
        return False
    first = next((code for code in codes if cell_word(grid.text(code)) not in ("missing", "failed", "error")), 0)
    text = grid.text(first)
    return bool(
        grid.numbers.valid[first] or re.fullmatch(r"\d+:\d\d(:\d\d)?", text) or heading_of(text).role == "initial"
    )


def _continues(grid: Grid, row: int, above: int) -> bool:
    """Whether a row is the next row of a header: words or units, or hours or lamp numbers under a merged cell."""
    codes, upper = grid.codes[row], grid.codes[above]
    texts = [text for text in grid.strings(codes) if text]
    if row != above + 1 or any(text.endswith(":") for text in texts):
        return False
    if len(texts) == 1:
        return unit_of(texts[0]) is not None and not texts[0][0].isdigit() and len(texts[0]) + codes.argmax() > 1
    numbers = np.flatnonzero(grid.is_number(codes))
    if not len(numbers):
        return not any(cell_word(text) == "failed" or re.fullmatch(r"\d+:\d\d(:\d\d)?", text) for text in texts)
    merged = len(numbers) > 1 and not upper[numbers[1]] and not grid.is_number(upper).any()
    values = grid.numbers.either(codes[numbers])
    return bool(merged and not codes[np.argmax(upper > 0)] and (values == values.round()).mean() > 0.5)


def _has_hours(grid: Grid, band: list[int], data: Integers, options: ReadOptions) -> bool:
    """Whether the band's first row has a part in naming the hours, so that a title does not open a header."""
    texts = grid.row(band[0])
    if len(band) > 1 and (any(text.endswith(":") for text in texts) or sum(map(bool, texts)) < 2):
        return False
    return len(data) > 0 and (len(band) > 1 or sum(map(bool, texts)) > 1)


def _is_group_row(grid: Grid, band: list[int], data: Integers) -> bool:
    """Whether the row above a header spans its columns, and is not a title or a line of details."""
    if band[0] == 0 or not grid.codes[band[0] - 1].any():
        return False
    if sum(heading_of(text).role == "hours" and hour_in(text) is None for text in grid.row(band[0])) > 1:
        return False
    texts = grid.row(band[0] - 1)
    columns = [at for at, text in enumerate(texts) if text]
    left = int(np.argmax(grid.codes[[*band, *data[:3]]].any(axis=0)))
    lead = texts[columns[0]]
    if any(text.endswith(":") for text in texts) or (label_role(lead) and grid.codes[band[0], columns[0]]):
        return False
    corner = grid.text(grid.codes[band[0], left])
    if (
        grid.is_number(grid.codes[band[0]]).any()
        and corner
        and (re.search(r"\d", corner) or not heading_of(corner).role)
    ):
        return False
    if columns[0] > left or not corner:
        return len(columns) > 1 or columns[0] > left or heading_of(lead).role in ("lamp", "number", "hours")
    return (
        len(columns) > 1
        and heading_of(lead).role in ("lamp", "number")
        and not grid.is_number(grid.codes[band[0] - 1]).any()
    )


def _headings(grid: Grid, band: list[int]) -> list[Heading]:
    """A heading for each column. A merged cell of an upper row reaches right to the next filled one."""
    rows = [grid.row(row) for row in band]
    rows = [row for row in rows if sum(bool(re.match(_DATE, text)) for text in row) < 2] or rows
    for level, upper in enumerate(rows[:-1]):
        carried = ""
        for at, text in enumerate(upper):
            has_lower = any(row[at] for row in rows[level + 1 :])
            carried = (text or carried) if has_lower else ""
            upper[at] = text or carried
    headings = []
    for column, stack in enumerate(zip(*rows, strict=True)):
        parts = [text for text in stack if text and not (len(band) > 1 and re.fullmatch(f"({_DATE}).*|-", text))]
        if len(parts) > 1 and _is_unit(parts[-1], rows[-1]):
            parts[-2:] = [f"{parts[-2]} ({parts[-1].strip('()[]')})"]
        headings.append(replace(_combined(" ".join(parts[:-1]), "".join(parts[-1:])), column=column))
    return headings


def _is_unit(text: str, row: list[str]) -> bool:
    """Lamps are called A, C or F too, so a single letter is a unit only in a row of units."""
    if text[0].isdigit() or not (unit_of(text) or text[0] in "(["):
        return False
    return not (len(text) == 1 and text.isalpha()) or all(unit_of(t) or t[0] in "([-" for t in row if t)


def _combined(group: str, text: str) -> Heading:
    own = heading_of(text)
    if not group:
        return own
    upper = split_label(group, whole=True)[1]
    both = heading_of(f"{upper} {text}")
    numbered = own.role in ("lamp", "number") and re.search(r"\d", text) is not None
    if own.role in (None, "value", "flux", "temperature", "life", "initial") or numbered:
        spills = both.role in (*FACT_ROLES, "date", "hours") and own.role == "flux"
        own = own if spills else both
    return replace(own, text=text, group=group, unit=heading_of(text).unit or heading_of(upper).unit)


def _across(grid: Grid, headings: list[Heading], data: Integers, options: ReadOptions) -> bool:
    """Whether the header holds the hours, with a lamp or a curve on each row."""
    if options.layout:
        return options.layout == "hours-in-columns" and bool(hour_headings(headings))
    if any(heading.chosen and heading.role == "hours" for heading in headings):
        return False
    found = hour_headings(headings)
    found = {at: hour for at, hour in found.items() if not (at and headings[at - 1].text.endswith(":") and hour[1])}
    if not found or not any(_numbers_below(grid, data, at) for at in found):
        return False
    others = [h for h in headings if h.column not in found]
    others = [h for h in others if not tells_failure_hour(h)]
    if any(is_hours_column(h) and _holds_times(grid, data, h.column, h.column < min(found)) for h in others):
        return False
    corner = [h for h in others if h.column < min(found) and grid.codes[data, h.column].any()]
    named = any(_heads_lamps(grid, data, h) for h in corner)
    stated = {hour for hour, explicit in found.values() if explicit}
    hours = np.array(list(dict.fromkeys(hour for hour, _ in found.values())))
    if len(stated) > 1 or (stated and named and max(hours) > 0):
        return named or not any(h.role in ("declared_life", "life") for h in others)
    if len(hours) < 2 or not corner:
        return (
            named
            and len(found) == 1
            and hours[0] >= 100
            and hours[0] % 1 == 0
            and all(h in corner and h.role for h in others)
        )
    known = named or any(h.role == "hours" and not re.search(r"\d", h.text) for h in corner)
    return _is_run_of_hours(hours, corner, known)


def _heads_lamps(grid: Grid, data: Integers, heading: Heading) -> bool:
    """`Lamp` and `No.` do, but not `Lamp 1`, nor the `no` in a column of yes and no."""
    answers = cell_word(grid.text(grid.codes[data[0], heading.column])) in ("yes", "no")
    return heading.role in ("lamp", "number") and not re.search(r"\d", heading.text) and not answers


def _is_run_of_hours(hours: np.ndarray, corner: list[Heading], known: bool) -> bool:
    ordered = (np.diff(hours) > 0).all() or (known and (hours.min() == 0 or (hours % 100 == 0).all()))
    spread = hours.min() == 0 or (hours.max() >= 500 and (hours.min() <= 0.6 * hours.max() or not (hours % 100).any()))
    titled = known or all(not h.text or h.role in ("flux", *FACT_ROLES) for h in corner)
    conditions = not known and all(h.role in FACT_ROLES for h in corner) and hours.min() > 0 and hours.max() < 3000
    return bool(ordered and spread and not conditions and (titled or (len(hours) > 3 and not (hours % 1).any())))


def _holds_times(grid: Grid, rows: Integers, column: int, is_corner: bool) -> bool:
    """Under a corner cell such as `Lamp / hours`, the numbers 1, 2, 3 are lamps."""
    if not _numbers_below(grid, rows, column):
        return False
    values = grid.numbers.either(grid.codes[rows, column])
    values = values[~np.isnan(values)][:5]
    return not (is_corner and len(values) > 1 and values[0] == 1 and (np.diff(values) == 1).all())


def _looks_like_hours(grid: Grid, rows: Integers, column: int) -> bool:
    codes = grid.codes[rows, column]
    codes = codes[codes > 0]
    if len(codes) < 2 or not grid.is_number(codes).all():
        return False
    numbers = grid.numbers
    values = np.fmax(numbers.point[codes], numbers.comma[codes])
    if any(unit_of(numbers.units[unit]) in ("hours", "kilohours") for unit in np.unique(numbers.unit[codes])):
        return True
    starts = 0 <= values.min() <= LATEST_INITIAL_H or not (values % 100).any()
    return bool(starts and values.max() >= 500 and values.min() < values.max() / 2 and not (values % 1).any())


def _no_hours(grid: Grid, row: int, rows: Integers, headings: list[Heading]) -> str:
    sample = [text for at in (row, *rows[:3]) if at >= 0 for text in grid.row(at)]
    if not len(rows):
        return "The file has no rows of readings below its header. Choose a file with a table of hours and flux."
    if sum(bool(re.match(_DATE, text)) for text in sample) > 1 or any(h.role == "date" for h in headings):
        return DATES_ONLY
    for heading in headings:
        if heading.role == "hours" and words(heading.text):
            return f"{grid.quote(rows[0], heading.column)} is not a number of burning hours. Correct that column."
    return (
        'No column of burning hours was found. Head it "hours", or write the hours above the flux columns, as in '
        '"1000 h". You can also set the header row and the role of each column.'
    )
