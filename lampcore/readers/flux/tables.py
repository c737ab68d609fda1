"""The tables of a file that hold flux, each read into pieces of batches."""

from dataclasses import dataclass, replace
from typing import cast

from lampcore.core import formatting
from lampcore.readers.flux.cells import gather
from lampcore.readers.flux.columns import plan_columns
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.grid.sheets import Source
from lampcore.readers.layout.blocks import Block, NoTableError
from lampcore.readers.layout.headings import describe_columns, heading_of
from lampcore.readers.layout.integrity import check_rows
from lampcore.readers.layout.side_by_side import panels
from lampcore.readers.options import ReadOptions, TimeUnit
from lampcore.readers.remarks import Log, Noted, Remarks
from lampcore.readers.results import Understood

_NO_FLUX = (
    'No column of flux readings was found. Head it "flux", or give it the role flux. '
    "Losses and colour values cannot stand in for it."
)


@dataclass(frozen=True, eq=False)
class FluxTables:
    """The pieces of all tables in file order, and how the first table was read."""

    pieces: tuple[Piece, ...]
    understood: Understood


@dataclass(frozen=True, eq=False)
class _Table:
    """One table's pieces. `understood` is None if none of it was read, and `refusals` then say why."""

    pieces: tuple[Piece, ...]
    understood: Understood | None
    refusals: tuple[str, ...]


def only_flux(blocks: tuple[Block, ...]) -> Noted[tuple[Block, ...]]:
    """Without the tables whose title or sheet is named for another quantity, such as colour or voltage."""

    def other(block: Block) -> str | None:
        corner = [h.text for h in block.header.headings if h.text][:1] if block.header.across else []
        for title in (*block.titles[-1:], *corner, block.grid.sheet or ""):
            heading = heading_of(title)
            if "flux" in heading.meanings and heading.role != "other":
                return None
            if heading.role in ("other", "watts") and ":" not in title and not any(map(str.isdigit, title)):
                return title
        return None

    named_flux = [any(h.role == "flux" and h.unit != "percent" for h in b.header.headings) for b in blocks]
    titles = [None if flux else other(block) for block, flux in zip(blocks, named_flux, strict=True)]
    log = Log()
    if all(titles):
        log.warn(f'The table is headed "{titles[0]}", but its values were read as flux. Check that they are.')
        return log.noted(blocks)
    for block, title in zip(blocks, titles, strict=True):
        if title:
            log.omit(f'The table "{title}" is not of flux, and was not read.')
            log.skip(block.grid.sheet, block.rows, "A table of another quantity")
    return log.noted(tuple(block for block, title in zip(blocks, titles, strict=True) if not title))


def read_tables(source: Source, blocks: tuple[Block, ...], options: ReadOptions) -> Noted[FluxTables]:
    """The readings of every table. A file in which no table has any is refused."""
    log = Log()
    tables = [log.take(_read_table(block, source.stem, options).about(at)) for at, block in enumerate(blocks)]
    pieces = tuple(replace(piece, tables=(at,)) for at, table in enumerate(tables) for piece in table.pieces)
    if not pieces:
        refusals = [refusal for table in tables for refusal in table.refusals]
        raise NoTableError(refusals[0] if refusals else "The table has no readings yet. Fill in at least one round.")
    check_readings(sum(len(piece.hours) for piece in pieces))
    used = [block.grid for block, table in zip(blocks, tables, strict=True) if table.understood]
    first = next(table.understood for table in tables if table.understood)
    return log.noted(FluxTables(pieces, source.understood(used, first)))


def _read_table(block: Block, stem: str, options: ReadOptions) -> Noted[_Table]:
    """One table, or several that stand side by side under one header: first the columns, then the cells."""
    log = Log()
    log.add(check_rows(block.grid, block.header.rows, block.rows))
    side_by_side = log.take(panels(block, stem))
    gathered, refusals = [], []
    roles: dict[int, str] = {}
    for panel in side_by_side:
        plan, refusal = None, _NO_FLUX
        try:
            plan = log.take(plan_columns(panel))
        except NoTableError as error:
            refusal = str(error)
        if plan is None:
            refusals.append(refusal)
            log.add(_left_unread(panel, alone=len(side_by_side) == 1))
        else:
            gathered.append(log.take(gather(panel, plan, options)))
            roles |= plan.roles()
    if not gathered:
        return log.noted(_Table((), None, tuple(refusals)))
    log.add(_note_unread(block, roles))
    understood = Understood(
        header_row=block.header.row_number,
        layout="hours-in-columns" if block.header.across else "hours-in-rows",
        decimal=gathered[-1].decimal,
        time_unit=cast(TimeUnit, gathered[-1].time_unit),
        columns=describe_columns(block.header.headings, roles),
    )
    pieces = tuple(piece for found in gathered for piece in found.pieces)
    return log.noted(_Table(pieces, understood, tuple(refusals)))


def _left_unread(panel: Block, alone: bool) -> Remarks:
    log = Log()
    if alone:
        log.skip(panel.grid.sheet, panel.rows, "A table with no flux")
    else:
        place = panel.grid.place(panel.header.end, panel.header.headings[-1].column)
        log.warn(f"The table headed in {place} lacks its hours or its flux, and was not read.")
    return log.remarks()


def _note_unread(block: Block, roles: dict[int, str]) -> Remarks:
    filled = block.filled_columns
    empty = [h.label for h in block.header.headings if h.text and not filled[h.column]]
    unread = [h.label for h in block.header.headings if h.column not in roles and filled[h.column]]
    log = Log()
    if empty and len(roles) > 2:
        log.omit(f"Columns with no values: {formatting.listing(list(dict.fromkeys(empty)))}.")
    if unread:
        log.omit(f"Columns that were not read: {formatting.listing(unread)}.")
    return log.remarks()
