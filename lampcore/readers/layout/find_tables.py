"""All the tables of a file, each with the details that its sheet and the tables before it give."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.words import meanings, table
from lampcore.readers.layout.blocks import DATES_ONLY, Block, Header, NoTableError, facts_in, find_blocks
from lampcore.readers.layout.headings import heading_of, hour_in
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.layout.metadata import split_label, tells_batch
from lampcore.readers.layout.metadata_statements import Facts, kept_apart
from lampcore.readers.remarks import Log, Noted

#: A sheet with no table and fewer rows than this may be a cover page.
_COVER_ROWS = 60
#: A longer one is searched this far for statements, such as a claim.
_MOST_SHEET_ROWS = 300


def tables_in(
    source: Source, first_header: Callable[[Grid], Noted[Header]], header_at: Callable[[Grid, int], Header | None]
) -> Noted[tuple[Block, ...]]:
    """The tables of every sheet. Each kind of file brings its own two ways to recognise a header."""
    headers, cover = _first_headers(source, first_header)
    log = Log()
    log.omit(*(f'The sheet "{grid.sheet}" has no table to read.' for grid in source.grids if grid not in headers))
    blocks = []
    for grid, found in headers.items():
        header = log.take(found)
        filled = [block for block in find_blocks(grid, header, partial(header_at, grid)) if len(block.rows)]
        blocks += _with_facts(filled, cover | _sheet_facts(grid, header))
    if not blocks:
        raise NoTableError("The file has no rows below its header. Choose a file with a filled-in table.")
    if len(blocks) == len(headers) > 2 and all(map(_is_sheet_of_lamp, blocks)):
        log.note("Each sheet was read as one lamp.")
        blocks = [replace(block, facts=block.facts | {"sheet": None, "lamp": block.grid.sheet}) for block in blocks]
    return log.noted(tuple(blocks))


def _first_headers(
    source: Source, first_header: Callable[[Grid], Noted[Header]]
) -> tuple[dict[Grid, Noted[Header]], Facts]:
    """The first header of each sheet to be read, and the details that a cover page with no table gives."""
    headers, refusals = {}, []
    cover: Facts = {}
    for grid in source.grids:
        try:
            headers[grid] = first_header(grid)
        except NoTableError as error:
            refusals.append((str(error) == DATES_ONLY, len(grid.filled_rows), error))
            given = facts_in(grid, grid.filled_rows[:_MOST_SHEET_ROWS])
            cover |= kept_apart(given, f"sheet {grid.sheet}", alone=len(grid.filled_rows) >= _COVER_ROWS)
    if not headers:
        raise max(refusals, key=lambda entry: entry[:2])[2]
    # A table that had to be guessed at is not read beside one that names its columns.
    certain = {grid: header for grid, header in headers.items() if not header.remarks.warnings}
    return certain or headers, cover


def _sheet_facts(grid: Grid, header: Header) -> Facts:
    """The conditions in a sheet's name. Sheets that are each one round of readings do not tell batches apart."""
    conditions = {role: value for role, value in split_label(grid.sheet or "")[0].items() if role != "batch"}
    is_round = header.across and len({h.group for h in header.headings} - {""}) == 1 and _is_round(grid.sheet or "")
    return conditions | {"sheet": None if is_round else grid.sheet}


def _is_sheet_of_lamp(block: Block) -> bool:
    """Whether a sheet called `Lamp 3` or `L03` holds one curve that is not said to be a mean."""
    name, headings = block.grid.sheet or "", block.header.headings
    named = is_lamp_name(name) and (heading_of(name).role == "lamp" or re.fullmatch(r"L[ _-]?\d+", name) is not None)
    averaged = "units_tested" in block.facts or any("mean" in heading.meanings for heading in headings)
    return named and _one_curve(block) and not averaged and any(heading.role == "hours" for heading in headings)


def _with_facts(blocks: list[Block], facts: Facts) -> list[Block]:
    """Details hold until they are given anew. Tables with the same details are told apart by their titles."""
    own = [
        kept_apart(facts_in(block.grid, block.below), "footer") | facts_in(block.grid, block.above) for block in blocks
    ]
    titles = ["".join(block.titles[-1:]) for block in blocks]
    labels = [title if _names_something(title) else "" for title in titles]
    titled = len(set(labels) - {""}) > 1 and not any(map(tells_batch, own[1:]))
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
