"""Each lamp's own line through ln(factor), for all lamps at once."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Floats, Integers
from lampcore.features.decay.model.fit import ROUNDING
from lampcore.features.decay.model.methods import FEWEST_POINTS


@dataclass(frozen=True, eq=False)
class Lines:
    """B * exp(-alpha * t) for each row of a table; NaN where the row has too few readings."""

    alpha_per_h: Floats
    b: Floats


def fit_rows(hours: Floats, factors: Floats, fewest: int = FEWEST_POINTS) -> Lines:
    """The least squares of `fit_exponential` for each row of `factors`, in which NaN is a reading not taken."""
    read = ~np.isnan(factors)
    points = read.sum(axis=1)
    log_factor = np.log(np.where(read, factors, 1.0))
    centre_h = (read * hours).sum(axis=1) / np.maximum(points, 1)
    offset_h = read * (hours - centre_h[:, None])
    spread_h2 = (offset_h**2).sum(axis=1)
    spread_h2[(points < fewest) | (spread_h2 == 0)] = np.nan
    mean_log = log_factor.sum(axis=1) / np.maximum(points, 1)
    alpha_per_h = -(offset_h * (log_factor - mean_log[:, None])).sum(axis=1) / spread_h2
    alpha_per_h[np.abs(alpha_per_h) * np.sqrt(spread_h2) < ROUNDING] = 0.0
    return Lines(alpha_per_h, np.exp(np.clip(mean_log + alpha_per_h * centre_h, -300, 300)))


def last_read(factors: Floats) -> Integers:
    """The column of each row's last reading; -1 if it has none."""
    return np.where(np.isnan(factors), -1, np.arange(factors.shape[1])).max(axis=1, initial=-1)


def carried(hours: Floats, factors: Floats, from_h: float, to_h: Floats) -> Floats:
    """Each row carried on from its last reading (t, f) along its own trend: f * exp(-alpha * (`to_h` - t)).

    alpha is fitted to the row's readings from `from_h`; with fewer than three there, to all after the initial one, and
    failing that to all. A lamp that brightens is held level, and one with a single reading has no trend and gives NaN.

    Args:
        hours: Of the columns of `factors`.
        factors: A row for each lamp, NaN where it was not read.
        from_h: The start of the fit window.
        to_h: A row of hours for all lamps, or a column with one for each.
    """
    alpha_per_h = np.full(len(factors), np.nan)
    for columns, fewest in ((hours >= from_h, FEWEST_POINTS), (hours > LATEST_INITIAL_H, 2), (hours >= 0, 2)):
        rows = np.isnan(alpha_per_h)
        alpha_per_h[rows] = fit_rows(hours[columns], factors[rows][:, columns], fewest).alpha_per_h
    last = last_read(factors)
    latest = factors[np.arange(len(factors)), last]
    ahead_h = np.maximum(to_h - hours[last][:, None], 0)
    return latest[:, None] * np.exp(-np.minimum(np.maximum(alpha_per_h, 0)[:, None] * ahead_h, 100))
