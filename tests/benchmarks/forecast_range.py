"""Calibrate the forecast range and the life range, and judge them: `python -m tests.benchmarks.forecast_range`.

Curves of one data set are alike, so each is judged by constants that were all fitted again without its data set.
"""

from dataclasses import astuple, dataclass, fields

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.model.forecast_range import (
    CALIBRATION,
    Calibration,
    Trend,
    best_estimate,
    calibrated_edges,
    error_of,
)
from lampcore.features.decay.model.life_range import AHEAD_H, longest_reported_h
from tests.benchmarks.real_curves import LEVELS, Lives, cuts, final_lives, later_readings, long_curves, read_curves
from tests.support import curve_batch, forecast

CALIBRATED_TESTS_H = (6000, 7000, 8000, 9000, 10_000, 12_000)
SHORT_TESTS_H = (3000, 4000, 5000)
SCORED_LIVES_H = (1000, 200_000)
#: Where the search for the widths starts, well away from the shipped ones.
_FIRST_GUESS = (1.5, 0.7)


@dataclass(frozen=True)
class Figures:
    """The score is in points (percent of the initial flux) for readings, and in ln(life) for lives."""

    coverage: float
    score: float


def reading_ranges(cases, calibration):
    """The ends that `range_at` gives, for all cases at once."""
    low, high = calibrated_edges(cases.trend, cases.at_h, calibration, error_of(cases.scatter))
    return np.exp(np.minimum(low, cases.held_low)), np.exp(np.maximum(high, cases.held_high))


def life_ranges(cases, calibration):
    """The ends that `life_range_h` gives, for all cases at once."""
    trend = Trend(*(column[:, None] for column in astuple(cases.trend)))
    log_level = np.log(cases.level / 100)
    lower, upper = calibrated_edges(trend, trend.test_h + AHEAD_H, calibration, error_of(trend.scatter))
    low_h = cases.test_h + _ahead_h(np.minimum(lower, cases.held_low) - log_level[:, None])
    high_h = cases.test_h + _ahead_h(np.maximum(upper, cases.held_high) - log_level[:, None])
    low_h = np.where(
        cases.measured | (low_h <= cases.test_h) | (cases.rival_low > cases.test_h),
        np.minimum(low_h, cases.rival_low),
        low_h,
    )
    high_h = np.where(cases.measured, np.minimum(high_h, cases.rival_high), high_h)
    high_h = np.fmin(high_h, longest_reported_h(cases.trend, log_level, cases.least_alpha_per_h))
    return np.minimum(low_h, cases.life_h), np.maximum(high_h, cases.life_h)


def _ahead_h(height):
    """How long after the test each row first falls below zero."""
    rows, after = np.arange(len(height)), (height < 0).argmax(axis=1)
    start, end = height[rows, after - 1], height[rows, after]
    between_h = AHEAD_H[after - 1] + start / (start - end) * (AHEAD_H[after] - AHEAD_H[after - 1])
    return np.select([end >= 0, after == 0], [np.inf, 0], between_h)


def ranges(cases, calibration):
    return life_ranges(cases, calibration) if isinstance(cases, Lives) else reading_ranges(cases, calibration)


def judge(cases, low, high):
    """The score is the 90 % interval score of Gneiting and Raftery (2007): width + 20 x miss."""
    ends = np.array([low, cases.found, high])
    low, found, high = np.log(ends.clip(*SCORED_LIVES_H)) if isinstance(cases, Lives) else 100 * ends
    miss = np.maximum(low - found, 0) + np.maximum(found - high, 0)
    return Figures(cases.mean(miss == 0), cases.mean(high - low + 20 * miss))


def rival(cases):
    return judge(cases, cases.rival_low, cases.rival_high)


def mean_error(readings, factor):
    """In points."""
    return 100 * readings.mean(np.abs(factor - readings.found))


def training_cases(curves):
    calibrated = list(cuts(curves, CALIBRATED_TESTS_H))
    return later_readings(calibrated), final_lives(calibrated)


def calibrate(readings, lives, guess=_FIRST_GUESS):
    """The least rate by the smallest mean error, then the widths by the smallest product of the two mean scores."""

    def error(rate_per_million_h):
        calibration = Calibration(rate_per_million_h / 1e6, 0, 0)
        return mean_error(readings, best_estimate(readings.trend, readings.at_h, calibration))

    least_rate_per_h = float(minimize_scalar(error, bounds=(0, 10), method="bounded").x / 1e6)

    def score(widths):
        calibration = Calibration(least_rate_per_h, *widths)
        return np.prod([judge(cases, *ranges(cases, calibration)).score for cases in (readings, lives)])

    best = minimize(score, guess, method="Nelder-Mead", options={"xatol": 2e-3, "fatol": 1e-3})
    return Calibration(least_rate_per_h, *best.x.tolist())


def folds(training, data_sets):
    """For each data set, the calibration that has not seen it."""
    return {name: calibrate(*(cases.where(cases.data_set != name) for cases in training)) for name in sorted(data_sets)}


def left_out(cases, calibrations, predict=ranges):
    """What `predict` gives, for each data set by its own fold."""
    predicted = np.array(predict(cases, CALIBRATION))
    for name in set(cases.data_set):
        own = cases.data_set == name
        predicted[..., own] = predict(cases.where(own), calibrations[name])
    return predicted


def estimates(readings, calibration):
    return best_estimate(readings.trend, readings.at_h, calibration)


def errors_of_models(curves):
    """The mean error in points with which each empirical curve forecasts the final readings."""
    errors = {}
    for _, hours, factor, cut_h in long_curves(curves):
        fits = compare_models(forecast(curve_batch(hours, factor), until_h=cut_h)).fits
        for name, fit in (("Lowest AICc", fits[0]), *((fit.curve.model.title, fit) for fit in fits)):
            errors.setdefault(name, []).append(100 * abs(fit.curve.at(hours[-1]) - factor[-1]))
    return {name: float(np.mean(values)) for name, values in errors.items()}


def _by_data_set(cases, what):
    return {f"  {what} of {name}": cases.where(cases.data_set == name) for name in sorted(set(cases.data_set))}


def _life_groups(curves):
    final = final_lives(long_curves(curves))
    groups = {"Final life, from 6,000 h": final}
    groups |= {f"  L{level}": final.where(final.level == level) for level in LEVELS} | _by_data_set(final, "lives")
    groups |= {f"  by {method}": final_lives(long_curves(curves), method) for method in ("iec62612", "tm21-2011")}
    others_h = SHORT_TESTS_H + CALIBRATED_TESTS_H[1:]
    return groups | {f"Final life, from {hour:,} h": final_lives(cuts(curves, [hour])) for hour in others_h}


def _reading_groups(curves, readings):
    final = later_readings(long_curves(curves), last_only=True)
    groups = {"Final reading, from 6,000 h": final} | _by_data_set(final, "readings")
    groups["All later readings, all six cuts"] = readings
    groups["  beyond twice the test"] = readings.where(readings.at_h > 2 * readings.test_h)
    tests_h = SHORT_TESTS_H + CALIBRATED_TESTS_H
    return groups | {f"All later readings, from {hour:,} h": later_readings(cuts(curves, [hour])) for hour in tests_h}


def main():
    curves = read_curves()
    readings, lives = training = training_cases(curves)
    calibration = calibrate(*training)
    print(f"Fitted to {len(readings.found):,} later readings and {len(lives.found)} final lives:")
    calibrations = folds(training, {name for name, _ in curves})
    for field in fields(calibration):
        values = [getattr(fold, field.name) for fold in calibrations.values()]
        print(f"  {field.name} = {getattr(calibration, field.name):.3g}; folds {min(values):.3g} to {max(values):.3g}")

    print(
        f"\n{'Leaving out whole data sets':36} cases   held (rival)   score (rival) ratio | shipped | error (standard)"
    )
    for name, cases in (_life_groups(curves) | _reading_groups(curves, readings)).items():
        ours, theirs = judge(cases, *left_out(cases, calibrations)), rival(cases)
        shipped = judge(cases, *ranges(cases, CALIBRATION))
        line = (
            f"{name:36} {len(cases.found):5} {ours.coverage:6.1%} ({theirs.coverage:6.1%}) {ours.score:6.2f} "
            f"({theirs.score:6.2f}) {ours.score / theirs.score:5.2f} | {shipped.coverage:6.1%} {shipped.score:5.2f}"
        )
        if not isinstance(cases, Lives):
            error = mean_error(cases, left_out(cases, calibrations, estimates))
            line += f" | {error:.2f} ({mean_error(cases, cases.standard):.2f})"
        print(line)
    print("\nMean error of the final reading, by empirical curve:")
    for name, error in errors_of_models(curves).items():
        print(f"  {name:22} {error:5.2f}")


if __name__ == "__main__":
    main()
