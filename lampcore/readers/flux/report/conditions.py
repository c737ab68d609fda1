"""The condition under which each printed table was measured, from the lines around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from lampcore.readers.flux.report.wording import NEAR_C, Condition, condition_in, line_text, one_of, temperatures_in
from lampcore.readers.grid.pdf_tables import Document, PrintedGrid
from lampcore.readers.layout.metadata import line_facts

#: Among several conditions above a table, only one in this many lines next to it is its own.
_NEAR_LINES = 4
_CAPTION_LINES, _REMARK_LINES = 2, 6


@dataclass(frozen=True, eq=False)
class Setting:
    """What is printed around a table, nearest first: its `titles`, and the `furniture` of its page."""

    titles: tuple[str, ...]
    furniture: tuple[str, ...]
    condition: Condition


def texts_of(document: Document, indexes: Sequence[int]) -> list[str]:
    """Some of a document's lines."""
    return [line_text(document.text.lines[at].texts) for at in indexes]


def settings_of(grids: Sequence[PrintedGrid], statements: Sequence[str]) -> list[Setting]:
    """For each table of lamps. A data set that is only numbered there takes its condition from the `statements`."""
    document = grids[0].document
    captions = [_below(grid, _CAPTION_LINES) for grid in grids]
    above = [_above(grid) for grid in grids]
    if _names_set(captions[0]) and _names_set(captions[-1]) and not _names_set(above[0][:_NEAR_LINES]):
        above = [[*texts_of(document, grid.headings), *caption] for grid, caption in zip(grids, captions, strict=True)]
    settings, end = [], 0
    for grid, titles in zip(grids, above, strict=True):
        furniture = texts_of(document, [at for at in reversed(grid.titles) if at in document.furniture])
        condition = _nearest(titles, len(grid.headings) + _NEAR_LINES)
        earlier = [at for at in range(end, grid.titles.start) if at not in document.furniture]
        if condition.case_temp_c is None and (end or condition.label is None):
            section = _section(document, earlier)
            if condition.agrees(section):
                condition = condition.filled_from(section)
        running = _unanimous([condition_in(text) for text in furniture])
        if condition.agrees(running):
            condition = condition.filled_from(running)
        if condition.label is not None:
            condition = condition.filled_from(_of_label(condition.label, statements))
        settings.append(Setting(tuple(titles), tuple(furniture), condition))
        end = grid.body.stop
    return settings


def common_condition(statements: Sequence[str]) -> Condition:
    """What the whole report says with one voice, such as its only current. The product is the first named."""
    said = [condition_in(text) for text in statements]
    temperatures = [value for text in statements for value in temperatures_in(text)]
    product = next((condition.product for condition in said if condition.product), None)
    return Condition(None, one_of(temperatures, NEAR_C), _unanimous(said).current_ma, product)


def remarks_below(grid: PrintedGrid) -> list[str]:
    """The sentences and footnotes under a table, such as `Sample 7 failed at 6200 h`, up to the next title."""
    below = _below(grid, _REMARK_LINES)
    own = takewhile(lambda text: condition_in(text) == Condition() and " | " not in text, below)
    return [text for text in own if len(text.split()) > 2 and re.search(r"[\d*†]", text) and not line_facts([text])]


def _above(grid: PrintedGrid) -> list[str]:
    """The headings, then the lines above them from the nearest up, as the user may have corrected them."""
    rows = [row for row, at in enumerate(grid.titles) if at not in grid.document.furniture]
    titles = [line_text(grid.row(row)) for row in reversed(rows)]
    return [*texts_of(grid.document, grid.headings[::-1]), *titles]


def _below(grid: PrintedGrid, most: int) -> list[str]:
    lines, start = grid.document.text.lines, grid.body.stop
    below = range(start, min(start + most, len(lines)))
    own = [at for at in below if lines[at].page == lines[start - 1].page and at not in grid.document.furniture]
    return texts_of(grid.document, own)


def _names_set(texts: Sequence[str]) -> bool:
    return any(condition_in(text).case_temp_c is not None for text in texts)


def _nearest(titles: Sequence[str], near: int) -> Condition:
    """Each detail from the nearest line that gives it, up to a line about another data set."""
    said = [condition_in(text) for text in titles]
    if not all(first.agrees(second) for first in said for second in said):
        said = said[:near]
    found = Condition()
    temperatures = []
    for condition in said:
        if not found.agrees(condition):
            break
        found = found.filled_from(condition)
        temperatures += [] if condition.case_temp_c is None else [condition.case_temp_c]
    return replace(found, case_temp_c=one_of(temperatures, 2 * NEAR_C))


def _section(document: Document, earlier: Sequence[int]) -> Condition:
    """The one condition on the last of the pages before a table that names any: a section's title, say."""
    pages = [document.text.lines[at].page for at in earlier]
    texts = texts_of(document, earlier)
    last = max((page for page, text in zip(pages, texts, strict=True) if temperatures_in(text)), default=None)
    own = [text for page, text in zip(pages, texts, strict=True) if page == last]
    if one_of([value for text in own for value in temperatures_in(text)], NEAR_C) is None:
        return Condition()
    return _unanimous([condition_in(text) for text in own])


def _of_label(label: str, statements: Sequence[str]) -> Condition:
    """What the lines that name a data set say of it, or the few lines under one that names it and says no more."""
    said = []
    for at, text in enumerate(statements):
        condition = condition_in(text)
        if condition.label != label:
            continue
        for following in map(condition_in, statements[at + 1 : at + 7] if condition == Condition(label) else ()):
            if following.label is not None or not condition.agrees(following):
                break
            condition = condition.filled_from(following)
        said.append(condition)
    return _unanimous(said)


def _unanimous(said: Sequence[Condition]) -> Condition:
    labels, products, ccts = ({getattr(c, name) for c in said} - {None} for name in ("label", "product", "cct_k"))
    currents = [c.current_ma for c in said if c.current_ma is not None]
    return Condition(
        labels.pop() if len(labels) == 1 else None,
        one_of([c.case_temp_c for c in said if c.case_temp_c is not None], NEAR_C),
        one_of(currents, 0.04 * max(currents, default=0)),
        products.pop() if len(products) == 1 else None,
        ccts.pop() if len(ccts) == 1 else None,
    )
