"""Calibrate the forecast range on real LED curves, and judge it: `python -m tests.benchmarks.forecast_range`.

Each curve of ../shared/data/lm80/curves.csv is cut short and its later readings are forecast. Curves of one data set
are alike, so every figure comes from constants that were all fitted again without the data set being judged.
"""

import csv
from dataclasses import astuple, dataclass, fields

import numpy as np
from scipy.optimize import minimize, minimize_scalar
from scipy.special import stdtrit

from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.model.forecast_range import Calibration, Trend, best_estimate, margins, trend_of
from lampcore.features.decay.model.projection import forecast
from tests.support import SHARED_DATA, curve_batch

CALIBRATED_TESTS_H = (6000, 7000, 8000, 9000, 10_000, 12_000)
SHORT_TESTS_H = (3000, 4000, 5000)


@dataclass(frozen=True)
class Cases:
    """Later readings to forecast, one array element each. The readings after one cut of one curve weigh 1 together."""

    data_set: np.ndarray
    weight: np.ndarray
    at_h: np.ndarray
    reading: np.ndarray
    test_h: np.ndarray
    last_factor: np.ndarray
    rate_per_h: np.ndarray
    scatter: np.ndarray
    standard: np.ndarray
    inner_low: np.ndarray
    inner_high: np.ndarray
    textbook_half_width: np.ndarray

    @property
    def trend(self):
        return Trend(self.test_h, self.last_factor, self.rate_per_h, self.scatter)

    def where(self, keep):
        return Cases(*(getattr(self, field.name)[keep] for field in fields(self)))

    def mean(self, values):
        return float(np.average(values, weights=self.weight))


@dataclass(frozen=True)
class Figures:
    """Error and score are in points (percent of the initial flux)."""

    error: float
    coverage: float
    score: float


def read_curves(folder=SHARED_DATA):
    """Hours and factors by (data set, condition)."""
    rows = {}
    with (folder / "lm80" / "curves.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            rows.setdefault((row["dataset"], row["condition"]), []).append((row["hours"], row["flux_rel"]))
    return {key: np.array(points, float).T for key, points in rows.items()}


def later_readings(curves, tests_h):
    """Every reading that follows the one nearest to each test length, if that is within 450 h."""
    rows = []
    for (data_set, _), (hours, factor) in curves.items():
        for test_h in tests_h:
            cut_h = hours[np.abs(hours - test_h).argmin()]
            if abs(cut_h - test_h) <= 450 and cut_h < hours[-1]:
                rows += _rows(data_set, hours, factor, cut_h, hours > cut_h)
    return Cases(*map(np.array, zip(*rows, strict=True)))


def long_curves(curves):
    """Each curve of 9,000 h or more with a reading within 100 h of 6,000 h: its data set, readings and that hour."""
    for (data_set, _), (hours, factor) in curves.items():
        cut_h = hours[np.abs(hours - 6000).argmin()]
        if abs(cut_h - 6000) <= 100 and hours[-1] >= 9000:
            yield data_set, hours, factor, cut_h


def final_readings(curves):
    """The last reading of each long curve, from 6,000 h."""
    rows = [row for curve in long_curves(curves) for row in _rows(*curve, [-1])]
    return Cases(*map(np.array, zip(*rows, strict=True)))


def errors_of_models(curves):
    """The mean error in points with which each empirical curve forecasts the final readings."""
    errors = {}
    for _, hours, factor, cut_h in long_curves(curves):
        fits = compare_models(forecast(curve_batch(hours, factor), until_h=cut_h)).fits
        for name, fit in (("Lowest AICc", fits[0]), *((fit.curve.model.title, fit) for fit in fits)):
            errors.setdefault(name, []).append(100 * abs(fit.curve.at(hours[-1]) - factor[-1]))
    return {name: float(np.mean(values)) for name, values in errors.items()}


def _rows(data_set, hours, factor, cut_h, later):
    result = forecast(curve_batch(hours, factor), until_h=cut_h)
    fit, at_h, trend = result.fit, hours[later], astuple(trend_of(result.curve))
    points = len(fit.hours)
    variance = fit.residual_variance * (1 + 1 / points + (at_h - fit.centre_h) ** 2 / fit.spread_h2)
    textbook = stdtrit(points - 2, 0.95) * np.sqrt(variance)
    columns = zip(at_h, factor[later], fit.at(at_h), *result.error.band(at_h), textbook, strict=True)
    return [(data_set, 1 / len(at_h), hour, reading, *trend, *rest) for hour, reading, *rest in columns]


def predict(cases, calibration):
    """The best estimate and the range's ends, as `range_at` gives them."""
    factor = best_estimate(cases.trend, cases.at_h, calibration)
    below, above = margins(cases.trend, cases.at_h, calibration)
    low, high = factor * np.exp(-below), factor * np.exp(above)
    return factor, np.minimum(low, cases.inner_low), np.maximum(high, cases.inner_high)


def textbook(cases):
    """The standard fit with the 90 % prediction interval of a straight line."""
    widen = np.exp(cases.textbook_half_width)
    return cases.standard, cases.standard / widen, cases.standard * widen


def judge(cases, factor, low, high):
    """The score is the 90 % interval score of Gneiting and Raftery (2007): width + 20 x miss."""
    miss = np.maximum(low - cases.reading, 0) + np.maximum(cases.reading - high, 0)
    error, score = np.abs(factor - cases.reading), high - low + 20 * miss
    return Figures(100 * cases.mean(error), cases.mean(miss == 0), 100 * cases.mean(score))


def calibrate(cases):
    """The least rate by the smallest mean error, then the three widths by the smallest mean score."""

    def error(rate_per_million_h):
        return judge(cases, *predict(cases, Calibration(rate_per_million_h / 1e6, 0, 0, 0))).error

    least_rate_per_h = minimize_scalar(error, bounds=(0, 10), method="bounded").x / 1e6

    def widths(values):
        scatter_points, faster, slower = np.abs(values).tolist()
        return Calibration(float(least_rate_per_h), scatter_points / 100, faster, slower)

    def score(values):
        return judge(cases, *predict(cases, widths(values))).score

    return widths(minimize(score, [0.2, 1, 1], method="Nelder-Mead", options={"xatol": 1e-3, "fatol": 1e-5}).x)


def folds(training, data_sets):
    """For each data set, the calibration that has not seen it."""
    return {name: calibrate(training.where(training.data_set != name)) for name in sorted(data_sets)}


def left_out(cases, calibrations):
    """As `predict`, each data set by its own fold."""
    predicted = np.empty((3, len(cases.at_h)))
    for name in set(cases.data_set):
        predicted[:, cases.data_set == name] = predict(cases.where(cases.data_set == name), calibrations[name])
    return predicted


def main():
    curves = read_curves()
    training = later_readings(curves, CALIBRATED_TESTS_H)
    calibration = calibrate(training)
    print(f"Fitted to {len(training.at_h):,} later readings of {len(set(training.data_set))} data sets:")
    for field in fields(calibration):
        print(f"  {field.name} = {getattr(calibration, field.name):.3g}")

    calibrations = folds(training, {name for name, _ in curves})
    final = final_readings(curves)
    groups = {"Final reading, from 6,000 h": final}
    groups |= {f"  data set {name}": final.where(final.data_set == name) for name in sorted(set(final.data_set))}
    groups["All later readings, from 6,000 h on"] = training
    groups["  over 2 x the test's length"] = training.where(training.at_h > 2 * training.test_h)
    groups |= {f"  from {hour:,} h": later_readings(curves, [hour]) for hour in SHORT_TESTS_H + CALIBRATED_TESTS_H}
    print(
        f"\n{'Leaving out whole data sets':36} readings   error (standard)  coverage (textbook)  score (textbook) ratio"
    )
    for name, cases in groups.items():
        ours, theirs = judge(cases, *left_out(cases, calibrations)), judge(cases, *textbook(cases))
        print(
            f"{name:36} {len(cases.at_h):8} {ours.error:7.2f} ({theirs.error:5.2f}) {ours.coverage:12.1%} "
            f"({theirs.coverage:6.1%}) {ours.score:8.2f} ({theirs.score:6.2f}) {ours.score / theirs.score:7.2f}"
        )
    print("\nMean error of the final reading, by empirical curve:")
    for name, error in errors_of_models(curves).items():
        print(f"  {name:22} {error:5.2f}")


if __name__ == "__main__":
    main()
