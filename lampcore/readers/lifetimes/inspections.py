"""Columns that count lamps at each inspection: failed since the last one or in all, and withdrawn or still lit."""

import numpy as np

from lampcore.core.batches import Floats

_FEWEST_ROWS = 3


def per_row(
    failures: Floats | None, running: Floats | None, cumulative: bool, standing: bool
) -> tuple[Floats, Floats, bool]:
    """The lamps that failed, and that left the test still lit, at each of one batch's rows in order of time.

    The flag says whether a column is a running total, so that the rows are surely inspections.
    A column of lamps still lit falls by each row's failures; a column of suspensions has no tie to them.
    With no column of failures, each fall is one. A count that cannot be is NaN.

    standing: the heading says that `running` counts the lamps still lit.
    """
    totals = cumulative
    if failures is None:
        assert running is not None
        failures, totals = -np.diff(running, prepend=running[0]), True
    elif running is None:
        return _possible(np.diff(failures, prepend=0) if cumulative else failures), np.zeros(len(failures)), totals
    elif cumulative or _add_up(failures, running):
        failures, totals = np.diff(failures, prepend=0), True
    withdrawn = -np.diff(running) - failures[1:]
    enough = len(running) >= _FEWEST_ROWS or cumulative or not failures[0]
    falls = len(withdrawn) > 0 and (withdrawn >= 0).all() and (withdrawn == 0).mean() > 0.5
    if standing or (enough and falls and (running[:-1].all() or totals)):
        running, totals = np.append(withdrawn, running[-1]), True
    return _possible(failures), _possible(running), totals


def look_before(time: Floats) -> Floats:
    """For each of some looks, the one before it; 0 for the first."""
    looks = np.unique(np.append(time, 0))
    return looks[np.maximum(np.searchsorted(looks, time) - 1, 0)]


def are_looks(time: Floats, failures: Floats, running: Floats) -> bool:
    """Whether rows in order of time are inspections: nothing happened at one, or they come at a fixed step."""
    steps = np.diff(time)
    idle = (failures == 0) & (running == 0) & (time > 0)
    return bool(idle.any() or (len(steps) >= _FEWEST_ROWS and np.allclose(steps, steps[0])))


def _add_up(failures: Floats, running: Floats) -> bool:
    """Whether failed and lit lamps make the same total on every row, which flags of 1 and 0 do as well."""
    total = failures + running
    rising = (np.diff(failures) >= 0).all() and failures[-1] > failures[0]
    return bool(len(total) >= _FEWEST_ROWS and (total == total[0]).all() and total[0] > 1 and rising)


def _possible(counts: Floats) -> Floats:
    return np.where(counts < 0, np.nan, counts)
