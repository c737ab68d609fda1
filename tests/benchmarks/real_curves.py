"""The LM-80 curves of ../shared/data/lm80/curves.csv, cut short, with what each test went on to find."""

import csv
import math
from dataclasses import astuple, dataclass, fields

import numpy as np
from scipy.special import stdtrit

from lampcore.features.decay.model.forecast_range import Trend, held_edges, trend_of
from lampcore.features.decay.model.life_range import AHEAD_H
from tests.support import SHARED_DATA, curve_batch, forecast

LEVELS = (70, 90)
#: A life is judged only by a test that ran on to about one and a half times its length.
_RAN_ON = 1.45


@dataclass(frozen=True)
class Cases:
    """One array element, or row, for each thing that is forecast."""

    data_set: np.ndarray
    weight: np.ndarray
    test_h: np.ndarray
    last_factor: np.ndarray
    rate_per_h: np.ndarray
    scatter: np.ndarray
    stray: np.ndarray
    #: The reading or the life that came.
    found: np.ndarray
    #: ln(factor), as `held_edges` gives it.
    held_low: np.ndarray
    held_high: np.ndarray
    #: What the range is compared with: the textbook's prediction interval, or the statistical interval of the life.
    rival_low: np.ndarray
    rival_high: np.ndarray

    @property
    def trend(self):
        return Trend(self.test_h, self.last_factor, self.rate_per_h, self.scatter, self.stray)

    def where(self, keep):
        return type(self)(*(getattr(self, field.name)[keep] for field in fields(self)))

    def mean(self, values):
        return float(values @ self.weight / self.weight.sum())


@dataclass(frozen=True)
class Readings(Cases):
    """The readings after one cut of one curve weigh 1 together."""

    at_h: np.ndarray
    standard: np.ndarray


@dataclass(frozen=True)
class Lives(Cases):
    """The held edges have a column for each of `AHEAD_H`."""

    level: np.ndarray
    life_h: np.ndarray
    measured: np.ndarray
    #: NaN under a method that has none.
    least_alpha_per_h: np.ndarray


def read_curves(folder=SHARED_DATA):
    """Hours and factors by (data set, condition)."""
    rows = {}
    with (folder / "lm80" / "curves.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            rows.setdefault((row["dataset"], row["condition"]), []).append((row["hours"], row["flux_rel"]))
    return {key: np.array(points, float).T for key, points in rows.items()}


def cuts(curves, tests_h):
    """Each curve's data set and readings, with the hour of one within 450 h of a test length, if others follow."""
    for (data_set, _), (hours, factor) in curves.items():
        for test_h in tests_h:
            cut_h = hours[np.abs(hours - test_h).argmin()]
            if abs(cut_h - test_h) <= 450 and cut_h < hours[-1]:
                yield data_set, hours, factor, cut_h


def long_curves(curves):
    """The cuts within 100 h of 6,000 h, of the curves that run to 9,000 h or more."""
    return [cut for cut in cuts(curves, [6000]) if abs(cut[3] - 6000) <= 100 and cut[1][-1] >= 9000]


def later_readings(cuts, last_only=False):
    rows = []
    for data_set, hours, factor, cut_h in cuts:
        result = forecast(curve_batch(hours, factor), until_h=cut_h)
        later = [-1] if last_only else hours > cut_h
        fit, at_h, trend = result.fit, hours[later], astuple(trend_of(result))
        points = len(fit.hours)
        variance = fit.residual_variance * (1 + 1 / points + (at_h - fit.centre_h) ** 2 / fit.spread_h2)
        standard, widen = fit.at(at_h), np.exp(stdtrit(points - 2, 0.95) * np.sqrt(variance))
        columns = (factor[later], *held_edges(result, at_h), standard / widen, standard * widen, at_h, standard)
        rows += [(data_set, 1 / len(at_h), *trend, *row) for row in zip(*columns, strict=True)]
    return Readings(*map(np.array, zip(*rows, strict=True)))


def final_lives(cuts, method="tm21"):
    """The lives to each of `LEVELS` that the whole tests give. No decay is an infinite life."""
    rows = []
    for data_set, hours, factor, cut_h in cuts:
        if hours[-1] < _RAN_ON * cut_h:
            continue
        batch = curve_batch(hours, factor)
        for level in LEVELS:
            then, found_h = forecast(batch, method, level, until_h=cut_h), forecast(batch, method, level).life_h
            held = held_edges(then, cut_h + AHEAD_H)
            shared = (data_set, 1.0, *astuple(trend_of(then)), found_h or math.inf, *held, *then.life_interval_h)
            least_alpha_per_h = then.method.least_alpha_per_h or math.nan
            rows.append((*shared, level, then.life_h or math.inf, then.measured, least_alpha_per_h))
    return Lives(*map(np.array, zip(*rows, strict=True)))
