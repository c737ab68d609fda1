"""A report taken apart: its data sets, what it prints about them, and what in it could not be read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lampcore.core import formatting
from lampcore.readers.flux.report.conditions import common_condition, settings_of, texts_of
from lampcore.readers.flux.report.data_sets import DataSet, Sheet, data_sets
from lampcore.readers.flux.report.parts import Cell, Part, level_of, parts_of, printed_values
from lampcore.readers.flux.report.proof import pages_text
from lampcore.readers.flux.report.summaries import (
    Constant,
    Statement,
    is_summary,
    printed_constants,
    printed_means,
    statements_of,
)
from lampcore.readers.flux.report.wording import Condition, condition_in, quantities_in, temperatures_in
from lampcore.readers.grid.pdf_tables import Document, PrintedGrid
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.layout.metadata import Facts
from lampcore.readers.layout.metadata_lines import facts_of_lines
from lampcore.readers.layout.metadata_statements import SAID
from lampcore.readers.options import DecimalMark, ReadOptions
from lampcore.readers.remarks import Log, Noted, Remarks

_COVER_LINES = 80


@dataclass(frozen=True, eq=False)
class Contents:
    """`sets` are the data sets that may have flux. `means` and `constants` are printed outside their tables."""

    sets: tuple[DataSet, ...]
    means: tuple[tuple[Condition, dict[float, Cell]], ...] = ()
    constants: tuple[Constant, ...] = ()
    mark: DecimalMark | None = None
    cover: Facts = field(default_factory=dict)
    lm80: bool = False
    statements: tuple[str, ...] = ()

    def counts(self, data_set: DataSet, sheet: Sheet) -> Facts:
        """The lamps tested and failed, where the lines above a table or about its data set state them."""
        about = [
            text for text in self.statements if condition_in(text).label and self.owner(condition_in(text)) is data_set
        ]
        near = sheet.setting.titles[len(sheet.parts[0].grid.headings) :][:4]
        facts = facts_of_lines([text.split(" | ") for text in (*about, *near)])
        return {key: value for key, value in facts.items() if key in ("units_tested", "failures")}

    def owner(self, said: Condition) -> DataSet | None:
        """The one data set that a summary's row or a constant can be about."""
        fitting = [data_set for data_set in self.sets if data_set.condition.agrees(said)]
        return fitting[0] if len(fitting) == 1 else None


def contents_of(grids: Sequence[PrintedGrid], options: ReadOptions) -> Noted[Contents]:
    """From the tables that are to be read, which are all unless the user has chosen one."""
    document = grids[0].document
    timed = [grid for grid in grids if grid.timed and not _is_list(grid)]
    values, mark = printed_values(timed, options.decimal)
    parts = [part for grid in timed for part in _parts(grid, values)]
    summaries = [part for part in parts if not part.doubt and is_summary(part, _titles(part.grid))]
    of_lamps = [part for part in parts if part not in summaries]
    tables = list(dict.fromkeys(part.grid for part in of_lamps))
    if not tables:
        return Noted(Contents(()))
    statements = statements_of(grids, tables)
    texts = [line.text for line in statements]
    settings = dict(zip(tables, settings_of(tables, texts), strict=True))
    found = data_sets([(part, settings[part.grid]) for part in of_lamps])
    sets = [data_set for data_set in found if any(sheet.quantity in ("flux", None) for sheet in data_set.sheets)]
    common = common_condition(texts)
    for data_set in sets:
        data_set.condition = data_set.condition.filled_from(
            common if len(sets) == 1 else replace(common, case_temp_c=None)
        )
    pages = [(page, data_set.condition) for data_set in sets for sheet in data_set.sheets for page in sheet.pages]
    contents = Contents(
        tuple(sets),
        tuple(row for part in summaries if _is_of_flux(part) for row in printed_means(part, _around(part.grid))),
        tuple(printed_constants(statements, pages)),
        mark,
        _cover(document, tables[0]),
        any(re.search(r"(?i)\bLM[-–‐ ]?80\b", text) for text in texts),
        tuple(texts),
    )
    log = Log()
    if summaries:
        log.omit(f"The summary of averages on {pages_text([part.grid.page for part in summaries])} is no batch.")
    if options.sheet is None:
        log.add(_unread(grids, [data_set for data_set in found if data_set not in sets]))
        log.add(_missing(contents, statements))
    return log.noted(contents)


def _cover(document: Document, first: PrintedGrid) -> Facts:
    """What the first page says of the whole test. Its conditions and counts may be those of one data set, or sums."""
    lines = document.text.lines[: min(first.headings.start, _COVER_LINES)]
    facts = facts_of_lines([line.texts for line in lines if line.page == lines[0].page])
    return {key: value for key, value in facts.items() if key.startswith(SAID) or key in ("maker", "lamp_type")}


def _parts(grid: PrintedGrid, values: dict[str, float]) -> list[Part]:
    """A table whose columns are in doubt has one part with no cells, so that its condition is refused by name."""
    if grid.doubt:
        return [Part(grid, " ".join(grid.row(grid.heading_row - 1)), "", {}, {}, doubt=grid.doubt)]
    return parts_of(grid, values)


def _is_list(grid: PrintedGrid) -> bool:
    """Whether a table with hours down its side has a column for each quantity, and not for each lamp."""
    headings = [heading_of(text) for text in grid.row(grid.heading_row)[1:] if text]
    return grid.timed == "down" and any(h.role == "flux" and not re.search(r"\d", h.text) for h in headings)


def _titles(grid: PrintedGrid) -> list[str]:
    """The few lines nearest above a table, nearest first."""
    own = [at for at in (*grid.titles[-3:], *grid.headings) if at not in grid.document.furniture]
    return texts_of(grid.document, own[::-1])


def _around(grid: PrintedGrid) -> Condition:
    return next((said for said in map(condition_in, _titles(grid)) if said != Condition()), Condition())


def _is_of_flux(part: Part) -> bool:
    named = next((found for found in map(quantities_in, [part.heading, *_titles(part.grid)]) if found), {"flux"})
    return "flux" in named and level_of(part.cells or {("", hour): cell for hour, cell in part.means.items()}) > 0.3


def _unread(grids: Sequence[PrintedGrid], without_flux: Sequence[DataSet]) -> Remarks:
    """Warnings of whatever may hold a condition that gives no batch."""
    log = Log()
    text = grids[0].document.text
    if text.pictures:
        log.warn(
            f"The PDF has a picture with little or no text on {pages_text(text.pictures)}. A table in it was not read."
        )
    if text.recognised:
        log.warn(
            f"The text of {pages_text(text.recognised)} was recognised from a scan, so any digit of it may be wrong."
        )
    for grid in (grid for grid in grids if not grid.timed or _is_list(grid)):
        body = grid.codes[grid.heading_row + 1 :]
        large = len(body) > 2 and np.count_nonzero(body) >= 5 * len(body)
        named = [found for found in map(quantities_in, _titles(grid)) if found]
        if large and (named[:1] == [{"flux"}] or (not named and len(body) > 7)):
            log.warn(f"The table on page {grid.page} was not read: no burning hours were found above its columns.")
    pages = [page for data_set in without_flux for sheet in data_set.sheets for page in sheet.pages]
    if pages:
        log.warn(f"The tables of other quantities on {pages_text(pages)} go with no table of flux, and were not read.")
    return log.remarks()


def _missing(contents: Contents, statements: Sequence[Statement]) -> Remarks:
    """A warning of each data set that the report lists or averages, and for which it has no table of lamps."""
    listed = [(said, next(iter(row.values())).grid.page) for said, row in contents.means if row]
    listed += [(constant.condition, constant.page) for constant in contents.constants if constant.condition.label]
    for line in statements:
        said = condition_in(line.text)
        if said.case_temp_c is not None and (said.label is not None or "flux" in quantities_in(line.text)):
            listed += [(said, line.page)] if said.label is not None or said.current_ma is not None else []
        elif re.search(r"(?i)case temp|\bT ?[sc]\b", line.text) and len(temperatures_in(line.text)) > 1:
            listed += [(Condition(case_temp_c=value), line.page) for value in temperatures_in(line.text)]
    known = [data_set.condition for data_set in contents.sets]
    missing: dict[str, int] = {}
    for said, page in listed:
        said = Condition(said.label, said.case_temp_c)
        if not any(condition.agrees(said) for condition in known):
            name = f"data set {said.label}" if said.case_temp_c is None else f"{said.case_temp_c:g} °C"
            missing.setdefault(name, page)
    log = Log()
    if missing:
        names = formatting.listing([f"{name} (page {page})" for name, page in missing.items()])
        log.warn(f"The report speaks of {names}, but no table of lamps was found for that. Look for it in the PDF.")
    return log.remarks()
