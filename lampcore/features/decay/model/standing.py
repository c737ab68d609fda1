"""The lamps as they stood at one hour of the test, whatever became of them later."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Flags, Floats, Integers
from lampcore.features.decay.model.curve import Curve, once_an_hour
from lampcore.features.decay.model.lamp_trends import carried, last_read
from lampcore.features.decay.model.methods import TOLERANCE_H


@dataclass(frozen=True, eq=False)
class Standing:
    """An element for each lamp, or a single one for an averaged curve. Rounds after the test's last do not count."""

    #: The reading within the tolerance of the hour, else linear between two. NaN if it was dead, or not read so long.
    factor: Floats
    #: Whether that is a reading, and not interpolated.
    read: Flags
    #: The readings on either side, with their hours. Both are the same one where `read`; `after` is NaN without one.
    before: Floats
    before_h: Floats
    after: Floats
    after_h: Floats
    #: `factor`, with each lamp that lacks one carried along its own trend. NaN if it was withdrawn, or has no trend.
    put_back: Floats

    @property
    def mean(self) -> float | None:
        """The mean factor of the lamps that were lit and read; None if there are none."""
        return mean_of(self.factor)

    @property
    def cautious_mean(self) -> float | None:
        """The mean with the dimmer of the lamps that dropped out put back."""
        return lowest_mean(self.factor, self.put_back[np.isnan(self.factor)])

    @property
    def interpolated(self) -> bool:
        """Whether any lamp of the mean has no reading at the hour."""
        return bool((~self.read & ~np.isnan(self.factor)).any())


def mean_of(values: Floats) -> float | None:
    """The mean of the values that are not NaN; None if all are."""
    known = values[~np.isnan(values)]
    return float(known.mean()) if len(known) else None


def lowering(kept: Floats, lost: Floats) -> Integers:
    """The `lost` values that, put with the `kept`, give the lowest mean. NaN is no value.

    Putting back a bright lamp too would let its loss offset that of a dim one.
    """
    kept, order = kept[~np.isnan(kept)], np.argsort(lost)[: np.count_nonzero(~np.isnan(lost))]
    if not len(kept):
        return order
    means = (kept.sum() + np.append(0, np.cumsum(lost[order]))) / (len(kept) + np.arange(len(order) + 1))
    return order[: means.argmin()]


def lowest_mean(kept: Floats, lost: Floats) -> float | None:
    """The mean of the `kept` values with those of the `lost` that lower it."""
    if not len(lost):
        return mean_of(kept)
    return mean_of(np.append(kept, lost[lowering(kept, lost)]))


def standing_at(curve: Curve, at_h: float | Floats) -> Standing:
    """Each lamp's factor at an hour, which may differ from lamp to lamp. A curve starts from (0 h, 1)."""
    if curve.averaged:
        round_hours, mean = once_an_hour(curve.hours, curve.factor)
        table, hours = mean[None], round_hours[None]
    else:
        judged = slice(curve.last_round + 1)
        round_hours, table = curve.round_hours[judged], curve.lamp_factors[:, judged]
        hours = curve.lamp_hours[:, judged]
    rows = np.arange(len(table))
    own_h = np.broadcast_to(at_h, len(table)).astype(np.float64)
    ahead_h = hours - own_h[:, None]
    distance_h = np.where(np.isnan(ahead_h), np.inf, np.abs(ahead_h))
    nearest = distance_h.argmin(axis=1)
    read = distance_h[rows, nearest] <= TOLERANCE_H
    earlier = np.where(read, nearest, last_read(np.where(ahead_h < 0, table, np.nan)))
    later = np.where(read, nearest, (ahead_h > 0).argmax(axis=1))
    before, before_h = np.where(earlier < 0, 1.0, table[rows, earlier]), np.where(earlier < 0, 0, hours[rows, earlier])
    after, after_h = np.where(read | (ahead_h > 0).any(axis=1), table[rows, later], np.nan), hours[rows, later]
    share = (own_h - before_h) / np.where(after_h > before_h, after_h - before_h, np.inf)
    factor = before + (after - before) * share
    put_back = factor.copy()
    if not curve.averaged:
        factor[curve.fates.dead_before(own_h)] = np.nan
        lacking = np.isnan(put_back) & (curve.fates.fate != "withdrawn")
        if lacking.any():
            put_back[lacking] = carried(round_hours, table[lacking], LATEST_INITIAL_H, own_h[lacking, None])[:, 0]
    return Standing(factor, read & ~np.isnan(factor), before, before_h, after, after_h, put_back)
