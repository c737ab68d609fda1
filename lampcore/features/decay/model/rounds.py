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
    readings = _sorted(readings)
    index = np.arange(len(readings)) if readings.averaged else _round_index(readings)
    if until_h is not None:
        early = readings.hours <= until_h
        if not early.any():
            raise InputError(f"There are no readings up to {until_h:,g} h. Choose a later hour.")
        keep = index <= index[early].max()
        readings, index = readings.where(keep), index[keep]
    return Rounds(readings, index, int(index.max()) + 1)


def _sorted(readings: Readings) -> Readings:
    """In order, with no light counted as a failure, and a lamp's identical repeats dropped."""
    order = np.lexsort((readings.flux, readings.hours, readings.lamp))
    lamp, hours, flux = readings.lamp[order], readings.hours[order], readings.flux[order]
    flux[flux == 0] = np.nan
    ordered = Readings(readings.lamps, lamp, hours, flux, readings.relative)
    repeat = (hours[1:] == hours[:-1]) & (lamp[1:] == lamp[:-1])
    if readings.averaged or not repeat.any():
        return ordered
    repeat &= (flux[1:] == flux[:-1]) | (np.isnan(flux[1:]) & np.isnan(flux[:-1]))
    return ordered.where(np.concatenate(([True], ~repeat)))


def _round_index(readings: Readings) -> Integers:
    """Hours close together are one round, which is cut at its widest gaps until it reads no lamp twice."""
    hours = np.unique(readings.hours)
    position = np.searchsorted(hours, readings.hours)
    gaps = np.concatenate(([0.0], hours[1:] - hours[:-1]))
    starts = gaps > 2 * TOLERANCE_H
    read_again = (readings.lamp[1:] == readings.lamp[:-1]) & (position[1:] != position[:-1])
    while True:
        round_of_hour = np.cumsum(starts.astype(np.int64))
        index = round_of_hour[position]
        crowded = index[1:][read_again & (index[1:] == index[:-1])]
        if not len(crowded):
            return index
        inner: Floats = np.where(starts, 0.0, gaps)
        widest = np.zeros(round_of_hour[-1] + 1)
        np.maximum.at(widest, round_of_hour, inner)
        starts |= np.isin(round_of_hour, crowded) & (inner > widest[round_of_hour] / 2)
