"""Other empirical curves beside the exponential: how well each fits, and the life it would give.

The exponential is the standards' own fit, on the logarithm. The others are least squares on the factor itself. The
power law, the stretched exponential and the two-term form pass through the initial reading, and are fitted in
x = hours since that reading / hours of the test since that reading.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.fit import Fit, fit_exponential
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H
from lampcore.features.decay.model.projection import Forecast

#: AICc divides by readings - constants - 2, so a form needs this many readings more than it has constants.
SPARE_READINGS = 3
#: A form within this of the lowest AICc still has substantial support (Burnham and Anderson, 2002).
CLEAR_AICC = 2.0
#: A form whose RMS deviation is at most this multiple of the exponential's fits about as well.
RIVAL_RMS = 2.0
#: Lives disagree widely when the longest is more than this multiple of the shortest.
WIDE_RATIO = 1.5
#: A pattern is reported when chance would give it less often than this.
PATTERN_CHANCE = 0.05
#: Deviations with a smaller RMS are below any photometer's resolution: they show no pattern and earn no better AICc.
NEGLIGIBLE_RMS = 1e-4


@dataclass(frozen=True)
class Form:
    """A family of curves. `shape` gives the factor from x and the constants, which lie within `bounds`."""

    key: str
    title: str
    formula: str
    shape: Callable[..., Floats]
    bounds: tuple[tuple[float, float], ...]
    starts: tuple[tuple[float, ...], ...]
    #: The constants as `formula` has them, from the hours that x = 1 stands for and the fitted ones.
    written: Callable[..., str]


def _exp(power: Floats) -> Floats:
    return np.exp(np.minimum(power, 100.0))


_FREE = (-math.inf, math.inf)
_EXPONENT = (0.05, 5.0)

EXPONENTIAL = Form(
    "exponential",
    "Exponential",
    "B · exp(−α t)",
    lambda x, b, rate: b * _exp(-rate * x),
    (_FREE, _FREE),
    (),
    lambda span_h, b, rate: f"B = {b:.6g}, α = {rate / span_h:.6g} per h",
)
LINEAR = Form(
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
    Form(
        "power",
        "Power law",
        "1 − a (t / T)^m",
        lambda x, loss, power: 1 - loss * x**power,
        (_FREE, _EXPONENT),
        ((0.05, 0.5), (0.05, 2.0)),
        lambda span_h, loss, power: f"a = {loss:.6g}, m = {power:.5g}, T = {formatting.hours(span_h)}",
    ),
    Form(
        "stretched",
        "Stretched exponential",
        "exp(−a (t / T)^m)",
        lambda x, loss, power: _exp(-loss * x**power),
        (_FREE, _EXPONENT),
        ((0.05, 0.5), (0.05, 2.0)),
        lambda span_h, loss, power: f"a = {loss:.6g}, m = {power:.5g}, T = {formatting.hours(span_h)}",
    ),
    Form(
        "two-term",
        "Two-term curve",
        "exp(−α t) · (1 − d + d · exp(−t / τ))",
        lambda x, rate, drop, settling: _exp(-rate * x) * (1 - drop + drop * np.exp(-x / settling)),
        # An early change is one that has mostly run its course within the test.
        (_FREE, (-0.9, 0.9), (0.002, 0.5)),
        ((0.05, 0.01, 0.03), (0.05, 0.01, 0.3), (0.05, -0.01, 0.15)),
        lambda span_h, rate, drop, settling: (
            f"α = {rate / span_h:.6g} per h, d = {drop:.5g}, τ = {formatting.hours(settling * span_h)}"
        ),
    ),
)
FORMS = (EXPONENTIAL, LINEAR, *ANCHORED)


@dataclass(frozen=True)
class FittedCurve:
    """One member of a form: x is 0 at `origin_h` and 1 at `span_h` after it."""

    form: Form
    constants: tuple[float, ...]
    origin_h: float
    span_h: float

    def at(self, hours: ArrayLike) -> Floats:
        """The factor, which may be below zero far beyond the test."""
        x = np.maximum(np.asarray(hours, np.float64) - self.origin_h, 0) / self.span_h
        return self.form.shape(x, *self.constants)

    @property
    def written(self) -> str:
        """The constants, named as in the form's formula."""
        shift = f"; t counts from {formatting.hours(self.origin_h)}" if self.origin_h else ""
        return self.form.written(self.span_h, *self.constants) + shift


@dataclass(frozen=True)
class FormFit:
    """A fitted curve's marks. `life_h` is infinite if it has not fallen to the level within a million hours."""

    curve: FittedCurve
    rms: float
    #: The mean size of the deviations, each as a fraction of its reading.
    relative_error: float
    aicc: float
    life_h: float


@dataclass(frozen=True, eq=False)
class FormComparison:
    """The forms that could be fitted to `hours` and `factor`, lowest AICc first."""

    hours: Floats
    factor: Floats
    fits: tuple[FormFit, ...]
    #: A sentence for each form that had too few readings.
    left_out: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def exponential(self) -> FormFit:
        """The standards' form."""
        return next(fit for fit in self.fits if fit.curve.form is EXPONENTIAL)

    @property
    def rivals(self) -> tuple[FormFit, ...]:
        """The exponential and the forms that fit about as well or better."""
        return _rivals(self.fits)


def compare_forms(result: Forecast, whole_test: bool = False) -> FormComparison:
    """Fit every form to the result's fit window or, with `whole_test`, to all readings after the initial one."""
    curve = result.curve
    start = curve.first_after_initial
    fit = fit_exponential(curve.hours[start:], curve.factor[start:]) if whole_test else result.fit
    readings = len(np.unique(fit.hours))
    if readings < _readings_needed(EXPONENTIAL):
        more = len(np.unique(curve.hours[start:])) >= _readings_needed(EXPONENTIAL)
        raise InputError(
            f"Curves can be compared on {_readings_needed(EXPONENTIAL)} readings or more, and there are {readings} to "
            f"fit. {'Fit them to the whole test.' if more else 'Add the next rounds when they are measured.'}"
        )
    initial_h = float(curve.hours[0]) if start else 0.0
    fitted, left_out = [], []
    for form in FORMS:
        if readings < (needed := _readings_needed(form)):
            left_out.append(
                f"The {form.title.lower()} is left out: it needs {needed} readings, and there are {readings}."
            )
        else:
            fitted.append(_marked(_fitted(form, fit, initial_h if form in ANCHORED else 0.0), fit, result.level / 100))
    fits = tuple(sorted(fitted, key=lambda one: round(one.aicc, 6)))
    warnings = (*_disagreement(_rivals(fits), result), *_patterns(fit))
    return FormComparison(fit.hours, fit.factor, fits, tuple(left_out), warnings)


def life_text(life_h: float) -> str:
    """A form's life in words."""
    return f"more than {formatting.hours(LATEST_HOUR_H)}" if math.isinf(life_h) else formatting.life(life_h)


def describe_curve_models(comparison: FormComparison, symbol: str) -> str:
    """Which form the readings favour, and its life beside the exponential's."""
    best, standard = comparison.fits[0], comparison.exponential
    if best is standard:
        verdict = "The exponential describes these readings best, and puts"
    elif standard.aicc - best.aicc <= CLEAR_AICC:
        verdict = "No curve describes these readings clearly better than the exponential, which puts"
    else:
        return (
            f"The {best.curve.form.title.lower()} describes these readings best. It puts {symbol} at "
            f"{life_text(best.life_h)}, against the exponential's {life_text(standard.life_h)}."
        )
    lives_h = [fit.life_h for fit in comparison.rivals]
    shortest, longest = life_text(min(lives_h)), life_text(max(lives_h))
    others = "" if shortest == longest else f" Curves that fit about as well give from {shortest} to {longest}."
    return f"{verdict} {symbol} at {life_text(standard.life_h)}.{others}"


def _readings_needed(form: Form) -> int:
    return len(form.bounds) + SPARE_READINGS


def _fitted(form: Form, fit: Fit, origin_h: float) -> FittedCurve:
    from scipy.optimize import least_squares

    span_h = float(fit.hours[-1]) - origin_h
    if form is EXPONENTIAL:
        return FittedCurve(form, (fit.b, fit.alpha_per_h * span_h), origin_h, span_h)
    x = (fit.hours - origin_h) / span_h

    def deviation_points(constants: Floats) -> Floats:
        return 100 * (fit.factor - form.shape(x, *constants))

    tries = [least_squares(deviation_points, start, bounds=np.transpose(form.bounds)) for start in form.starts]
    return FittedCurve(form, tuple(min(tries, key=lambda one: one.cost).x.tolist()), origin_h, span_h)


def _marked(curve: FittedCurve, fit: Fit, level: float) -> FormFit:
    deviation = fit.factor - curve.at(fit.hours)
    rms = math.sqrt(np.mean(deviation**2))
    # The scatter counts as one more estimated constant (Hurvich and Tsai, 1989).
    n, k = len(deviation), len(curve.constants) + 1
    aicc = 2 * n * math.log(max(rms, NEGLIGIBLE_RMS)) + 2 * k + 2 * k * (k + 1) / (n - k - 1)
    return FormFit(curve, rms, float(np.mean(np.abs(deviation) / fit.factor)), aicc, _life_h(curve, level))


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


def _rivals(fits: Sequence[FormFit]) -> tuple[FormFit, ...]:
    standard_rms = next(fit.rms for fit in fits if fit.curve.form is EXPONENTIAL)
    return tuple(fit for fit in fits if fit.rms <= RIVAL_RMS * max(standard_rms, NEGLIGIBLE_RMS))


def _disagreement(rivals: Sequence[FormFit], result: Forecast) -> Iterator[str]:
    shortest_h, longest_h = min(fit.life_h for fit in rivals), max(fit.life_h for fit in rivals)
    if longest_h > WIDE_RATIO * shortest_h:
        beyond = result.limit_h is not None and shortest_h > result.limit_h
        yield (
            f"The curves disagree widely: those that fit about as well as the exponential, or better, put "
            f"{result.symbol} anywhere from {life_text(shortest_h)} to {life_text(longest_h)}. "
            + ("All of them lie beyond the projection limit." if beyond else "The life depends on the shape assumed.")
        )


def _patterns(fit: Fit) -> Iterator[str]:
    """What the exponential's deviations show: a bend, else long runs on one side."""
    if fit.rms < NEGLIGIBLE_RMS:
        return
    residual = -np.log1p(-fit.relative_error)
    bend, chance = _bend(fit.hours, residual)
    if chance < PATTERN_CHANCE:
        course, effect = ("speeding up", "long") if bend < 0 else ("slowing down", "short")
        if fit.alpha_per_h <= 0:
            course = "not yet steady"
        yield (
            f"The deviations from the exponential show a pattern: the readings bend {'down' if bend < 0 else 'up'}wards"
            f" from it, so decay is {course} and its life may be too {effect}."
        )
    elif _chance_of_so_few_runs(residual > 0) < PATTERN_CHANCE:
        yield (
            "The deviations from the exponential show a pattern: the readings stay on one side of it for long "
            "stretches. Look for a step or a drift of the photometer; the statistical interval may be too narrow."
        )


def _bend(hours: Floats, residual: Floats) -> tuple[float, float]:
    """The size of a square term added to the line, and the two-sided chance of one so large (Student's t)."""
    from scipy.special import stdtr

    basis, _ = np.linalg.qr(np.vander((hours - hours.mean()) / np.ptp(hours), 3, increasing=True))
    square = basis[:, 2] * np.sign(basis[0, 2])
    bend, freedom = float(square @ residual), len(hours) - 3
    scatter = math.sqrt(np.sum((residual - bend * square) ** 2) / freedom)
    return bend, 2 * float(stdtr(freedom, -abs(bend) / max(scatter, NEGLIGIBLE_RMS)))


def _chance_of_so_few_runs(above: np.ndarray) -> float:
    """The runs test of Wald and Wolfowitz (1940), one-sided, by the normal approximation with continuity correction."""
    from scipy.special import ndtr

    n, pairs = len(above), 2 * int(above.sum()) * int((~above).sum())
    runs = 1 + int((above[1:] != above[:-1]).sum())
    variance = pairs * (pairs - n) / (n * n * (n - 1))
    return float(ndtr((runs + 0.5 - 1 - pairs / n) / math.sqrt(variance))) if variance > 0 else 1.0
