"""Other empirical curves beside the exponential: how well each fits, and the life it would give.

The exponential is the standards' own fit, on the logarithm. The others are least squares on the factor itself. The
power law, the stretched exponential and the two-term curve pass through the initial reading, and are fitted in
x = hours since that reading / hours of the test since that reading.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.fit import Fit, finite_exp, fit_exponential
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H
from lampcore.features.decay.model.projection import Forecast

Pattern = Literal["bends-down", "bends-up", "long-runs"]

#: AICc divides by readings - constants - 2, so a model needs this many readings more than it has constants.
SPARE_READINGS = 3
#: A model within this of the lowest AICc still has substantial support [Burnham].
CLEAR_AICC = 2.0
#: A model whose RMS deviation is at most this multiple of the exponential's fits about as well.
RIVAL_RMS = 2.0
#: Lives disagree widely when the longest is more than this multiple of the shortest.
WIDE_RATIO = 1.5
#: A pattern is reported when chance would give it less often than this.
PATTERN_CHANCE = 0.05
#: Deviations with a smaller RMS are below any photometer's resolution: they show no pattern and earn no better AICc.
NEGLIGIBLE_RMS = 1e-4


@dataclass(frozen=True)
class CurveModel:
    """A family of curves. `shape` gives the factor from x and the constants, which lie within `bounds`."""

    key: str
    title: str
    formula: str
    shape: Callable[..., Floats]
    bounds: tuple[tuple[float, float], ...]
    starts: tuple[tuple[float, ...], ...]
    #: The constants as `formula` has them, from the hours that x = 1 stands for and the fitted ones.
    written: Callable[..., str]

    @property
    def readings_needed(self) -> int:
        """The fewest for which its AICc is defined."""
        return len(self.bounds) + SPARE_READINGS


_FREE = (-math.inf, math.inf)
_EXPONENT = (0.05, 5.0)

EXPONENTIAL = CurveModel(
    "exponential",
    "Exponential",
    "B · exp(−α t)",
    lambda x, b, rate: b * finite_exp(-rate * x),
    (_FREE, _FREE),
    (),
    lambda span_h, b, rate: f"B = {b:.6g}, α = {rate / span_h:.6g} per h",
)
LINEAR = CurveModel(
    "linear",
    "Straight line",
    "B − k t",
    lambda x, b, slope: b - slope * x,
    (_FREE, _FREE),
    ((1.0, 0.1),),
    lambda span_h, b, slope: f"B = {b:.6g}, k = {slope / span_h:.6g} per h",
)
#: These count time from the initial reading, through which they pass.
ANCHORED = (
    CurveModel(
        "power",
        "Power law",
        "1 − a (t / T)^m",
        lambda x, loss, power: 1 - loss * x**power,
        (_FREE, _EXPONENT),
        ((0.05, 0.5), (0.05, 2.0)),
        lambda span_h, loss, power: f"a = {loss:.6g}, m = {power:.5g}, T = {formatting.hours(span_h)}",
    ),
    CurveModel(
        "stretched",
        "Stretched exponential",
        "exp(−a (t / T)^m)",
        lambda x, loss, power: finite_exp(-loss * x**power),
        (_FREE, _EXPONENT),
        ((0.05, 0.5), (0.05, 2.0)),
        lambda span_h, loss, power: f"a = {loss:.6g}, m = {power:.5g}, T = {formatting.hours(span_h)}",
    ),
    CurveModel(
        "two-term",
        "Two-term curve",
        "exp(−α t) · (1 − d + d · exp(−t / τ))",
        lambda x, rate, drop, settling: finite_exp(-rate * x) * (1 - drop + drop * np.exp(-x / settling)),
        # An early change is one that has mostly run its course within the test.
        (_FREE, (-0.9, 0.9), (0.002, 0.5)),
        ((0.05, 0.01, 0.03), (0.05, 0.01, 0.3), (0.05, -0.01, 0.15)),
        lambda span_h, rate, drop, settling: (
            f"α = {rate / span_h:.6g} per h, d = {drop:.5g}, τ = {formatting.hours(settling * span_h)}"
        ),
    ),
)
CURVE_MODELS = (EXPONENTIAL, LINEAR, *ANCHORED)


@dataclass(frozen=True)
class FittedCurve:
    """One member of a model: x is 0 at `origin_h` and 1 at `span_h` after it."""

    model: CurveModel
    constants: tuple[float, ...]
    origin_h: float
    span_h: float

    def at(self, hours: ArrayLike) -> Floats:
        """The factor, which may be below zero far beyond the test."""
        x = np.maximum(np.asarray(hours, np.float64) - self.origin_h, 0) / self.span_h
        return self.model.shape(x, *self.constants)

    @property
    def written(self) -> str:
        """The constants, named as in the model's formula."""
        shift = f"; t counts from {formatting.hours(self.origin_h)}" if self.origin_h else ""
        return self.model.written(self.span_h, *self.constants) + shift


@dataclass(frozen=True)
class ModelFit:
    """A fitted curve's marks. `life_h` is infinite if it has not fallen to the level within a million hours."""

    curve: FittedCurve
    rms: float
    #: The mean size of the deviations, each as a fraction of its reading.
    relative_error: float
    aicc: float
    life_h: float


@dataclass(frozen=True, eq=False)
class ModelComparison:
    """The models that could be fitted to `hours` and `factor`, lowest AICc first."""

    hours: Floats
    factor: Floats
    fits: tuple[ModelFit, ...]
    #: The models that had too few readings.
    left_out: tuple[CurveModel, ...]
    #: What the deviations from the exponential show, if anything.
    pattern: Pattern | None

    @property
    def exponential(self) -> ModelFit:
        """The standards' model."""
        return next(fit for fit in self.fits if fit.curve.model is EXPONENTIAL)

    @property
    def ranks(self) -> list[list[int]]:
        """Each fit's rank, from 1, by RMS deviation, by mean relative error and by AICc."""
        marks = np.array([(100 * fit.rms, 100 * fit.relative_error, fit.aicc) for fit in self.fits])
        # Marks that agree to a millionth differ only by where the search stopped, and share a rank.
        return (1 + (marks[None, :, :] < marks[:, None, :] - 1e-6).sum(axis=1)).tolist()

    @property
    def rivals(self) -> tuple[ModelFit, ...]:
        """The exponential and the models that fit about as well or better."""
        most_rms = RIVAL_RMS * max(self.exponential.rms, NEGLIGIBLE_RMS)
        return tuple(fit for fit in self.fits if fit.rms <= most_rms)


def compare_models(result: Forecast, whole_test: bool = False) -> ModelComparison:
    """Fit every model to the same readings and rank them, as [Semenov] asks. It takes five readings or more.

    Args:
        result: Gives the readings, and the level at which each model's life ends.
        whole_test: Fit all readings after the initial one, in place of the result's fit window.
    """
    curve = result.curve
    start = curve.first_after_initial
    fit = fit_exponential(curve.hours[start:], curve.factor[start:]) if whole_test else result.fit
    readings, fewest = len(np.unique(fit.hours)), EXPONENTIAL.readings_needed
    if readings < fewest:
        more = len(np.unique(curve.hours[start:])) >= fewest
        remedy = "Fit them to the whole test." if more else "Add the next rounds when they are measured."
        raise InputError(
            f"Curves can be compared on {fewest} readings or more, and there are {readings} to fit. {remedy}"
        )
    initial_h = float(curve.hours[0]) if start else 0.0
    fits, left_out = [], []
    for model in CURVE_MODELS:
        if readings < model.readings_needed:
            left_out.append(model)
        else:
            origin_h = initial_h if model in ANCHORED else 0.0
            fits.append(_marked(_fitted(model, fit, origin_h), fit, result.level / 100))
    fits.sort(key=lambda one: round(one.aicc, 6))
    return ModelComparison(fit.hours, fit.factor, tuple(fits), tuple(left_out), _pattern(fit))


def _fitted(model: CurveModel, fit: Fit, origin_h: float) -> FittedCurve:
    from scipy.optimize import least_squares

    span_h = float(fit.hours[-1]) - origin_h
    if model is EXPONENTIAL:
        return FittedCurve(model, (fit.b, fit.alpha_per_h * span_h), origin_h, span_h)
    x = (fit.hours - origin_h) / span_h

    def deviation_points(constants: Floats) -> Floats:
        return 100 * (fit.factor - model.shape(x, *constants))

    tries = [least_squares(deviation_points, start, bounds=np.transpose(model.bounds)) for start in model.starts]
    return FittedCurve(model, tuple(min(tries, key=lambda one: one.cost).x.tolist()), origin_h, span_h)


def _marked(curve: FittedCurve, fit: Fit, level: float) -> ModelFit:
    """AICc = n * ln(RMS^2) + 2k + 2k * (k + 1) / (n - k - 1), for n > k + 1 readings [Hurvich].

    k counts the constants, and the scatter as one more. `level` is a fraction.
    """
    deviation = fit.factor - curve.at(fit.hours)
    rms = math.sqrt(np.mean(deviation**2))
    n, k = len(deviation), len(curve.constants) + 1
    aicc = 2 * n * math.log(max(rms, NEGLIGIBLE_RMS)) + 2 * k + 2 * k * (k + 1) / (n - k - 1)
    return ModelFit(curve, rms, float(np.mean(np.abs(deviation) / fit.factor)), aicc, _life_h(curve, level))


def _life_h(curve: FittedCurve, level: float) -> float:
    """Where the curve falls below the level to stay; 0 if it is never above it."""
    from scipy.optimize import brentq

    hours = np.append(0.0, np.geomspace(1, LATEST_HOUR_H, 400))
    above = np.flatnonzero(curve.at(hours) >= level)
    if not len(above):
        return 0.0
    if above[-1] == len(hours) - 1:
        return math.inf
    return float(brentq(lambda hour: curve.at(hour) - level, hours[above[-1]], hours[above[-1] + 1]))


def _pattern(fit: Fit) -> Pattern | None:
    """What the exponential's deviations show: a bend, else long runs on one side."""
    if fit.rms < NEGLIGIBLE_RMS:
        return None
    residual = -np.log1p(-fit.relative_error)
    bend, chance = _bend(fit.hours, residual)
    if chance < PATTERN_CHANCE:
        return "bends-down" if bend < 0 else "bends-up"
    if _chance_of_so_few_runs(residual > 0) < PATTERN_CHANCE:
        return "long-runs"
    return None


def _bend(hours: Floats, residual: Floats) -> tuple[float, float]:
    """The size of a square term added to the line, and the two-sided chance of one so large (Student's t)."""
    from scipy.special import stdtr

    basis, _ = np.linalg.qr(np.vander((hours - hours.mean()) / np.ptp(hours), 3, increasing=True))
    square = basis[:, 2] * np.sign(basis[0, 2])
    bend, freedom = float(square @ residual), len(hours) - 3
    scatter = math.sqrt(np.sum((residual - bend * square) ** 2) / freedom)
    return bend, 2 * float(stdtr(freedom, -abs(bend) / max(scatter, NEGLIGIBLE_RMS)))


def _chance_of_so_few_runs(above: np.ndarray) -> float:
    """The runs test of [Wald], one-sided, by the normal approximation with continuity correction.

    With p = 2 * (number above) * (number below), the runs have mean 1 + p / n and variance p(p - n) / (n^2 (n - 1)).
    """
    from scipy.special import ndtr

    n, pairs = len(above), 2 * int(above.sum()) * int((~above).sum())
    runs = 1 + int((above[1:] != above[:-1]).sum())
    variance = pairs * (pairs - n) / (n * n * (n - 1))
    return float(ndtr((runs + 0.5 - 1 - pairs / n) / math.sqrt(variance))) if variance > 0 else 1.0
