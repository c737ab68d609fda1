"""Normalise each lamp by its initial reading, and average the surviving lamps round by round."""

from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Flags, Floats
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.rounds import Rounds, excluded, in_rounds
from lampcore.features.decay.model.suspect_readings import doubts_in
from lampcore.features.decay.text import readings as text

#: The lamps x rounds table is held whole; only lamps that share no rounds can make it this large.
_MOST_CELLS = 20_000_000
_MOST_MISSED_NAMED = 6


@dataclass(frozen=True, eq=False)
class Curve:
    """A batch's maintenance factors.

    `factor` is the mean over the lamps that never failed, at `hours`; both are empty if all failed.
    `lamp_factors` is lamps x `round_hours`, NaN where not read, and includes failed lamps up to their failure.
    `in_mean` marks the rounds that `hours` holds. An averaged curve has no `lamps`.
    """

    hours: Floats
    factor: Floats
    lamps: tuple[str, ...]
    round_hours: Floats
    lamp_factors: Floats
    in_mean: Flags
    #: Each lamp's hour when it was found failed; infinite if it never was.
    failed_by_h: Floats
    units_tested: int | None
    #: None where an averaged curve does not say.
    failures: int | None
    warnings: tuple[str, ...]

    @property
    def averaged(self) -> bool:
        """Whether the lamps' own readings are unknown."""
        return not self.lamps

    @property
    def test_h(self) -> float:
        """The length of the test."""
        return float(self.hours[-1] if len(self.hours) else self.round_hours[-1])

    @property
    def first_after_initial(self) -> int:
        """The index in `hours` of the first reading that follows the initial one."""
        if not len(self.hours) or self.hours[0] > LATEST_INITIAL_H:
            return 0
        return int(np.searchsorted(self.hours, self.hours[0], side="right"))

    @property
    def survivor_factors(self) -> Floats:
        """The rows of `lamp_factors` behind the mean, at `hours`."""
        return self.lamp_factors[np.isinf(self.failed_by_h)][:, self.in_mean]

    def failed_lamps(self) -> list[str]:
        """Each failed lamp with its hour, such as `L04 (by 4,000 h)`."""
        failed = np.flatnonzero(np.isfinite(self.failed_by_h))
        return [f"{self.lamps[lamp]} (by {formatting.hours(self.failed_by_h[lamp])})" for lamp in failed]

    def failures_text(self, most: int) -> str:
        """Up to `most` of the failed lamps by name; for an averaged curve, their number."""
        if self.averaged:
            return formatting.count(self.failures or 0, "lamp")
        return formatting.listing(self.failed_lamps(), most)

    def first_dip_h(self, level: float) -> float | None:
        """The first hour at which the mean was below `level` (a fraction) and the next reading was not; else None."""
        below = self.factor < level
        recovered = np.flatnonzero(below[:-1] & ~below[1:])
        return float(self.hours[recovered[0]]) if len(recovered) else None

    def factor_at(self, at_h: float) -> float | None:
        """The mean at an hour, linear between readings; None beyond the end of the test."""
        if not len(self.hours) or at_h > self.hours[-1]:
            return None
        hours, group = np.unique(self.hours, return_inverse=True)
        factor = np.bincount(group, self.factor) / np.bincount(group)
        if hours[0] > 0:
            hours, factor = np.append(0.0, hours), np.append(1.0, factor)
        return float(np.interp(at_h, hours, factor))


def mean_curve(batch: DecayBatch, until_h: float | None = None, units: int | None = None) -> Curve:
    """The mean maintenance factor of each round: the mean of flux / initial flux over the lamps that never failed.

    A lamp's initial reading is its first, if that is no later than `LATEST_INITIAL_H`. Without one, relative values
    stay as they are, and absolute ones cannot be used. The factor is that of [Baghirov, eq. 1].

    Args:
        batch: The readings, with the exclusions that apply to them.
        until_h: Ignore the rounds that began later.
        units: The surviving lamps behind an averaged curve, in place of the batch's own count.

    Raises:
        InputError: A reading is impossible, or no lamp can be normalised.
    """
    require_positive("The hour up to which readings are used", until_h)
    require_positive("The number of lamps", units)
    rounds = in_rounds(batch, until_h)
    doubts = doubts_in(rounds)
    if doubts and doubts[0].blocking:
        raise InputError(text.also_check(doubts[0].message, [(doubt.lamp, doubt.hours) for doubt in doubts[1:]]))
    warnings = [doubt.message for doubt in doubts]
    if batch.exclusions:
        warnings.append(text.excluded(int(excluded(batch).sum()), batch.exclusions))
    factor = _normalise(rounds, warnings)
    if batch.readings.averaged:
        return _averaged(batch, rounds.readings.hours, factor, units, warnings)
    return _over_lamps(rounds, factor, units, warnings)


def _normalise(rounds: Rounds, warnings: list[str]) -> Floats:
    readings = rounds.readings
    first = np.flatnonzero(np.concatenate(([True], readings.lamp[1:] != readings.lamp[:-1])))
    has_initial = readings.hours[first] <= LATEST_INITIAL_H
    initial = first[has_initial]
    divisor = np.full(max(len(readings.lamps), 1), 1.0 if readings.relative else np.nan)
    divisor[readings.lamp[initial]] = readings.flux[initial]
    if not readings.relative and not has_initial.all():
        if not has_initial.any():
            raise InputError(text.no_initial_round(readings.hours.min()))
        warnings.append(text.no_initial_reading([readings.lamps[lamp] for lamp in readings.lamp[first[~has_initial]]]))
    if len(initial) and rounds.round[initial].max() > rounds.round[initial].min():
        late = initial[rounds.round[initial] > rounds.round[initial].min()]
        warnings.append(text.late_initial_reading([readings.lamps[lamp] for lamp in readings.lamp[late]]))
    if readings.relative:
        rebased = initial[(readings.hours[initial] > 0) & (abs(readings.flux[initial] - 1) > 1e-4)]
        if len(rebased):
            warnings.append(text.rebased(readings.hours[rebased[0]]))
    return readings.flux / divisor[readings.lamp]


def _averaged(batch: DecayBatch, hours: Floats, factor: Floats, units: int | None, warnings: list[str]) -> Curve:
    failures = batch.details.failures
    tested = batch.details.units_tested if units is None else units + (failures or 0)
    if tested is not None and failures is not None and failures > tested:
        raise InputError(
            f"{failures} failures are recorded for {formatting.count(tested, 'lamp')}. Correct the counts."
        )
    repeated = hours[1:][hours[1:] == hours[:-1]]
    if len(repeated):
        warnings.append(text.repeated_hours(np.unique(repeated).tolist()))
    everywhere = np.ones(len(hours), np.bool_)
    no_lamps = np.empty((0, len(hours)))
    return Curve(hours, factor, (), hours, no_lamps, everywhere, np.empty(0), tested, failures, tuple(warnings))


def _over_lamps(rounds: Rounds, factor: Floats, units: int | None, warnings: list[str]) -> Curve:
    readings = rounds.readings
    shape = (len(readings.lamps), rounds.count)
    if shape[0] * shape[1] > _MOST_CELLS:
        raise InputError(f"{shape[0]:,} lamps in {shape[1]:,} separate rounds are too many for one batch. Split it.")
    table = np.full(shape, np.nan)
    table[readings.lamp, rounds.round] = factor
    failed_by_h = np.full(shape[0], np.inf)
    dark = np.isnan(readings.flux)
    np.minimum.at(failed_by_h, readings.lamp[dark], readings.hours[dark])

    counted = np.isinf(failed_by_h)[readings.lamp] & ~np.isnan(factor)
    index = rounds.round[counted]
    lamps_read = np.bincount(index, minlength=rounds.count)
    in_mean = lamps_read > 0
    mean = np.bincount(index, factor[counted], rounds.count)[in_mean] / lamps_read[in_mean]
    round_hours = np.bincount(rounds.round, readings.hours) / np.bincount(rounds.round)
    round_hours[in_mean] = np.bincount(index, readings.hours[counted], rounds.count)[in_mean] / lamps_read[in_mean]
    round_hours = round_hours.round(6)

    present = np.bincount(readings.lamp, minlength=shape[0]) > 0
    lamps = readings.lamps if present.all() else tuple(np.array(readings.lamps, object)[present])
    table, failed_by_h = table[present], failed_by_h[present]
    failures = int(np.isfinite(failed_by_h).sum())
    if len(index) < (len(lamps) - failures) * len(mean):
        warnings.extend(_missed_readings(lamps, round_hours, table, np.isinf(failed_by_h)[:, None] & in_mean))
    if units is not None and units != len(lamps) - failures:
        warnings.append(text.count_ignored(units))
    return Curve(
        round_hours[in_mean], mean, lamps, round_hours, table, in_mean, failed_by_h, len(lamps), failures, (*warnings,)
    )


def _missed_readings(lamps: tuple[str, ...], round_hours: Floats, table: Floats, expected: Flags) -> list[str]:
    unread = np.isnan(table)
    missed = np.argwhere(unread & expected & ~unread.all(axis=1, keepdims=True))
    if not len(missed):
        return []
    first = [(lamps[lamp], round_hours[at]) for lamp, at in missed[:_MOST_MISSED_NAMED]]
    return [text.missed_readings(first, len(missed))]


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
