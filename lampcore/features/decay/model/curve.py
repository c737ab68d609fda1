"""Normalise each lamp by its initial reading, and average the lamps that reached the last round."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Flags, Floats
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.fates import Fates, counted_fates, lamp_fates
from lampcore.features.decay.model.lamp_trends import last_read
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.rounds import Rounds, excluded
from lampcore.features.decay.model.suspect_readings import examined
from lampcore.features.decay.text import fates as fates_text
from lampcore.features.decay.text import readings as text

#: The lamps x rounds table is held whole; only lamps that share no rounds can make it this large.
_MOST_CELLS = 20_000_000
_MOST_MISSED_NAMED = 6


@dataclass(frozen=True, eq=False)
class Curve:
    """A batch's maintenance factors.

    `factor` is the mean over the `counted` lamps, at `hours`; both are empty if all failed. `in_mean` marks the rounds
    that `hours` holds, which end with the test's last round. `lamp_factors` and `lamp_hours` are lamps x `round_hours`,
    NaN where not read, and hold every lamp and round. An averaged curve has no `lamps`.
    """

    hours: Floats
    factor: Floats
    round_hours: Floats
    in_mean: Flags
    last_round: int
    fates: Fates
    counted: Flags
    lamp_factors: Floats
    lamp_hours: Floats
    #: The hour of each lamp's initial reading, or of the averaged curve's; 0 for fractions that have none.
    initial_h: Floats
    #: None where an averaged curve does not say.
    failures: int | None
    warnings: tuple[str, ...]

    @property
    def lamps(self) -> tuple[str, ...]:
        """The names of the rows, here and in `fates`."""
        return self.fates.lamps

    @property
    def averaged(self) -> bool:
        """Whether the lamps' own readings are unknown."""
        return not self.lamps

    @cached_property
    def test_h(self) -> float:
        """The length of the test."""
        return float(self.hours[-1] if len(self.hours) else self.round_hours[self.last_round])

    @property
    def units_tested(self) -> int | None:
        """The lamps put on test; None where an averaged curve does not say."""
        return self.fates.total or None

    @property
    def units(self) -> int | None:
        """The lamps behind the mean; None where an averaged curve does not say."""
        if not self.averaged:
            return int(np.count_nonzero(self.counted))
        return self.fates.count(self.fates.fate == "running") if self.fates.total else None

    @cached_property
    def first_after_initial(self) -> int:
        """The index in `hours` of the first reading that follows the initial one."""
        if not len(self.hours) or self.hours[0] > LATEST_INITIAL_H:
            return 0
        return int(self.hours.searchsorted(self.hours[0], side="right"))

    @property
    def survivor_factors(self) -> Floats:
        """The rows of `lamp_factors` behind the mean, at `hours`."""
        return self.lamp_factors.compress(self.counted, axis=0).compress(self.in_mean, axis=1)

    def failed_lamps(self) -> list[str]:
        """Each failed lamp with its hour, such as `L04 (by 4,000 h)`."""
        return fates_text.each(self.fates, self.fates.fate == "failed")

    def first_dip_h(self, level: float) -> float | None:
        """The first hour at which the mean was below `level` (a fraction) and the next reading was not; else None."""
        below = self.factor < level
        recovered = (below[:-1] & ~below[1:]).nonzero()[0]
        return float(self.hours[recovered[0]]) if len(recovered) else None

    def factor_at(self, at_h: float) -> float | None:
        """The mean at an hour, linear between readings; None beyond the end of the test."""
        if not len(self.hours) or at_h > self.hours[-1]:
            return None
        hours, factor = once_an_hour(self.hours, self.factor)
        if hours[0] > 0:
            hours, factor = np.append(0.0, hours), np.append(1.0, factor)
        return float(np.interp(at_h, hours, factor))


def once_an_hour(hours: Floats, factor: Floats) -> tuple[Floats, Floats]:
    """A curve in rising order, with the points that share an hour replaced by their mean."""
    if not (hours[1:] == hours[:-1]).any():
        return hours, factor
    distinct_h, group = np.unique(hours, return_inverse=True)
    return distinct_h, np.bincount(group, factor) / np.bincount(group)


def mean_curve(batch: DecayBatch, until_h: float | None = None, units: int | None = None) -> Curve:
    """The mean maintenance factor of each round: the mean of flux / initial flux over the lamps that count.

    Those are the running lamps, and any other that was read in the last round and has not failed.

    A lamp's initial reading is its first, if that is no later than `LATEST_INITIAL_H`. Without one, relative values
    stay as they are, and absolute ones cannot be used. The factor is that of [Baghirov, eq. 1].

    Args:
        batch: The readings, with the exclusions that apply to them.
        until_h: Ignore the rounds that began later.
        units: The surviving lamps behind an averaged curve, unless it has a count for each round.

    Raises:
        InputError: A reading is impossible, or no lamp can be normalised.
    """
    require_positive("The hour up to which readings are used", until_h)
    require_positive("The number of lamps", units)
    rounds, doubts = examined(batch, until_h)
    if doubts and doubts[0].blocking:
        raise InputError(text.also_check(doubts[0].message, [(doubt.lamp, doubt.hours) for doubt in doubts[1:]]))
    warnings = [doubt.message for doubt in doubts]
    if batch.exclusions:
        warnings.append(text.excluded(int(excluded(batch).sum()), batch.exclusions))
    factor, initial_h = _normalise(rounds, warnings)
    if batch.readings.averaged:
        curve = _averaged(batch, rounds.readings.hours, factor, initial_h, units, warnings)
    else:
        curve = _over_lamps(rounds, factor, initial_h, *lamp_fates(batch, rounds, until_h), warnings)
    if units is not None and units != curve.units:
        warnings.append(text.count_ignored(units, curve.averaged))
    warnings = fates_text.cautions(curve.fates, curve.test_h, _latest_h(curve)) + warnings
    return replace(curve, warnings=tuple(warnings)) if warnings else curve


def _latest_h(curve: Curve) -> float:
    """The hour of the latest round in which a lamp gave light, if that is after the test's last."""
    later = slice(curve.last_round + 1, None)
    if not len(curve.round_hours[later]):
        return curve.test_h
    read = ~np.isnan(curve.lamp_factors[:, later]).all(axis=0)
    return float(curve.round_hours[later][read].max(initial=curve.test_h))


def _normalise(rounds: Rounds, warnings: list[str]) -> tuple[Floats, Floats]:
    """Each reading's factor, and the hour of each lamp's initial reading."""
    readings = rounds.readings
    first = (~rounds.follows).nonzero()[0]
    has_initial = readings.hours[first] <= LATEST_INITIAL_H
    initial = first[has_initial]
    divisor = np.full(max(len(readings.lamps), 1), 1.0 if readings.relative else np.nan)
    divisor[readings.lamp[initial]] = readings.flux[initial]
    if not readings.relative and not has_initial.all():
        if not has_initial.any():
            raise InputError(text.no_initial_round(readings.hours.min()))
        warnings.append(text.no_initial_reading([readings.lamps[lamp] for lamp in readings.lamp[first[~has_initial]]]))
    initial_round = rounds.round[initial]
    late = initial[initial_round > initial_round.min(initial=rounds.count)]
    if len(late):
        warnings.append(text.late_initial_reading([readings.lamps[lamp] for lamp in readings.lamp[late]]))
    if readings.relative:
        rebased = initial[(readings.hours[initial] > 0) & (abs(readings.flux[initial] - 1) > 1e-4)]
        if len(rebased):
            warnings.append(text.rebased(readings.hours[rebased[0]]))
    initial_h = np.zeros(len(divisor))
    initial_h[readings.lamp[initial]] = readings.hours[initial]
    return readings.flux / divisor[readings.lamp], initial_h


def _averaged(
    batch: DecayBatch, hours: Floats, factor: Floats, initial_h: Floats, units: int | None, warnings: list[str]
) -> Curve:
    fates = counted_fates(batch, float(hours[-1]), units)
    failures = batch.details.failures
    if fates.total and (failures is not None or (batch.round_counts and batch.round_counts.survivors)):
        failures = fates.count(fates.fate == "failed")
    repeated = hours[1:][hours[1:] == hours[:-1]]
    if len(repeated):
        warnings.append(text.repeated_hours(np.unique(repeated).tolist()))
    no_lamps = np.empty((0, len(hours)))
    return Curve(
        hours=hours,
        factor=factor,
        round_hours=hours,
        in_mean=np.ones(len(hours), np.bool_),
        last_round=len(hours) - 1,
        fates=fates,
        counted=np.empty(0, np.bool_),
        lamp_factors=no_lamps,
        lamp_hours=no_lamps,
        initial_h=initial_h,
        failures=failures,
        warnings=(),
    )


def _over_lamps(
    rounds: Rounds, factor: Floats, initial_h: Floats, fates: Fates, last: int, warnings: list[str]
) -> Curve:
    readings = rounds.readings
    shape = (len(readings.lamps), rounds.count)
    if shape[0] * shape[1] > _MOST_CELLS:
        raise InputError(text.too_many_cells(*shape))
    lit, failed = ~np.isnan(factor), fates.fate == "failed"
    table, lamp_hours = np.full((2, *shape), np.nan)
    cell = readings.lamp * np.int64(rounds.count) + rounds.round
    table.put(cell, factor)
    lamp_hours.put(cell[lit], readings.hours[lit])
    read = ~np.isnan(table)
    counted = ((fates.fate == "running") | read[:, last]) & ~failed & read[:, : last + 1].any(axis=1)

    used = counted[readings.lamp] & lit & (rounds.round <= last)
    index = rounds.round[used]
    lamps_read = np.bincount(index, minlength=rounds.count)
    in_mean = lamps_read > 0
    lamps_read = lamps_read[in_mean]
    mean = np.bincount(index, factor[used], rounds.count)[in_mean] / lamps_read
    round_hours = np.bincount(rounds.round, readings.hours) / np.bincount(rounds.round)
    if len(index) < len(readings):
        round_hours[in_mean] = np.bincount(index, readings.hours[used], rounds.count)[in_mean] / lamps_read
    round_hours = round_hours.round(6)

    if len(index) < np.count_nonzero(counted) * len(mean):
        warnings.extend(_missed_readings(fates.lamps, round_hours, table, counted[:, None] & in_mean))
    revived = readings.lamp[lit & (readings.hours > fates.dead_h[readings.lamp] + TOLERANCE_H)]
    if len(revived):
        warnings.append(fates_text.lit_after_failure([fates.lamps[lamp] for lamp in np.unique(revived)]))
    return Curve(
        hours=round_hours[in_mean],
        factor=mean,
        round_hours=round_hours,
        in_mean=in_mean,
        last_round=last,
        fates=fates,
        counted=counted,
        lamp_factors=table,
        lamp_hours=lamp_hours,
        initial_h=initial_h,
        failures=fates.count(failed),
        warnings=(),
    )


def _missed_readings(lamps: tuple[str, ...], round_hours: Floats, table: Floats, expected: Flags) -> list[str]:
    unread = np.isnan(table)
    missed = np.argwhere(unread & expected & ~unread.all(axis=1, keepdims=True))
    if not len(missed):
        return []
    first = [(lamps[lamp], round_hours[at]) for lamp, at in missed[:_MOST_MISSED_NAMED]]
    return [text.missed_readings(first, len(missed))]


def measured_life_h(curve: Curve, level: float) -> float | None:
    """The hour at which the mean of the lamps then lit fell below a level (a fraction); None if it has not.

    Each set of lamps is followed for as long as all of them were read, so a later death never undoes a crossing.
    """
    table = curve.lamp_factors[:, : curve.last_round + 1]
    if curve.counted.all():
        return crossing_h(curve.hours, curve.factor, level)
    if not (table < level).any():
        return None
    read, ends = ~np.isnan(table), last_read(table)
    ends[curve.counted] = curve.last_round
    above_until_h = 0.0
    for end in np.unique(ends[ends >= 0]):
        lit = ends >= end
        if np.nansum(table[lit, end] - level) < 0 or not read[lit, end].any():
            rounds = np.flatnonzero(read[lit, : end + 1].any(axis=0))
            crossed_h = crossing_h(curve.round_hours[rounds], np.nanmean(table[lit][:, rounds], axis=0), level)
            if crossed_h is not None:
                return max(crossed_h, above_until_h)
        above_until_h = float(curve.round_hours[end])
    return None


def crossing_h(hours: Floats, factor: Floats, level: float) -> float | None:
    """The hour at which a curve fell below a level to stay; None if its last reading is not below it.

    With (t0, f0) the last reading at or above the level p, and (t1, f1) the next, it is
    t0 + (t1 - t0) * (f0 - p) / (f0 - f1). A curve that starts below the level is taken from (0 h, 1).

    Args:
        hours: In rising order.
        factor: The fraction of the initial flux at each hour.
        level: A fraction too: 0.7 for L70.
    """
    if not len(hours) or factor[-1] >= level:
        return None
    above = np.flatnonzero(factor >= level)
    after = above[-1] + 1 if len(above) else 0
    from_h, from_factor = (hours[after - 1], factor[after - 1]) if after else (0.0, 1.0)
    return float(from_h + (hours[after] - from_h) * (from_factor - level) / (from_factor - factor[after]))
