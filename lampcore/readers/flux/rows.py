"""Which rows and columns of a table of flux readings are lamps, and which lamps are marked as failed."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Flags, Floats, Integers, SeriesKind
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.flux.columns import FluxColumns
from lampcore.readers.flux.outcome_columns import Count, count_named, labels_fates
from lampcore.readers.flux.series import kind_of
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.language.quantities import Beside, titled_quantity
from lampcore.readers.language.words import unit_of
from lampcore.readers.layout.batch_split import named
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading, heading_of
from lampcore.readers.layout.lamp_names import not_lamps, stems
from lampcore.readers.layout.metadata import CONDITION_ROLES, NAME_ROLES
from lampcore.readers.remarks import Log, Noted

_MOST_QUANTITIES = 50


@dataclass(frozen=True, eq=False)
class LampRows:
    """Rows of a table, from 0. `lamp` holds each one's index into `names`."""

    rows: Integers
    lamp: Integers
    names: tuple[str, ...]


def is_summary_row(grid: Grid, row: int, outside: bool) -> bool:
    """Whether a row is labelled as an average or the like, or as another quantity if it is `outside` the rounds."""
    label = next(filter(None, grid.strings(grid.codes[row][~grid.is_number(grid.codes[row])])), "")
    role = heading_of(label).role
    if role in ("summary", "mean", "life"):
        return True
    numbered = any(map(str.isdigit, label)) and role != "flux"
    return outside and not numbered and role not in (None, "lamp", "number", "batch", "failed", "hours")


def tells_fates(grid: Grid, row: int) -> bool:
    """Whether a row under the lamps' columns says what became of them."""
    return labels_fates(next(filter(None, grid.row(row)), ""))


def _row_quantity(label: str) -> Beside | Count | None:
    return titled_quantity(label) or count_named(heading_of(label))


def quantities_in_rows(block: Block, column: Heading) -> list[SeriesKind | Count]:
    """The colours, the power and the counts among what a column says that its rows measure."""
    codes = block.grid.distinct(block.grid.codes[block.rows, column.column])[:_MOST_QUANTITIES]
    kinds = dict.fromkeys(map(_row_quantity, block.grid.strings(codes)))
    return [kind for kind in kinds if kind and kind != "other"]


def lamp_rows(block: Block, plan: FluxColumns, measuring: SeriesKind | Count | None = None) -> Noted[LampRows]:
    """The rows that may hold readings, of the flux or else of what they are `measuring`, each with its lamp."""
    grid, rows = block.grid, block.rows
    log = Log()
    keep = log.take(_flux_rows(grid, rows, plan, measuring))
    if plan.lamp is None:
        return log.noted(LampRows(rows[keep], np.zeros(int(keep.sum()), np.int64), ("",)))
    codes = grid.column(rows, plan.lamp.column)
    blank = codes == 0
    if plan.hours or plan.quantity:
        codes = fill_down(codes)
    lamp, names = named(grid, codes)
    others = not_lamps(names)
    if others and len(names) <= _MOST_QUANTITIES:
        others |= {at: "count" for at, name in enumerate(names) if count_named(heading_of(name)) and len(name) > 1}
        others |= {at: "count" for at, name in enumerate(names) if name == "n"}
    if others and len(others) == len(names) - ("" in names):
        curves = [at for at, role in others.items() if role == "mean"] or [
            at for at, r in others.items() if r == "flux"
        ]
        if curves:
            del others[curves[0]]
            names[curves[0]] = ""
        else:
            others = {}
    if others:
        # Where lamps have names with nothing in common, one that is also a word of the vocabulary may be a lamp.
        kept = [name for at, name in enumerate(names[:1000]) if at not in others]
        doubtful = "mean" not in others.values() and len(set(stems(kept))) > max(1, len(kept) / 2)
        say = log.warn if doubtful else log.note
        if len(others) > 1:
            say(f"{listing([names[at] for at in others])} were not counted as lamps.")
        else:
            say(f"{names[min(others)]} was not counted as a lamp.")
        summary = np.isin(lamp, list(others))
        log.skip(grid.sheet, rows[summary & keep], "A summary or another quantity, not a lamp")
        keep &= ~summary
    if blank.any() and not blank.all():
        keep &= ~log.take(_unnamed(block, plan, blank & keep, codes == 0))
    if not keep.all():
        rows, lamp = rows[keep], lamp[keep]
    return log.noted(LampRows(rows, lamp, tuple(names)))


def _flux_rows(grid: Grid, rows: Integers, plan: FluxColumns, measuring: SeriesKind | Count | None) -> Noted[Flags]:
    """Where a column says what each row measures, the rows that measure flux."""
    if plan.quantity is None:
        return Noted(np.ones(len(rows), np.bool_))
    index, names = named(grid, fill_down(grid.codes[rows, plan.quantity.column]))
    if measuring:
        return Noted(np.array([_row_quantity(name) == measuring for name in names], np.bool_)[index])
    texts = [f"({name})" if unit_of(name) else name for name in names]
    flux = [at for at, text in enumerate(texts) if heading_of(text).role == "flux"]
    flux = [at for at in flux if kind_of(texts[at]) != "relative"] or flux
    keep = np.isin(index, flux[:1])
    log = Log()
    unread = np.array([_row_quantity(name) in (None, "other") for name in names], np.bool_)[index]
    log.skip(grid.sheet, rows[~keep & unread], f'Another quantity than "{names[flux[0]]}"')
    return log.noted(keep)


def _unnamed(block: Block, plan: FluxColumns, blank: Flags, nameless: Flags) -> Noted[Flags]:
    """The rows with no lamp's name that are to be left out. One with readings and no label at all is refused."""
    grid, rows = block.grid, block.rows
    assert plan.lamp is not None
    cells = grid.codes[rows[blank]]
    measured = np.zeros(len(rows), np.bool_)
    measured[blank] = grid.is_number(cells[:, [series.heading.column for series in plan.series]]).any(axis=1)
    worded = np.zeros(len(rows), np.bool_)
    spare = [at for at in range(plan.series[0].heading.column) if not plan.quantity or at != plan.quantity.column]
    worded[blank] = ((cells[:, spare] > 0) & ~grid.is_number(cells[:, spare])).any(axis=1)
    out = np.zeros(len(rows), np.bool_)
    for at in np.flatnonzero(measured & worded)[:5000]:
        labels = [text for text in grid.strings(grid.codes[rows[at], spare]) if text]
        out[at] = any(heading_of(text).role in ("summary", "mean") for text in labels)
    log = Log()
    log.skip(grid.sheet, rows[out], "A summary, not a lamp")
    lost = measured & nameless & ~out
    if lost.any() and plan.hours is None and np.argmax(lost) > np.flatnonzero(~nameless)[-1]:
        log.warn(f"Row {rows[np.argmax(lost)] + 1} names no lamp and was left out. Name it if it is one.")
        log.skip(grid.sheet, rows[lost], "No lamp is named")
    elif lost.any():
        place = grid.place(rows[np.argmax(lost)], plan.lamp.column)
        raise InputError(f"The cell in {place} is empty, but its row has readings. Name the lamp, or delete the row.")
    return log.noted(out | lost)


def strays(grid: Grid, plan: FluxColumns, lamps: LampRows, values: Floats, filled: Flags) -> Noted[Flags]:
    """The cells of a row or a column named unlike the lamps, whose values are their mean, fixed or far off."""
    rows, lamp, names = lamps.rows, lamps.lamp, lamps.names
    out = np.zeros(values.shape, np.bool_)
    in_columns = plan.lamp is None
    if in_columns == (plan.hours is None) or any(series.facts for series in plan.series):
        return Noted(out)
    splits = [h.column for h in plan.details if h.role in (*NAME_ROLES, *CONDITION_ROLES)]
    if not in_columns and any(len(np.unique(grid.codes[rows, column])) > 1 for column in splits):
        return Noted(out)
    labels = [series.lamp for series in plan.series] if in_columns else [names[at] for at in lamp.tolist()]
    values = np.where(filled, values, np.nan)
    table, marks = (values.T, out.T) if in_columns else (values, out)
    stem_of = stems(labels)
    fixed = (table == table[:, :1]).all(axis=1) & (table.shape[1] > 2)
    for at in np.flatnonzero(fixed).tolist():
        stem_of[at] = labels[at] if re.fullmatch("L[5-9]0", labels[at]) else stem_of[at]
    usual, count = Counter(stem_of).most_common(1)[0] if labels else ("", 0)
    if count < 2 or count < len(labels) - 5 or count == len(labels):
        return Noted(out)
    in_family = np.array(stem_of) == usual
    family = table[in_family]
    read = (family > 0).sum(axis=0)
    mean = np.where(family > 0, family, 0).sum(axis=0) / np.where(read > 0, read, np.nan)
    log = Log()
    for at in (at for at, stem in enumerate(stem_of) if stem != usual and stem_of.count(stem) == 1):
        ratio = table[at] / mean
        ratio = ratio[np.isfinite(ratio)]
        if (in_columns and plan.series[at].heading.chosen) or not len(ratio):
            continue
        is_mean = len(ratio) > 2 and count > 2 and np.abs(ratio - 1).max() < 1.5e-4
        is_line = fixed[at] and not fixed[in_family].any()
        if is_mean or is_line or not 1 / 3 < np.median(ratio) < 3:
            why = "are the mean of the lamps" if is_mean else "are unlike those of the lamps"
            why = "never change" if is_line else why
            log.warn(f'"{labels[at]}" was not counted as a lamp, since its values {why}.')
            marks[at] = True
            if not in_columns:
                log.skip(grid.sheet, rows[at : at + 1], "Not a lamp")
        elif count > 2 and stem_of[at] == labels[at] != "" and heading_of(labels[at]).role != "lamp":
            log.warn(f'"{labels[at]}" is named unlike the lamps, but was counted as one. Check that it is.')
    return log.noted(out)
