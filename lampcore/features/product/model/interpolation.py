"""TM-21's interpolation to the case temperature and drive current at which an LED runs in its luminaire.

The decay rate and B are interpolated in current first, at the tested temperature on either side, and then in
temperature. Nothing is extrapolated: below the tests the lowest stands in, and above them there is no result.
The 2021 rules are those of [PNNL]; the 2011 rules are not checked against a source.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.life_range import is_calibrated
from lampcore.features.decay.model.methods import Method
from lampcore.features.decay.model.projection import Forecast, reported_life
from lampcore.features.product.model.blending import (
    Estimate,
    as_tested,
    between_currents,
    between_temperatures,
    per_kelvin,
)
from lampcore.features.product.model.conditions import Condition, Conditions, condition_name, require_temperature

#: Exact in the SI since 2019.
BOLTZMANN_EV_PER_K = 1.380649e-23 / 1.602176634e-19
#: The most that two currents may differ by, as a ratio, for packages up to `SMALL_PACKAGE_W` and for larger [PNNL].
SMALL_PACKAGE_W = 0.6
SMALL_PACKAGE_RATIO = 1.5
LARGE_PACKAGE_RATIO = 2.0
#: Below the forward voltage of any visible or ultraviolet LED, so that a current times this understates the power.
LEAST_FORWARD_V = 1.5


@dataclass(frozen=True, eq=False)
class AtTemperature:
    """The estimate at one tested temperature and the in-situ current, from the tests at one or two currents."""

    temp_c: float
    estimate: Estimate
    currents_ma: tuple[float, ...]

    @property
    def current_ratio(self) -> float:
        """The higher of the two currents over the lower."""
        return self.currents_ma[-1] / self.currents_ma[0] if self.currents_ma else 1.0


@dataclass(frozen=True, eq=False)
class InSitu:
    """The life in situ."""

    conditions: Conditions
    asked_temp_c: float
    asked_current_ma: float | None
    #: The condition that the result is for: the one asked, unless that is below the tests.
    temp_c: float
    current_ma: float | None
    #: The one or two temperatures that the result rests on.
    between: tuple[AtTemperature, ...]
    #: The two temperatures that give the activation energy: `between`, or at a tested temperature its neighbour too.
    arrhenius: tuple[AtTemperature, ...]
    estimate: Estimate
    #: Currents this far apart need a large package. Its power is not given, and the tests do not show it to be one.
    power_missing: bool
    #: As `power_missing`, but the highest current tested shows it.
    power_assumed: bool

    @property
    def sources(self) -> tuple[Forecast, ...]:
        """The one to four tests that the result rests on."""
        return self.estimate.sources

    @property
    def neighbours(self) -> list[Condition]:
        """Every batch at the conditions of `sources`, also those that a shorter life stands in for."""
        used = [c for c in self.conditions.tested if c.forecast in self.sources]
        return [batch for c in used for batch in self.conditions.at(c.temp_c, c.current_ma)]

    @property
    def alpha_per_h(self) -> float:
        """The decay rate."""
        return self.estimate.alpha_per_h

    @property
    def b(self) -> float:
        """The projected factor at 0 h."""
        return self.estimate.b

    @property
    def life_h(self) -> float | None:
        """Unrounded and uncapped; None where there is no decay."""
        return self.estimate.life_h

    @property
    def life_interval_h(self) -> tuple[float, float]:
        """The tests' 90 % statistical intervals, carried here."""
        return self.estimate.carry_span_h(lambda test: test.life_interval_h)

    @property
    def life_range_h(self) -> tuple[float, float]:
        """Where the life here will probably end up if the tests run on: their life ranges, carried here."""
        return self.estimate.carry_span_h(lambda test: test.life_range_h)

    @property
    def calibrated(self) -> bool:
        """Whether real curves bear out the life range of every test used."""
        return all(map(is_calibrated, self.sources))

    @property
    def limit_h(self) -> float | None:
        """The smallest projection limit of the tests used."""
        return min((source.limit_h for source in self.sources if source.limit_h is not None), default=None)

    @property
    def beyond_limit(self) -> bool:
        """Whether only "more than the limit" may be said."""
        return self.limit_h is not None and (self.life_h is None or self.life_h > self.limit_h)

    @property
    def measured(self) -> bool:
        """Whether every test used reached the level, so that a longer one would change nothing."""
        return all(source.measured for source in self.sources)

    @property
    def method(self) -> Method:
        """The edition of TM-21."""
        return self.sources[0].method

    @property
    def level(self) -> float:
        """In percent of the initial flux."""
        return self.sources[0].level

    @property
    def symbol(self) -> str:
        """The life's name, such as `L70`. A batch that does not state its kind of flux takes the others' letter."""
        return max(source.symbol for source in self.sources)

    @property
    def reportable(self) -> bool:
        """Whether TM-21's conditions are met."""
        return not self.power_missing and all(source.reportable for source in self.sources)

    @property
    def reported(self) -> str:
        """The result in the standard's notation, named after the shortest test used: `L80(10k) > 60,000 h`."""
        kilohours = math.floor(min(source.curve.test_h for source in self.sources) / 1000 + 0.5)
        remark = "" if self.reportable else " (provisional, not reportable)"
        return f"{self.symbol}({kilohours}k){reported_life(self.life_h, self.limit_h)}{remark}"

    @property
    def activation_energy_ev(self) -> float | None:
        """k * ln(alpha2 / alpha1) / (1 / T1 - 1 / T2), at the two temperatures of `arrhenius`, in kelvin.

        None without two that both show decay.
        """
        if len(self.arrhenius) < 2 or min(step.estimate.alpha_per_h for step in self.arrhenius) <= 0:
            return None
        cool, hot = self.arrhenius
        rise = math.log(hot.estimate.alpha_per_h / cool.estimate.alpha_per_h)
        return BOLTZMANN_EV_PER_K * rise / (per_kelvin(cool.temp_c) - per_kelvin(hot.temp_c))

    def factor_at(self, at_h: float) -> float | None:
        """The projected maintenance factor, B * exp(-alpha * t); None where there is no decay to project."""
        require_positive("The hour of the projected flux", at_h)
        return float(exponential(self.alpha_per_h, self.b, at_h)) if self.alpha_per_h > 0 else None


def in_situ(
    conditions: Conditions, temp_c: float, current_ma: float | None = None, package_w: float | None = None
) -> InSitu:
    """The life in hours to the level p, ln(B / p) / alpha, with alpha and B interpolated between the tests [PNNL].

    Beside a life that was measured, the lives are interpolated in their place. The result lies between its neighbours'
    lives. It holds up to the hottest test and the highest current, and is reportable up to the smallest projection
    limit of the tests used. Raises InputError where TM-21 gives no result.

    Args:
        conditions: The product's tests, projected to the level p.
        temp_c: The LED's case temperature in the luminaire.
        current_ma: Its drive current there. It may be left out where only one was tested.
        package_w: The package's rated maximum current times its forward voltage, which sets how far apart the two
            currents may be.
    """
    require_temperature("The in-situ temperature", temp_c)
    require_positive("The in-situ current", current_ma)
    require_positive("The package's rated power", package_w)
    used_temp_c = _within_temperatures(conditions, temp_c)
    temps_c = _either_side(conditions.temps_c, used_temp_c)
    used_current_ma = _within_currents(conditions, temps_c, current_ma)
    between = tuple(_at_temperature(conditions, each, used_current_ma, package_w) for each in temps_c)
    cool, hot = between[0], between[-1]
    estimate = cool.estimate
    if cool is not hot:
        estimate = between_temperatures(cool.estimate, hot.estimate, (cool.temp_c, hot.temp_c), used_temp_c)
    power_needed = package_w is None and any(step.current_ratio > SMALL_PACKAGE_RATIO for step in between)
    power_assumed = power_needed and conditions.currents_ma()[-1] * LEAST_FORWARD_V / 1000 > SMALL_PACKAGE_W
    return InSitu(
        conditions=conditions,
        asked_temp_c=temp_c,
        asked_current_ma=current_ma,
        temp_c=used_temp_c,
        current_ma=used_current_ma,
        between=between,
        arrhenius=_arrhenius_pair(conditions, between, used_current_ma, package_w),
        estimate=estimate,
        power_missing=power_needed and not power_assumed,
        power_assumed=power_assumed,
    )


def _either_side(tested: Sequence[float], value: float) -> list[float]:
    """The nearest tested value below and above; just one where the value itself was tested."""
    return sorted({max(each for each in tested if each <= value), min(each for each in tested if each >= value)})


def _within_temperatures(conditions: Conditions, temp_c: float) -> float:
    lowest_c, highest_c = conditions.temps_c[0], conditions.temps_c[-1]
    # Tested values are rounded, so the one asked for is too before it is refused.
    if round(temp_c, 1) > highest_c:
        raise InputError(
            f"There is no result at {temp_c:g} °C: the hottest test condition is {highest_c:g} °C, and TM-21 does not "
            "extrapolate. Choose a lower temperature, or add a test that is at least as hot."
        )
    return min(max(temp_c, lowest_c), highest_c)


def _within_currents(conditions: Conditions, temps_c: list[float], current_ma: float | None) -> float | None:
    """The current to interpolate to, which must be within the tests at both temperatures."""
    tested_ma = conditions.currents_ma()
    if current_ma is None:
        if len(tested_ma) > 1:
            currents = formatting.listing([f"{each:,g}" for each in tested_ma])
            raise InputError(f"The product was tested at {currents} mA. Give the in-situ drive current.")
        return tested_ma[0] if tested_ma else None
    if not tested_ma:
        raise InputError(
            f"No batch states its drive current, so {current_ma:,g} mA cannot be held against the tests. "
            "Give each batch its current, or leave the in-situ current out."
        )
    lowest_ma = max(conditions.currents_ma(temp_c)[0] for temp_c in temps_c)
    highest_ma, limiting_c = min((conditions.currents_ma(temp_c)[-1], temp_c) for temp_c in temps_c)
    if current_ma > highest_ma and round(current_ma) > highest_ma:
        raise InputError(
            f"There is no result at {current_ma:,g} mA: the highest current tested at {limiting_c:g} °C is "
            f"{highest_ma:,g} mA, and TM-21 does not extrapolate. Choose a lower current, or add a test at "
            f"{limiting_c:g} °C with at least this one."
        )
    if lowest_ma > highest_ma:
        raise InputError(
            f"There is no result between {temps_c[0]:g} and {temps_c[-1]:g} °C: their tests have no drive current in "
            f"common. Choose {temps_c[-1]:g} °C, which is on the safe side, or test both at one current."
        )
    return min(max(current_ma, lowest_ma), highest_ma)


def _at_temperature(
    conditions: Conditions, temp_c: float, current_ma: float | None, package_w: float | None
) -> AtTemperature:
    """From the nearest currents tested at `temp_c`, which may be at most the package's ratio apart."""
    currents_ma = [] if current_ma is None else _either_side(conditions.currents_ma(temp_c), current_ma)
    if current_ma is None or len(currents_ma) == 1:
        return AtTemperature(temp_c, _tested_at(conditions, temp_c, current_ma), tuple(currents_ma))
    low_ma, high_ma = currents_ma
    small = package_w is not None and package_w <= SMALL_PACKAGE_W
    allowed = SMALL_PACKAGE_RATIO if small else LARGE_PACKAGE_RATIO
    if high_ma / low_ma > allowed:
        package = f" for a package of up to {SMALL_PACKAGE_W:g} W" if small else ""
        raise InputError(
            f"There is no result at {current_ma:,g} mA: at {temp_c:g} °C the nearest tests, {low_ma:,g} and "
            f"{high_ma:,g} mA, are more than {allowed:g} times apart, which is the most that TM-21 allows{package}. "
            f"Choose {high_ma:,g} mA, which is on the safe side, or add a test between them."
        )
    low, high = _tested_at(conditions, temp_c, low_ma), _tested_at(conditions, temp_c, high_ma)
    return AtTemperature(temp_c, between_currents(low, high, (low_ma, high_ma), current_ma), (low_ma, high_ma))


def _tested_at(conditions: Conditions, temp_c: float, current_ma: float | None) -> Estimate:
    """The test at a condition; of several, the one with the shortest life."""
    results = []
    for condition in conditions.at(temp_c, current_ma):
        if condition.forecast is None:
            raise InputError(
                f"There is no result, because the test at {condition_name(temp_c, current_ma)} "
                f"({condition.batch.name}) is needed and gives no forecast. {condition.refused}"
            )
        results.append(condition.forecast)
    return as_tested(min(results, key=lambda result: (result.life_h or math.inf, -result.alpha_per_h)))


def _arrhenius_pair(
    conditions: Conditions, between: tuple[AtTemperature, ...], current_ma: float | None, package_w: float | None
) -> tuple[AtTemperature, ...]:
    if len(between) == 2:
        return between
    own = between[0]
    place = conditions.temps_c.index(own.temp_c)
    for temp_c in conditions.temps_c[max(place - 1, 0) : place + 2]:
        tested_ma = conditions.currents_ma(temp_c)
        if temp_c != own.temp_c and (current_ma is None or tested_ma[0] <= current_ma <= tested_ma[-1]):
            # The life does not rest on the neighbour, so one that cannot be used only costs the activation energy.
            with suppress(InputError):
                neighbour = _at_temperature(conditions, temp_c, current_ma, package_w)
                return (neighbour, own) if temp_c < own.temp_c else (own, neighbour)
    return between
