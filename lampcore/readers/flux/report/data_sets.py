"""The parts of a report's tables, joined into one data set for each condition."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from lampcore.readers.flux.report.conditions import Setting
from lampcore.readers.flux.report.parts import Cell, Cells, Part, level_of
from lampcore.readers.flux.report.wording import Condition, quantities_in, title_words

#: No LED's colour moves this far in (u', v'), and no flux is printed this small.
LARGEST_SHIFT = 0.06


@dataclass(eq=False)
class Sheet:
    """All the cells of one quantity of a data set. `quantity` is None where no title names it."""

    quantity: str | None
    wording: str
    setting: Setting
    words: frozenset[str]
    parts: list[Part]
    cells: Cells
    means: list[dict[float, Cell]]

    @property
    def pages(self) -> list[int]:
        """The pages on which it is printed."""
        return sorted({part.grid.page for part in self.parts})


@dataclass(eq=False)
class DataSet:
    """One condition with its tables."""

    condition: Condition
    sheets: list[Sheet] = field(default_factory=list)


def data_sets(parts: Sequence[tuple[Part, Setting]]) -> list[DataSet]:
    """In the report's order. A table that names no condition is of the one before it, unless it repeats its cells."""
    sets: list[DataSet] = []
    last: DataSet | None = None
    sheets = [_sheet(part, setting, ()) for part, setting in parts]
    if not any(sheet.quantity == "flux" for sheet in sheets):
        # A title that stands alike at the top of every page passes for a page header.
        sheets = [_sheet(part, setting, setting.furniture[:1]) for part, setting in parts]
    for sheet, (part, setting) in zip(sheets, parts, strict=True):
        condition = part.condition.filled_from(setting.condition)
        if condition.label is None and condition.case_temp_c is None and last and last.condition.agrees(condition):
            candidates = [last] if condition.current_ma is None else [last, *reversed(sets)]
        else:
            candidates = [other for other in reversed(sets) if _is_named_by(other.condition, condition)]
        chosen = next((other for other in candidates if other.condition.agrees(condition) and _add(other, sheet)), None)
        if chosen is None:
            chosen = DataSet(condition, [sheet])
            if last and candidates == [last] and sheet.quantity not in ("flux", None) and condition == Condition():
                # Tables of colour that follow those of flux, and name no condition, cannot be tied to any.
                chosen.sheets += [other for other in _rivals(last, sheet) if not other.setting.condition.case_temp_c]
                last.sheets = [other for other in last.sheets if other not in chosen.sheets]
            sets.append(chosen)
        chosen.condition = chosen.condition.filled_from(condition)
        last = chosen
    return sets


def _is_named_by(known: Condition, said: Condition) -> bool:
    same_label = said.label is not None and said.label == known.label
    return known.agrees(said) and (same_label or None not in (known.case_temp_c, said.case_temp_c))


def _sheet(part: Part, setting: Setting, header: Sequence[str]) -> Sheet:
    """The quantity is that of the nearest words that name one and suit the numbers."""
    level = level_of(part.cells)
    quantity, wording = None, ""
    titles = setting.titles[len(part.grid.headings) :]
    spanning = [text for text in setting.titles[: len(part.grid.headings)] if " | " not in text]
    for text in (part.heading, *spanning, *titles[:6], *header):
        named = quantities_in(text)
        if named:
            quantity, wording = _suiting(named, level), text
            break
    cells = dict(part.cells)
    if quantity is None and abs(level) < LARGEST_SHIFT:
        quantity = "other"
    own = part.initial.get(quantity or "flux", {})
    if quantity != "shift" and not any(hour == 0 for _, hour in cells):
        cells = own | cells
    own_words = frozenset().union(*map(title_words, [*spanning, *titles[:3]]))
    wording = " ".join(dict.fromkeys([part.heading, wording, *spanning, *titles[:1]]))
    return Sheet(quantity, wording, setting, own_words, [part], cells, [part.means] if part.means else [])


def _suiting(named: frozenset[str], level: float) -> str | None:
    if named & {"shift", "colour"} and (abs(level) < LARGEST_SHIFT or named == {"shift"}):
        return "shift"
    named -= {"shift", "colour"} if len(named) > 1 else set()
    if len(named) != 1:
        return None if "flux" in named else "other"
    return "other" if named == {"colour"} else next(iter(named))


def _add(data_set: DataSet, sheet: Sheet) -> bool:
    """Join a table to the one that it continues, or add it. False if it is of another test of the same condition."""
    host = _host(data_set, sheet)
    if host:
        host.cells = sheet.cells | {
            key: cell for key, cell in host.cells.items() if cell.text or key not in sheet.cells
        }
        order = {
            lamp: at
            for at, lamp in enumerate(dict.fromkeys(lamp for p in (*host.parts, *sheet.parts) for lamp in p.lamps))
        }
        host.cells = dict(sorted(host.cells.items(), key=lambda item: (order[item[0][0]], item[0][1])))
        host.parts += sheet.parts
        host.means += sheet.means
        host.words |= sheet.words
        return True
    if any(not agree(rival.cells, sheet.cells) for rival in _rivals(data_set, sheet)):
        return False
    data_set.sheets.append(sheet)
    return True


def _rivals(data_set: DataSet, sheet: Sheet) -> list[Sheet]:
    """The tables of a data set that hold the same quantity."""
    if sheet.quantity == "other":
        return []
    alike = [other for other in data_set.sheets if other.quantity == sheet.quantity]
    if sheet.quantity is None:
        return [other for other in alike if _same_size(other, sheet) and _letters(other.words) == _letters(sheet.words)]
    return alike


def _letters(words: frozenset[str]) -> set[str]:
    return {word for word in words if len(word) > 1 and not word.isdigit()}


def _host(data_set: DataSet, sheet: Sheet) -> Sheet | None:
    """The latest table that this one continues, with more lamps or with more hours."""
    for host in reversed(data_set.sheets):
        untitled = sheet.quantity is None and sheet.words <= host.words and host is data_set.sheets[-1]
        small = sheet.quantity == "other" and not sheet.words and not sheet.wording.strip()
        if not (host.quantity == sheet.quantity or untitled or small) or not _same_size(host, sheet):
            continue
        if sheet.quantity is None and not sheet.words <= host.words:
            continue
        shared = [key for key in sheet.cells.keys() & host.cells.keys() if host.cells[key].text]
        repeated = {hour for _, hour in shared}
        if any(sheet.cells[key].text not in ("", host.cells[key].text) for key in shared if key[1]):
            continue
        new_lamps = {lamp for lamp, _ in sheet.cells} - {lamp for lamp, _ in host.cells}
        # A row of averages closes the list of lamps.
        closed = any(hour and hour in means for means in host.means for _, hour in sheet.cells if hour not in repeated)
        if new_lamps and (closed or not sheet.words <= host.words):
            continue
        return host
    return None


def _same_size(first: Sheet, second: Sheet) -> bool:
    a, b = level_of(first.cells), level_of(second.cells)
    if math.isnan(a) or math.isnan(b) or max(abs(a), abs(b)) < LARGEST_SHIFT:
        return True
    per_cent = ["%" in sheet.wording for sheet in (first, second)]
    lumens = [re.search(r"\blm\b", sheet.parts[0].heading or sheet.wording) is not None for sheet in (first, second)]
    unlike = (per_cent[0] and lumens[1] and not per_cent[1]) or (per_cent[1] and lumens[0] and not per_cent[0])
    return not unlike and a * b > 0 and 1 / 3 < a / b < 3


def agree(first: Cells, second: Cells) -> bool:
    """Whether two tables hold the same readings in different units: each lamp's values are in one proportion."""
    ratios: dict[str, list[tuple[float, float]]] = {}
    for key in first.keys() & second.keys():
        a, b = first[key], second[key]
        if key[1] and a.value > 0 and b.value > 0:
            slack = a.rounding / a.value + b.rounding / b.value + 1e-9
            ratios.setdefault(key[0], []).append((a.value / b.value * (1 - slack), a.value / b.value * (1 + slack)))
    fits = [max(low for low, _ in own) <= min(high for _, high in own) * 1.0002 for own in ratios.values()]
    return bool(fits) and sum(fits) >= 0.9 * len(fits)
