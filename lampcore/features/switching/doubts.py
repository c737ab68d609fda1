"""The warnings that go with a result."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Lifetimes, SwitchingBatch, reader_warnings
from lampcore.core.checks import Check
from lampcore.features.switching import amounts
from lampcore.features.switching.amounts import name_lamps
from lampcore.features.switching.model.calibration import PATENT, Calibration
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.life import Formula, Regime
from lampcore.features.switching.model.rows import rows_where
from lampcore.features.switching.model.weibull import Weibull

#: [CFL-patent] tests ten lamps, and extrapolates after four or five failures.
DEFAULT_LAMPS = 10
FEWEST_FAILURES = 4
#: Above this shape nearly all lamps fail within a fifth of the mean, which wear alone seldom does.
_SUSPECT_SHAPE = 25.0
#: A mean beyond this many times the test's length is a far extrapolation.
_FAR = 2.0
#: Pairs that differ by more than this factor are unlikely to be of one design.
_WIDEST_DISAGREEMENT = 1.5
#: A time on or off that differs by more than this factor from the calibration's is another regime.
_FAR_REGIME = 3.0

#: The reader's warning where a file has no status. It stands first, beside the headline.
NO_STATUS = 'No column says which lamps failed, so all were taken as failed. Add "failed" if some still run.'
_PREHEATED = (
    f"These lamps preheat their cathodes, but {PATENT.hours_per_start} h per start was found on lamps that do not. "
    "Preheating makes a start gentler, so the life is probably overstated. Calibrate on this design."
)


def of_reading(batch: SwitchingBatch) -> list[str]:
    """What the reader warned of in the batch's file."""
    return sorted(dict.fromkeys(reader_warnings(batch)), key=lambda warning: warning != NO_STATUS)


def of_lamps(batch: SwitchingBatch, test: Distribution) -> list[str]:
    """The lamps that were left out, and what weakens the fit. Nothing for a batch given as a mean."""
    if not test.lamps:
        return []
    unit = batch.details.unit
    return _left_out(batch.lifetimes, test, unit) + _sample_doubts(test, unit)


def of_mean_pass(test: Distribution, check: Check, hours_per_unit: float) -> list[str]:
    """That the mean meets a claim which most of the lamps did not live to see."""
    if check.verdict != "pass" or check.required is None:
        return []
    rows = test.lifetimes
    short = test.dead_on_arrival + int(rows.count[rows.failed & (rows.time * hours_per_unit < check.required)].sum())
    if 2 * short <= test.all_lamps:
        return []
    return [
        f"The mean meets the claim, but {short:,} of the {test.all_lamps:,} lamps fell short of it. "
        "If the claim is the time by which half have failed, it is not met."
    ]


def of_calibration(calibration: Calibration) -> list[str]:
    """What weakens a calibration."""
    values = [pair.hours_per_start for pair in calibration.pairs]
    if len(values) == 1:
        return ["The calibration rests on one pair, so its own error is unknown. Test a second batch both ways."]
    if values and max(values) > _WIDEST_DISAGREEMENT * min(values):
        return [
            f"The calibration's pairs disagree, from {min(values):.3g} h to {max(values):.3g} h per start. "
            "Check that they are of one lamp design."
        ]
    return []


def of_method(batch: SwitchingBatch, regime: Regime, calibration: Calibration, formula: Formula) -> list[str]:
    """What weakens the step from cycles to hours."""
    warnings = _regime_doubts(regime, calibration)
    if batch.details.unit == "hours" and regime.rapid:
        warnings.append(
            f"The hours were taken as burning hours at {regime.on_minutes:g} min on. If they include the time off, the "
            "life is several times too long: give the cycles instead."
        )
    if batch.details.preheated and calibration.hours_per_start == PATENT.hours_per_start:
        warnings.append(_PREHEATED)
    if formula == "published":
        warnings.append(
            "The verdict rests on the life ignoring starts, which leaves out the wear of normal use "
            "and overstated the life of the reference batches."
        )
    return warnings + of_calibration(calibration)


def _regime_doubts(regime: Regime, calibration: Calibration) -> list[str]:
    """A value that was only typed in is taken to come from the patent's two regimes."""
    pairs = calibration.pairs or PATENT.pairs
    known = sorted({minutes for pair in pairs for minutes in (pair.on_minutes, pair.life_on_minutes)})
    shortest_rest = min(pair.off_minutes for pair in pairs)
    origin = "were found at" if calibration.pairs else "are taken to hold at"
    warnings = []
    if not any(minutes / _FAR_REGIME <= regime.on_minutes <= minutes * _FAR_REGIME for minutes in known):
        warnings.append(
            f"This test's regime, {regime.on_minutes:g} min on, is far from the calibration's: the hours per start "
            f"{origin} {formatting.listing([f'{minutes:g}' for minutes in known])} min on. The life rests on a start "
            "doing the same harm here. Calibrate in this regime to be sure."
        )
    if regime.off_minutes < shortest_rest / _FAR_REGIME:
        warnings.append(
            f"This test's regime, {amounts.regime(regime)}, rests the lamps far less than the calibration's "
            f"{shortest_rest:g} min. Warm cathodes may start more gently, which would overstate the life."
        )
    return warnings


def _left_out(given: Lifetimes, test: Distribution, unit: str) -> list[str]:
    dead = rows_where(given, (given.time == 0) & given.failed)
    warnings = []
    if len(dead):
        warnings.append(
            f"Dead on arrival (failed at 0 {unit}): {name_lamps(dead)}. "
            f"That is {test.dead_on_arrival:,} of {test.all_lamps:,} lamps. The fit is of the "
            f"others; the verdicts count them as lives of zero, which makes the mean "
            f"{formatting.percent(test.dead_on_arrival / test.all_lamps)} lower."
        )
    if len(test.unrecorded):
        warnings.append(f"No {unit} recorded (running at 0), and left out: {name_lamps(test.unrecorded)}.")
    return warnings


def _sample_doubts(test: Distribution, unit: str) -> list[str]:
    warnings = [_no_fit(test, unit)] if test.weibull is None else _fit_doubts(test, test.weibull)
    if test.lamps < DEFAULT_LAMPS:
        lamps = formatting.count(test.lamps, "lamp")
        warnings.append(f"The result rests on {lamps}; the method uses {DEFAULT_LAMPS}.")
    rows = test.lifetimes
    early = rows.failed & (rows.time < np.median(rows.time) / 100)
    if len(rows) > 2 and early.any():
        warnings.append(
            f"Over a hundred times shorter than most: {name_lamps(rows_where(rows, early))}. "
            "Check for a typing error, such as a thousands separator that was read as a decimal mark."
        )
    return warnings


def _no_fit(test: Distribution, unit: str) -> str:
    bound = f"The {unit} survived so far are given as a lower bound."
    if not test.failures:
        return f"No lamp has failed, so there is no Weibull fit. {bound}"
    if test.inspected and not test.running:
        return "The looks are too far apart for a Weibull fit: the mean is only known to lie between them."
    if test.inspected and test.failures > 1:
        return f"The looks so far do not show how the failures are spread, so there is no Weibull fit. {bound}"
    if test.lamps == 1:
        return "One failure allows no Weibull fit and no interval."
    if test.failures == 1 and not test.inspected and test.lifetimes.time[test.lifetimes.failed][0] == test.longest:
        return f"The one failure is also the longest time, so the likelihood has no maximum: no Weibull fit. {bound}"
    if test.failures == 1:
        return f"The result rests on one failure, too few for a Weibull fit. {bound}"
    if not test.failed_together:
        return f"The failures are too early and too scattered for a Weibull fit. {bound}"
    same = f"All failures came at the same number of {unit} and no lamp has run longer, so there is no Weibull fit."
    if test.running:
        same += " That number is given as the mean, which the running lamps may yet raise."
    return f"{same} Check whether they share a cause, or were only found at the same inspection."


def _fit_doubts(test: Distribution, fit: Weibull) -> list[str]:
    if not test.running:
        return []
    warnings = []
    if test.failures < FEWEST_FAILURES:
        warnings.append(f"The fit rests on {test.failures} failures; the method extrapolates after four or five.")
    if test.early_faults:
        warnings.append(
            f"The Weibull shape is {fit.shape:.2f}, below 1: the failures so far look like early faults, not wear. "
            "The fitted mean is then likely to be far too long, so rely on the lower bound."
        )
    elif fit.mean > _FAR * test.longest:
        warnings.append(
            f"The fitted mean is {fit.mean / test.longest:,.1f} times the test's length so far. "
            "It holds only if the remaining lamps fail in the same way as the first."
        )
    if fit.shape > _SUSPECT_SHAPE:
        warnings.append(
            f"The failures are unusually close together (shape {fit.shape:,.0f}). If they share a cause, or were only "
            "found at the same inspection, the bounds are too narrow."
        )
    return warnings
