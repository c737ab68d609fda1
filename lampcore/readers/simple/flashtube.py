"""Tables of flashtube designs, one to a row, and of expert scores."""

import math
import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from lampcore.core.batches import RefusedBatch
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.features.flashtube.model.design import CAPACITOR, COUNTS, QUANTITIES, REQUIRED, NamedDesign
from lampcore.features.flashtube.model.panel import ITEMS, Panel, panel_from
from lampcore.features.flashtube.model.presets import design_from
from lampcore.readers.language.flashtube_words import COLUMNS, MEMBER, OPTIONS, SCORED, SUMMARY, TOTALS, UNITS
from lampcore.readers.language.words import cell_word, words
from lampcore.readers.layout.headings import check_overrides
from lampcore.readers.options import NO_OPTIONS, ReadOptions
from lampcore.readers.remarks import Log, Noted, Remarks, warning
from lampcore.readers.simple.simple_table import Table, read_table

_MOST_DESIGNS = 5000


@dataclass(frozen=True)
class DesignsFile:
    """The rows of a file, and what was assumed in reading them."""

    designs: tuple[NamedDesign | RefusedBatch, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class PanelFile:
    """A file's panel, and what was assumed in reading it."""

    panel: Panel
    warnings: tuple[str, ...]


def read_designs(
    data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, defaults: dict[str, Any] | None = None
) -> DesignsFile:
    """A design for each row. `defaults` holds fields of Design for the cells that are empty or absent."""
    table = read_table(data, filename, options, {role: names.split(",") for role, names in COLUMNS.items()})
    table = _with_units_row(table)
    check_overrides(options, table.headings, [*COLUMNS, "ignore"])
    if len(table) > _MOST_DESIGNS:
        raise InputError(f"The file has {len(table):,} designs. Split it into files of at most {_MOST_DESIGNS:,}.")
    defaults = {name: value for name, value in (defaults or {}).items() if value is not None}
    columns, unused = _design_columns(table)
    supplied = {*columns, *defaults, *(("bore_mm", "arc_mm") if "tube" in {*columns, *defaults} else ())}
    if supplied.issuperset(CAPACITOR):
        supplied.add("energy_j")
    missing = [f'"{QUANTITIES[name].heading}"' for name in REQUIRED if name not in supplied]
    if missing:
        raise InputError(f"The table of designs lacks {listing(missing)}. Add a column with each such heading.")
    log = Log()
    log.add(table.remarks)
    cells = {role: log.take(_cells(table, role, *place)) for role, place in columns.items()}
    log.add(unused)
    log.add(_check_units_named(table, columns))
    designs = []
    for at, number in enumerate(table.row_numbers):
        given = {role: column[at] for role, column in cells.items() if column[at] is not None}
        inputs = defaults | given
        if "energy_j" in given:
            if given.keys() & set(CAPACITOR):
                log.warn("Where a row gives the flash energy, its capacitor and voltage are not used.")
            inputs |= dict.fromkeys(CAPACITOR)
        elif given.keys() & set(CAPACITOR):
            inputs.pop("energy_j", None)
        designs.append(_design(inputs, number))
    return DesignsFile(tuple(designs), log.remarks().once_each().warnings)


def read_panel(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> PanelFile:
    """Scores with a row for each member and a column for each item, or the other way round."""
    table = read_table(data, filename, options, {item: names.split(",") for item, names in SCORED.items()})
    across = sum(_meaning(header, SCORED) is not None for header in table.headers) > 1
    log = Log()
    log.add(table.remarks)
    names, scores = log.take(_members_in_rows(table) if across else _members_in_columns(table))
    summaries = [name for name in names if _is_among(name, SUMMARY)]
    kept = [at for at, name in enumerate(names) if name not in summaries]
    panel = panel_from([names[at] for at in kept], [scores[at] for at in kept])
    left_out = [f'"{name}" was left out, as a summary of the scores and not a member.' for name in summaries]
    return PanelFile(panel, (*log.remarks().once_each().warnings, *left_out))


def _is_among(text: str, names: str) -> bool:
    return any(words(spelling) in _spellings(names) for spelling in (text, re.sub("(?<=[a-z])(?=[A-Z])", " ", text)))


@cache
def _spellings(names: str) -> frozenset[str]:
    return frozenset(words(name) for name in names.split(","))


def _meaning(text: str, vocabulary: dict[str, str]) -> str | None:
    return next((meaning for meaning, names in vocabulary.items() if _is_among(text, f"{meaning},{names}")), None)


def _split_heading(text: str) -> tuple[str | None, str]:
    """A heading's role and the unit after it, from `Bore (mm)`, `Bore, mm`, `bore_mm` or `Bore in mm`."""
    splits = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"[\s_,/(\[-]+", text)]
    for name, rest in ((text, ""), *reversed(splits)):
        role = next((role for role, names in COLUMNS.items() if _is_among(name, names)), None)
        unit = re.sub(r"^(in|en)\s+", "", rest.strip(" )]"))
        bracketed = bool(re.search(r"[(\[]", text[len(name) :]))
        if role and (not unit or bracketed or _is_unit(unit)):
            return role, unit
    return None, ""


def _scale(unit: str, base: str) -> float | None:
    """How many of the `base` unit make one `unit`."""
    return next((scale for names, scale in UNITS[base].items() if _is_among(unit, names)), None)


def _is_unit(text: str) -> bool:
    return any(_scale(text, base) for base in UNITS)


def _with_units_row(table: Table) -> Table:
    """A row of units under the headings, made part of them."""
    units = [text.strip("()[]-– ") for text in table.grid.row(table.rows[0])]
    if len(table) < 2 or sum(map(_is_unit, units)) < 2 or table.grid.is_number(table.grid.codes[table.rows[0]]).any():
        return table
    pairs = zip(table.headings, units, strict=True)
    headings = (
        replace(h, text=f"{h.text} ({unit})") if unit not in ("", _split_heading(h.text)[1]) else h for h, unit in pairs
    )
    return replace(table, headings=tuple(headings), rows=table.rows[1:])


def _design_columns(table: Table) -> Noted[dict[str, tuple[int, str]]]:
    """The column and the written unit of each role."""
    found: dict[str, tuple[int, str]] = {}
    chosen = {heading.role for heading in table.headings if heading.chosen}
    unknown = []
    for heading in table.headings:
        role, unit = _split_heading(heading.text)
        if heading.chosen:
            bracket = re.search(r"[(\[](.*)[)\]]", heading.text)
            role, unit = heading.role, unit or (bracket[1] if bracket else "")
        elif role is None or role in chosen:
            if any(table.texts(heading.column)):
                unknown.append(heading.label)
            continue
        if role in found:
            first = table.headings[found[role][0]].label
            raise InputError(f"Columns {first} and {heading.label} hold the same input. Remove or rename one.")
        if role and role != "ignore":
            found[role] = (heading.column, unit)
    if unknown:
        return Noted(found, warning(f"Not used, because no input has such a heading: {listing(unknown, 12)}."))
    return Noted(found)


def _check_units_named(table: Table, columns: dict[str, tuple[int, str]]) -> Remarks:
    log = Log()
    for role, (column, unit) in columns.items():
        if role in QUANTITIES and not unit and QUANTITIES[role].unit in UNITS:
            log.warn(f"Column {table.headings[column].label} names no unit, and was read in {QUANTITIES[role].unit}.")
    return log.remarks()


def _cells(table: Table, role: str, column: int, unit: str) -> Noted[list[Any]]:
    """A column's texts, or its numbers in the input's own unit; None for an empty cell."""
    if role not in QUANTITIES:
        texts = table.texts(column)
        return Noted([None if role != "name" and cell_word(text) == "missing" else text for text in texts])
    base, label = QUANTITIES[role].unit, table.headings[column].label
    scale = _scale(unit, base) if unit and base in UNITS else 1.0
    if scale is None or (base not in UNITS and re.search(r"%|\d|milli|hour|\bh\b|fit|thous", unit, re.IGNORECASE)):
        raise InputError(f'Column {label} is in "{unit}", which is not known here. Give it {_plain(base)}.')
    numbers = table.grid.numbers
    for row, code in enumerate(table.grid.codes[table.rows, column]):
        written = numbers.units[numbers.unit[code]]
        if written and (base not in UNITS or _scale(written, base) != scale):
            cell = table.grid.quote(table.rows[row], column)
            raise InputError(f"{cell} has a unit that its column does not. Put the unit in the heading instead.")
    values, remarks = table.numbers(column, whole=role in COUNTS)
    # Twelve digits, so that 3 in is the 76.2 mm of a preset and not its neighbour in binary.
    scaled = [float(value) if scale == 1 else float(f"{value * scale:.12g}") for value in values]
    return Noted([None if math.isnan(value) else value for value in scaled], remarks)


def _plain(base: str) -> str:
    return {"": "as a plain number", "per pulse": base}.get(base, f"in {base}")


def _design(given: dict[str, Any], row_number: int) -> NamedDesign | RefusedBatch:
    name, tube = given.pop("name", "") or f"Row {row_number}", given.pop("tube", None)
    if _is_among(name, TOTALS):
        return RefusedBatch(
            name, f"Row {row_number} is named like a summary of the others. Rename it if it is a design."
        )
    for choice, vocabulary in OPTIONS.items():
        if choice in given:
            given[choice] = _meaning(given[choice], vocabulary) or given[choice]
    try:
        return NamedDesign(name, design_from(given, tube))
    except InputError as error:
        return RefusedBatch(name, f"Row {row_number}: {error}")


def _item_places(labels: list[str] | tuple[str, ...]) -> list[int]:
    """Where each of ITEMS stands among the labels."""
    meanings = [_meaning(label, SCORED) for label in labels]
    missing = [f'"{label}"' for item, label in ITEMS.items() if item not in meanings]
    if missing:
        raise InputError(f"The table has no scores for {listing(missing, 8)}. Add a row or a column named so.")
    repeated = [f'"{label}"' for item, label in ITEMS.items() if meanings.count(item) > 1]
    if repeated:
        raise InputError(f"The table scores {listing(repeated, 8)} more than once. Keep one of each.")
    return [meanings.index(item) for item in ITEMS]


def _members_in_rows(table: Table) -> Noted[tuple[list[str], list[Any]]]:
    places = _item_places(table.headers)
    others = [column for column in range(len(table.headers)) if column not in places and any(table.texts(column))]
    named = [column for column in others if _is_among(table.headers[column], MEMBER)] or others
    names = table.texts(named[0]) if named else [""] * len(table)
    log = Log()
    by_item = [log.take(table.numbers(column)) for column in places]
    return log.noted((names, list(zip(*by_item, strict=True))))


def _members_in_columns(table: Table) -> Noted[tuple[list[str], list[Any]]]:
    columns = range(len(table.headers))
    labels = max(columns, key=lambda column: sum(bool(_meaning(text, SCORED)) for text in table.texts(column)[:50]))
    places = _item_places(table.texts(labels))
    scored = [c for c in columns if table.grid.is_number(table.grid.codes[table.rows[places], c]).any()]
    # A column before the items that counts 1, 2, 3, ... numbers the rows.
    counting = [str(number) for number in range(1, len(table) + 1)]
    scored = [c for c in scored if c > labels or [text.rstrip(".") for text in table.texts(c)] != counting]
    log = Log()
    scores = [log.take(table.numbers(column))[places] for column in scored]
    return log.noted(([table.headers[column] for column in scored], scores))
