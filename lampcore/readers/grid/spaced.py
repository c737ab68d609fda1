"""Text whose cells are set apart by spaces, as a table copied from a PDF is. A heading may have spaces of its own."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lampcore.core import formatting
from lampcore.core.errors import InputError
from lampcore.readers.grid import pdf_columns
from lampcore.readers.grid.pdf_rows import hours_of, is_gap, is_value, names_hours
from lampcore.readers.grid.pdf_text import Line, Word
from lampcore.readers.language.words import meanings, says_failed, table, unit_of
from lampcore.readers.options import AmbiguousFileError, ReadOptions, column_letter

#: A longer text is a logger's, and only its top is looked at line by line.
_MOST_LINES, _TOP_LINES = 5000, 200
_UNIT = r" (?=[(\[%]|k?h\b)"
_REMEDY = "Import the PDF itself, or paste the table into a spreadsheet and check its columns there."


def spaces_to_tabs(text: str, mask: str, options: ReadOptions) -> str:
    """Tabs between the cells. `mask` stands for a space inside quotes."""
    if text.count("\n") < _MOST_LINES:
        lines = text.replace("\u00a0", " ").replace("\t", " ").split("\n")
        heads = [at for at, line in enumerate(lines) if _is_head(line, lines[at - 1] if at else "", mask)]
        if heads:
            return _under_hours(lines, heads, mask, options).replace(mask, " ")
    text = re.sub(r"(?m)^ +| +$", "", text)
    sample = [line for line in text[: 2**17].split("\n")[-50:] if line]
    if _is_aligned(sample) and not any(re.search(r"[0-9] [-+0-9]", line) for line in sample):
        return re.sub(" {2,}", "\t", text).replace(mask, " ")
    top = re.sub(r" +", "\t", re.sub(_UNIT, mask, text)).split("\n", _TOP_LINES)
    return "\n".join(_with_header(top, mask, options)).replace(mask, " ")


def _is_head(line: str, above: str, mask: str) -> bool:
    """A line of bare numbers below another of its length is a row, however its numbers rise."""
    named = re.match(r"\s*\S*\d", line) and not re.search(r"\d ?[^\W\d]", line)
    return names_hours(_headings(line, mask)) and not (named and len(above.split()) == len(line.split()))


def _is_aligned(lines: Sequence[str]) -> bool:
    return sum("  " in line.strip() for line in lines) > len(lines) / 2


def _with_header(lines: list[str], mask: str, options: ReadOptions) -> list[str]:
    """Lines with tabs, whose header has a heading for each column of the rows, and whose titles are one cell."""
    rows = [line.split("\t") for line in lines[:_TOP_LINES]]
    first = next((at for at, row in enumerate(rows) if len(row) > 1 and _is_data(row)), 0)
    head = max((at for at in range(first) if lines[at]), default=None)
    if head is None or options.header_row is not None or all(cell[0] in "([" or unit_of(cell) for cell in rows[head]):
        return lines
    width = max(len(row) for row in rows[first : first + 20] if _is_data(row))
    headings = _joined([cell.replace(mask, " ") for cell in rows[head]], width)
    if len(headings) > width:
        raise InputError(
            f"Row {head + 1} has {len(headings)} words above {width} columns, so its headings cannot be told apart. "
            'Put each heading of several words in quotes, as in "Sample No.", or set the cells apart by tabs.'
        )
    titles = [line.replace("\t", " ") for line in lines[:head]]
    return [*titles, "\t".join(headings), *lines[head + 1 :]]


def _is_data(cells: Sequence[str]) -> bool:
    """Whether a line ends in a number or is mostly numbers, and is no `Lamp 1 Lamp 2` and no detail."""
    values = sum(re.fullmatch(r"[-+]?[\d.,]+\W?%?", cell) is not None for cell in cells)
    return not any(cell.endswith(":") for cell in cells) and 2 * values >= len(cells) + (len(cells) > 2)


def _joined(words: Sequence[str], width: int) -> list[str]:
    """Words joined into headings, by ever bolder rules, until there are no more than `width`."""

    def meaning(word: str) -> list[str]:
        return meanings(word, table("HEADINGS"))[:1]

    rules = (
        lambda first, second: meaning(first) == ["lamp"] and (meaning(second) == ["number"] or second == "#"),
        lambda first, second: meaning(first) == ["lamp"] and first.isalpha() and re.fullmatch(r"#?\d+|[A-Z]", second),
        lambda first, second: meaning(first) in (["initial"], ["flux"]) and meaning(second) == ["flux"],
        lambda first, second: first[0].isupper() and second.isalpha() and second.islower() and len(second) > 1,
        lambda first, second: not meaning(first) and first.isalpha() and len(first) > 3 and meaning(second),
    )
    headings = list(words)
    for rule in rules:
        if len(headings) > width:
            joined = headings[:1]
            for word in headings[1:]:
                joined[-1:] = [f"{joined[-1]} {word}"] if rule(joined[-1], word) else [joined[-1], word]
            headings = joined
    return headings


def _headings(line: str, mask: str) -> list[str]:
    """A line's words, with each hour whole: `1 000 hrs (%)`."""
    words: list[str] = []
    for word in (word.replace(mask, " ") for word in line.split()):
        timed = words and words[-1][-1].isdigit() and unit_of(re.sub(r"\(.*", "", word)) in ("hours", "kilohours")
        grouped = words and re.fullmatch(r"[1-9]\d?", words[-1]) and re.match(r"0\d\d(?!\d)|500 ?[^\W\d]", word)
        if words and (timed or grouped or word[0] in "([%"):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def _under_hours(lines: list[str], heads: list[int], mask: str, options: ReadOptions) -> str:
    """Each line of hours with the rows below it. Any other line is one cell, or a label and its value."""
    result = [re.sub(r"(?<=:) +| {2,}", "\t", line.strip()) for line in lines]
    for head, end in pairwise([*heads, len(lines)]):
        rows = {at: _cells(lines[at].split(" ")) for at in range(head + 1, end) if _is_row(lines[at].split())}
        if not rows:
            continue
        lamps = [cells for cells in rows.values() if re.search(r"\d", cells[0])] or rows.values()
        width = max(map(len, lamps))
        rows |= _by_position(lines, list(rows), width)
        headings = _headings(lines[head], mask)
        upper = _headings(lines[head - 1], mask) if head and head - 1 not in heads else []
        groups, headings = _fitted(headings, upper, width, head, next(iter(rows.values())), options)
        if groups:
            result[head - 1] = "\t".join(groups)
        result[head] = "\t".join(headings)
        for at, cells in rows.items():
            result[at] = "\t".join(_complete(cells, width, at))
    return "\n".join(result)


def _is_row(words: Sequence[str]) -> bool:
    """Whether a line is a short name and then numbers. `Page 3 of 11` and a title are not."""
    values = [bool(re.match(r"[-+−]?[\d.,]+(?!.*(°|mA))", word)) and is_value(word) for word in words]
    tail = next((at for at, word in enumerate(words[::-1]) if not values[-1 - at] and not is_gap(word)), len(words))
    return len(words) - tail < 4 and tail > 1 and any(values) and not any(word.endswith(":") for word in words)


def _cells(parts: Sequence[str]) -> list[str]:
    """A row's name, which may be `st dev` or `Lamp 1`, and its values, which may be `1 040,3` or `99.5 %`."""
    words = [part for part in parts if part]
    name = words[:1]
    for word in words[1:]:
        numbers = not re.search(r"\d", "".join(name)) and meanings(" ".join(name), table("HEADINGS"))[:1] in (
            ["lamp"],
            ["number"],
        )
        if is_value(name[0]) or ((is_value(word) or is_gap(word)) and not (numbers and word.isdigit())):
            break
        name.append(word)
    cells = [" ".join(name)]
    rest = words[len(name) :]
    for word in rest:
        grouped = re.fullmatch(r"[1-9]", cells[-1]) and re.fullmatch(r"\d{3}([.,]\d+)?", word)
        if len(cells) > 1 and (word == "%" or grouped):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _by_position(lines: Sequence[str], rows: Sequence[int], width: int) -> dict[int, list[str]]:
    """In a table that is lined up with spaces, the place of a number shows which cells are empty."""
    if not _is_aligned([lines[at] for at in rows]):
        return {}
    found = [re.finditer(r"\S+(?: \S+)*", lines[at]) for at in rows]
    printed = [Line(1, 0, 1, tuple(Word(word[0], *word.span()) for word in words)) for words in found]
    if max(len(line.cells) for line in printed) != width:
        return {}
    columns = pdf_columns.find_columns(printed)
    try:
        placed = pdf_columns.place_rows(printed, columns)
    except pdf_columns.MisalignedError:
        return {}
    return dict(zip(rows, placed, strict=True)) if len(columns) == width else {}


def _fitted(
    headings: list[str], upper: list[str], width: int, row: int, example: list[str], options: ReadOptions
) -> tuple[list[str], list[str]]:
    """The upper and the lower heading of each column. There are no upper ones unless the line above holds them."""
    timed = [at for at, text in enumerate(headings) if hours_of(text) is not None]
    before, hours, after = headings[: timed[0]], headings[timed[0] : timed[-1] + 1], headings[timed[-1] + 1 :]
    if hours_of(hours[0]) == hours_of(hours[1]) == 0 or (len(hours) > 2 and hours_of(hours[1]) is None):
        # `Initial flux (lm)` and `0 h Initial` are one heading.
        hours[:2] = [" ".join(hours[:2])]
    spare = width - len(hours) - len(after)
    if spare == 1 and not before:
        return _upper(upper, 1, hours), ["", *hours, *after]
    if spare == 1 and not any(
        meanings(word, table("HEADINGS"))[:1] in (["flux"], ["other"]) and "(" in word for word in before
    ):
        return [], [" ".join(before), *hours, *after]
    if spare == 0 and not before and is_value(example[0]) and not example[0].isdigit():
        return [], headings
    if spare > 1 and len(_joined(before, spare)) == spare and not _is_one_heading(before):
        return [], [*_joined(before, spare), *hours, *after]
    if spare > 1 and not before and _upper(upper, spare, hours):
        first = hours[:1] if hours_of(hours[0]) == 0 else []
        return _upper(upper, spare, hours), ["", *first, *[""] * (spare - 1), *hours[len(first) :], *after]
    if spare < 2:
        raise InputError(
            f"Row {row + 1} heads {formatting.count(len(hours), 'round')}, but the rows below it have only "
            f"{formatting.count(width, 'cell')} with their names. Put a dash in each empty cell. {_REMEDY}"
        )
    return [], _with_unheaded([" ".join(before), *hours, *after], width, example, options)


def _is_one_heading(words: list[str]) -> bool:
    return len(_joined(words, 1)) == 1


def _upper(words: list[str], spare: int, hours: list[str]) -> list[str]:
    """A line such as `No. u' v' CCT(K) Chromaticity Shift` as the first columns and the hours' heading."""
    words = (
        _joined(words[:2], 1) + words[2:]
        if words and meanings(" ".join(words[1:2]), table("HEADINGS")) == ["number"]
        else words
    )
    own = spare + (hours_of(hours[0]) == 0)
    if len(words) <= own or meanings(words[0], table("HEADINGS"))[:1] not in (["lamp"], ["number"]):
        return []
    if not all(re.search(r"[(\[]|^[uvxy]['’′]?$", word) for word in words[1:own]):
        return []
    return [*words[:own], " ".join(words[own:])]


def _with_unheaded(headings: list[str], width: int, example: list[str], options: ReadOptions) -> list[str]:
    """The headings around the columns that the user has said to have none."""
    letters = [f"${column_letter(at)}" for at in range(width)]
    unheaded = {letters.index(key) for key, role in options.columns if role == "ignore" and key in letters[1:]}
    if len(headings) + len(unheaded) < width:
        raise AmbiguousFileError(
            f"The rows have {width} cells under {len(headings)} headings, as in "
            f'"{" ".join(example)[:60]}…". Which column has no heading?',
            "columns",
            [letter for at, letter in enumerate(letters) if at and at not in unheaded],
            "ignore",
        )
    for at in sorted(unheaded)[: width - len(headings)]:
        headings.insert(at, "")
    return headings


def _complete(cells: list[str], width: int, row: int) -> list[str]:
    """A copy loses empty cells, so a short row does not show its hours, unless it ends with the lamp's failure."""
    if len(cells) == width or (len(cells) < width and says_failed(cells[-1])):
        return cells
    if {"summary", "mean"} & {*meanings(cells[0], table("HEADINGS"))}:
        return [" ".join(cells)]
    raise InputError(
        f"Row {row + 1} has {formatting.count(len(cells) - 1, 'value')} where other rows have {width - 1}, so their "
        f"hours are not certain. Put a dash in each empty cell. {_REMEDY}"
    )
