"""Line up what was measured beside the flux: by lamp, by hour and by round."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Flags, Floats, Integers, Readings, Series
from lampcore.features.decay.model.rounds import excluded, in_rounds


@dataclass(frozen=True, eq=False)
class Track:
    """One quantity over a test. `values` is lamps x `hours`, NaN where not read; an average has one row, no `lamps`."""

    lamps: tuple[str, ...]
    hours: Floats
    values: Floats

    @property
    def read(self) -> Integers:
        """How many rows have a value in each round: one at least."""
        return np.asarray(np.isfinite(self.values).sum(axis=0), np.int64)

    @property
    def mean(self) -> Floats:
        """Over the lamps read in each round."""
        return np.asarray(np.nanmean(self.values, axis=0))

    @property
    def largest(self) -> Floats:
        """Of the lamps read in each round; NaN for an average, which does not show it."""
        return np.asarray(np.nanmax(self.values, axis=0)) if self.lamps else np.full(len(self.hours), np.nan)

    @property
    def last(self) -> int:
        """The latest round with at least half as many lamps as the fullest, so that a few never speak for all."""
        return int(np.flatnonzero(2 * self.read >= self.read.max())[-1])


def where(series: Series, keep: Flags | Integers) -> Series:
    """The values that `keep` marks or lists."""
    if keep.dtype == np.bool_ and keep.all():
        return series
    return Series(series.lamps, series.lamp[keep], series.hours[keep], series.value[keep])


def usable(series: Series, batch: DecayBatch, lamps: Sequence[str]) -> Series:
    """The values of `lamps` that the batch does not exclude, sorted, with repeats at one hour averaged.

    The result indexes `lamps`, so any two can be compared. An average stays one.
    """
    readings = Readings(series.lamps, series.lamp, series.hours, series.value, relative=False)
    series = where(series, ~excluded(DecayBatch(batch.name, readings, exclusions=batch.exclusions)))
    if series.lamps:
        place = {name: index for index, name in enumerate(lamps)}
        lamp = np.array([place.get(name, -1) for name in series.lamps], np.int64)[series.lamp]
        series = where(Series(tuple(lamps), lamp, series.hours, series.value), lamp >= 0)
    keys = _keys(series)
    if (keys[1:] > keys[:-1]).all():
        return series
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    value = np.bincount(group, series.value) / np.bincount(group)
    return Series(series.lamps, series.lamp[first], series.hours[first], value)


def paired(first: Series, second: Series) -> tuple[Series, Series]:
    """Two results of `usable`, each cut to the lamps and hours that both have."""
    if first.lamps != second.lamps or not len(first.value) or not len(second.value):
        nothing = np.empty(0, np.int64)
        return where(first, nothing), where(second, nothing)
    if _read_together(first, second):
        return first, second
    _, in_first, in_second = np.intersect1d(_keys(first), _keys(second), assume_unique=True, return_indices=True)
    return where(first, in_first), where(second, in_second)


def filled(first: Series, second: Series) -> Series:
    """The values of `first`, and those of `second` where it has none. Lamps and an average never mix."""
    if not len(first.value) or not len(second.value):
        return first if len(first.value) else second
    if first.lamps != second.lamps:
        return max(first, second, key=lambda series: (series.hours.max(), len(series.lamps)))
    both = Series(
        first.lamps,
        np.append(first.lamp, second.lamp),
        np.append(first.hours, second.hours),
        np.append(first.value, second.value),
    )
    return where(both, np.unique(_keys(both), return_index=True)[1])


def initial_values(series: Series) -> Floats:
    """For each value of a sorted series, its lamp's first; NaN if that came later than `LATEST_INITIAL_H`."""
    _, first, group = np.unique(series.lamp, return_index=True, return_inverse=True)
    return np.where(series.hours[first] <= LATEST_INITIAL_H, series.value[first], np.nan)[group]


def tracks_of(quantities: Sequence[Series], until_h: float | None) -> list[Track | None]:
    """Each one's finite values in rounds, grouped as flux readings are; None if it has none up to `until_h`."""
    tracks: list[Track | None] = []
    before, numbers = None, None
    for given in quantities:
        series = where(given, np.isfinite(given.value))
        if not len(series.value) or (until_h is not None and series.hours.min() > until_h):
            tracks.append(None)
            continue
        if before is None or numbers is None or not _read_together(before, series):
            before, numbers = series, _numbers_in_rounds(series, until_h)
        values = np.append(np.nan, series.value)[numbers.values.astype(np.int64)]
        tracks.append(Track(series.lamps, numbers.hours, values))
    return tracks


def _numbers_in_rounds(series: Series, until_h: float | None) -> Track:
    """Each value's number, from one, in its place; zero where there is none."""
    # A flux of zero is a failure, and a shift of zero is not, so the values themselves cannot go through.
    numbers = np.arange(1, len(series.value) + 1, dtype=np.float64)
    numbered = Readings(series.lamps, series.lamp, series.hours, numbers, relative=False)
    rounds = in_rounds(DecayBatch("", numbered), until_h)
    table = np.zeros((max(len(series.lamps), 1), rounds.count))
    table[rounds.readings.lamp, rounds.round] = rounds.readings.flux
    hours = np.bincount(rounds.round, rounds.readings.hours) / np.bincount(rounds.round)
    return Track(series.lamps, hours.round(6), table)


def _read_together(first: Series, second: Series) -> bool:
    same_lamps = first.lamps == second.lamps and np.array_equal(first.lamp, second.lamp)
    return same_lamps and np.array_equal(first.hours, second.hours)


def _keys(series: Series) -> NDArray[np.complex128]:
    """Complex numbers sort by their real part first: here by lamp, then by hour."""
    return np.asarray(series.lamp + 1j * series.hours, np.complex128)
