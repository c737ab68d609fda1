"""A report to its batches: the ordinary reader gets one plain table for each condition."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import cast

from lampcore.core.batches import DecayBatch, DecayDetails, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.readers.flux.batches import with_details
from lampcore.readers.flux.report import proof
from lampcore.readers.flux.report.colour import series_of
from lampcore.readers.flux.report.contents import Contents, contents_of
from lampcore.readers.flux.report.data_sets import DataSet, Sheet
from lampcore.readers.flux.report.plain_table import flux_sheet, loss_unit, plain_table, quantity_of, skipped_row
from lampcore.readers.flux.report.proof import pages_text
from lampcore.readers.flux.report.wording import Condition
from lampcore.readers.grid.pdf_tables import PrintedGrid, no_table
from lampcore.readers.grid.sheets import Source
from lampcore.readers.layout.blocks import NoTableError
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.options import AmbiguousFileError, ReadOptions
from lampcore.readers.reading_notes import with_reading_notes
from lampcore.readers.remarks import Log, Noted, Remarks
from lampcore.readers.results import DecayFile, Understood

#: The ordinary reader of flux tables.
Reader = Callable[[Noted[Source], ReadOptions], DecayFile]


@dataclass(frozen=True, eq=False)
class _Read:
    batch: DecayBatch
    understood: Understood
    #: What the ordinary reader said, which the batch's notes hold already.
    said: Remarks


def read_report(opened: Noted[Source], options: ReadOptions, reader: Reader) -> DecayFile:
    """A batch for each condition. One that cannot be read is refused by name, and the file only if all are."""
    log = Log()
    source = log.take(opened)
    grids = cast(tuple[PrintedGrid, ...], source.grids)
    contents = log.take(contents_of(grids, options))
    if not contents.sets:
        return _read_as_sheets(opened, options, reader)
    batches: list[DecayBatch | RefusedBatch] = []
    results = []
    for data_set, name in zip(contents.sets, _names(contents.sets, source.stem), strict=True):
        try:
            results.append(log.take(_read_set(data_set, name, contents, options, reader).about(name)))
            batches.append(results[-1].batch)
        except AmbiguousFileError:
            raise
        except InputError as error:
            batches.append(RefusedBatch(name, str(error)))
    if not results:
        raise InputError(cast(RefusedBatch, batches[0]).reason)
    noted = with_reading_notes(batches, log.remarks())
    for result in results:
        log.add(result.said)
    said = log.remarks().once_each()
    used = tuple(dict.fromkeys(name for result in results for name in result.understood.sheets_used))
    understood = replace(results[0].understood, sheets=source.sheets, sheets_used=used)
    return DecayFile(noted, said.notes, said.warnings, said.skipped, understood)


def _read_as_sheets(opened: Noted[Source], options: ReadOptions, reader: Reader) -> DecayFile:
    """A PDF with no table of lamps against hours may be a printed list with a column of hours and one of flux."""
    grids = cast(tuple[PrintedGrid, ...], opened.value.grids)
    roles = [{heading_of(text).role for text in grid.row(grid.heading_row)} for grid in grids]
    lists = [
        grid for grid, own in zip(grids, roles, strict=True) if {"hours", "flux"} <= own and grid.timed != "across"
    ]
    if not lists or any(grid.doubt for grid in lists):
        raise NoTableError(no_table(grids[0].document.text))
    return reader(Noted(replace(opened.value, grids=tuple(lists)), opened.remarks), options)


def _names(sets: Sequence[DataSet], stem: str) -> list[str]:
    """The product and the condition, and as much more as tells the data sets apart."""
    conditions = [data_set.condition for data_set in sets]
    plain = [_name(condition, stem, len({c.cct_k for c in conditions}) > 1) for condition in conditions]
    names = []
    for data_set, name in zip(sets, plain, strict=True):
        if plain.count(name) > 1:
            label = data_set.condition.label
            name += f" / set {label}" if label else f" / page {data_set.sheets[0].pages[0]}"
        names.append(name)
    return [
        name if names.count(name) == 1 else f"{name} ({names[: at + 1].count(name)})" for at, name in enumerate(names)
    ]


def _name(condition: Condition, stem: str, with_cct: bool) -> str:
    values = ((condition.cct_k if with_cct else None, "K"), (condition.case_temp_c, "°C"), (condition.current_ma, "mA"))
    return " / ".join(
        [condition.product or stem, *(f"{value:g} {unit}" for value, unit in values if value is not None)]
    )


def _read_set(data_set: DataSet, name: str, contents: Contents, options: ReadOptions, reader: Reader) -> Noted[_Read]:
    log = Log()
    sheet = log.take(flux_sheet(data_set, options))
    grid = plain_table(sheet)
    options = replace(options, flux_unit=options.flux_unit or loss_unit(sheet))
    file = reader(
        Noted(Source(name, (grid,), ())), replace(options, sheet=None, header_row=None, decimal=contents.mark)
    )
    batch = file.batches[0]
    if len(file.batches) > 1 or not isinstance(batch, DecayBatch):
        raise InputError(
            f"The table on {pages_text(sheet.pages)} is not one batch of lamps. Copy it into a spreadsheet."
        )
    condition = data_set.condition
    own = {
        "product": condition.product,
        "temperature": condition.case_temp_c,
        "current": condition.current_ma,
        "quantity": quantity_of(sheet) or batch.details.quantity,
    }
    facts = (
        contents.cover
        | contents.counts(data_set, sheet)
        | {key: value for key, value in own.items() if value is not None}
    )
    batch = log.take(
        with_details(replace(batch, name=name, details=DecayDetails()), facts, options, len(contents.sets) > 1)
    )
    details = replace(batch.details, lm80=contents.lm80)
    series = log.take(series_of(data_set, batch.readings.lamps))
    batch = replace(batch, details=details, series=series)
    log.add(_sources(name, sheet, data_set, series.keys(), contents))
    log.add(_proof(batch, sheet, data_set, contents))
    for tally in (tally for part in sheet.parts for tally in part.tallies if part.grid.timed == "across"):
        log.add(Remarks(skipped=(skipped_row(tally, "A tally, not a lamp"),)))
    first = sheet.parts[0].grid
    understood = replace(
        file.understood,
        header_row=first.heading_row + 1,
        layout="hours-in-columns" if first.timed == "across" else "hours-in-rows",
        columns=grid.printed_columns(file.understood.columns),
        sheets_used=tuple(
            part.grid.sheet or "" for s in data_set.sheets if s is sheet or s.quantity in series for part in s.parts
        ),
    )
    return log.noted(_Read(batch, understood, Remarks(file.notes, file.warnings, grid.printed_rows(file.skipped))))


def _sources(name: str, sheet: Sheet, data_set: DataSet, kinds: Collection[str], contents: Contents) -> Remarks:
    """Where a batch stands in the report, and any doubt about its condition."""
    log = Log()
    where, condition = pages_text(sheet.pages), data_set.condition
    beside = [page for other in data_set.sheets if other.quantity in kinds for page in other.pages]
    if beside:
        log.note(f"{name} is from {where}, and its colour or power from {pages_text(beside)}.")
    else:
        log.note(f"{name} is from {where}.")
    if condition.case_temp_c is None and (contents.lm80 or len(contents.sets) > 1):
        log.warn(f"No case temperature was found for {name} ({where}). Enter it from the report.")
    elif sum(other.condition == condition for other in contents.sets) > 1:
        log.warn(f"{name} has the same condition as another table, but other readings. It was kept as its own batch.")
    return log.remarks()


def _proof(batch: DecayBatch, sheet: Sheet, data_set: DataSet, contents: Contents) -> Remarks:
    log = Log()
    cells = [cell for (_, hour), cell in sheet.cells.items() if hour and cell.value > 0]
    lost = loss_unit(sheet) is not None
    roundings = [cell.rounding / (100 if lost else cell.value) for cell in cells]
    averages = proof.Averages(batch, median(roundings or [0.0]), lost)
    means = [*sheet.means, *(row for said, row in contents.means if contents.owner(said) is data_set)]
    constants = [constant for constant in contents.constants if contents.owner(constant.condition) is data_set]
    log.add(proof.check_means(batch.name, averages, means))
    log.add(proof.check_fit(batch.name, averages, constants))
    if not log.remarks().notes and not log.remarks().warnings:
        log.note(
            f"Not checked: no averages or fit of {batch.name} were found in the report. Compare a few readings by eye."
        )
    return log.remarks()
