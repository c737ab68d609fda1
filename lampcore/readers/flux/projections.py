"""Rows that a caption or a side column marks as no measurement of a lamp under test."""

import numpy as np

from lampcore.core.batches import Flags, Floats, Integers
from lampcore.readers.flux.columns import FluxColumns
from lampcore.readers.flux.outcome_columns import fate_headed
from lampcore.readers.language.words import meanings, table
from lampcore.readers.layout.batch_split import is_vague
from lampcore.readers.layout.blocks import Block
from lampcore.readers.remarks import Log, Noted

_MOST_TEXTS = 50
_MOST_LINES = 1000


def projected_rows(block: Block, plan: FluxColumns, rows: Integers, hours: Floats) -> Noted[Flags]:
    """The rows called projected that lie beyond every measured one. A remark such as `excluded` is only pointed out."""
    grid, roles = block.grid, plan.roles()
    called = np.zeros(len(rows), np.bool_)
    log = Log()
    for heading in block.header.headings:
        if (
            (roles.get(heading.column, "status") != "status" and not (heading in plan.details and is_vague(heading)))
            or heading.chosen
            or plan.excluded
            or fate_headed(heading.text)
        ):
            continue
        codes = grid.codes[rows, heading.column]
        used = grid.distinct(codes)
        for code in used[~grid.numbers.valid[used]][:_MOST_TEXTS]:
            text = grid.text(code)
            if meanings(text, table("PROJECTED")):
                called |= codes == code
            elif meanings(text, table("LEFT_OUT")) and (codes != code).any():
                cell = grid.quote(rows[np.argmax(codes == code)], heading.column)
                log.warn(f"{cell} was not acted on. Delete that row if it is not to count.")
    if plan.hours is None:
        return log.noted(np.zeros(len(rows), np.bool_))
    for row in rows[np.isnan(hours)][:_MOST_LINES]:
        texts = [text for text in grid.row(row) if text]
        if len(texts) == 1 and meanings(texts[0], table("PROJECTED")):
            called |= rows > row
    if called.any():
        called &= hours > np.fmax.reduce(hours[~called], initial=-np.inf)
        called &= not np.isnan(hours[~called]).all()
    if called.any():
        log.warn(f"Values called projected, from row {rows[np.argmax(called)] + 1} on, were left out.")
        log.skip(grid.sheet, rows[called], "A projection, not a reading")
    return log.noted(called)
