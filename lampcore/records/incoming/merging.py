"""Add a file's readings to a stored batch. No stored reading is dropped, and none is changed without being asked."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Floats, Integers, Readings
from lampcore.core.errors import InputError
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.rounds import excluded
from lampcore.records.details import Batch
from lampcore.records.edits.fixes import flux_words

#: What to do where the file and the stored batch disagree.
OnChange = Literal["keep", "replace"]

MOST_LISTED = 500


class MixedScaleError(InputError):
    """One side is absolute and the other relative. They can be joined, but only if the user says so."""

    def __init__(self, clash: str, given_relative: bool) -> None:
        super().__init__(f"{clash} They can be converted by each lamp's initial reading.")
        self.given_relative = given_relative


class Difference(NamedTuple):
    """One value of the file, in words. `stored` is empty for one that is new."""

    lamp: str | None
    hours: float | None
    stored: str
    given: str


@dataclass(frozen=True, eq=False)
class Merge:
    """`batch` is the result. The file's values are `new`, `changed` or the `same`; it lacks `absent` stored ones.

    `differences` lists the changed values and then the new ones, up to MOST_LISTED of each.
    """

    batch: Batch
    new: int
    changed: int
    same: int
    absent: int
    differences: tuple[Difference, ...]
    #: Such as `10 new readings at 7,000 h`.
    new_words: str
    warnings: tuple[str, ...] = ()
    converted: bool = False


class Pairs(NamedTuple):
    """The indexes of the stored and the given values that agree, and of those that differ."""

    same_old: Integers
    same_new: Integers
    changed_old: Integers
    changed_new: Integers


def merge_readings(stored: DecayBatch, given: DecayBatch, on_change: OnChange = "keep", convert: bool = False) -> Merge:
    """Pair readings by lamp and hour. With `convert`, the given ones are put on the stored scale lamp by lamp."""
    old = stored.readings
    new = _on_scale(old, _with_lamps(old, given.readings), convert)
    pairs = paired(old, new)
    same_old, same_new, changed_old, changed_new = pairs
    added = _others(len(new), same_new, changed_new)
    absent = _others(len(old), same_old, changed_old)
    batch = replace(stored, readings=joined(old, new, pairs, on_change))

    def listed(at: np.integer, was: str = "") -> Difference:
        return Difference(new.lamp_name(at), float(new.hours[at]), was, flux_words(new.flux[at], old.relative))

    changes = zip(changed_old[:MOST_LISTED], changed_new, strict=False)
    differences = [listed(at, flux_words(old.flux[was], old.relative)) for was, at in changes]
    differences += map(listed, added[:MOST_LISTED])
    touched = np.concatenate((changed_old, np.arange(len(old), len(batch.readings))))
    warnings = tuple(_warnings(batch, old, absent, touched))
    counts = len(added), len(changed_old), len(same_old), len(absent)
    converted = old.relative != given.readings.relative
    return Merge(batch, *counts, tuple(differences), _new_words(new.hours[added], new.flux[added]), warnings, converted)


def agreement(stored: Readings, given: Readings) -> tuple[int, int]:
    """The `same` and `changed` of a merge, without the work of making it."""
    pairs = paired(stored, _on_scale(stored, _with_lamps(stored, given), convert=False))
    return len(pairs.same_old), len(pairs.changed_old)


def lamp_key(name: str) -> str:
    """The same for `L 01` and `l01`, and for a name that an export guarded with an apostrophe."""
    return "".join(name.casefold().split()).removeprefix("'")


def lamp_positions(stored: Sequence[str], given: Sequence[str]) -> tuple[list[int], tuple[str, ...]]:
    """Where each given lamp stands among the stored lamps followed by the unknown ones, and all their names."""
    names, exact = list(stored), {name: at for at, name in enumerate(stored)}
    spelt = set(given)
    loose = {lamp_key(name): at for name, at in exact.items() if name not in spelt}
    positions = []
    for name in given:
        at = exact[name] if name in exact else loose.pop(lamp_key(name), len(names))
        if at == len(names):
            names.append(name)
        positions.append(at)
    if stored and len(names) == len(stored) + len(given):
        raise InputError(
            f"None of these lamps ({formatting.listing(given, 3)}) is in the stored batch "
            f"({formatting.listing(stored, 3)}). Check that this is the right file, "
            "and name the lamps as they are stored."
        )
    return positions, tuple(names)


def _with_lamps(old: Readings, new: Readings) -> Readings:
    """The given readings, numbered by the stored lamps."""
    if old.averaged != new.averaged:
        forms = ["readings of single lamps", "an averaged curve"]
        raise InputError(
            f"The stored batch has {forms[old.averaged]}, but this is {forms[new.averaged]}. "
            "Give the readings in the stored form, or import the file as a new batch."
        )
    if old.averaged or old.lamps == new.lamps:
        return new
    positions, names = lamp_positions(old.lamps, new.lamps)
    return replace(new, lamps=names, lamp=np.array(positions, np.int64)[new.lamp])


def _on_scale(old: Readings, new: Readings, convert: bool) -> Readings:
    if old.relative == new.relative:
        return new
    if not (new.flux > 0).any():
        return replace(new, relative=old.relative)
    forms = ["absolute values", "values relative to the initial flux"]
    clash = f"The stored batch holds {forms[old.relative]}, but these were read as {forms[new.relative]}."
    lamps = max(len(new.lamps), 1)
    factor = (_initial_flux(old, lamps) / _initial_flux(new, lamps))[new.lamp]
    if np.isnan(factor[new.flux > 0]).any():
        raise InputError(
            f"{clash} Not every lamp has an absolute initial reading to convert by. Give the whole spreadsheet, "
            "give the values in the stored form, or set the flux unit if it was misread."
        )
    if not convert:
        raise MixedScaleError(clash, new.relative)
    return replace(new, flux=new.flux * factor, relative=old.relative)


def _initial_flux(readings: Readings, lamps: int) -> Floats:
    """Each lamp's initial reading, as `mean_curve` takes it: 1 for a fraction that has none, and else NaN."""
    early = np.flatnonzero((readings.hours <= LATEST_INITIAL_H) & (readings.flux > 0))
    early = early[np.argsort(readings.hours[early], kind="stable")]
    lamp, first = np.unique(readings.lamp[early], return_index=True)
    initial = np.full(lamps, 1.0 if readings.relative else np.nan)
    initial[lamp] = readings.flux[early[first]]
    return initial


def paired(old: Readings, new: Readings) -> Pairs:
    """The stored and the given values of one lamp and hour."""
    size = len(old)
    lamp = np.concatenate((old.lamp, new.lamp))
    # Unit conversions leave noise in the last bits of hours and of values.
    hours = np.concatenate((old.hours, new.hours)).round(6)
    flux = _failed_as_zero(np.concatenate((old.flux, new.flux)))
    order = np.lexsort((hours, lamp))
    first, second = order[:-1], order[1:]
    together = (lamp[first] == lamp[second]) & (hours[first] == hours[second])
    first, second = first[together], second[together]
    if not ((first < size) & (second >= size)).all():
        first, second = _among_repeats(size, lamp, hours, flux)
    same = np.abs(flux[first] - flux[second]) <= 1e-12 * np.abs(flux[second])
    return Pairs(first[same], second[same] - size, first[~same], second[~same] - size)


def _among_repeats(size: int, lamp: Integers, hours: Floats, flux: Floats) -> tuple[Integers, Integers]:
    """An averaged curve may list an hour twice, so equal values are paired before the rest."""
    equal = _one_to_one(np.arange(len(lamp)), size, (flux, hours, lamp))
    rest = _one_to_one(_others(len(lamp), *equal), size, (hours, lamp))
    return np.append(equal[0], rest[0]), np.append(equal[1], rest[1])


def _failed_as_zero(flux: Floats) -> Floats:
    """A failure is written as NaN or as zero."""
    return np.where(np.isnan(flux), 0.0, flux)


def joined(old: Readings, new: Readings, pairs: Pairs, on_change: OnChange) -> Readings:
    """The stored values in their order, then the new ones."""
    added, flux = _others(len(new), pairs.same_new, pairs.changed_new), old.flux.copy()
    if on_change == "replace":
        flux[pairs.changed_old] = new.flux[pairs.changed_new]
    columns = zip((old.lamp, old.hours, flux), (new.lamp, new.hours, new.flux), strict=True)
    lamp, hours, flux = (np.concatenate((kept, more[added])) for kept, more in columns)
    return Readings(new.lamps, lamp, hours, flux, old.relative)


def _one_to_one(rows: Integers, size: int, columns: Sequence[np.ndarray]) -> tuple[Integers, Integers]:
    """Pair those of the `rows` below `size` with equal ones from `size` on. No row is used twice."""
    order = rows[np.lexsort([column[rows] for column in columns])]
    starts = np.ones(len(order), np.bool_)
    starts[1:] = np.any([column[order][1:] != column[order][:-1] for column in columns], axis=0)
    group, start = np.cumsum(starts) - 1, np.flatnonzero(starts)
    # The sort is stable, so each group has its stored rows and then the given ones.
    from_first = np.bincount(group[order < size], minlength=len(start))[group]
    rank = np.arange(len(order)) - start[group] - from_first
    matched = np.flatnonzero((order >= size) & (rank < from_first))
    return order[matched - from_first[matched]], order[matched]


def _others(size: int, *taken: Integers) -> Integers:
    free = np.ones(size, np.bool_)
    free[np.concatenate(taken)] = False
    return np.flatnonzero(free)


def _new_words(hours: Floats, flux: Floats) -> str:
    if not len(hours):
        return ""
    first, last = formatting.hours(hours.min()), formatting.hours(hours.max())
    when = f"at {last}" if first == last else f"from {first} to {last}"
    dark = int((_failed_as_zero(flux) == 0).sum())
    words = f"{formatting.count(len(hours), 'new reading')} {when}"
    return f"{words} ({dark:,} marked as failed)" if dark else words


def _warnings(batch: DecayBatch, old: Readings, absent: Integers, touched: Integers) -> list[str]:
    readings, warnings = batch.readings, []
    unknown = readings.lamps[len(old.lamps) :]
    if unknown:
        warnings.append(f"Not in the stored batch, and added as new lamps: {formatting.listing(unknown)}.")
    hidden = int(excluded(batch)[touched].sum()) if batch.exclusions else 0
    if hidden:
        warnings.append(
            f"An exclusion leaves out {formatting.count(hidden, 'new or changed reading')}. "
            "Take it back on the Record tab if they should count."
        )
    # A round whose hours were corrected in the spreadsheet would otherwise be counted twice, unnoticed.
    fresh = np.setdiff1d(readings.hours[len(old) :], old.hours) if len(absent) else np.empty(0)
    if len(fresh):
        lacking = np.unique(old.hours[absent])
        nearest = fresh[np.minimum(np.searchsorted(fresh, lacking - TOLERANCE_H), len(fresh) - 1)]
        near = np.abs(nearest - lacking) <= TOLERANCE_H
        if near.any():
            warnings.append(
                f"New readings at {formatting.hours(nearest[near][0])} lie close to stored ones at "
                f"{formatting.hours(lacking[near][0])}, and both are kept. If they are the same round, leave one out."
            )
    return warnings
