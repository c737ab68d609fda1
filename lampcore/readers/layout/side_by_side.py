"""Tables that stand side by side, such as the hours and flux pairs of an LM-80 workbook, and each table's details."""

import re
from dataclasses import replace

import numpy as np

from lampcore.readers.layout.blocks import Block, facts_in
from lampcore.readers.layout.headings import Heading, is_hours_column
from lampcore.readers.layout.lamp_names import is_lamp_name, own_name
from lampcore.readers.layout.metadata import fact, in_standard_unit, label_role, line_facts, split_label
from lampcore.readers.layout.metadata_lines import facts_of_lines
from lampcore.readers.layout.metadata_statements import Facts, kept_apart
from lampcore.readers.options import column_letter
from lampcore.readers.remarks import Log, Noted

#: The unlabelled rows above each pair in the input sheet of PNNL's TM-21 calculator.
_LM80_ROWS = ("temperature", "current", "units_tested", "failures")


def panels(block: Block, stem: str) -> Noted[tuple[Block, ...]]:
    """One table for each column of hours that has readings beside it, each with the details above it."""
    block = _without_side_notes(block)
    grid, headings = block.grid, block.header.headings
    starts = [] if block.header.across else _starts(headings)
    log = Log()
    if len(starts) < 2:
        facts = block.facts | facts_in(grid, block.above) | log.take(_lm80_facts(block, slice(None), stem))
        return log.noted((replace(block, facts=facts),))
    widths = set(np.diff(starts).tolist())
    last = starts[-1] + 2 if widths == {2} and len(starts) > 2 else len(headings)
    spans = [slice(start, end) for start, end in zip(starts, [*starts[1:], last], strict=True)]
    local = [row for row in block.above if _is_local(block, row, spans)]
    shared = block.facts | facts_in(grid, tuple(row for row in block.above if row not in local))
    left = headings[: starts[0]]
    result = []
    for span in spans:
        rows = block.rows[grid.codes[block.rows, span].any(axis=1)]
        if not len(rows):
            continue
        own = log.take(_lm80_facts(block, span, stem))
        for row in local:
            own |= _local_facts(block, row, span, starts[0])
        labelled = any(own_name(h.text) and h.role in (None, "flux", "lamp") for h in headings[span])
        if not own and not labelled and not any(h.role in ("lamp", "number") for h in left):
            own = {"batch": f"Columns {column_letter(span.start)}-{column_letter(span.stop - 1)}"}
        header = replace(block.header, headings=(*left, *headings[span]))
        result.append(Block(grid, header, rows, (), facts=shared | own))
    return log.noted(tuple(result))


def _without_side_notes(block: Block) -> Block:
    """Details written to the right of a table, as in `Product:`, are not its columns."""
    grid, headings = block.grid, block.header.headings
    top = np.concatenate((np.array(block.header.rows, np.int64), block.rows[:50]))
    for heading in headings[2:]:
        texts = [text for text in grid.strings(grid.codes[top, heading.column]) if text]
        apart = not grid.codes[top, heading.column - 1].any()
        labels = [text for text in texts if text.endswith(":") or (apart and label_role(text))]
        if len(labels) * 2 > len(texts) and (labels[0].endswith(":") or not _heads_table(headings, heading)):
            facts = block.facts | kept_apart(facts_in(grid, top, slice(heading.column, None)), "side notes")
            return replace(block, header=replace(block.header, headings=headings[: heading.column]), facts=facts)
    return block


def _heads_table(headings: tuple[Heading, ...], heading: Heading) -> bool:
    """Whether a column of hours or flux lies to the right of a heading."""
    return any(h.role in ("hours", "flux") and not h.text[:1].isdigit() for h in headings[heading.column :])


def _starts(headings: tuple[Heading, ...]) -> list[int]:
    """The first column of each table. Two columns of times with no flux between them are in one table."""
    hours = [h for h in headings if is_hours_column(h)]
    if len(hours) < 2 or len({re.sub(r"[\d\W]", "", h.text.casefold()) for h in hours}) > 1:
        return []
    columns = [h.column for h in hours]
    if min(np.diff(columns)) < 2:
        return []
    lead = 0
    while lead < columns[0] and lead < min(np.diff(columns)) - 1 and _same_before(headings, columns, lead + 1):
        lead += 1
    return [column - lead for column in columns]


def _same_before(headings: tuple[Heading, ...], columns: list[int], distance: int) -> bool:
    texts = {headings[column - distance].text for column in columns}
    return len(texts) == 1 and texts != {""}


def _is_local(block: Block, row: int, spans: list[slice]) -> bool:
    """Whether a row above the header says something different for each table."""
    codes = block.grid.codes[row]
    if block.grid.is_number(codes[codes > 0]).all():
        return True
    labels = [text for text in block.grid.row(row) if label_role(text)]
    return (
        sum(bool(codes[span].any()) for span in spans) > 1
        and len(set(labels)) < 2
        and (len(labels) != 1 or len(codes[codes > 0]) > 2)
    )


def _local_facts(block: Block, row: int, span: slice, first: int) -> Facts:
    grid = block.grid
    cells = [text for text in grid.strings(grid.codes[row, span]) if text]
    label = " ".join(grid.strings(grid.codes[row, :first])).strip()
    if not cells:
        return {}
    role = label_role(label)
    if role:
        return fact(role, " ".join(cells), label.rstrip(": "))
    if line_facts(cells):
        return facts_of_lines([cells])
    facts = split_label(" ".join(cells), whole=True)[0]
    if facts:
        return facts
    if label or len(cells) > 1 or (cells[0].replace(".", "").replace(",", "").isdigit()):
        return {}
    return {"lamp" if is_lamp_name(cells[0]) else "batch": cells[0]}


def _lm80_facts(block: Block, span: slice, stem: str) -> Noted[Facts]:
    """Temperature, current, units tested and failures, if the four rows above the header are bare numbers."""
    grid, top = block.grid, min(block.header.rows, default=0)
    if top < len(_LM80_ROWS) or block.header.across:
        return Noted({})
    cells = grid.codes[top - len(_LM80_ROWS) : top, span]
    codes = cells.max(axis=1)
    labelled = any(label_role(text) for text in grid.strings(grid.codes[top - len(_LM80_ROWS) : top, :2].ravel()))
    if labelled or not grid.is_number(cells[cells > 0]).all() or np.count_nonzero(codes) < 2:
        return Noted({})
    above = grid.codes[max(top - len(_LM80_ROWS) - 1, 0) : top - len(_LM80_ROWS), span]
    log = Log()
    if ((cells > 0).sum(axis=1) > 1).any() or not codes[2] or grid.is_number(above).any():
        log.warn("The numbers above the header have no labels, and were not read. Label them as details.")
        return log.noted({})
    log.note(
        "The four numbers above each curve were read as case temperature (°C), current (mA), units tested and failures."
    )
    facts: Facts = {"product": stem}
    for role, code in zip(_LM80_ROWS, codes, strict=True):
        stored = grid.stored[code]
        if np.isnan(stored):
            facts |= fact(role, grid.text(code))
        elif (value := in_standard_unit(role, float(stored), None)) is not None:
            facts[role] = value
    return log.noted(facts)
