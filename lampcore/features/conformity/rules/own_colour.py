"""The lab's own rule on mean colour shift. A shift is measured, and never projected."""

from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.checks import Verdict
from lampcore.features.colour import cautions
from lampcore.features.colour.analyse import lamps_of_mean, shift_track
from lampcore.features.colour.model.shift import shift_at
from lampcore.features.colour.model.tracks import Track
from lampcore.features.conformity.rules.doubts import OWN_CAUTION
from lampcore.features.conformity.rules.factors import LONGEST_GAP_H, half_dead, half_lost_doubt
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.standing import lowest_mean


def judge_shift(evidence: Evidence, most: float, at_h: float) -> tuple[Verdict, float | None, str]:
    """The verdict, the mean shift in (u', v') over the lamps of the flux mean, and the reason."""
    batch, fates, at = evidence.batch, evidence.curve.fates, formatting.hours(at_h)
    shift = shift_track(batch, lamps_of_mean(batch, evidence.curve), evidence.until_h, at_h)
    found = shift_at(shift, at_h) if shift else None
    deaths = half_dead(fates, at_h)
    if deaths:
        return "fail", found.mean if found else None, deaths
    if shift is None:
        return "inconclusive", None, f"The rule needs the lamps' colour at the start and at {at}, and there is none."
    if found is None:
        first, last = (formatting.hours(hour) for hour in shift.hours[[0, -1]])
        return "inconclusive", None, f"The rule needs the colour at {at}, and it was read from {first} to {last}."
    if found.missing:
        return "inconclusive", found.mean, f"The rule needs the colour of {formatting.listing(found.missing)} at {at}."
    between = ", interpolated between readings" if found.interpolated else ""
    if found.interpolated and _passes_through_a_gap(shift, most, at_h):
        reason = f"The rule needs a reading near {at}: the mean shift passed the limit in a long gap between two."
        return "inconclusive", found.mean, reason
    if not _within(found.mean, most):
        return "fail", found.mean, f"The mean shift at {at} is above the limit{between}."
    doubt = half_lost_doubt(fates, at_h) or _put_back_doubt(evidence, most, at_h)
    if doubt:
        return "inconclusive", found.mean, doubt
    reason = f"The mean shift at {at} is within the limit{between}."
    if not shift.lamps and batch.series.keys() & {"u_prime", "x"}:
        reason += f" {cautions.SHIFT_OF_AVERAGE}"
    return "pass", found.mean, reason


def shift_comparison(measured: float | None, most: float) -> str:
    """`0.0031, against at most 0.0070`, with enough digits to tell the two apart."""
    if measured is None:
        return f"not measured yet, against at most {most:g}"
    decimals = formatting.decimals_apart(measured, most, 4)
    return f"{measured:.{decimals}f}, against at most {most:.{decimals}f}"


def _within(shift: float, most: float) -> bool:
    return shift <= most + 1e-12


def _passes_through_a_gap(shift: Track, most: float, at_h: float) -> bool:
    after = int(np.searchsorted(shift.hours, at_h))
    crosses = _within(shift.mean[after - 1], most) != _within(shift.mean[after], most)
    return bool(crosses and shift.hours[after] - shift.hours[after - 1] > LONGEST_GAP_H)


def _put_back_doubt(evidence: Evidence, most: float, at_h: float) -> str:
    """The flux mean leaves out a lamp that died at any time, which must not take its shift out of the verdict."""
    curve = evidence.curve
    if curve.counted.all():
        return ""
    batch = replace(evidence.batch, exclusions=tuple(e for e in evidence.batch.exclusions if e.hours is not None))
    every = shift_track(batch, curve.lamps, evidence.until_h, at_h)
    if every is None or not every.lamps:
        return ""
    shifts = np.array([_carried(every.hours, row, at_h) for row in every.values])
    highest = -(lowest_mean(-shifts[curve.counted], -shifts[~curve.counted]) or 0.0)
    if _within(highest, most):
        return ""
    shown = shift_comparison(highest, most)
    return f"With the lamps that dropped out put back, the mean shift is {shown}. {OWN_CAUTION}"


def _carried(hours: Floats, shifts: Floats, at_h: float) -> float:
    """One lamp's shift at an hour. Past its last reading it grows in proportion to the time; NaN if it has none."""
    read = np.isfinite(shifts) & (hours > 0)
    if not read.any():
        return np.nan
    hours, shifts = hours[read], shifts[read]
    if hours[-1] < at_h - TOLERANCE_H:
        return float(shifts[-1] * at_h / hours[-1])
    return float(np.interp(at_h, np.append(0, hours), np.append(0, shifts)))
