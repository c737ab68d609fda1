"""Rows grouped into batches by their names and test conditions, and each batch's details."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Codes, Grid, fill_down
from lampcore.readers.language.claims import is_claim_label, names_makers_claim
from lampcore.readers.language.detail_values import is_supply_voltage
from lampcore.readers.language.words import cell_word, meanings, unit_of
from lampcore.readers.language.words import table as phrases
from lampcore.readers.layout.headings import Heading
from lampcore.readers.layout.metadata import (
    CONDITION_ROLES,
    FACT_ROLES,
    NAME_ROLES,
    NUMBER_ROLES,
    STATEMENT_ROLES,
    fact,
    in_standard_unit,
    name_key,
)
from lampcore.readers.layout.metadata_columns import column_statements, stray_statements
from lampcore.readers.layout.metadata_statements import Facts
from lampcore.readers.options import DecimalMark
from lampcore.readers.remarks import Log, Noted

#: Temperatures this far apart are different conditions. LM-80 lets a case run 2 °C, and the air 5 °C, below nominal.
TEMPERATURE_STEP_C = 4.9
#: The same for the logarithm of the current, which LM-80 holds within 3 %.
CURRENT_STEP = 0.065
#: The same for the logarithm of the supply voltage, which a test holds within 2 %. 230 V and 240 V are 4 % apart.
_VOLTAGE_STEP = 0.03
_LOG_STEPS = {"current": CURRENT_STEP, "voltage": _VOLTAGE_STEP}


@dataclass(frozen=True, eq=False)
class Rows:
    """Rows of a table, with the index of each one's lamp and hour; zeros where the rows do not differ in that."""

    grid: Grid
    rows: Integers
    lamp: Integers
    hour: Integers
    mark: DecimalMark
    #: The columns of reasons for a withdrawal or an exclusion, whose words state nothing about the batch.
    reasons: frozenset[int] = frozenset()


def numbered(keys: Integers | Codes) -> tuple[Integers, Integers]:
    """Keys of zero or more, renumbered from 0 in order of appearance, and the position where each first appears."""
    if len(keys) and (keys[1:] >= keys[:-1]).all():
        starts = np.append(0, np.flatnonzero(keys[1:] != keys[:-1]) + 1)
        if keys[-1] == len(starts) - 1:
            return keys.astype(np.int64), starts
        return np.repeat(np.arange(len(starts)), np.diff(starts, append=len(keys))), starts
    if len(keys) and keys.max() > 8 * len(keys) + 4096:
        keys = np.unique(keys, return_inverse=True)[1]
    first = np.full(int(keys.max(initial=0)) + 1, len(keys))
    np.minimum.at(first, keys, np.arange(len(keys)))
    starts = np.sort(first[first < len(keys)])
    first[keys[starts]] = np.arange(len(starts))
    return first[keys], starts


def paired(first: Integers, second: Integers) -> Integers:
    """One index for each pair of indexes."""
    return numbered(first * (int(second.max(initial=0)) + 1) + second)[0] if first.any() else second


def named(grid: Grid, codes: Codes, key: Callable[[str], str] | None = None) -> tuple[Integers, list[str]]:
    """An index into the distinct names of a column. Names that differ only in case, or share a `key`, are the same."""
    index, starts = numbered(codes)
    names = grid.strings(codes[starts])
    joined = "".join(names)
    if key is None and joined in (joined.upper(), joined.lower()):
        return index, names
    keys = list(map(key or str.casefold, names))
    if len(set(keys)) < len(names):
        seen: dict[str, int] = {}
        same, kept = numbered(np.array([seen.setdefault(plain, len(seen)) for plain in keys]))
        index, names = same[index], [names[at] for at in kept]
    return index, names


def detail_columns(headings: Iterable[Heading]) -> tuple[Heading, ...]:
    """The columns that name a batch or give its details, each with the role in which `split_rows` reads it."""
    found = []
    for heading in headings:
        if heading.role in FACT_ROLES:
            found.append(heading)
        elif not heading.chosen and heading.role in ("life", None) and is_claim_label(heading.text):
            found.append(replace(heading, role="declared_life"))
        elif not heading.chosen and heading.role in ("other", None) and is_supply_voltage(heading.text):
            found.append(replace(heading, role="voltage"))
    return tuple(found)


def split_rows(table: Rows, columns: Sequence[Heading]) -> Noted[tuple[Integers, list[Facts]]]:
    """Each row's batch, counted in order of appearance, and the details of each batch."""
    grid = table.grid
    batch = np.zeros(len(table.rows), np.int64)
    if not columns:
        return Noted((batch, stray_statements(grid, table.rows, batch, np.zeros(1, np.int64), {*table.reasons}, set())))
    columns = [*columns, *_types_as_products(table, columns)]
    cells = {h: _filled_down(table, h.column) for h in columns}
    names = {h: named(grid, cells[h], name_key) for h in columns if h.role in NAME_ROLES}
    log = Log()
    for heading in [h for h, (index, _) in names.items() if _follows_time(table, h, index)]:
        log.warn(
            f"Column {heading.label} changes as the lamps age, so it was not taken to name batches. "
            "Give it the role batch if it does."
        )
        columns = [other for other in columns if other is not heading]
        del names[heading]
    for index, _ in names.values():
        batch = paired(batch, index)
    values = {h: _values(table, h, cells[h], batch) for h in columns if h.role in NUMBER_ROLES}
    for heading in [h for h in values if h.role == "voltage" and not _is_set_voltage(table, h, values[h], batch)]:
        columns = [other for other in columns if other is not heading]
        del values[heading]
    conditions = {h: value for h, value in values.items() if h.role in CONDITION_ROLES and not np.isnan(value).all()}
    if conditions:
        batch = log.take(_by_conditions(table, batch, conditions))
    batch, starts = numbered(batch)
    stated = {h.column for h in columns if h.role in STATEMENT_ROLES} | table.reasons
    facts = stray_statements(grid, table.rows, batch, starts, stated, {h.column for h in names})
    for heading in reversed(columns):
        if heading in names:
            index, texts = names[heading]
            found: list[Facts] = [{heading.role or "": texts[at]} if texts[at] else {} for at in index[starts].tolist()]
        elif heading in values:
            found = _number_facts(heading, values[heading], batch, len(starts))
        elif heading.role in STATEMENT_ROLES:
            found = _statements(table, heading, batch, len(starts))
        elif heading.role == "date":
            found = _latest_dates(grid, cells[heading], batch, len(starts))
        else:
            found = [fact(heading.role or "", text) for text in grid.strings(cells[heading][starts])]
        for own, more in zip(facts, found, strict=True):
            own |= more | _both_names(more, own)
    return log.noted((batch, facts))


def _filled_down(table: Rows, column: int) -> Codes:
    """A column's cells in the table's rows. An empty one takes the cell above it, also from a row that is left out."""
    span = fill_down(table.grid.codes[table.rows[0] : table.rows[-1] + 1, column])
    return span if len(span) == len(table.rows) else span[table.rows - table.rows[0]]


def _types_as_products(table: Rows, columns: Sequence[Heading]) -> list[Heading]:
    """Where nothing else names the batches, a column of several lamp types does."""
    if any(h.role in NAME_ROLES for h in columns):
        return []
    types = [h for h in columns if h.role == "lamp_type"]
    mixed = [h for h in types if np.count_nonzero(np.unique(table.grid.codes[table.rows, h.column])) > 1]
    return [replace(h, role="product") for h in mixed]


def _both_names(first: Facts, second: Facts) -> Facts:
    return {role: f"{first[role]} / {second[role]}" for role in first.keys() & second.keys() if role in NAME_ROLES}


def _is_set_voltage(table: Rows, heading: Heading, values: Floats, batch: Integers) -> bool:
    """Whether a voltage is a condition that lamps share, and not a measurement that sets single lamps apart."""
    if np.isnan(values).all():
        return False
    lamp = paired(batch, table.lamp)
    groups = paired(batch, _clusters(np.log(values) / _VOLTAGE_STEP, batch))
    lamps = np.bincount(groups[numbered(paired(groups, lamp))[1]])
    return bool(heading.chosen or lamps.min() > 1 or not table.lamp.any())


def _statements(table: Rows, heading: Heading, batch: Integers, batches: int) -> list[Facts]:
    codes = table.grid.codes[:, heading.column][table.rows].astype(np.int64)
    firsts = numbered(batch * (int(codes.max()) + 1) + codes)[1]
    found = column_statements(table.grid, heading, codes[firsts], batch[firsts], batches)
    if heading.role != "declared_life" or heading.chosen or names_makers_claim(heading.text) or codes.all():
        return found
    # A bare `Life` that only some lamps have is their result, unless it stands in the batch's first row alone.
    lamp = paired(batch, table.lamp)
    given = np.bincount(lamp, codes > 0)[lamp] > 0
    later = codes > 0
    later[numbered(batch)[1]] = False
    partial = (np.bincount(batch, ~given) > 0) & (np.bincount(batch, later) > 0)
    return [{} if some else facts for some, facts in zip(partial.tolist(), found, strict=True)]


def _follows_time(table: Rows, heading: Heading, index: Integers) -> bool:
    """Whether a vaguely headed column, such as `Type`, describes the readings of a lamp and not its batch."""
    if not is_vague(heading) or not index.any() or not table.lamp.any() or _repeats(table.lamp, table.hour):
        return False
    splits_lamps = paired(index, table.lamp).max() > numbered(table.lamp)[0].max()
    return bool(splits_lamps and np.ptp(index[table.hour == table.hour.min()]) == 0)


def is_vague(heading: Heading) -> bool:
    """Whether a heading can mean other things than a batch."""
    return not heading.chosen and bool(meanings(heading.text, phrases("VAGUE")))


def _values(table: Rows, heading: Heading, codes: Codes, batch: Integers) -> Floats:
    """A column of details in standard units. An empty cell takes the value above it only within one named batch."""
    grid, role = table.grid, heading.role or ""
    index, starts = numbered(codes)
    plain = grid.numbers.either(codes[starts], table.mark)
    if role == "current" and heading.unit != "amps":
        # 1.050 mA are over a thousand.
        plain = np.fmax(grid.numbers.point[codes[starts]], grid.numbers.comma[codes[starts]])
    needs_numbers = role in CONDITION_ROLES and role != "voltage" and not np.isnan(plain).all()
    known = np.full(len(starts), np.nan)
    for at, code in enumerate(codes[starts]):
        if np.isnan(plain[at]):
            text = grid.text(code)
            value = fact(role, text, heading.text).get(role)
            if value is None and needs_numbers and cell_word(text) not in ("missing", "error"):
                cell = grid.quote(table.rows[starts[at]], heading.column)
                raise InputError(
                    f"{cell} is not a {role}. Write a number, or give the column the role batch or ignore."
                )
        else:
            unit = unit_of(grid.numbers.units[grid.numbers.unit[code]]) or heading.unit
            value = in_standard_unit(role, float(plain[at]), unit)
        known[at] = np.nan if value is None else value
    values = known[index]
    own = grid.codes[table.rows, heading.column] > 0
    values[batch[np.maximum.accumulate(np.where(own, np.arange(len(own)), 0))] != batch] = np.nan
    return values


def _medians(values: Floats, group: Integers, groups: int) -> Floats:
    """The lower median of each group's values, leaving out NaN; NaN for a group with none."""
    known = ~np.isnan(values)
    values, group = values[known], group[known]
    sizes = np.bincount(group, minlength=groups)
    result = np.full(groups, np.nan)
    result[group] = values
    if (result[group] != values).any():
        middle = np.cumsum(sizes) - sizes + (sizes - 1) // 2
        result[sizes > 0] = values[np.lexsort((values, group))][middle[sizes > 0]]
    return result


def _number_facts(heading: Heading, values: Floats, batch: Integers, batches: int) -> list[Facts]:
    role = heading.role or ""
    usual = _medians(values, batch, batches)
    if role == "failures":
        np.fmax.at(usual, batch, values)
    whole = role in ("units_tested", "failures")
    return [{} if math.isnan(value) else {role: int(value) if whole else value} for value in usual.tolist()]


def _latest_dates(grid: Grid, codes: Codes, batch: Integers, batches: int) -> list[Facts]:
    """The date of each batch's latest round, where every date is written in a way that has one meaning."""
    index, starts = numbered(codes)
    texts = [re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", text)[:10] for text in grid.strings(codes[starts])]
    try:
        days = np.array(
            [text if re.fullmatch(r"(19|20)\d\d-\d\d-\d\d", text) else "-" for text in texts], "datetime64[D]"
        )
    except ValueError:
        return [{}] * batches
    latest = np.zeros(batches, np.int64)
    np.maximum.at(latest, batch, days.astype(np.int64)[index])
    return [{"read_on": str(day)} for day in latest.astype("datetime64[D]")]


def _by_conditions(table: Rows, named_batch: Integers, conditions: dict[Heading, Floats]) -> Noted[Integers]:
    """Split at clear steps in temperature, current or voltage. A lamp that is read once a round stays in one batch."""
    lamp = paired(named_batch, table.lamp)
    has_case = any(heading.role == "temperature" for heading in conditions)
    repeated = _repeats(lamp, table.hour)
    batch = exact = named_batch
    scaled = {}
    for heading, values in conditions.items():
        if heading.role == "ambient" and has_case and not repeated:
            continue
        steps = np.log(values) / _LOG_STEPS[heading.role] if heading.role in _LOG_STEPS else values / TEMPERATURE_STEP_C
        # Measured values scatter, so they must lie twice as far apart as round, nominal ones.
        steps = steps / 2 if np.nanmax(values % 5) > 0 else steps
        scaled[heading] = steps
        if not (repeated or _restarts(steps, lamp, table.hour)):
            steps = _medians(steps, lamp, int(lamp.max()) + 1)[lamp]
        batch = paired(batch, _clusters(steps, named_batch))
        exact = paired(exact, np.unique(values, return_inverse=True)[1])
    if repeated and _repeats(paired(batch, lamp), table.hour) and not _repeats(paired(exact, lamp), table.hour):
        most = np.bincount(paired(paired(batch, lamp), table.hour)).max()
        batch = exact if exact.max() + 1 <= most * (batch.max() + 1) else batch
    log = Log()
    for heading, steps in scaled.items():
        away = np.abs(steps - _medians(steps, batch, int(batch.max()) + 1)[batch]) > 1
        if away.any():
            log.warn(
                f"{table.grid.quote(table.rows[np.argmax(away)], heading.column)} is far from the usual "
                f"{heading.role} of its batch, in which it was kept. If it is another test, add a batch column."
            )
    return log.noted(batch)


def _restarts(steps: Floats, lamp: Integers, hour: Integers) -> bool:
    """Whether the hours start again wherever a lamp's condition changes from one row to the next."""
    changes = np.flatnonzero((np.abs(np.diff(steps)) > 1) & (np.diff(lamp) == 0))
    back = np.flatnonzero((np.diff(hour) < 0) & (np.diff(lamp) == 0))
    return len(changes) > 0 and np.array_equal(changes, back)


def _repeats(lamp: Integers, hour: Integers) -> bool:
    """Whether more than a few stray rows share a lamp and an hour."""
    if len(lamp) == 2:
        return bool(lamp[0] == lamp[1] and hour[0] == hour[1])
    return len(lamp) - (int(paired(lamp, hour).max()) + 1) > max(1, 0.02 * len(lamp))


def _clusters(steps: Floats, group: Integers) -> Integers:
    """Within each group, values are together until a gap of more than 1. An unknown one joins the row above."""
    known = ~np.isnan(steps)
    steps = steps[np.maximum.accumulate(np.where(known, np.arange(len(steps)), np.argmax(known)))]
    if np.ptp(steps) <= 1:
        return np.zeros(len(steps), np.int64)
    order = np.lexsort((steps, group))
    cluster = np.zeros(len(steps), np.int64)
    cluster[order[1:]] = np.cumsum((np.diff(steps[order]) > 1) | (np.diff(group[order]) != 0))
    return cluster
