"""All the tables of a file, each with the details that its sheet and the tables before it give."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lampcore.readers.flux.header import DATES_ONLY
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.names import is_lamp_name
from lampcore.readers.language.words import meanings, table
from lampcore.readers.layout.blocks import Block, Header, NoTableError, facts_in, find_blocks
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.layout.metadata import Facts, hour_in, split_label
from lampcore.readers.results import Log
from lampcore.readers.simple.simple_table import HEADER_SEARCH_ROWS


def tables_in(
    source: Source, first_header: Callable[..., Header], header_at: Callable[[Grid, int], Header | None], log: Log
) -> list[Block]:
    """The tables of every sheet. A sheet with none may still give details, as a cover page does."""
    found, refusals = [], []
    cover: Facts = {}
    for grid in source.grids:
        own_log = Log()
        try:
            found.append((grid, first_header(grid, log=own_log), own_log))
        except NoTableError as error:
            refusals.append((str(error) == DATES_ONLY, len(grid.filled_rows), error))
            cover |= facts_in(grid, grid.filled_rows[:HEADER_SEARCH_ROWS]) if len(grid.filled_rows) < 60 else {}
    if not found:
        raise max(refusals, key=lambda entry: entry[:2])[2]
    # A table that had to be guessed at is not read beside one that names its columns.
    found = [entry for entry in found if not entry[2].warnings] or found
    read = [grid for grid, _, _ in found]
    log.notes += [f'The sheet "{grid.sheet}" has no table to read.' for grid in source.grids if grid not in read]
    blocks = []
    for grid, header, own_log in found:
        log.warnings += own_log.warnings
        conditions = {role: value for role, value in split_label(grid.sheet or "")[0].items() if role != "batch"}
        is_round = header.across and len({h.group for h in header.headings} - {""}) == 1 and _is_round(grid.sheet or "")
        facts = cover | conditions | {"sheet": None if is_round else grid.sheet}
        blocks += _with_facts([b for b in find_blocks(grid, header, partial(header_at, grid)) if len(b.rows)], facts)
    if not blocks:
        raise NoTableError("The file has no rows below its header. Choose a file with a filled-in table.")
    if len(blocks) == len(read) > 2 and all(map(_is_sheet_of_lamp, blocks)):
        log.notes.append("Each sheet was read as one lamp.")
        return [replace(b, facts=b.facts | {"sheet": None, "lamp": b.grid.sheet}) for b in blocks]
    return blocks


def _is_sheet_of_lamp(block: Block) -> bool:
    """Whether a sheet called `Lamp 3` or `L03` holds one curve that is not said to be a mean."""
    name, headings = block.grid.sheet or "", block.header.headings
    named = is_lamp_name(name) and (heading_of(name).role == "lamp" or re.fullmatch(r"L[ _-]?\d+", name) is not None)
    averaged = "units_tested" in block.facts or any("mean" in heading.meanings for heading in headings)
    return named and _one_curve(block) and not averaged and any(heading.role == "hours" for heading in headings)


def _with_facts(blocks: list[Block], facts: Facts) -> list[Block]:
    """Details hold until they are given anew. Tables with the same details are told apart by their titles."""
    own = [facts_in(block.grid, block.below) | facts_in(block.grid, block.above) for block in blocks]
    titles = ["".join(block.titles[-1:]) for block in blocks]
    labels = [title if _names_something(title) else "" for title in titles]
    titled = len(set(labels) - {""}) > 1 and not any(own[1:])
    result = []
    for block, given, label in zip(blocks, own, labels, strict=True):
        facts = facts | given
        if titled and label:
            facts = facts | {"lamp" if is_lamp_name(label) and _one_curve(block) else "batch": label}
        result.append(replace(block, facts=facts))
    return result


def _is_round(title: str) -> bool:
    return hour_in(title) is not None or heading_of(title).role == "initial"


def _names_something(title: str) -> bool:
    if _is_round(title):
        return False
    return not meanings(title, table("CONTINUED")) and heading_of(title).role not in ("flux", "other", "watts")


def _one_curve(block: Block) -> bool:
    return not block.header.across and sum(bool(h.text) for h in block.header.headings) == 2
