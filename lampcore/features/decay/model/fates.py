"""What became of each lamp, and which round of readings is the test's last. The rules are our own."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Flags, Floats, Integers
from lampcore.core.errors import InputError
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.rounds import Rounds, excluded

Fate = Literal["running", "failed", "withdrawn", "unaccounted"]
FATES: tuple[Fate, ...] = get_args(Fate)
_FATE_TYPE = np.array(FATES).dtype


@dataclass(frozen=True, eq=False)
class Fates:
    """A row for each lamp. An averaged curve has no `lamps`, and a row for each group of `size` lamps with one fate.

    A failed lamp died after `lit_h` and by `dead_h`, which are equal where the hour is stated. An unaccounted one may
    have died at any time after `lit_h`.
    """

    lamps: tuple[str, ...]
    fate: NDArray[np.str_]
    size: Integers
    #: The last hour at which it is known to have been lit; 0 if there is none.
    lit_h: Floats
    #: Infinite unless it failed.
    dead_h: Floats
    #: Why each withdrawn lamp was withdrawn, and the hour by which some of them are also recorded as failed.
    reasons: Mapping[str, str] = field(default_factory=dict)
    withdrawn_dead_h: Mapping[str, float] = field(default_factory=dict)
    #: The lamps that the latest round still waits for, if it is only half entered.
    to_come: tuple[str, ...] = ()
    #: Lamps that the batch counts as tested, or as failed, and does not list. They are unaccounted, and have no row.
    unlisted: int = 0

    @cached_property
    def total(self) -> int:
        """The lamps put on test; 0 if an averaged curve does not say."""
        return int(self.size.sum()) + self.unlisted

    @property
    def counts(self) -> dict[Fate, int] | None:
        """How many lamps have each fate; None if their number is not known."""
        counts = dict.fromkeys(FATES, 0)
        for fate, size in zip(self.fate.tolist(), self.size.tolist(), strict=True):
            counts[fate] += size
        counts["unaccounted"] += self.unlisted
        return counts if self.total else None

    @property
    def lost(self) -> Flags:
        """The rows that failed or are unaccounted for."""
        return (self.fate == "failed") | (self.fate == "unaccounted")

    @property
    def loss_rate_per_h(self) -> float:
        """Failed and unaccounted lamps per lamp-hour. A lamp's hours count for as long as it is known to have burnt."""
        lost, lamp_hours = self.count(self.lost) + self.unlisted, float(self.size @ self.lit_h)
        if not lost:
            return 0.0
        return lost / lamp_hours if lamp_hours else math.inf

    def count(self, rows: Flags) -> int:
        """The number of lamps in these rows."""
        return int(self.size[rows].sum())

    def named(self, fate: Fate) -> tuple[str, ...]:
        """The lamps with one fate; none for an averaged curve."""
        return tuple(self.lamps[row] for row in np.flatnonzero(self.fate == fate)) if self.lamps else ()

    def dead_before(self, at_h: float | Floats) -> Flags:
        """The rows that had surely failed before an hour."""
        return (self.dead_h <= at_h) & (self.lit_h < at_h)

    def lit_at(self, at_h: float | Floats) -> Flags:
        """The rows that still worked at an hour. A reading within the tolerance counts as on the hour."""
        return (self.lit_h >= at_h - TOLERANCE_H) & ~self.dead_before(at_h)

    def lost_by(self, at_h: float | Floats) -> int:
        """How many lamps were dead, or may have been, at an hour."""
        return self.count(self.lost & ~self.lit_at(at_h)) + self.unlisted

    def followed_to(self, at_h: float | Floats) -> int:
        """How many lamps had not been withdrawn before an hour."""
        return self.total - self.count((self.fate == "withdrawn") & ~self.lit_at(at_h))

    def share_dead_by_h(self, percent: float) -> float:
        """The hour by which so many percent of the lamps had surely failed; infinite if they have not."""
        order = np.argsort(self.dead_h)
        reached = np.flatnonzero(np.cumsum(self.size[order]) >= lamps_in_share(percent, self.total))
        return float(self.dead_h[order[reached[0]]]) if len(reached) else math.inf


def lamps_in_share(percent: float, lamps: int) -> int:
    """The fewest of so many lamps that make up a share: ceil(B * n), and at least one."""
    return max(math.ceil(round(percent * lamps / 100, 9)), 1)


def lamp_fates(batch: DecayBatch, rounds: Rounds, until_h: float | None) -> tuple[Fates, int]:
    """The fate of every lamp that the batch names, and the index of the test's last round.

    A lamp is withdrawn if a user says so, else failed if a reading or a stated hour says so. Otherwise it is withdrawn
    if all of it is excluded, running if it was read in one of the latest two rounds, and else unaccounted. Once no more
    readings can come for the latest round, only that round counts. An excluded reading still shows that a lamp was lit.

    The last round is the last that read half of the lamps not known to have failed, unless it is still open.
    """
    readings, names = batch.readings, batch.readings.lamps
    if until_h is None and _uneventful(batch, rounds):
        return _all_running(batch, rounds), rounds.count - 1
    lit = readings.flux > 0
    seen_h = np.full(len(names), -np.inf)
    np.maximum.at(seen_h, readings.lamp[lit], readings.hours[lit])
    end_h = math.inf if until_h is None else max(until_h, float(rounds.readings.hours.max()))
    lit_h, dead_h = _deaths(batch, seen_h, end_h)

    withdrawals = {one.lamp: one.reason for one in batch.withdrawals}
    left_out = {one.lamp: one.reason for one in batch.exclusions if one.lamp is not None and one.hours is None}
    withdrawn, absent = _among(names, withdrawals), _among(names, left_out)
    failed = np.isfinite(dead_h) & ~withdrawn
    withdrawn |= absent & ~failed
    expected = np.isfinite(seen_h) & ~np.isfinite(dead_h) & ~absent
    last, running, to_come = _progress(rounds, seen_h, expected, withdrawn, batch.details.finished)

    fate = np.full(len(names), "unaccounted", _FATE_TYPE)
    fate[running], fate[failed], fate[withdrawn] = "running", "failed", "withdrawn"
    reasons = left_out | withdrawals
    unlisted = (batch.details.units_tested or 0) - len(names)
    if end_h >= readings.hours.max():
        unlisted = max(unlisted, (batch.details.failures or 0) - int((np.isfinite(dead_h) | ~running).sum()))
    return Fates(
        lamps=names,
        fate=fate,
        size=np.ones(len(names), np.int64),
        lit_h=lit_h,
        dead_h=np.where(failed, dead_h, np.inf),
        reasons={names[row]: reasons[names[row]] for row in np.flatnonzero(withdrawn)},
        withdrawn_dead_h={names[row]: float(dead_h[row]) for row in np.flatnonzero(withdrawn & np.isfinite(dead_h))},
        to_come=tuple(names[row] for row in np.flatnonzero(to_come)),
        unlisted=max(unlisted, 0),
    ), last


def _uneventful(batch: DecayBatch, rounds: Rounds) -> bool:
    """Whether every lamp gave light in every round and nothing else is said of any, as in most tests."""
    if batch.exclusions or batch.withdrawals or batch.stated_failures or batch.details.failures:
        return False
    flux = rounds.readings.flux
    return len(flux) == len(batch.readings.lamps) * rounds.count and bool((flux > 0).all())


def _all_running(batch: DecayBatch, rounds: Rounds) -> Fates:
    """What the rules give for an `_uneventful` test, in a tenth of their time."""
    lamps = len(batch.readings.lamps)
    return Fates(
        lamps=batch.readings.lamps,
        fate=np.full(lamps, "running", _FATE_TYPE),
        size=np.ones(lamps, np.int64),
        lit_h=rounds.readings.hours[rounds.count - 1 :: rounds.count],
        dead_h=np.full(lamps, np.inf),
        unlisted=max((batch.details.units_tested or 0) - lamps, 0),
    )


def _among(names: tuple[str, ...], chosen: Mapping[str, str]) -> Flags:
    return np.array([name in chosen for name in names], np.bool_)


def _deaths(batch: DecayBatch, seen_h: Floats, end_h: float) -> tuple[Floats, Floats]:
    """Each lamp's `lit_h` and `dead_h`. Excluding a failure lifts it only where the lamp gave light afterwards."""
    readings = batch.readings
    dark = (np.isnan(readings.flux) | (readings.flux == 0)) & (readings.hours <= end_h)
    if batch.exclusions:
        dark &= ~(excluded(batch) & (readings.hours <= seen_h[readings.lamp]))
    dead_h = np.full(len(seen_h), np.inf)
    np.minimum.at(dead_h, readings.lamp[dark], readings.hours[dark])
    lit_h = np.clip(seen_h, 0, end_h)
    rows = {name: row for row, name in enumerate(readings.lamps)}
    for failure in batch.stated_failures:
        row = rows.get(failure.lamp)
        if row is not None and failure.hours <= min(dead_h[row], end_h):
            lit_h[row] = dead_h[row] = failure.hours
    return np.minimum(lit_h, dead_h), dead_h


def _progress(
    rounds: Rounds, seen_h: Floats, expected: Flags, withdrawn: Flags, finished: bool
) -> tuple[int, Flags, Flags]:
    """The last round, the lamps that are running, and those that an open round waits for.

    A round that only records failures is none of the latest two, since no lamp was read in it.
    """
    readings = rounds.readings
    lit = ~np.isnan(readings.flux)
    read = np.flatnonzero(np.bincount(rounds.round[lit], minlength=rounds.count))
    nobody = np.zeros(len(seen_h), np.bool_)
    if not len(read):
        return rounds.count - 1, nobody, nobody

    def reached(index: int) -> Flags:
        earlier_h = readings.hours[rounds.round < index].max(initial=-np.inf)
        first_h = readings.hours[rounds.round == index].min()
        return (seen_h > earlier_h) & (seen_h >= first_h - 2 * TOLERANCE_H)

    running, to_come = reached(read[-1]), nobody
    overtaken = seen_h.max() > readings.hours.max() + 2 * TOLERANCE_H
    if len(read) > 1 and not running.all() and not finished and not overtaken:
        to_come = reached(read[-2]) & ~running & expected & ~withdrawn
        running |= to_come
    closed = read[:-1] if to_come.any() else read
    lamps_read = np.bincount(rounds.round[lit & expected[readings.lamp]], minlength=rounds.count)[closed]
    enough = lamps_read >= min(expected.sum() / 2, lamps_read.max())
    return int(closed[enough][-1]), running, to_come


def counted_fates(batch: DecayBatch, test_h: float, units: int | None) -> Fates:
    """The fates behind an averaged curve that is followed to `test_h`.

    A fall in a count of survivors is failures, and one in a plain count is unaccounted lamps. A number of failures has
    no dates, so those lamps are only known to be dead by the end of the whole test. `units` gives the surviving lamps
    of a curve that has no count for each round.
    """
    details = batch.details
    failures = details.failures or 0
    whole_h = float(batch.readings.hours.max())
    groups, left = _falls(batch, test_h)
    if left is None:
        left = details.units_tested if units is None else units + failures
    if batch.round_counts is not None and batch.round_counts.lamps:
        # Failures that a later count of survivors dates are not yet known.
        later, _ = _falls(batch, math.inf)
        failures -= sum(size for _, size, _, _ in later[len(groups) :])
    undated = max(failures - sum(size for fate, size, _, _ in groups if fate == "failed"), 0)
    rows: list[_Group] = []
    for fate, size, lit_h, dead_h in groups:
        explained = min(undated, size) if fate == "unaccounted" else 0
        undated -= explained
        rows += [("failed", explained, lit_h, whole_h), (fate, size - explained, lit_h, dead_h)]
    if left is not None:
        if undated > left:
            tested = formatting.count(left + sum(size for _, size, _, _ in groups), "lamp")
            raise InputError(f"{details.failures} failures are recorded for {tested}. Correct the counts.")
        rows += [("failed", undated, 0.0, whole_h), ("running", left - undated, test_h, math.inf)]
    table = np.array([row for row in rows if row[1]], object).reshape(-1, 4)
    return Fates((), table[:, 0].astype(str), table[:, 1].astype(np.int64), *table[:, 2:].astype(float).T)


#: A fate, the number of lamps, and their `lit_h` and `dead_h`.
_Group = tuple[Fate, int, float, float]


def _falls(batch: DecayBatch, test_h: float) -> tuple[list[_Group], int | None]:
    """The lamps that left the count up to `test_h`, and those that remain. A count that recovers had missed some."""
    counts = batch.round_counts
    if counts is None or not counts.lamps:
        return [], None
    order = np.argsort(counts.hours, kind="stable")
    hours = np.array(counts.hours)[order].tolist()
    lamps = np.maximum.accumulate(np.array(counts.lamps)[order][::-1])[::-1].tolist()
    groups: list[_Group] = []
    before_h, left = 0.0, max(lamps[0], batch.details.units_tested or 0)
    for at_h, count in zip(hours, lamps, strict=True):
        if at_h > test_h:
            break
        if count < left and counts.survivors:
            groups.append(("failed", left - count, before_h, at_h))
        elif count < left:
            groups.append(("unaccounted", left - count, before_h, math.inf))
        before_h, left = at_h, count
    return groups, left
