"""The columns and the tables that hold colour, power or voltage, and so are never flux."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import get_args

import numpy as np

from lampcore.core.batches import Integers
from lampcore.readers.flux.header import hour_headings
from lampcore.readers.flux.outcome_columns import Count
from lampcore.readers.flux.samples import filled_cells, is_numeric, row_groups
from lampcore.readers.flux.series import Series
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.language.quantities import Beside, beside_flux, titled_quantity, without_quantity
from lampcore.readers.language.words import meanings, table
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading, heading_of, is_hours_column
from lampcore.readers.layout.lamp_names import own_name
from lampcore.readers.layout.metadata import CONDITION_ROLES, NAME_ROLES, identity, split_label

_TITLE_LINES = 4


def table_quantity(block: Block) -> tuple[Beside, str] | None:
    """The quantity other than flux for which a table's title, corner or sheet is named, and that text."""
    headings = block.header.headings
    if any(h.role == "flux" and (h.chosen or _names_flux(h)) for h in headings):
        return None
    lines = [[text for text in block.grid.row(row) if text] for row in reversed(block.above[-_TITLE_LINES:])]
    corner = block.header.corner
    for title in (*corner, *(cells[0] for cells in lines if len(cells) == 1), block.grid.sheet or ""):
        if "flux" in meanings(title, table("HEADINGS")) and beside_flux(title) != "shift":
            return None
        kind = titled_quantity(title)
        if kind and not re.search(r"(?i)\blumen|\bflux", title):
            return kind, title
        if title not in corner and _names_condition(title):
            return "other", title
    return None


def _names_condition(title: str) -> bool:
    """Whether a title is like `Input current (mA)`: a quantity and its unit, with no value."""
    heading = heading_of(title)
    bare = re.fullmatch(r"[^\d:=]+[(\[][^\d]+[)\]]", title) is not None
    return bare and heading.unit is not None and heading.role in ("current", "temperature", "ambient")


def _names_flux(heading: Heading) -> bool:
    named = "flux" in meanings(f"{heading.group} {heading.text}", table("HEADINGS"))
    return (named or heading.unit != "percent") and not (beside_flux(heading.text) or beside_flux(heading.group))


def beside_kinds(block: Block, rows: Integers, headings: list[Heading]) -> dict[Heading, Beside]:
    """The columns whose headings name another quantity. A power that does not vary is a rating, and is not listed."""
    grid = block.grid
    timed = hour_headings(headings) if block.header.across else {}
    kinds: dict[Heading, Beside] = {}
    for heading in headings:
        if heading.role == "measured":
            kinds[heading] = _named(heading) or _coordinate(grid, rows, heading) or "other"
        if heading.chosen or (is_hours_column(heading) and heading.column not in timed):
            continue
        kind = _named(heading) or _coordinate(grid, rows, heading)
        if kind == "power_w" and heading.column not in timed and not _is_measured(block, rows, heading, headings):
            continue
        if kind and (heading.column in timed or is_numeric(grid, rows, heading)):
            kinds[heading] = kind
    bare = [h for h in kinds if not _named(h)]
    if {kinds[h] for h in bare} != {"x", "y"} or len(headings) - len(bare) > 20 > len(bare):
        # Lamps are called X and Y too.
        kinds = {heading: kind for heading, kind in kinds.items() if heading not in bare}
    return kinds


def _named(heading: Heading) -> Beside | None:
    if heading.role in (*NAME_ROLES, "declared_life") or (heading.role in CONDITION_ROLES and heading.unit != "kelvin"):
        return beside_flux(heading.text) if beside_flux(heading.text) != "power_w" and heading.group else None
    if "flux" in meanings(heading.text, table("HEADINGS")) and beside_flux(heading.text) != "shift":
        return None
    own, above = beside_flux(heading.text), titled_quantity(heading.group)
    if own is None and heading.unit == "watts" and heading.role == "watts":
        own = "power_w"
    if above == "other" and heading.text.casefold() in ("x", "y"):
        return "x" if heading.text.casefold() == "x" else "y"
    return own or above


def _coordinate(grid: Grid, rows: Integers, heading: Heading) -> Beside | None:
    """A bare `x` or `y` whose values can be a chromaticity."""
    letter = re.fullmatch(r"([xy])(?:[ _(]+\d.*)?", heading.text.casefold())
    if not letter:
        return None
    values = grid.numbers.either(filled_cells(grid, rows, heading))
    if not 0 < np.fmax.reduce(values, initial=0) < 0.85:
        return None
    return "x" if letter[1] == "x" else "y"


def _is_measured(block: Block, rows: Integers, heading: Heading, headings: list[Heading]) -> bool:
    """Whether a power is said to be measured, drifts as a lamp ages, or differs a little between lamps read once."""
    said = meanings(f"{heading.group} {heading.text}", table("POWER"))
    if said:
        return said == ["measured"]
    grid = block.grid
    values = grid.numbers.either(fill_down(grid.codes[rows, heading.column]))
    for lamps in (grid.codes[rows, h.column] for h in headings if h.role in ("lamp", "number")):
        count = len(np.unique(fill_down(lamps)))
        if count < len(rows) and len(np.unique(fill_down(lamps) + 1j * np.nan_to_num(values))) == count:
            return False
    group = row_groups(grid, rows, [h.column for h in headings if h.role in NAME_ROLES])
    order = np.lexsort((values, group))
    values, same = values[order], np.diff(group[order]) == 0
    # Ratings lie further apart than this, and measurements of one product closer.
    return bool((same & (np.diff(values) > 0) & (np.diff(values) < 0.04 * values[1:])).any())


def beside_series(
    block: Block, kinds: Mapping[Heading, Beside | Count], flux: list[Series], named: bool
) -> list[Series]:
    """The columns that are kept, each with its hour or its lamp. `named`: a column names the lamps."""
    found = []
    hours = hour_headings(block.header.headings) if block.header.across else {}
    for heading, kind in kinds.items():
        if kind == "other":
            continue
        entry = Series(heading, None, measures=kind)
        if block.header.across:
            alone = list(kinds.values()).count(kind) == 1
            hour = hours.get(heading.column) or _hour_by_place(heading.column, hours, alone)
            if hour:
                found.append(replace(entry, hour=hour))
        elif named:
            found.append(entry)
        elif kind in get_args(Count):
            found += _of_curves(entry, flux, alone=list(kinds.values()).count(kind) == 1)
        else:
            found.append(_of_lamp(entry, flux))
    return found


def _hour_by_place(column: int, hours: dict[int, tuple[float, bool]], alone: bool) -> tuple[float, bool] | None:
    """A column with no hour belongs to the round at its left, or to the start if it stands before the rounds."""
    left = [at for at in hours if at < column]
    if not left:
        return min(hours.values()) if len(set(hours.values())) == 1 else (0.0, True)
    is_start = hours[max(left)] == min(hours.values())
    return hours[max(left)] if is_start or not alone else None


def _of_curves(entry: Series, flux: list[Series], alone: bool) -> list[Series]:
    """One column of counts holds for every curve, and each of several for the curve at its left."""
    left = [series for series in flux if series.heading.column < entry.heading.column]
    curves = flux if alone or not left else left[-1:]
    return [replace(entry, facts=facts) for facts in {identity(s.facts): s.facts for s in curves}.values()]


def _of_lamp(entry: Series, flux: list[Series]) -> Series:
    """In a table with a column for each lamp: the lamp that the heading names, or else the one at its left."""
    heading = entry.heading
    facts, name = split_label(without_quantity(heading.text))
    above, group = split_label(without_quantity(heading.group), whole=True)
    name = "" if name.casefold() in ("x", "y") or heading_of(name).role == "mean" else own_name(name)
    left = [series for series in flux if series.heading.column < heading.column]
    if not (name or group or facts) and left:
        interleaved = len(flux) == 1 or heading.column < flux[-1].heading.column or _follows_each(flux)
        return replace(entry, lamp=left[-1].lamp if interleaved else "", facts=left[-1].facts)
    return replace(entry, lamp=name or own_name(group), facts=above | facts)


def _follows_each(flux: list[Series]) -> bool:
    return bool((np.diff([series.heading.column for series in flux]) > 1).all())
