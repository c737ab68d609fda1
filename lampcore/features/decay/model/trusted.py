"""The mean curve without the doubtful readings that flatter it. The rules are our own, and no standard's."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Flags, Floats
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.suspect_readings import Doubt, examined

#: A whole round that rises against the trend by this much, and stays there, is not trusted.
LASTING_RISE = 0.02


@dataclass(frozen=True, eq=False)
class Trusted:
    """The mean at the curve's hours without the lamps that `left_out` marks, and with each round's rise taken back.

    `factor` is None if nothing is left.
    """

    doubts: tuple[Doubt, ...]
    left_out: Flags
    factor: Floats | None


def trusted_mean(evidence: Evidence) -> Trusted | None:
    """Without lamps that jump upwards or whose readings were copied, and without lasting rises; None if none are."""
    curve = evidence.curve
    if not curve.warnings or not len(curve.hours):
        return None
    counted = {None, *(lamp for lamp, counts in zip(curve.lamps, curve.counted, strict=True) if counts)}
    _, found = examined(evidence.batch, evidence.until_h)
    doubts = tuple(
        doubt for doubt in found if (doubt.kind == "copy" or doubt.step > LASTING_RISE) and doubt.lamp in counted
    )
    if not doubts:
        return None
    named = {doubt.lamp for doubt in doubts}
    left_out = np.array([lamp in named for lamp in curve.lamps], np.bool_)
    table = curve.factor[None] if curve.averaged else curve.lamp_factors[curve.counted & ~left_out][:, curve.in_mean]
    whole = [doubt for doubt in doubts if doubt.lamp is None]
    if np.isnan(table).all(axis=0).any() or any(doubt.kind == "copy" for doubt in whole):
        return Trusted(doubts, left_out, None)
    rise = sum(doubt.step * (curve.hours >= doubt.hours - TOLERANCE_H) for doubt in whole)
    return Trusted(doubts, left_out, np.nanmean(table, axis=0) * np.exp(-rise))
