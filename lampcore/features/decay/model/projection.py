"""From a batch to its life, by one of the standard methods."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import QUANTITY_LETTERS, DecayBatch, LampType
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.curve import Curve, measured_life_h
from lampcore.features.decay.model.fit import Fit, fit_exponential, life_to_level_h
from lampcore.features.decay.model.interval import LineError, line_error, measured_interval_h
from lampcore.features.decay.model.life_range import life_range_h
from lampcore.features.decay.model.methods import (
    FEWEST_POINTS,
    TOLERANCE_H,
    Method,
    lamp_type_of,
)
from lampcore.features.decay.text import projection as text

DEFAULT_LEVEL = 70.0


@dataclass(frozen=True, eq=False)
class Forecast:
    """A batch's life to one level.

    `alpha_per_h` and `b` are what the method projects with; `fit` is the plain least-squares result, which differs
    where TM-21 imposes its least decay rate. `life_h` is unrounded and uncapped, and None where there is no decay.
    An end of `life_interval_h` is infinite where the data put no bound on it.
    """

    batch: str
    lamp_type: LampType
    method: Method
    level: float
    #: The life's name, such as `L70`.
    symbol: str
    units: int | None
    curve: Curve
    fit: Fit
    error: LineError
    own_window: bool
    alpha_per_h: float
    b: float
    life_h: float | None
    measured: bool
    life_interval_h: tuple[float, float]
    limit_h: float | None
    #: What the test lacks for a reportable result, as phrases that follow "needs".
    missing: tuple[str, ...]
    warnings: tuple[str, ...]

    @cached_property
    def life_range_h(self) -> tuple[float, float]:
        """The life that a longer test will probably find; the high end is infinite if it may find no decay."""
        return life_range_h(self)

    @property
    def chosen_from_h(self) -> float | None:
        """Where the fit starts if that was chosen by hand, to project again in the same way."""
        return float(self.fit.hours[0]) if self.own_window else None

    @property
    def reportable(self) -> bool:
        """Whether the method's conditions are met."""
        return not self.missing

    @property
    def beyond_limit(self) -> bool:
        """Whether the method allows only "more than the limit" to be said."""
        return self.limit_h is not None and (self.life_h is None or self.life_h > self.limit_h)

    @property
    def reported(self) -> str:
        """The result in the standards' notation, such as `L70(6k) > 24,000 h`."""
        name = f"{self.symbol}({math.floor(self.curve.test_h / 1000 + 0.5)}k)"
        marks = []
        if self.measured:
            marks.append("measured")
        if not self.reportable:
            marks.append("provisional, not reportable")
        remark = f" ({'; '.join(marks)})" if marks else ""
        return f"{name}{reported_life(self.life_h, self.limit_h)}{remark}"


def reported_life(life_h: float | None, limit_h: float | None) -> str:
    """What follows a life's name: ` = 36,800 h`, ` > 24,000 h` or `: no decay seen`."""
    if limit_h is not None and (life_h is None or life_h > limit_h):
        return f" > {formatting.limit(limit_h)}"
    return ": no decay seen" if life_h is None else f" = {formatting.life(life_h)}"


def require_level(level: float) -> None:
    """Refuse a level that is no percentage."""
    if not 1 < level < 100:
        raise InputError(f"The level is a percentage above 1 and below 100, such as 70; {level:g} is not.")


def project(batch: DecayBatch, curve: Curve, method: Method, level: float, from_h: float | None = None) -> Forecast:
    """The life to a level, by a method's rules.

    The curve B * exp(-alpha * t) is fitted over the method's window, and the life to the fraction p is
    ln(B / p) / alpha [Baghirov, eq. 3; Semenov]. Where the mean itself fell below p to stay, the life is that crossing.
    Where alpha is below the method's least rate, the projection runs from the last reading at that rate [PNNL].
    A life may be reported only up to `limit_h`, and only if nothing is `missing`.

    Args:
        batch: Gives the name, the lamp type and the quantity; the readings come from `curve`.
        curve: The batch's mean curve, with three readings or more after the initial one.
        method: Sets the window, the limit and what a reportable test needs.
        level: In percent of the initial flux, above 1 and below 100.
        from_h: Start the fit at the first reading from this hour, not where the method says.

    Raises:
        InputError: No life can be estimated; its text says why.
    """
    require_level(level)
    start, missing = _window(curve, method, from_h)
    own_window = from_h is not None and start != method.window_start(curve.hours)
    fit = fit_exponential(curve.hours[start:], curve.factor[start:])
    lamp_factors = curve.survivor_factors[:, start:]
    error = line_error(fit, lamp_factors)
    units = curve.units if curve.averaged else int((~np.isnan(lamp_factors)).any(axis=1).sum())
    missing = _shortcomings(curve, fit, method, units) + missing

    alpha_per_h, b = projected_constants(fit, method)
    fraction = level / 100
    life_h = measured_life_h(curve, fraction)
    measured = life_h is not None
    if life_h is not None:
        low_h, high_h = _measured_interval_h(curve, fit, fraction, life_h)
    else:
        life_h = life_to_level_h(alpha_per_h, b, fraction)
        low_h, high_h = error.life_interval_h(fraction, life_to_level_h(fit.alpha_per_h, fit.b, fraction))
        if life_h is not None and life_h <= 0:
            life_h, high_h = curve.test_h, math.inf
            missing.append(text.NEEDS_START_ABOVE_LEVEL)
    if life_h is not None:
        low_h, high_h = min(low_h, life_h), max(high_h, life_h)

    multiplier = method.multiplier(units)
    quantity = batch.details.quantity or batch.details.declared_quantity or "luminous"
    letter = QUANTITY_LETTERS[quantity] if method.names_quantity else "L"
    result = Forecast(
        batch=batch.name,
        lamp_type=lamp_type_of(batch.details, method.key),
        method=method,
        level=level,
        symbol=f"{letter}{level:g}",
        units=units,
        curve=curve,
        fit=fit,
        error=error,
        own_window=own_window,
        alpha_per_h=alpha_per_h,
        b=b,
        life_h=life_h,
        measured=measured,
        life_interval_h=(low_h, high_h),
        limit_h=None if multiplier is None else multiplier * curve.test_h,
        missing=tuple(missing),
        warnings=curve.warnings,
    )
    cautions = tuple(text.cautions(result))
    return replace(result, warnings=curve.warnings + cautions) if cautions else result


def projected_constants(fit: Fit, method: Method) -> tuple[float, float]:
    """The fit's alpha and B; below a method's least rate, that rate and last reading * exp(rate * last hour) [PNNL]."""
    least, last_h = method.least_alpha_per_h, float(fit.hours[-1])
    if least is None or fit.alpha_per_h >= least:
        return fit.alpha_per_h, fit.b
    return least, float(fit.factor[fit.hours == last_h].mean()) * math.exp(min(least * last_h, 300))


def _measured_interval_h(curve: Curve, fit: Fit, level: float, life_h: float) -> tuple[float, float]:
    """The interval about the crossing of the lamps that were lit at the time, which need not be those of the mean."""
    if not curve.counted.all():
        lit = curve.counted | (curve.lamp_hours >= life_h).any(axis=1)
        end_h = np.nanmax(curve.lamp_hours[lit & ~curve.counted], axis=1, initial=0).min(initial=math.inf)
        rounds = curve.in_mean & (curve.round_hours <= end_h + TOLERANCE_H)
        if rounds.any():
            mean = np.nanmean(curve.lamp_factors[lit][:, rounds], axis=0)
            curve = replace(curve, hours=curve.round_hours[rounds], factor=mean, in_mean=rounds, counted=lit)
    return measured_interval_h(curve, fit, level, life_h)


def _window(curve: Curve, method: Method, from_h: float | None) -> tuple[int, list[str]]:
    """Where the fit starts, and what is missing if that cannot be where the method says."""
    if not len(curve.hours) or curve.units == 0:
        raise InputError(text.all_failed(curve))

    def readings_from(start: int) -> int:
        return len(set(curve.hours[start:].tolist()))

    following = readings_from(curve.first_after_initial)
    if following < FEWEST_POINTS:
        raise InputError(text.too_few_readings(following))
    if from_h is not None:
        if from_h:
            require_positive("The start of the fit window", from_h)
        # The hour of a round is a mean over lamps, so it can fall just short of the nominal one.
        start = int(np.searchsorted(curve.hours, from_h - (0 if curve.averaged else _round_slack_h(curve, from_h))))
        if readings_from(start) < FEWEST_POINTS:
            raise InputError(text.window_too_late(from_h))
        return start, []
    start = method.window_start(curve.hours)
    if readings_from(start) < FEWEST_POINTS:
        return curve.first_after_initial, [text.NEEDS_FULL_WINDOW]
    return start, []


def _round_slack_h(curve: Curve, at_h: float) -> float:
    distance_h = float(np.abs(curve.hours - at_h).min())
    return distance_h if distance_h <= TOLERANCE_H else 0.0


def _shortcomings(curve: Curve, fit: Fit, method: Method, units: int | None) -> list[str]:
    missing = []
    if curve.test_h < method.shortest_test_h - method.test_tolerance_h:
        missing.append(text.needs_longer_test(method.shortest_test_h, curve.test_h))
    if (units or 0) < method.fewest_units:
        missing.append(text.needs_more_lamps(method.fewest_units, units))
    if method.longest_gap_h is not None:
        gap_h = float(np.diff(fit.hours).max())
        if gap_h > method.longest_gap_h:
            missing.append(text.needs_closer_readings(method.longest_gap_h, gap_h))
    return missing
