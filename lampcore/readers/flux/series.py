"""The columns that hold flux, each with the lamp, the hour and the details that its heading gives."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Integers, SeriesKind
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.flux.header import hour_headings
from lampcore.readers.flux.outcome_columns import Count
from lampcore.readers.flux.samples import SAMPLE_ROWS, is_numeric, same_but_for_scale, which_column
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.language.fates import remark_in_name, statement
from lampcore.readers.language.quantities import loss_named
from lampcore.readers.language.words import meanings, table, unit_of, without
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.column_groups import lamp_codes
from lampcore.readers.layout.headings import ABSOLUTE_UNITS, Heading, heading_of, time_unit_of
from lampcore.readers.layout.lamp_names import is_lamp_name, own_name
from lampcore.readers.layout.metadata import (
    CONDITION_ROLES,
    FACT_ROLES,
    NAME_ROLES,
    STATEMENT_ROLES,
    Facts,
    fact,
    identity,
    label_role,
    split_label,
)
from lampcore.readers.layout.metadata_statements import row_statements
from lampcore.readers.options import column_letter
from lampcore.readers.remarks import Log, Noted, warning

_MEASURES = (None, "flux", "value", "lamp", "number", "mean", "initial")


@dataclass(frozen=True)
class Series:
    """A column of flux values. `kind` is "absolute", "relative", "loss" or "loss-fraction" if its heading says so.

    `hour` is its time and whether that is in hours already, where the header holds the hours.
    `measures` is the quantity of a column that is not flux.
    """

    heading: Heading
    kind: str | None
    lamp: str = ""
    hour: tuple[float, bool] | None = None
    facts: Facts = field(default_factory=dict)
    measures: SeriesKind | Count | None = None


def kind_of(text: str) -> str | None:
    """Whether a heading or a title promises "absolute" or "relative" values, or a "loss" or "loss-fraction"."""
    unit = heading_of(text).unit
    if loss_named(text) and unit not in ABSOLUTE_UNITS:
        return "loss-fraction" if "fraction" in meanings(text, table("LOSSES")) else "loss"
    if base_of(text) == "rated":
        return "absolute"
    if unit in ABSOLUTE_UNITS and unit != "arbitrary" and not re.search(r"(?i)maint|%", text):
        return "absolute"
    return "relative" if unit == "percent" or "relative" in meanings(text, table("QUALITIES")) else None


def base_of(text: str) -> str | None:
    """Where a heading or a title gives shares of another flux than the initial one: "rated" or "previous"."""
    base = next(iter(meanings(text, table("BASES"))), None)
    if base is None or {"current", "watts"} & set(heading_of(text).meanings) or re.search(r"\d ?%|(?i:volt)", text):
        return None
    return base if "%" in text or loss_named(text) or "relative" in meanings(text, table("QUALITIES")) else None


def is_loss(heading: Heading) -> bool:
    """Whether a column is headed as flux lost, in percent or as a fraction."""
    return (kind_of(heading.text) or kind_of(heading.group) or "").startswith("loss")


def hour_series(block: Block, headings: list[Heading]) -> list[Series]:
    """The flux columns of a header that holds the hours."""
    corner = " ".join(h.text + " " + h.group for h in block.header.headings)
    hours = hour_headings(headings, time_unit_of(corner, None) == "kilohours")
    found = [h for h in headings if h.column in hours]
    losses = [h for h in found if is_loss(h)]
    found = [h for h in found if (h.role in _MEASURES or h.role == "hours") and h not in losses]
    if len({hours[h.column][0] for h in found}) < 2:
        found = sorted([*found, *losses], key=lambda h: h.column)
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


def _fills(series: Series, covered: set[float]) -> bool:
    return series.hour is not None and series.hour[0] not in covered and bool(covered)


def is_lost_round(grid: Grid, rows: Integers, heading: Heading, series: list[Series]) -> Noted[bool]:
    """Whether a column looks like a round of readings but its heading gives no hour. It is refused or warned of."""
    if heading.role not in (None, "flux", "hours", "value") or heading.chosen or not series:
        return Noted(False)
    columns = [entry.heading.column for entry in series]
    nearest = min(columns, key=lambda column: abs(column - heading.column))
    own, beside = (grid.numbers.either(grid.codes[rows, column]) for column in (heading.column, nearest))
    both = (own > 0) & (beside > 0)
    if (
        not both.any()
        or not 0.7 < np.median(own[both] / beside[both]) < 1.3
        or not grid.codes[rows, : heading.column].any()
    ):
        return Noted(False)
    if (columns[0] < heading.column < columns[-1] and heading.role != "flux") or re.search(r"\d", heading.text):
        raise InputError(
            f"Column {heading.label} holds readings, but the heading of column {column_letter(heading.column)} gives "
            'no burning hours. Write them there, as in "1000 h", or give the column the role ignore.'
        )
    return Noted(True, warning(f"Column {heading.label} was not read, since its heading gives no burning hours."))


def flux_series(
    block: Block, rest: list[Heading], hours: Heading, lamp: Heading | None, has_fates: bool
) -> Noted[list[Series]]:
    """The flux columns beside a column of hours. Where a table `has_fates` of lamps, none is guessed at."""
    grid, rows = block.grid, block.rows[:SAMPLE_ROWS]
    if lamp:
        # Beside the column that names the lamps, `LED signal` is as unknown as `Signal`.
        rest = [replace(h, role=None) if h.role == "lamp" and not h.chosen and _is_unknown(h) else h for h in rest]
    chosen = [h for h in rest if h.chosen and h.role == "flux"]
    free = [h for h in rest if not h.chosen and not {"cycles", "life"} & {*h.meanings, h.unit}]
    labelled = [h for h in free if h.role in FACT_ROLES and split_label(h.text)[0]]
    measures = [
        h for h in free if (h.role in _MEASURES or h in labelled) and (h.role == "flux" or is_numeric(grid, rows, h))
    ]
    losses = [h for h in free if is_loss(h) and is_numeric(grid, rows, h)]
    measures = [h for h in measures if h not in losses]
    if losses and not any(h.role in ("flux", "mean", "value") or is_lamp_name(h.text) for h in measures):
        measures = [replace(h, role="flux") for h in losses]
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
    has_initial = _has_initial(grid, rows, hours) or _has_initial(grid, block.rows, hours)
    if chosen and (lamp or (len(chosen) == 1 and not is_lamp_name(chosen[0].text))):
        series = [_series(h) for h in chosen]
    else:
        series = sorted([*series, *map(_series, chosen)], key=lambda s: s.heading.column)
    log = Log()
    several = _side_by_side(series, has_initial) if lamp is None else []
    if several:
        unnamed = [s.heading.label for s in several if s.lamp.startswith("Column ")]
        if len(unnamed) < len(several):
            for label in unnamed:
                log.warn(f"Column {label} has no name of its own, and was read as a lamp.")
        return log.noted(several)
    if len({identity(s.facts) for s in series if s.facts}) > 1:
        return log.noted([replace(s, lamp="") for s in _one_kind([s for s in series if s.facts], has_initial)])
    single = log.take(_single(block, series, rest, lamp, has_initial, has_fates))
    return log.noted(single + (initial[:1] if single and not has_initial and single[0].kind != "relative" else []))


def _has_initial(grid: Grid, rows: Integers, hours: Heading) -> bool:
    """Whether some rows include an initial reading: at 0 h, or after the ageing."""
    times = grid.numbers.either(grid.distinct(grid.column(rows, hours.column)))
    thousands = time_unit_of(hours.text, hours.unit) == "kilohours"
    return bool((times == 0).any() or (not thousands and ((times > 20) & (times <= LATEST_INITIAL_H)).any()))


def _is_unknown(heading: Heading) -> bool:
    return bool(without(heading.text, table("HEADINGS"), table("FILLERS"))) and not is_lamp_name(heading.text[-3:])


def _series(heading: Heading) -> Series:
    above, group = split_label(heading.group, whole=True)
    facts, text = split_label(heading.text)
    kind = kind_of(heading.text) or kind_of(heading.group)
    if statement(remark_in_name(heading.text)):
        return Series(heading, None, heading.text, facts=above)
    if kind and kind.startswith("loss"):
        text, group = without(text, table("LOSSES")), without(group, table("LOSSES"))
    return Series(replace(heading, group=own_name(group)), kind, own_name(text), facts=above | facts)


def _as_lamp(series: Series) -> Series:
    return replace(series, lamp=series.heading.text, facts=split_label(series.heading.group, whole=True)[0])


def _with_rows_above(block: Block, series: list[Series]) -> list[Series]:
    """Add the details that a labelled row above the header gives for each column."""
    series = list(series)
    # Statements come last, when it is known which columns are one batch.
    for row in sorted(
        block.above, key=lambda row: label_role(next(filter(None, block.grid.row(row)))) in STATEMENT_ROLES
    ):
        texts = block.grid.row(row)
        label = next(text for text in texts if text)
        start = texts.index(label) + 1
        values = [text for text in texts[start:] if text]
        role = label_role(label)
        columns = [s.heading.column for s in series]
        aligned = len(columns) > 1 and start <= columns[0] and sum(bool(texts[at]) for at in columns) == len(values)
        if role and aligned and len(values) > 1 and not any(label_role(v) or unit_of(v) for v in values if len(v) > 1):
            own: list[str] = []
            for column in columns:
                own.append(texts[column] or "".join(own[-1:]))
            if role in STATEMENT_ROLES:
                found = row_statements(label.rstrip(": "), own, [(identity(s.facts), s.heading.group) for s in series])
            else:
                found = [fact(role, value, label.rstrip(": ")) for value in own]
            series = [replace(entry, facts=entry.facts | more) for entry, more in zip(series, found, strict=True)]
    return series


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


def _single(
    block: Block, series: list[Series], rest: list[Heading], lamp: Heading | None, has_initial: bool, has_fates: bool
) -> Noted[list[Series]]:
    """The one flux column of a long table or of an averaged curve."""
    log = Log()
    for roles in (("flux",), ("mean", "value", "initial"), (None,)):
        alike = [s for s in series if s.heading.role in roles]
        found = _one_kind(alike, has_initial)
        of_failures = has_fates or any(h.role in ("failed", "running", "cycles", "status") for h in rest)
        if roles == (None,) and of_failures and not (lamp and has_initial and _has_rounds(block, lamp)):
            return log.noted([])
        if len(found) > 1:
            found = log.take(_of_the_same_flux(block, alike, found, [lamp, *rest], has_initial))
        if len(found) > 1:
            raise which_column([s.heading for s in found], rest, "flux", "the flux")
        if found:
            if roles == (None,):
                log.warn(f"No heading names the flux. Column {found[0].heading.label} was taken for it.")
            return log.noted([replace(found[0], lamp="")])
    return log.noted([])


def _has_rounds(block: Block, lamp: Heading) -> bool:
    """Whether each lamp has several rows, as it has not in a list of failures."""
    codes = fill_down(block.grid.codes[block.rows[:SAMPLE_ROWS], lamp.column])
    return 2 * len(np.unique(codes)) <= len(codes)


def _of_the_same_flux(
    block: Block, alike: list[Series], found: list[Series], others: list[Heading | None], has_initial: bool
) -> Noted[list[Series]]:
    """One of the columns `found`, or an absolute one, if they differ only by a factor for each lamp; else all."""
    names = [h.column for h in others if h and (h is others[0] or h.role in (*NAME_ROLES, *CONDITION_ROLES))]
    columns = [entry.heading.column for entry in found]
    if not all(same_but_for_scale(block.grid, block.rows, columns[0], column, names) for column in columns[1:]):
        return Noted(found)
    absolute = [s for s in alike if has_initial and s.kind != "relative" and s not in found]
    absolute = [s for s in absolute if same_but_for_scale(block.grid, block.rows, columns[0], s.heading.column, names)]
    best = (absolute or found)[0]
    log = Log()
    log.note(
        f"Columns {listing([s.heading.label for s in (*absolute, *found)])} agree, and {best.heading.label} was read."
    )
    return log.noted([best])
