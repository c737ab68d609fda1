"""Lamps whose readings are those of another lamp. The thresholds are our own."""

import numpy as np

from lampcore.core.batches import DecayBatch
from lampcore.core.formatting import listing
from lampcore.readers.flux.samples import last_digit
from lampcore.readers.remarks import NO_REMARKS, Remarks, warning

_FEWEST_COPIES = 2
_FEWEST_VALUES = 4
#: Rounding alone can make lamps equal whose readings span fewer steps of their last digit.
_FEWEST_DIGITS = 20


def check_pasted(batch: DecayBatch) -> Remarks:
    """Warn where half of the lamps or more repeat another, in readings too fine to be equal by chance."""
    readings = batch.readings
    lamps = len(readings.lamps)
    if lamps <= _FEWEST_COPIES:
        return NO_REMARKS
    # With an irrational weight for each hour, only equal readings give equal sums.
    weighted = np.maximum(readings.hours, 0.0) + np.pi
    np.sqrt(weighted, out=weighted)
    weighted *= readings.flux
    sums = np.bincount(readings.lamp, np.fmax(weighted, 0.0, out=weighted), lamps)
    ordered = np.sort(sums)
    if np.count_nonzero(ordered[1:] == ordered[:-1]) < lamps / 2:
        return NO_REMARKS
    copies = np.setdiff1d(np.flatnonzero(sums), np.unique(sums, return_index=True)[1])
    if len(copies) < max(_FEWEST_COPIES, lamps / 2):
        return NO_REMARKS
    values = np.unique(readings.flux[(readings.lamp == copies[-1]) & (readings.flux > 0)])
    if len(values) < _FEWEST_VALUES or np.ptp(values) < _FEWEST_DIGITS * last_digit(values):
        return NO_REMARKS
    return warning(
        f"The readings of {listing([readings.lamps[lamp] for lamp in copies])} repeat another lamp's to the last "
        f"digit, so the result may rest on only {lamps - len(copies):,} of the {lamps:,} lamps. "
        "Check that each was measured."
    )
