"""What each column of a table of flux readings is for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Integers
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.flux.header import hour_headings, is_hours_column
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.language.names import is_lamp_name, own_name
from lampcore.readers.language.words import cell_word, meanings, says_failed, table, unit_of, without
from lampcore.readers.layout.blocks import Block, NoTableError
from lampcore.readers.layout.column_groups import lamp_codes, warn_of_groups, warn_of_lost_lamps, with_numbered_lamps
from lampcore.readers.layout.headings import (
    ABSOLUTE_UNITS,
    Heading,
    column_key,
    describes_failure,
    heading_of,
    time_unit_of,
)
from lampcore.readers.layout.metadata import FACT_ROLES, Facts, fact, identity, label_role, split_label
from lampcore.readers.options import AmbiguousFileError, column_letter
from lampcore.readers.results import Log

_SAMPLE_ROWS = 5000
_MEASURES = (None, "flux", "value", "lamp", "number", "mean", "initial")


@dataclass(frozen=True)
class Series:
    """A column of flux values. `kind` is "absolute" or "relative" where its heading says so.

    `hour` is its time and whether that is in hours already, where the header holds the hours.
    """

    heading: Heading
    kind: str | None
    lamp: str = ""
    hour: tuple[float, bool] | None = None
    facts: Facts = field(default_factory=dict)


@dataclass(frozen=True)
class FluxColumns:
    """The columns to read. `quantity` is a column that says what each row measures."""

    series: tuple[Series, ...]
    hours: Heading | None
    lamp: Heading | None
    details: tuple[Heading, ...]
    outcomes: tuple[Heading, ...]
    quantity: Heading | None = None

    def roles(self) -> dict[int, str]:
        """The role of each column that is read."""
        roles = {h.column: h.role or "" for h in self.details}
        roles |= {h.column: h.role if h.role in ("failed", "running") else "status" for h in self.outcomes}
        roles |= {h.column: role for h, role in ((self.hours, "hours"), (self.lamp, "lamp")) if h}
        return roles | {series.heading.column: "flux" for series in self.series}


def kind_of(text: str) -> str | None:
    """Whether a heading or a title promises "absolute" or "relative" values."""
    unit = heading_of(text).unit
    if unit in ABSOLUTE_UNITS and unit != "arbitrary" and not re.search(r"(?i)maint|%", text):
        return "absolute"
    return "relative" if unit == "percent" or "relative" in meanings(text, table("QUALITIES")) else None


def plan_columns(block: Block, log: Log) -> FluxColumns:
    """The plan for a table with one column of hours, or with the hours in its header."""
    grid = block.grid
    rows = block.rows[:_SAMPLE_ROWS]
    filled = block.filled_columns
    headings = [h for h in block.header.headings if filled[h.column] and h.role != "ignore"]
    quantity = next((h for h in headings if not h.chosen and _names_quantities(grid, rows, h)), None)
    headings = [h for h in headings if h is not quantity]
    if block.header.across:
        hours, series = None, _hour_series(block, headings)
        timed = hour_headings(grid, headings)
        rest = [h for h in headings if h.column not in timed]
        rest = [h for h in rest if not _is_lost_round(grid, rows, h, series, log)]
        lamp = _lamp_column(grid, rows, rest, None, log)
    else:
        hours = _hours_column(grid, rows, headings)
        rest = with_numbered_lamps(grid, rows, [h for h in headings if not is_hours_column(h)], log)
        lamp = _lamp_column(grid, rows, rest, hours, log)
        series = _flux_series(block, [h for h in rest if h is not lamp], hours, lamp, log)
    if not series:
        raise NoTableError(
            'No column of flux readings was found. Head it "flux", or give it the role flux. '
            "Losses and colour values cannot stand in for it."
        )
    taken = {s.heading.column for s in series} | {lamp.column if lamp else -1}
    rest = [h for h in rest if h.column not in taken]
    if hours and lamp is None:
        warn_of_lost_lamps(grid, rows, [s.heading for s in series if s.lamp], rest, log)
    details = tuple(h for h in rest if h.role in (*FACT_ROLES, "date"))
    outcomes = tuple(h for h in rest if _tells_outcome(grid, rows, h, across=hours is None))
    warn_of_groups(grid, rows, lamp, [h for h in rest if h not in outcomes], log)
    return FluxColumns(tuple(series), hours, lamp, details, outcomes, quantity)


def _tells_outcome(grid: Grid, rows: Integers, heading: Heading, across: bool) -> bool:
    """Whether a column may say that a lamp failed: by its heading, or because some of its cells do."""
    if heading.role in ("status", "failed", "running", "note") or (across and describes_failure(heading)):
        return True
    if heading.role not in (None, "other") or heading.chosen or _is_numeric(grid, rows, heading):
        return False
    # An operator's initials can be HS or NG, so the other cells must be outcomes too.
    texts = grid.strings(np.unique(grid.codes[rows, heading.column])[:20])
    others = [cell_word(text) for text in texts if not says_failed(text)]
    if others == ["missing"] and heading.role:
        return False
    return 0 < len(others) < len(texts) and set(others) <= {"running", "missing"}


def _sample(grid: Grid, rows: Integers, heading: Heading) -> np.ndarray:
    codes = grid.codes[rows, heading.column]
    return codes[codes > 0]


def _is_numeric(grid: Grid, rows: Integers, heading: Heading) -> bool:
    """Whether a column holds measurements: mostly numbers, apart from words such as `failed`."""
    codes = _sample(grid, rows, heading)
    numbers = grid.is_number(codes)
    if numbers.sum() * 2 >= len(codes) or (is_lamp_name(heading.text) and heading.text[-1].isdigit()):
        return True
    others = grid.strings(np.unique(codes[~numbers])[:20])
    return all(cell_word(text) in ("failed", "missing", "error") for text in others) and (
        bool(numbers.any()) or is_lamp_name(heading.text)
    )


def _names_quantities(grid: Grid, rows: Integers, heading: Heading) -> bool:
    codes = np.unique(_sample(grid, rows, heading))
    if not 0 < len(codes) <= 12 or grid.is_number(codes).any() or heading.role in (*FACT_ROLES, "note"):
        return False
    roles = [heading_of(f"({text})" if unit_of(text) else text).role for text in grid.strings(codes)]
    repeated = len(_sample(grid, rows, heading)) >= 2 * len(codes)
    named = any(re.search(r"\d$", text) and not unit_of(text) for text in grid.strings(codes))
    return "flux" in roles and repeated and not named and sum(role is not None for role in roles) * 2 > len(roles)


def _hours_column(grid: Grid, rows: Integers, headings: list[Heading]) -> Heading:
    found = [h for h in headings if is_hours_column(h)]
    for keep in (
        lambda h: h.chosen,
        lambda h: _is_numeric(grid, rows, h),
        lambda h: len(np.unique(_sample(grid, rows, h))) > 1,
        lambda h: time_unit_of(h.text, h.unit) in ("hours", "kilohours"),
        lambda h: not meanings(h.text, table("PLANNED")),
    ):
        found = [h for h in found if keep(h)] or found
    if not found:
        raise NoTableError("The column of burning hours is empty or ignored. Fill it in, or give it the role hours.")
    if any((grid.codes[rows, h.column] != grid.codes[rows, found[0].column]).any() for h in found):
        raise _which(found, headings, "hours", "the burning hours")
    return found[0]


def _which(found: Sequence[Heading], headings: Sequence[Heading], role: str, what: str) -> AmbiguousFileError:
    question = f"Columns {listing([h.label for h in found])} could each be {what}. Which is it?"
    return AmbiguousFileError(question, "columns", [column_key(h, headings) for h in found], role)


def _lamp_column(grid: Grid, rows: Integers, rest: list[Heading], hours: Heading | None, log: Log) -> Heading | None:
    """The column that names the lamps: by its heading, or else the one that tells equal hours apart."""
    if chosen := [h for h in rest if h.chosen and h.role == "lamp"]:
        return chosen[0]
    times = fill_down(grid.codes[rows, hours.column]).astype(np.int64) if hours else np.zeros(len(rows), np.int64)

    def distinct(*columns: Heading) -> int:
        key = times
        for heading in columns:
            key = np.unique(key * 2**31 + fill_down(grid.codes[rows, heading.column]), return_inverse=True)[1]
        return len(np.unique(key))

    named = [h for h in rest if not h.chosen and h.role in ("lamp", "number") and _holds_names(grid, rows, h, hours)]
    if named:
        return max(named, key=lambda h: (distinct(h), h.role == "lamp", not _is_numeric(grid, rows, h)))
    details = [h for h in rest if h.role in ("batch", "product", "maker")]
    if hours is None:
        unknown = [h for h in rest if h.role in (None, "hours", "flux", "value") and not h.chosen]
        unknown = [h for h in unknown if not _is_numeric(grid, rows, h) or _holds_names(grid, rows, h, hours)]
        return max(unknown, key=distinct, default=None)
    unknown = [h for h in rest if h.role is None and not is_lamp_name(h.text) and _holds_names(grid, rows, h, hours)]
    unknown = [h for h in unknown if distinct(*details, h) >= 1.5 * distinct(*details)]
    unknown = [h for h in unknown if not _is_numeric(grid, rows, h) or _repeats(grid, rows, h)]
    if not unknown:
        return None
    best = max(unknown, key=distinct)
    log.warnings.append(f"No heading names the lamps. Column {best.label} was taken for their names.")
    return best


def _repeats(grid: Grid, rows: Integers, heading: Heading) -> bool:
    codes = _sample(grid, rows, heading)
    return 2 * len(np.unique(codes)) <= len(codes)


def _holds_names(grid: Grid, rows: Integers, heading: Heading, hours: Heading | None) -> bool:
    """Whether a column holds names or lamp numbers, and neither a lamp's readings nor a count of the rows."""
    codes = _sample(grid, rows, heading)
    if not _is_numeric(grid, rows, heading):
        return not any(re.match(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}", t) for t in grid.strings(codes[:1]))
    if is_lamp_name(heading.text) and re.search(r"\d|\b[^\W\d]$", heading.text) and heading.role != "number":
        return False
    if re.search(r"\d", heading.text):
        return False
    values = grid.numbers.either(codes[grid.is_number(codes)])
    if heading.role == "lamp" and hours and without(heading.text, table("HEADINGS"), table("FILLERS")):
        # `Spare lamp` beside `L01` and `L02` is one of them, if no hour is given twice.
        times_given = _sample(grid, rows, hours)
        if len(np.unique(times_given)) == len(rows) < 2 * len(np.unique(codes)):
            return False
    if heading.role == "lamp" or grid.numbers.unit[codes].any():
        return heading.role is not None
    if heading.role is None and (values % 1).any():
        return False
    if hours is None or len(np.unique(codes)) < len(codes) or len(codes) < len(rows) / 2:
        return True
    times = grid.numbers.either(_sample(grid, rows, hours))
    times = times[~np.isnan(times)]
    return len(times) > 1 and bool(np.ptp(times) <= 0.1 * abs(times.max()))


def _series(heading: Heading) -> Series:
    above, group = split_label(heading.group, whole=True)
    facts, text = split_label(heading.text)
    kind = kind_of(heading.text) or kind_of(heading.group)
    return Series(replace(heading, group=own_name(group)), kind, own_name(text), facts=above | facts)


def _as_lamp(series: Series) -> Series:
    return replace(series, lamp=series.heading.text, facts=split_label(series.heading.group, whole=True)[0])


def _with_rows_above(block: Block, series: list[Series]) -> list[Series]:
    """Add the details that a labelled row above the header gives for each column."""
    for row in block.above:
        texts = block.grid.row(row)
        label = next(text for text in texts if text)
        start = texts.index(label) + 1
        values = [text for text in texts[start:] if text]
        role = label_role(label)
        columns = [s.heading.column for s in series]
        aligned = len(columns) > 1 and start <= columns[0] and sum(bool(texts[at]) for at in columns) == len(values)
        if role and aligned and len(values) > 1 and not any(label_role(v) or unit_of(v) for v in values if len(v) > 1):
            value = ""
            for at, entry in enumerate(series):
                value = texts[entry.heading.column] or value
                series[at] = replace(entry, facts=entry.facts | fact(role, value, label.rstrip(": ")))
    return series


def _hour_series(block: Block, headings: list[Heading]) -> list[Series]:
    """The flux columns of a header that holds the hours."""
    corner = " ".join(h.text + " " + h.group for h in block.header.headings)
    hours = hour_headings(block.grid, headings, time_unit_of(corner, None) == "kilohours")
    found = [h for h in headings if h.column in hours]
    found = [h for h in found if h.role in ("flux", "hours", "initial", "value", "mean", "lamp", "number", None)]
    projected = [h for h in found if not h.chosen and meanings(f"{h.group} {h.text}", table("PROJECTED"))]
    last = max((hours[h.column][0] for h in found if h not in projected), default=0)
    found = [h for h in found if not (h in projected and 0 < last < hours[h.column][0])]
    flux = {(hours[h.column][0], kind_of(h.text) == "relative") for h in found if h.role == "flux"}
    found = [h for h in found if h.role == "flux" or (hours[h.column][0], kind_of(h.text) == "relative") not in flux]
    series = [replace(_series(h), lamp="", hour=hours[h.column]) for h in found]
    groups = {s.heading.group for s in series if not re.search(r"\d", s.heading.group)} - {""}
    if len(groups) > 1 and len({(s.hour, s.kind) for s in series}) < len(series):
        series = [replace(s, facts={"batch": s.heading.group} | s.facts) for s in series]
    times = {kind: {s.hour[0] for s in series if s.hour and (s.kind == "relative") == kind} for kind in (False, True)}
    use_relative = not times[True] - {0} <= times[False]
    return [s for s in series if s.hour and ((s.kind == "relative") == use_relative or _fills(s, times[use_relative]))]


def _is_lost_round(grid: Grid, rows: Integers, heading: Heading, series: list[Series], log: Log) -> bool:
    """Whether a column looks like a round of readings but its heading gives no hour. It is refused or warned of."""
    if heading.role not in (None, "flux", "hours", "value") or heading.chosen or not series:
        return False
    columns = [entry.heading.column for entry in series]
    nearest = min(columns, key=lambda column: abs(column - heading.column))
    own, beside = (grid.numbers.either(grid.codes[rows, column]) for column in (heading.column, nearest))
    both = (own > 0) & (beside > 0)
    if (
        not both.any()
        or not 0.7 < np.median(own[both] / beside[both]) < 1.3
        or not grid.codes[rows, : heading.column].any()
    ):
        return False
    if (columns[0] < heading.column < columns[-1] and heading.role != "flux") or re.search(r"\d", heading.text):
        raise InputError(
            f"Column {heading.label} holds readings, but the heading of column {column_letter(heading.column)} gives "
            'no burning hours. Write them there, as in "1000 h", or give the column the role ignore.'
        )
    log.warnings.append(f"Column {heading.label} was not read, since its heading gives no burning hours.")
    return True


def _fills(series: Series, covered: set[float]) -> bool:
    return series.hour is not None and series.hour[0] not in covered and bool(covered)


def _flux_series(block: Block, rest: list[Heading], hours: Heading, lamp: Heading | None, log: Log) -> list[Series]:
    """The flux columns beside a column of hours."""
    grid, rows = block.grid, block.rows[:_SAMPLE_ROWS]
    chosen = [h for h in rest if h.chosen and h.role == "flux"]
    free = [h for h in rest if not h.chosen and not {"cycles", "life"} & {*h.meanings, h.unit}]
    labelled = [h for h in free if h.role in FACT_ROLES and split_label(h.text)[0]]
    measures = [
        h for h in free if (h.role in _MEASURES or h in labelled) and (h.role == "flux" or _is_numeric(grid, rows, h))
    ]
    if lamp is None:
        measures = [h for h in measures if h.role != "number" or re.search(r"\d", h.text)]
    series = [_series(h) for h in measures]
    codes = lamp_codes([h.text for h in measures])
    series = [_as_lamp(s) if s.heading.text in codes else s for s in series]
    series = _with_rows_above(block, series)
    initial = [
        replace(s, lamp="", hour=(0.0, True)) for s in series if s.heading.role == "initial" and s.kind != "relative"
    ]
    series = [s for s in series if s.heading.role != "initial" or s.kind == "relative"]
    times = grid.numbers.either(grid.codes[block.rows, hours.column])
    thousands = time_unit_of(hours.text, hours.unit) == "kilohours"
    has_initial = bool((times == 0).any() or (not thousands and ((times > 20) & (times <= LATEST_INITIAL_H)).any()))
    if chosen and (lamp or (len(chosen) == 1 and not is_lamp_name(chosen[0].text))):
        series = [_series(h) for h in chosen]
    else:
        series = sorted([*series, *map(_series, chosen)], key=lambda s: s.heading.column)
    if lamp is None and (several := _side_by_side(series, has_initial)):
        if len(unnamed := [s.heading.label for s in several if s.lamp.startswith("Column ")]) < len(several):
            log.warnings += [f"Column {label} has no name of its own, and was read as a lamp." for label in unnamed]
        return several
    if len({identity(s.facts) for s in series if s.facts}) > 1:
        return [replace(s, lamp="") for s in _one_kind([s for s in series if s.facts], has_initial)]
    single = _single(series, rest, has_initial, log)
    return single + (initial[:1] if single and not has_initial and single[0].kind != "relative" else [])


def _one_kind(series: list[Series], has_initial: bool) -> list[Series]:
    """Where values are given twice, the absolute ones, unless there is no initial reading to divide them by."""
    relative, others = [s for s in series if s.kind == "relative"], [s for s in series if s.kind != "relative"]
    if relative and others and (not has_initial or len(others) < len(relative)):
        return relative
    return others or relative


def _side_by_side(series: list[Series], has_initial: bool) -> list[Series]:
    """The columns that are each a lamp or a curve; none if the table has just one flux."""
    series = [s for s in series if s.heading.role != "mean" or s.facts]
    plain = [s for s in series if s.heading.role == "flux" and not (s.lamp or s.heading.group or s.facts)]
    labelled = [s for s in series if s not in plain] if plain else series
    if plain:
        labelled = [
            s for s in labelled if s.facts or s.heading.role == "flux" or is_lamp_name(s.lamp or s.heading.group)
        ]
    labelled = _one_kind(labelled, has_initial)
    if len(labelled) < 2 and not (labelled and not plain and is_lamp_name(labelled[0].lamp)):
        return []
    groups = {s.heading.group for s in labelled if s.lamp}
    result = []
    for entry in labelled:
        name, facts = entry.lamp or entry.heading.group, entry.facts
        if len(groups) > 1 and entry.lamp and entry.heading.group:
            facts = {"batch": entry.heading.group} | facts
        if entry.heading.role == "mean" or not (name or facts):
            name = "" if facts else f"Column {entry.heading.label}"
        result.append(replace(entry, lamp=name, facts=facts))
    if all(s.heading.role == "flux" and not s.facts for s in result) and not any(
        re.search(r"\d|^.$", s.lamp) for s in result
    ):
        return result if len(result) > 2 else []
    return result


def _single(series: list[Series], rest: list[Heading], has_initial: bool, log: Log) -> list[Series]:
    """The one flux column of a long table or of an averaged curve."""
    for roles in (("flux",), ("mean", "value", "initial"), (None,)):
        found = _one_kind([s for s in series if s.heading.role in roles], has_initial)
        if roles == (None,) and any(h.role in ("failed", "running", "cycles", "status") for h in rest):
            return []
        if len(found) > 1:
            raise _which([s.heading for s in found], rest, "flux", "the flux")
        if found:
            if roles == (None,):
                log.warnings.append(f"No heading names the flux. Column {found[0].heading.label} was taken for it.")
            return [replace(found[0], lamp="")]
    return []
