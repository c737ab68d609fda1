"""What each column of a table of flux readings is for."""

import re
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Integers
from lampcore.core.errors import InputError
from lampcore.readers.flux.beside_columns import beside_kinds, beside_series
from lampcore.readers.flux.header import hour_headings
from lampcore.readers.flux.outcome_columns import (
    Count,
    counts_in,
    fate_headed,
    is_exclusion,
    may_date_deaths,
    tells_failure_hour,
)
from lampcore.readers.flux.samples import SAMPLE_ROWS, filled_cells, is_numeric, row_groups, which_column
from lampcore.readers.flux.series import Series, flux_series, hour_series, is_lost_round
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.fates import remark_in_name, statement
from lampcore.readers.language.quantities import Beside
from lampcore.readers.language.words import cell_word, meanings, says_failed, table, unit_of, without, words
from lampcore.readers.layout.batch_split import detail_columns
from lampcore.readers.layout.blocks import Block, NoTableError
from lampcore.readers.layout.column_groups import warn_of_groups, warn_of_lost_lamps, with_numbered_lamps
from lampcore.readers.layout.headings import (
    Heading,
    describes_failure,
    heading_of,
    includes_time_off,
    is_hours_column,
    time_unit_of,
)
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.layout.metadata import FACT_ROLES
from lampcore.readers.remarks import Log, Noted, warning

_COUNT_ROLES = {"survivors": "running", "share": "running", "lamps": "count", "failed": "failures"}


@dataclass(frozen=True)
class FluxColumns:
    """The columns to read. `quantity` is a column that says what each row measures.

    `series` hold the flux, `beside` the colour, the power and the counts of lamps, and `excluded` what an export
    has left out.
    """

    series: tuple[Series, ...]
    hours: Heading | None
    lamp: Heading | None
    details: tuple[Heading, ...]
    outcomes: tuple[Heading, ...]
    quantity: Heading | None = None
    beside: tuple[Series, ...] = ()
    excluded: tuple[Heading, ...] = ()

    def roles(self) -> dict[int, str]:
        """The role of each column that is read."""
        roles = {h.column: h.role or "" for h in self.details}
        roles |= {h.column: h.role if h.role in ("failed", "running") else "status" for h in self.outcomes}
        roles |= {h.column: role for h, role in ((self.hours, "hours"), (self.lamp, "lamp")) if h}
        roles |= {h.column: "status" for h in self.excluded}
        roles |= {s.heading.column: _COUNT_ROLES.get(s.measures or "", "measured") for s in self.beside}
        return roles | {series.heading.column: "flux" for series in self.series}


def plan_columns(block: Block, titled: Beside | None = None) -> Noted[FluxColumns | None]:
    """The plan for a table with one column of hours, or with the hours in its header; None if it has nothing to read.

    In a table `titled` with another quantity, that is what the columns hold which would otherwise be flux.
    """
    grid = block.grid
    rows = block.rows[:SAMPLE_ROWS]
    filled = block.filled_columns
    headings = [h for h in block.header.headings if h.role != "ignore"]
    # `L04 (failed)` heads a lamp, and no column of failures.
    headings = [replace(h, role=None) if _heads_dead_lamp(block, h) else h for h in headings]
    excluded = tuple(h for h in headings if is_exclusion(h))
    # An export may have left out every reading, so that its flux column is empty.
    headings = [h for h in headings if (filled[h.column] or (excluded and h.role == "flux")) and h not in excluded]
    fates = [h for h in headings if _is_of_fate(h, headings, block.header.across)]
    lives = [h for h in headings if h.role == "life" and h not in fates]
    fates += [h for h in lives if may_date_deaths(grid, rows, h, _end_h(block, headings))]
    quantity = next((h for h in headings if not h.chosen and h not in fates and _names_quantities(grid, rows, h)), None)
    headings = [h for h in headings if h is not quantity and h not in fates]
    kinds = beside_kinds(block, rows, headings)
    headings = [h for h in headings if h not in kinds]
    log = Log()
    counts: dict[Heading, Count] = {}
    if block.header.across:
        hours, series = None, hour_series(block, headings)
        timed = hour_headings(headings)
        rest = [h for h in headings if h.column not in timed]
        rest = [h for h in rest if not log.take(is_lost_round(grid, rows, h, series))]
        lamp = log.take(_lamp_column(grid, rows, rest, None))
    else:
        hours = _hours_column(grid, rows, headings)
        rest = log.take(with_numbered_lamps(grid, rows, [h for h in headings if not is_hours_column(h)]))
        counts = _counts_of_curves(block, rest, hours)
        rest = [h for h in rest if h not in counts]
        lamp = log.take(_lamp_column(grid, rows, rest, hours))
        series = log.take(flux_series(block, [h for h in rest if h is not lamp], hours, lamp, has_fates=bool(fates)))
    taken = {s.heading.column for s in series} | {lamp.column if lamp else -1}
    beside = beside_series(block, {**kinds, **counts}, series, named=lamp is not None)
    if titled:
        if titled != "other":
            beside += [replace(entry, measures=titled) for entry in series]
        series = []
    if not series and not beside:
        return log.noted(None)
    rest = [h for h in rest if h.column not in taken]
    if hours and lamp is None:
        log.add(warn_of_lost_lamps(grid, rows, [s.heading for s in series if s.lamp], rest))
    supply = [h for h in detail_columns(kinds) if h.role == "voltage" and not h.group]
    details = (*detail_columns(rest), *supply, *(h for h in rest if h.role == "date"))
    rest = [next((detail for detail in details if detail.column == h.column), h) for h in rest]
    outcomes = (*fates, *(h for h in rest if _tells_outcome(grid, rows, h)))
    log.add(warn_of_groups(grid, rows, lamp, [h for h in (*rest, *kinds) if h not in outcomes]))
    return log.noted(FluxColumns(tuple(series), hours, lamp, details, outcomes, quantity, tuple(beside), excluded))


def _end_h(block: Block, headings: list[Heading]) -> float:
    """The latest burning time in a table."""
    if block.header.across:
        return max((hour for hour, _ in hour_headings(headings).values()), default=0.0)
    times = block.grid.numbers.either(
        block.grid.codes[block.rows][:, [h.column for h in headings if is_hours_column(h)]]
    )
    return float(np.fmax.reduce(times.ravel(), initial=0))


def _heads_dead_lamp(block: Block, heading: Heading) -> bool:
    if heading.chosen or block.header.across or not statement(remark_in_name(heading.text)):
        return False
    values = block.grid.numbers.either(filled_cells(block.grid, block.rows[:SAMPLE_ROWS], heading))
    return bool(len(values) and values[0] > 0)


def _is_of_fate(heading: Heading, headings: list[Heading], across: bool) -> bool:
    """Whether a column is headed like `Failed at (h)` or `Withdrawn`, and so holds neither flux nor burning hours."""
    if heading.chosen and heading.role not in ("failed", "status"):
        return False
    if fate_headed(heading.text) == "withdrawn":
        return True
    if not (tells_failure_hour(heading) or describes_failure(heading)):
        return False
    return across or any(is_hours_column(h) and not tells_failure_hour(h) for h in headings)


def _counts_of_curves(block: Block, rest: list[Heading], hours: Heading) -> dict[Heading, Count]:
    """The columns that count lamps, where no column names them and the others are plainly flux."""
    grid, rows = block.grid, block.rows[:SAMPLE_ROWS]
    counts = counts_in(grid, rows, rest, hours)
    others = [h for h in rest if h not in counts]
    if not counts or _lamp_column(grid, rows, others, hours).value:
        return {}
    series = flux_series(block, others, hours, None, has_fates=False).value
    return counts if len(series) > 1 or any(entry.heading.role for entry in series) else {}


def _tells_outcome(grid: Grid, rows: Integers, heading: Heading) -> bool:
    """Whether a column may say that a lamp failed: by its heading, or because some of its cells do."""
    if heading.role in ("status", "failed", "running", "note"):
        return True
    if heading.role not in (None, "other") or heading.chosen or is_numeric(grid, rows, heading):
        return False
    # An operator's initials can be HS or NG, so the other cells must be outcomes too.
    texts = grid.strings(np.unique(grid.codes[rows, heading.column])[:20])
    others = [cell_word(text) for text in texts if not says_failed(text)]
    if others == ["missing"] and heading.role and not re.search("result|verdict|pass", words(heading.text)):
        return False
    return 0 < len(others) < len(texts) and set(others) <= {"running", "missing"}


def _names_quantities(grid: Grid, rows: Integers, heading: Heading) -> bool:
    codes = np.unique(filled_cells(grid, rows, heading))
    if not 0 < len(codes) <= 12 or grid.is_number(codes).any() or heading.role in (*FACT_ROLES, "note"):
        return False
    roles = [heading_of(f"({text})" if unit_of(text) else text).role for text in grid.strings(codes)]
    repeated = len(filled_cells(grid, rows, heading)) >= 2 * len(codes)
    named = any(re.search(r"\d$", text) and not unit_of(text) for text in grid.strings(codes))
    return "flux" in roles and repeated and not named and sum(role is not None for role in roles) * 2 > len(roles)


def _hours_column(grid: Grid, rows: Integers, headings: list[Heading]) -> Heading:
    found = [h for h in headings if is_hours_column(h)]
    for keep in (
        lambda h: h.chosen,
        lambda h: is_numeric(grid, rows, h),
        lambda h: len(np.unique(filled_cells(grid, rows, h))) > 1,
        lambda h: time_unit_of(h.text, h.unit) in ("hours", "kilohours"),
        lambda h: not meanings(h.text, table("PLANNED")),
    ):
        found = [h for h in found if keep(h)] or found
    if not found:
        raise NoTableError("The column of burning hours is empty or ignored. Fill it in, or give it the role hours.")
    if any((grid.codes[rows, h.column] != grid.codes[rows, found[0].column]).any() for h in found):
        raise which_column(found, headings, "hours", "the burning hours")
    if not found[0].chosen and includes_time_off(found[0]):
        raise InputError(f"Column {found[0].label} includes the time off. Give the hours that the lamps were lit.")
    return found[0]


def _lamp_column(grid: Grid, rows: Integers, rest: list[Heading], hours: Heading | None) -> Noted[Heading | None]:
    """The column that names the lamps: by its heading, or else the one that tells equal hours apart."""
    chosen = [h for h in rest if h.chosen and h.role == "lamp"]
    if chosen:
        return Noted(chosen[0])

    def distinct(*columns: Heading) -> int:
        return len(np.unique(row_groups(grid, rows, [h.column for h in (hours, *columns) if h])))

    named = [h for h in rest if not h.chosen and h.role in ("lamp", "number") and _holds_names(grid, rows, h, hours)]
    named = [h for h in named if not _holds_measurements(grid, rows, h)] or named
    if named:
        return Noted(max(named, key=lambda h: (distinct(h), h.role == "lamp", not is_numeric(grid, rows, h))))
    details = [h for h in rest if h.role in ("batch", "product", "maker")]
    if hours is None:
        unknown = [h for h in rest if h.role in (None, "hours", "flux", "value") and not h.chosen]
        unknown = [h for h in unknown if not is_numeric(grid, rows, h) or _holds_names(grid, rows, h, hours)]
        return Noted(max(unknown, key=distinct, default=None))
    unknown = [h for h in rest if h.role is None and not is_lamp_name(h.text) and _holds_names(grid, rows, h, hours)]
    unknown = [h for h in unknown if distinct(*details, h) >= 1.5 * distinct(*details)]
    unknown = [h for h in unknown if not is_numeric(grid, rows, h) or _repeats(grid, rows, h)]
    if not unknown:
        return Noted(None)
    best = max(unknown, key=distinct)
    return Noted(best, warning(f"No heading names the lamps. Column {best.label} was taken for their names."))


def _holds_measurements(grid: Grid, rows: Integers, heading: Heading) -> bool:
    """Whether a column such as `LED signal` has numbers that seldom repeat and are no lamps' numbers."""
    values = grid.numbers.either(filled_cells(grid, rows, heading))
    return bool((values % 1 > 0).any()) and not _repeats(grid, rows, heading)


def _repeats(grid: Grid, rows: Integers, heading: Heading) -> bool:
    codes = filled_cells(grid, rows, heading)
    return 2 * len(np.unique(codes)) <= len(codes)


def _holds_names(grid: Grid, rows: Integers, heading: Heading, hours: Heading | None) -> bool:
    """Whether a column holds names or lamp numbers, and neither a lamp's readings nor a count of the rows."""
    codes = filled_cells(grid, rows, heading)
    if not is_numeric(grid, rows, heading):
        return not any(re.match(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}", t) for t in grid.strings(codes[:1]))
    if is_lamp_name(heading.text) and re.search(r"\d|\b[^\W\d]$", heading.text) and heading.role != "number":
        return False
    if re.search(r"\d", heading.text):
        return False
    values = grid.numbers.either(codes[grid.is_number(codes)])
    if heading.role == "lamp" and hours and without(heading.text, table("HEADINGS"), table("FILLERS")):
        # `Spare lamp` beside `L01` and `L02` is one of them, if no hour is given twice.
        times_given = filled_cells(grid, rows, hours)
        if len(np.unique(times_given)) == len(rows) < 2 * len(np.unique(codes)):
            return False
    if heading.role == "lamp" or grid.numbers.unit[codes].any():
        return heading.role is not None
    if heading.role is None and (values % 1).any():
        return False
    if hours is None or len(np.unique(codes)) < len(codes) or len(codes) < len(rows) / 2:
        return True
    times = grid.numbers.either(filled_cells(grid, rows, hours))
    times = times[~np.isnan(times)]
    return len(times) > 1 and bool(np.ptp(times) <= 0.1 * abs(times.max()))
