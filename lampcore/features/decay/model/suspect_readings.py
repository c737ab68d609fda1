"""Find doubtful readings by their steps in ln(flux). The thresholds are our own, and no standard's."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Exclusion, Floats, Integers, Readings
from lampcore.features.decay.model.rounds import Rounds, in_rounds
from lampcore.features.decay.text import readings as text

#: No burning lamp changes fivefold between two readings, while a slipped decimal is tenfold.
SLIP_RATIO = 5.0
#: No lamp grows to this many times its initial flux. Real LEDs gain up to about a tenth.
MOST_GROWTH = 2.0
#: A last value that stands still after steps of this many times its last digit was copied, not measured.
COPY_DIGITS = 5
#: A lamp that moves this far against the others in one step has jumped.
JUMP = 0.05
#: A whole round that leaves the trend by this much points to the photometer.
ROUND_SHIFT = 0.01
#: An early drop or rise of up to this much is ordinary.
EARLY_CHANGE = 0.15
_MOST_OF_A_KIND = 20


@dataclass(frozen=True)
class Doubt:
    """A reading to look at. Nothing is computed from a batch until its `blocking` doubts are settled."""

    kind: str
    lamp: str | None
    hours: float
    message: str
    blocking: bool
    #: For a jump or a round's shift: how far ln(flux) left the trend, less what the next round took back.
    step: float = 0.0


def find_doubts(batch: DecayBatch) -> tuple[Doubt, ...]:
    """The batch's doubtful readings, apart from those already excluded."""
    return examined(batch)[1]


def examined(batch: DecayBatch, until_h: float | None = None) -> tuple[Rounds, tuple[Doubt, ...]]:
    """The readings that count, and the doubts about them.

    A page asks several times in each run, so the answer is kept for a stored revision, whose readings are read-only.
    """
    examine = _examine if batch.readings.flux.flags.writeable else _examine_once
    return examine(batch.readings, batch.exclusions, until_h)


def _examine(
    readings: Readings, exclusions: tuple[Exclusion, ...], until_h: float | None
) -> tuple[Rounds, tuple[Doubt, ...]]:
    rounds = in_rounds(DecayBatch("", readings, exclusions=exclusions), until_h)
    return rounds, _doubts_in(rounds)


_examine_once = lru_cache(maxsize=8)(_examine)


def _doubts_in(rounds: Rounds) -> tuple[Doubt, ...]:
    """Impossible readings if there are any, since they distort every comparison; else the suspicious ones."""
    impossible = tuple(_impossible(rounds))
    if impossible:
        return impossible
    steps = _Steps.of(rounds)
    if steps is None:
        return ()
    slips = tuple(_slips(rounds, steps)) or tuple(_growths(rounds, steps))
    return slips or (*_lamp_jumps(rounds, steps), *_round_shifts(rounds, steps), *_copies(rounds, steps))


@dataclass(frozen=True, eq=False)
class _Steps:
    """The change of ln(flux) that ends at each reading. A fraction with no initial reading steps from 1."""

    end: Integers
    change: Floats
    span_h: Floats
    rate: Floats
    round: Integers
    #: For each round: its number of steps, and their median rate, which is meaningless if there are none.
    sizes: Integers
    middle_rate: Floats
    #: The size of the largest change, by which most searches see at once that there is nothing to find.
    largest: float

    @classmethod
    def of(cls, rounds: Rounds) -> "_Steps | None":
        """None if no lamp was read twice."""
        readings = rounds.readings
        change, span_h = np.log(readings.flux), readings.hours.copy()
        later = rounds.follows.nonzero()[0]
        earlier = later - 1
        change[later] -= change[earlier]
        span_h[later] -= span_h[earlier]
        ends_step = (rounds.follows | (readings.hours > LATEST_INITIAL_H)) if readings.relative else rounds.follows
        end = (ends_step & ~np.isnan(change)).nonzero()[0]
        if not len(end):
            return None
        change, span_h, index = change[end], span_h[end], rounds.round[end]
        rate, sizes = change / np.maximum(span_h, 1), np.bincount(index, minlength=rounds.count)
        return cls(end, change, span_h, rate, index, sizes, _medians(rate, index, sizes), float(np.abs(change).max()))


def _doubt(rounds: Rounds, reading: int, kind: str, complaint: str, blocking: bool, step: float = 0.0) -> Doubt:
    lamp, at_h = rounds.readings.lamp_name(reading), float(rounds.readings.hours[reading])
    return Doubt(kind, lamp, at_h, text.about_reading(lamp, at_h, complaint), blocking, step)


def _impossible(rounds: Rounds) -> Iterator[Doubt]:
    readings = rounds.readings
    failed = np.isnan(readings.flux)
    faults = [
        ("negative", (readings.flux < 0) | np.isinf(readings.flux), text.NEGATIVE_FLUX),
        ("negative", readings.hours < 0, text.NEGATIVE_HOURS),
    ]
    if readings.averaged:
        faults.append(("zero", failed, text.DARK_MEAN))
    else:
        repeated, revived = rounds.follows.copy(), rounds.follows.copy()
        repeated[1:] &= readings.hours[1:] == readings.hours[:-1]
        revived[1:] &= failed[:-1] & ~failed[1:]
        faults.append(("repeat", repeated, text.GIVEN_TWICE))
        faults.append(("revived", revived, text.REVIVED))
    for kind, hit, complaint in faults:
        for reading in hit.nonzero()[0][:_MOST_OF_A_KIND].tolist():
            yield _doubt(rounds, reading, kind, complaint, True)


def _slips(rounds: Rounds, steps: _Steps) -> Iterator[Doubt]:
    if steps.largest < math.log(SLIP_RATIO):
        return
    readings = rounds.readings
    named: set[int] = set()
    for end in steps.end[np.abs(steps.change) >= math.log(SLIP_RATIO)][:_MOST_OF_A_KIND]:
        own = readings.lamp == readings.lamp[end]
        usual = 1.0 if readings.relative else float(np.nanquantile(readings.flux[own], 0.5, method="higher"))
        pair = [end, end - 1] if end and own[end - 1] else [end]
        culprit = max(pair, key=lambda reading: abs(np.log(readings.flux[reading] / usual)))
        if culprit not in named:
            named.add(culprit)
            neighbour = next((readings.flux[reading] for reading in pair if reading != culprit), usual)
            complaint = text.slipped_decimal(readings.flux[culprit], neighbour, readings.relative)
            yield _doubt(rounds, culprit, "slipped-decimal", complaint, True)


def _growths(rounds: Rounds, steps: _Steps) -> Iterator[Doubt]:
    """Lamps far above their initial flux. If they are from the second reading on, the initial one is at fault."""
    readings = rounds.readings
    if steps.largest * rounds.count < math.log(MOST_GROWTH):
        return
    first = np.searchsorted(readings.lamp, readings.lamp)
    has_initial = readings.hours[first] <= LATEST_INITIAL_H
    factor = readings.flux / np.where(has_initial, readings.flux[first], 1.0 if readings.relative else np.nan)
    high = np.flatnonzero(factor >= MOST_GROWTH)
    for at in high[np.unique(readings.lamp[high], return_index=True)[1]][:_MOST_OF_A_KIND]:
        stays = at == first[at] + 1 and has_initial[at] and np.count_nonzero(first[high] == first[at]) > 1
        yield _doubt(rounds, first[at] if stays else at, "growth", text.growth(factor[at], bool(stays)), True)


def _copies(rounds: Rounds, steps: _Steps) -> Iterator[Doubt]:
    """Lamps that fade clearly for two steps, and then read exactly the same three times or more to the end."""
    still = steps.change == 0
    if not (still[1:] & still[:-1]).any():
        return
    readings = rounds.readings
    values = readings.flux[readings.flux > 0]
    digit = next((10.0**-places for places in range(-2, 9) if np.allclose(values, values.round(places), 1e-12, 0)), 0)
    lamp = readings.lamp[steps.end]
    lasts = np.flatnonzero(np.append(lamp[1:] != lamp[:-1], True) & still)
    moved = np.maximum.accumulate(np.where(still, 0, np.arange(len(still))))[lasts]
    found = moved[(lasts - moved >= 2) & (moved > 0) & (lamp[moved - 1] == lamp[lasts])]
    falls = -steps.change * readings.flux[steps.end]
    for step in found[np.minimum(falls[found], falls[found - 1]) > COPY_DIGITS * digit][:_MOST_OF_A_KIND]:
        yield _doubt(rounds, steps.end[step + 1], "copy", text.COPIED, False)


def _lamp_jumps(rounds: Rounds, steps: _Steps) -> Iterator[Doubt]:
    """Steps far from what the other lamps did in that round or, with few lamps, from the usual rate."""
    if steps.largest < JUMP / 2:
        return
    if len(rounds.readings.lamps) >= 3:
        excess = steps.change - steps.middle_rate[steps.round] * steps.span_h
    else:
        excess = steps.change - np.median(steps.rate) * steps.span_h
        excess[(steps.round == steps.round.min()) & (np.abs(excess) < EARLY_CHANGE)] = 0
    if np.abs(excess).max() <= JUMP:
        return
    previous = -2
    for step in np.flatnonzero(np.abs(excess) > max(JUMP, 6 * _scatter(excess)))[:_MOST_OF_A_KIND]:
        if not (step == previous + 1 and excess[step] * excess[previous] < 0):
            complaint = text.jump(np.expm1(steps.change[step]))
            taken_back = excess[step + 1 : step + 2].clip(max=0).sum() if rounds.readings.averaged else 0
            yield _doubt(rounds, steps.end[step], "jump", complaint, False, float(excess[step] + taken_back))
            previous = step


def _round_shifts(rounds: Rounds, steps: _Steps) -> Iterator[Doubt]:
    """Rounds in which nearly every lamp leaves the trend in the same direction.

    The middle lamp stands for its round, so that one wrong reading moves nothing.
    """
    read = (steps.sizes >= 3).nonzero()[0]
    if len(read) < 3:
        return
    rate = steps.middle_rate[read]
    span_h = np.bincount(steps.round, steps.span_h)[read] / steps.sizes[read]
    usual_rate = np.sort(rate)[len(read) // 2]
    from_usual = (rate - usual_rate) * span_h
    if abs(from_usual[0]) < EARLY_CHANGE:
        from_usual[0] = 0
    if np.abs(from_usual).max() <= ROUND_SHIFT:
        return
    excess = (rate - _smooth_rates(rate)) * span_h
    shifted = (np.abs(excess) > ROUND_SHIFT) & (np.abs(from_usual) > max(ROUND_SHIFT, 3 * _scatter(from_usual)))
    previous = -2
    for step in np.flatnonzero(shifted)[:_MOST_OF_A_KIND]:
        own = steps.round == read[step]
        agreeing = np.mean((steps.rate[own] - usual_rate) * excess[step] > 0)
        if agreeing >= 0.9 and not (step == previous + 1 and excess[step] * excess[previous] < 0):
            at_h = float(np.median(rounds.readings.hours[steps.end[own]]))
            taken_back = from_usual[step + 1 : step + 2].clip(max=0).sum()
            message = text.round_shift(at_h, excess[step])
            yield Doubt("round-shift", None, at_h, message, False, float(excess[step] + taken_back))
            previous = step


def _smooth_rates(rate: Floats) -> Floats:
    """The nearest to each step's rate that a smooth bend explains.

    That is any rate between those of the steps either side, or where their own change leads if it goes on up to twice
    as fast.
    """
    padded = np.pad(rate, 2, constant_values=np.nan)
    before, after = padded[1:-3], padded[3:-1]
    explained = np.array([before, after, 3 * before - 2 * padded[:-4], 3 * after - 2 * padded[4:]])
    return np.clip(rate, np.fmin.reduce(explained), np.fmax.reduce(explained))


def _medians(values: Floats, group: Integers, sizes: Integers) -> Floats:
    """The middle value of each group, given their sizes."""
    middle = np.minimum(sizes.cumsum() - sizes + sizes // 2, len(values) - 1)
    # This takes a third of the time of `lexsort`, since small integers are sorted by radix.
    by_value = values.argsort()
    by_group = group.astype(np.min_scalar_type(len(sizes)))[by_value].argsort(kind="stable")
    return values[by_value[by_group[middle]]]


def _scatter(values: Floats) -> float:
    """A standard deviation about zero that outliers do not inflate: 1.4826 * median(|x|), exact for normal errors."""
    return 1.4826 * float(np.sort(np.abs(values))[(len(values) - 1) // 2])
