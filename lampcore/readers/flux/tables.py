"""The tables of a file that hold flux, each read into pieces of batches."""

from dataclasses import dataclass, replace
from typing import cast

from lampcore.core import formatting
from lampcore.core.errors import InputError
from lampcore.readers.flux.beside import BesidePiece
from lampcore.readers.flux.beside_columns import table_quantity
from lampcore.readers.flux.cells import gather, gather_beside
from lampcore.readers.flux.columns import FluxColumns, plan_columns
from lampcore.readers.flux.lamp_places import ReadTable
from lampcore.readers.flux.outcome_columns import fate_headed
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.quantities import Beside, loss_named
from lampcore.readers.layout.blocks import Block, NoTableError
from lampcore.readers.layout.headings import describe_columns, heading_of
from lampcore.readers.layout.integrity import check_rows
from lampcore.readers.layout.side_by_side import panels
from lampcore.readers.options import AmbiguousFileError, ReadOptions, TimeUnit
from lampcore.readers.remarks import Log, Noted, Remarks, warning
from lampcore.readers.results import Understood

_LONGEST_LIST = 200
_NO_FLUX = (
    'No column of flux readings was found. Head it "flux", or give it the role flux. '
    "Voltage, colour and power cannot stand in for it."
)


@dataclass(frozen=True, eq=False)
class FluxTables:
    """The pieces of all tables in file order, and how the first table was read."""

    pieces: tuple[Piece, ...]
    beside: tuple[BesidePiece, ...]
    read: tuple[ReadTable, ...]
    understood: Understood


@dataclass(frozen=True, eq=False)
class _Table:
    """One table's pieces. `understood` is None if it has no flux, and `refusals` then say why."""

    pieces: tuple[Piece, ...] = ()
    beside: tuple[BesidePiece, ...] = ()
    understood: Understood | None = None
    refusals: tuple[str, ...] = ()
    plans: tuple[FluxColumns, ...] = ()


def only_flux(blocks: tuple[Block, ...]) -> Noted[tuple[Block, ...]]:
    """Without the tables that are named for something which is not kept, such as losses beside the flux itself."""
    candidates = [block for block in blocks if not table_quantity(block)]
    titles = {block: _other_title(block) for block in candidates}
    log = Log()
    if all(titles.values()):
        doubtful = [title for title in titles.values() if title and not loss_named(title)]
        if doubtful:
            log.warn(f'The table is headed "{doubtful[0]}", but its values were read as flux. Check that they are.')
        return log.noted(blocks)
    for block, title in titles.items():
        if title:
            log.add(_not_flux(block, title))
    return log.noted(tuple(block for block in blocks if not titles.get(block)))


def _other_title(block: Block) -> str | None:
    if any(h.role == "flux" and h.unit != "percent" for h in block.header.headings):
        return None
    for title in (*block.titles[-1:], *block.header.corner, block.grid.sheet or ""):
        heading = heading_of(title)
        if "flux" in heading.meanings and heading.role != "other":
            return None
        if heading.role in ("other", "watts") and ":" not in title and not any(map(str.isdigit, title)):
            return title
    return None


def _not_flux(block: Block, title: str) -> Remarks:
    log = Log()
    log.omit(f'The table "{title}" is not of flux, and was not read.')
    log.skip(block.grid.sheet, block.rows, "A table of another quantity")
    return log.remarks()


def read_tables(source: Source, blocks: tuple[Block, ...], options: ReadOptions) -> Noted[FluxTables]:
    """The readings of every table. A file in which no table has any flux is refused."""
    log = Log()
    blocks = tuple(map(_without_list_of_fates, blocks))
    tables = [log.take(_read_table(block, source.stem, options).about(at)) for at, block in enumerate(blocks)]
    pieces = tuple(
        replace(piece, tables=(at,)) if at else piece for at, table in enumerate(tables) for piece in table.pieces
    )
    if not pieces:
        refusals = [refusal for table in tables for refusal in table.refusals]
        raise NoTableError(refusals[0] if refusals else "The table has no readings yet. Fill in at least one round.")
    check_readings(sum(len(piece.hours) for piece in pieces))
    beside = tuple(
        BesidePiece(entry.kind, replace(entry.piece, tables=(at,)))
        for at, table in enumerate(tables)
        for entry in table.beside
    )
    used = [block.grid for block, table in zip(blocks, tables, strict=True) if table.understood]
    first = next(table.understood for table in tables if table.understood)
    read = tuple(
        ReadTable(at, block, table.plans, table.understood.time_unit or "hours")
        for at, (block, table) in enumerate(zip(blocks, tables, strict=True))
        if table.understood
    )
    return log.noted(FluxTables(pieces, beside, read, source.understood(used, first)))


def _without_list_of_fates(block: Block) -> Block:
    """A list headed like `Lamp, Failed at (h)` under the readings is read with the remarks."""
    grid, tail = block.grid, block.rows[1:][-_LONGEST_LIST:]
    for row in tail[~grid.is_number(grid.codes[tail]).any(axis=1)][:_LONGEST_LIST]:
        texts = [text for text in grid.row(row) if text]
        heads_lamps = heading_of(texts[0]).role in ("lamp", "number") and len(texts[0].split()[-1]) > 1
        if heads_lamps and not any(map(str.isdigit, texts[0])) and any(map(fate_headed, texts[1:])):
            return replace(block, rows=block.rows[block.rows < row])
    return block


def _read_table(block: Block, stem: str, options: ReadOptions) -> Noted[_Table]:
    """One table, or several that stand side by side under one header: first the columns, then the cells."""
    titled = table_quantity(block)
    if titled:
        return _read_other_table(block, *titled, stem, options)
    log = Log()
    log.add(check_rows(block.grid, block.header.rows, block.rows))
    side_by_side = log.take(panels(block, stem))
    gathered, refusals, beside, plans = [], [], [], []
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
            continue
        if plan.series:
            gathered.append(log.take(gather(panel, plan, options)))
            plans.append(plan)
        else:
            refusals.append(refusal)
        beside += log.take(_beside(panel, plan, options))
        roles |= plan.roles()
    if not gathered:
        return log.noted(_Table(beside=tuple(beside), refusals=tuple(refusals)))
    log.add(_note_unread(block, roles | {plan.quantity.column: "" for plan in plans if plan.quantity}))
    understood = Understood(
        header_row=block.header.row_number,
        layout="hours-in-columns" if block.header.across else "hours-in-rows",
        decimal=gathered[-1].decimal,
        time_unit=cast(TimeUnit, gathered[-1].time_unit),
        columns=describe_columns(block.header.headings, roles),
    )
    pieces = tuple(piece for found in gathered for piece in found.pieces)
    return log.noted(_Table(pieces, tuple(beside), understood, tuple(refusals), tuple(plans)))


def _read_other_table(block: Block, kind: Beside, title: str, stem: str, options: ReadOptions) -> Noted[_Table]:
    """A table that is named for colour, power or voltage. A fault in it does not hold up the flux."""
    log = Log()
    beside = []
    try:
        check_rows(block.grid, block.header.rows, block.rows)
        for panel in panels(block, stem).value:
            plan = plan_columns(panel, kind).value
            if plan:
                beside += log.take(_beside(panel, plan, options))
    except InputError as error:
        log.warn(f'The table "{title}" was not read. {_cause(error)}')
    if not beside:
        log.add(_not_flux(block, title))
    refusal = f'The table "{title}" is not of flux. If it is, change its title, or give its columns the role flux.'
    return log.noted(_Table(beside=tuple(beside), refusals=(refusal,)))


def _beside(panel: Block, plan: FluxColumns, options: ReadOptions) -> Noted[list[BesidePiece]]:
    try:
        return Noted([BesidePiece(*entry) for entry in gather_beside(panel, plan, options)])
    except InputError as error:
        return Noted([], warning(f"Colour and power were not read. {_cause(error)}"))


def _cause(error: InputError) -> str:
    return error.question if isinstance(error, AmbiguousFileError) else str(error)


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
