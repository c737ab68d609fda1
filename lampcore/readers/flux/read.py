"""A file of flux readings to its batches."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, DecayDetails, Readings, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.readers.flux.cells import Piece, gather
from lampcore.readers.flux.columns import plan_columns
from lampcore.readers.flux.header import first_header, header_at
from lampcore.readers.flux.repeats import without_repeats, without_twins, without_unmeasured
from lampcore.readers.flux.scale import scaled
from lampcore.readers.grid.integrity import check_rows
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.grid.sheets import Source, open_source
from lampcore.readers.layout.blocks import Block, NoTableError
from lampcore.readers.layout.find_tables import tables_in
from lampcore.readers.layout.headings import check_overrides, describe_columns, heading_of
from lampcore.readers.layout.metadata import Facts, batch_names, identity
from lampcore.readers.layout.side_by_side import panels
from lampcore.readers.options import NO_OPTIONS, ROLES, AmbiguousFileError, FluxUnit, ReadOptions, TimeUnit
from lampcore.readers.results import DecayFile, Log, Understood

_DETAILS = {
    "lamp_type": "lamp_type", "quantity": "quantity", "declared_life": "declared_life_h",
    "declared_level": "declared_level", "product": "product", "maker": "maker", "temperature": "case_temp_c",
    "current": "current_ma", "watts": "watts", "read_on": "read_on",
}  # fmt: skip
_CURVE_DETAILS = _DETAILS | {"units_tested": "units_tested", "failures": "failures"}


def read_decay(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> DecayFile:
    """The batches of a file of flux readings, in file order. Doubtful values are passed on as they are."""
    log = Log()
    return decay_from(open_source(data, filename, options, log), options, log)


def decay_from(source: Source, options: ReadOptions, log: Log) -> DecayFile:
    """As `read_decay`, for a file that is already open."""
    blocks = tables_in(source, partial(first_header, options=options), partial(header_at, options=options), log)
    check_overrides(options, [heading for block in blocks for heading in block.header.headings], ROLES)
    pieces, understood = _read_tables(source, _of_flux(blocks, log), options, log)
    check_readings(sum(len(piece.hours) for piece in pieces))
    pieces = _merged(without_twins(pieces, log))
    batches: list[DecayBatch | RefusedBatch] = []
    for piece, name in zip(pieces, batch_names([piece.facts for piece in pieces], source.stem), strict=True):
        try:
            batch, unit = _batch(piece, name, options, log)
            batches.append(batch)
            understood = understood if understood.flux_unit else replace(understood, flux_unit=unit)
        except InputError as error:
            if isinstance(error, AmbiguousFileError) and error.option == "zeros":
                raise
            batches.append(RefusedBatch(name, str(error)))
    if all(isinstance(batch, RefusedBatch) for batch in batches):
        raise InputError(cast(RefusedBatch, batches[0]).reason)
    if len(batches) > 1:
        log.notes.append(f"The file holds {len(batches):,} batches: {formatting.listing([b.name for b in batches])}.")
    return DecayFile(tuple(batches), *log.closed(), understood)


def _of_flux(blocks: list[Block], log: Log) -> list[Block]:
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
    if all(titles):
        log.warnings.append(
            f'The table is headed "{titles[0]}", but its values were read as flux. Check that they are.'
        )
        return blocks
    for block, title in zip(blocks, titles, strict=True):
        if title:
            log.notes.append(f'The table "{title}" is not of flux, and was not read.')
            log.skip(block.grid, block.rows, "A table of another quantity")
    return [block for block, title in zip(blocks, titles, strict=True) if not title]


def _read_tables(source: Source, blocks: list[Block], options: ReadOptions, log: Log) -> tuple[list[Piece], Understood]:
    pieces: list[Piece] = []
    used, refusals, understood = [], [], None
    for block in blocks:
        check_rows(block.grid, list(block.header.rows), block.rows, log)
        roles: dict[int, str] = {}
        side_by_side = panels(block, source.stem, log)
        for panel in side_by_side:
            try:
                plan = plan_columns(panel, log)
            except NoTableError as error:
                refusals.append(error)
                if len(side_by_side) > 1:
                    place = panel.grid.place(panel.header.end, panel.header.headings[-1].column)
                    log.warnings.append(f"The table headed in {place} lacks its hours or its flux, and was not read.")
                else:
                    log.skip(panel.grid, panel.rows, "A table with no flux")
                continue
            found = gather(panel, plan, options, log)
            pieces += found.pieces
            roles |= plan.roles()
        if roles:
            used.append(block.grid)
            understood = understood or Understood(
                header_row=min(block.header.rows, default=-1) + 1,
                layout="hours-in-columns" if block.header.across else "hours-in-rows",
                decimal=found.decimal,
                time_unit=cast(TimeUnit, found.time_unit),
                columns=describe_columns(block.header.headings, roles),
            )
            _note_unread(block, roles, log)
    if not pieces or understood is None:
        raise refusals[0] if refusals else NoTableError("The table has no readings yet. Fill in at least one round.")
    return pieces, source.understood(used, understood)


def _note_unread(block: Block, roles: dict[int, str], log: Log) -> None:
    filled = block.filled_columns
    unread = [h.label for h in block.header.headings if h.column not in roles and filled[h.column]]
    if empty := [h.label for h in block.header.headings if h.text and not filled[h.column] and len(roles) > 2]:
        log.notes.append(f"Columns with no values: {formatting.listing(list(dict.fromkeys(empty)))}.")
    if unread:
        log.notes.append(f"Columns that were not read: {formatting.listing(unread)}.")


def _merged(pieces: list[Piece]) -> list[Piece]:
    """One piece for each batch, where a batch is spread over several tables of a sheet."""
    batches: dict[Any, list[Piece]] = defaultdict(list)
    for piece in pieces:
        batches[identity(piece.facts), piece.lamps == ("",)].append(piece)
    return [parts[0] if len(parts) == 1 else _joined(parts) for parts in batches.values()]


def _joined(parts: list[Piece]) -> Piece:
    index: dict[str, int] = {}
    lamp = [np.array([index.setdefault(name, len(index)) for name in part.lamps])[part.lamp] for part in parts]
    facts: Facts = {role: value for part in reversed(parts) for role, value in part.facts.items()}
    hours, flux, marks, rows = (
        np.concatenate([getattr(p, name) for p in parts]) for name in ("hours", "flux", "marks", "rows")
    )
    refusal = next((part.refusal for part in parts if part.refusal), None)
    return Piece(facts, tuple(index), np.concatenate(lamp), hours, flux, marks, rows, refusal)


def _batch(piece: Piece, name: str, options: ReadOptions, log: Log) -> tuple[DecayBatch, FluxUnit]:
    if piece.refusal:
        raise InputError(piece.refusal)
    piece = without_unmeasured(without_repeats(piece, log), options.zeros, log)
    flux, unit = scaled(piece, options.flux_unit, log)
    averaged = piece.lamps == ("",)
    readings = Readings(() if averaged else piece.lamps, piece.lamp, piece.hours, flux, unit != "absolute")
    fields = _CURVE_DETAILS if averaged else _DETAILS
    details = DecayDetails(**{fields[role]: value for role, value in piece.facts.items() if role in fields})
    stated = piece.facts.get("units_tested")
    if not averaged and stated is not None and stated != len(piece.lamps):
        log.warnings.append(
            f"{name} is said to have {formatting.count(stated, 'lamp')}, but {len(piece.lamps):,} were read."
        )
    return DecayBatch(name, readings, details), unit
