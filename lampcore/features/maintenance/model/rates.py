"""Each lamp's decay rate, from factor = exp(-beta * t) by non-linear least squares [Ikuzwe, eq. 2.1]."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Flags, Floats
from lampcore.features.maintenance.model.burn_out import Deaths

_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class LampRates:
    """A rate for each lamp. `r_squared` is NaN where a lamp's readings are unknown or never change.

    `warnings` are what the reader and the fit had to say about these lamps.
    """

    name: str
    lamps: tuple[str, ...]
    rate_per_h: Floats
    r_squared: Floats
    #: The length of the test behind the rates, where it is known.
    test_h: float | None = None
    warnings: tuple[str, ...] = ()
    #: Whether each rate is -ln p / the lamp's own life. `r_squared` is then that of the curve which was set aside.
    from_own_lives: bool = False
    #: None if no lamp is known to have died.
    deaths: Deaths | None = None

    def __len__(self) -> int:
        return len(self.lamps)


def fit_rates(hours: Floats, factors: Floats) -> tuple[Floats, Floats]:
    """Each row's beta per hour, minimising sum((factor - exp(-beta t))^2) [Ikuzwe, eq. 2.1], and its R squared.

    Both tables are lamps x rounds. `hours` count from each lamp's initial reading, and `factors` are fractions of that
    reading; a NaN factor is passed over. Each row needs a reading after hour zero. A lamp that brightens gets a
    negative rate. Gauss-Newton steps for all lamps at once, starting from the fit on the logarithm.
    """
    read = ~np.isnan(factors)
    hours, factors = np.where(read, hours, 0.0), np.where(read, factors, 1.0)
    longest_h = hours.max(axis=1, keepdims=True)
    span = hours / longest_h
    loss = -_row_sum(span * np.log(np.maximum(factors, 1e-3))) / _row_sum(span**2)
    for _ in range(_MOST_STEPS):
        fitted = np.exp(-loss * span)
        step = _row_sum(span * fitted * (fitted - factors)) / _row_sum((span * fitted) ** 2)
        loss += np.clip(step, -0.5, 0.5)
        if np.abs(step).max() < 1e-14:
            break
    residual = _row_sum((factors - np.exp(-loss * span)) ** 2)
    total = _row_sum(read * (factors - _row_sum(factors * read) / _row_sum(read)) ** 2)
    r_squared = 1 - residual / np.where(total > 1e-24, total, np.nan)
    return (loss / longest_h).ravel() + 0.0, r_squared.ravel()


def _row_sum(table: Floats | Flags) -> Floats:
    return table.sum(axis=1, keepdims=True, dtype=np.float64)


def hours_since_initial(round_hours: Floats, factors: Floats) -> Floats:
    """Hours from the reading that each lamp is normalised by, where its factor is 1; NaN where it was not read."""
    read = ~np.isnan(factors)
    first_h = round_hours[read.argmax(axis=1)]
    initial_h = np.where(first_h <= LATEST_INITIAL_H, first_h, 0.0)
    return np.where(read, round_hours - initial_h[:, None], np.nan)
