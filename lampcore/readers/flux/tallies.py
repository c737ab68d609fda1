"""Rows at the foot of the lamps, or columns after them, that are their mean or the like, whatever they are called."""

import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lampcore.core.batches import Flags, Floats
from lampcore.readers.flux.pieces import NUMBER, Cells
from lampcore.readers.flux.samples import last_digit
from lampcore.readers.grid.grid import fill_down
from lampcore.readers.layout.lamp_names import stems
from lampcore.readers.layout.metadata import CONDITION_ROLES, NAME_ROLES, identity
from lampcore.readers.remarks import Log, Noted

_FEWEST_LAMPS = 3
_MOST_TALLIES = 7
#: Larger tables are written by programs, which add no tallies.
_MOST_CELLS = 50_000
#: A row named like the lamps is a tally only if a lamp would match it less often than this.
_CHANCE = 1e-4


def tallies(cells: Cells) -> Noted[Flags]:
    """The cells of the tallies whose names did not give them away."""
    plan, grid, lamps = cells.plan, cells.grid, cells.lamps
    out = np.zeros(cells.state.shape, np.bool_)
    in_columns = plan.lamp is None
    if in_columns == (plan.hours is None) or out.size > _MOST_CELLS:
        return Noted(out)
    values = np.where((cells.state == NUMBER) & ~np.isnan(cells.hours), cells.flux, np.nan)
    if in_columns:
        labels = [series.lamp for series in plan.series]
        keys: list[object] = [identity(series.facts) for series in plan.series]
    else:
        labels = [lamps.names[at] for at in lamps.lamp.tolist()]
        splits = [h.column for h in plan.details if h.role in (*NAME_ROLES, *CONDITION_ROLES)]
        columns = [fill_down(grid.codes[lamps.rows, column]) for column in splits]
        steady = [column for column in columns if np.count_nonzero(np.diff(column)) * _FEWEST_LAMPS < len(column)]
        keys = [tuple(column[at] for column in steady) for at in range(len(labels))]
    table, marks = (values.T, out.T) if in_columns else (values, out)
    filled = np.flatnonzero(~np.isnan(table).all(axis=1))
    cuts = [at for at in range(1, len(filled)) if keys[filled[at]] != keys[filled[at - 1]]]
    log = Log()
    for start, end in pairwise([0, *cuts, len(filled)]):
        group = filled[start:end]
        kinds = _foot(table[group], [labels[at] for at in group])
        for at, kind in zip(group[len(group) - len(kinds) :], kinds, strict=True):
            if in_columns and plan.series[at].heading.chosen:
                continue
            log.warn(f'"{labels[at]}" was not counted as a lamp, since its values are the {kind} of the lamps.')
            marks[at] = True
            if not in_columns:
                log.skip(grid.sheet, lamps.rows[at : at + 1], "Not a lamp")
    return log.noted(out)


def _foot(table: Floats, labels: Sequence[str]) -> list[str]:
    """What each of the last rows is, for the longest run of them that are all tallies of the rows above."""
    for count in range(max(_FEWEST_LAMPS, len(table) - _MOST_TALLIES), len(table)):
        lamps, foot = table[:count], table[count:]
        kinds: list[str] = []
        tallied = _statistics(lamps)
        for row in foot:
            kind = next((name for name, values in tallied if name not in kinds and _equals(row, values, lamps)), None)
            if kind is None:
                break
            kinds.append(kind)
        else:
            usual = Counter(stems(labels[:count])).most_common(1)[0]
            named_apart = usual[1] > 1 and usual[0] not in stems(labels[count:])
            if named_apart or _beyond_chance(lamps, foot, kinds):
                return kinds
    return []


def _statistics(lamps: Floats) -> list[tuple[str, Floats]]:
    """Each tally of each round, with and without the zeros of lamps that have failed."""
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        for values in (lamps, np.where(lamps == 0, np.nan, lamps)) if (lamps == 0).any() else (lamps,):
            ordered = np.sort(values, axis=0)
            read, rounds = np.count_nonzero(~np.isnan(values), axis=0), np.arange(values.shape[1])
            found += [
                ("mean", np.nanmean(values, axis=0)),
                ("median", (ordered[(read - 1) // 2, rounds] + ordered[read // 2, rounds]) / 2),
                ("minimum", ordered[0]),
                ("maximum", ordered[read - 1, rounds]),
                ("deviation", np.nanstd(values, axis=0, ddof=1)),
                ("deviation", np.nanstd(values, axis=0)),
            ]
    return found


def _equals(row: Floats, tally: Floats, lamps: Floats) -> bool:
    """In every round that has both, within the rounding of the row and of the readings."""
    both = ~np.isnan(row) & ~np.isnan(tally)
    if both.sum() < max(2, np.count_nonzero(~np.isnan(tally)) - 1):
        return False
    gap = np.abs(row - tally)[both].max()
    return bool(gap <= 1 and gap <= 0.51 * (last_digit(row) + last_digit(lamps.ravel())))


def _beyond_chance(lamps: Floats, foot: Floats, kinds: list[str]) -> bool:
    """Whether rows named like the lamps cannot be lamps that happen to lie in the middle, or to repeat another."""
    if "deviation" in kinds:
        return True
    step = max(last_digit(lamps.ravel()), last_digit(foot.ravel()))
    # A lamp would have to start at the tally, and then to change as it does from each round to the next.
    courses = np.diff(lamps, axis=1, prepend=0)
    scatter = np.fmax.reduce(courses) - np.fmin.reduce(courses)
    if np.prod(4 * step / np.fmax(scatter, 4 * step)) ** len(foot) > _CHANCE:
        return False
    copies = any(np.array_equal(row, lamp, equal_nan=True) for row in foot for lamp in lamps)
    return not copies or (len(kinds) > 1 and "mean" in kinds)
