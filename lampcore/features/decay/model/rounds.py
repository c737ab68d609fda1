"""Put a batch's readings in order and group them into rounds."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import DecayBatch, Flags, Floats, Integers, Readings
from lampcore.core.errors import InputError
from lampcore.features.decay.model.methods import TOLERANCE_H


@dataclass(frozen=True, eq=False)
class Rounds:
    """Readings sorted by lamp and hour, each with the index of its round. A failure has a flux of NaN."""

    readings: Readings
    round: Integers
    count: int
    #: Whether the reading before is of the same lamp.
    follows: Flags


def excluded(batch: DecayBatch) -> Flags:
    """Which of the batch's readings its exclusions leave out."""
    readings = batch.readings
    out = np.zeros(len(readings), np.bool_)
    for exclusion in batch.exclusions:
        hit = np.ones(len(readings), np.bool_)
        if exclusion.lamp is not None:
            hit &= readings.lamp == (readings.lamps.index(exclusion.lamp) if exclusion.lamp in readings.lamps else -1)
        if exclusion.hours is not None:
            hit &= readings.hours == exclusion.hours
        out |= hit
    return out


def in_rounds(batch: DecayBatch, until_h: float | None = None) -> Rounds:
    """The readings that count: not excluded, and not in a round that began after `until_h`.

    Readings up to twice `TOLERANCE_H` apart are one round, unless it would then read a lamp twice. Each point of an
    averaged curve is a round of its own.
    """
    readings = batch.readings.where(~excluded(batch)) if batch.exclusions else batch.readings
    if not len(readings):
        raise InputError("The batch has no readings to analyse.")
    if not np.isfinite(readings.hours).all():
        raise InputError("Every reading needs its burning hours as a finite number.")
    readings, follows = _sorted(readings)
    index = np.arange(len(readings)) if readings.averaged else _round_index(readings.hours, follows)
    if until_h is not None:
        early = readings.hours <= until_h
        if not early.any():
            raise InputError(f"There are no readings up to {until_h:,g} h. Choose a later hour.")
        keep = index <= index[early].max()
        readings, index, follows = readings.where(keep), index[keep], follows[keep]
    return Rounds(readings, index, int(index.max()) + 1, follows)


def _sorted(readings: Readings) -> tuple[Readings, Flags]:
    """In order, with no light counted as a failure, and a lamp's identical repeats dropped; and their `follows`."""
    # Flux decides the order only among repeats, and sorting by it takes longer than all the rest.
    order = np.lexsort((readings.hours, readings.lamp))
    lamp, hours = readings.lamp[order], readings.hours[order]
    follows = np.zeros(len(lamp), np.bool_)
    follows[1:] = lamp[1:] == lamp[:-1]
    repeat = follows[1:] & (hours[1:] == hours[:-1])
    any_repeat = repeat.any()
    if any_repeat:
        order = np.lexsort((readings.flux, readings.hours, readings.lamp))
    flux = readings.flux[order]
    flux[flux == 0] = np.nan
    ordered = Readings(readings.lamps, lamp, hours, flux, readings.relative)
    if readings.averaged or not any_repeat:
        return ordered, follows
    repeat &= (flux[1:] == flux[:-1]) | (np.isnan(flux[1:]) & np.isnan(flux[:-1]))
    keep = np.append(True, ~repeat)
    return ordered.where(keep), follows[keep]


def _round_index(reading_h: Floats, follows: Flags) -> Integers:
    """Hours close together are one round, which is cut at its widest gaps until it reads no lamp twice."""
    hours = np.sort(reading_h)
    position = hours.searchsorted(reading_h)
    gaps = np.zeros(len(hours))
    gaps[1:] = hours[1:] - hours[:-1]
    starts = gaps > 2 * TOLERANCE_H
    read_again = follows[1:] & (position[1:] != position[:-1])
    while True:
        round_of_hour = starts.cumsum(dtype=np.int64)
        index = round_of_hour[position]
        crowded = index[1:][read_again & (index[1:] == index[:-1])]
        if not len(crowded):
            return index
        inner: Floats = np.where(starts, 0.0, gaps)
        widest = np.zeros(round_of_hour[-1] + 1)
        np.maximum.at(widest, round_of_hour, inner)
        starts |= np.isin(round_of_hour, crowded) & (inner > widest[round_of_hour] / 2)
