"""One step of the interpolation: from two neighbours, in current or in temperature, to a point between them."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lampcore.features.decay.model.fit import life_to_level_h
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.product.model.conditions import ZERO_CELSIUS_K


@dataclass(frozen=True, eq=False)
class Estimate:
    """The constants and the life of one test, or of a point between two `neighbours`. No decay is a life of None."""

    alpha_per_h: float
    b: float
    life_h: float | None
    #: The tests behind it.
    sources: tuple[Forecast, ...]
    neighbours: tuple["Estimate", ...] = ()
    #: How far it lies from the first neighbour to the second, from 0 to 1, in current or in 1 / kelvin.
    share: float = 0.0
    in_current: bool = False
    #: What ln(B / p) / alpha gives, where that lies outside the neighbours' lives and so is not the life.
    overshoot_h: float | None = None

    @property
    def measured(self) -> bool:
        """Whether a life behind it was measured, so that the constants do not give `life_h`."""
        return any(source.measured for source in self.sources)

    def steps(self) -> Iterator["Estimate"]:
        """Each interpolation that led here, this one last."""
        for neighbour in self.neighbours:
            yield from neighbour.steps()
        if self.neighbours:
            yield self

    def carry_h(self, hours_of: Callable[[Forecast], float]) -> float:
        """Carry hours that each test has beside its life, such as an end of its interval, to this point.

        H = L * m(H1, H2) / m(L1, L2), held between H1 and H2, where L is the life here and m is `life_between_h`.
        Where a neighbour has no life, or no bound on H, the lesser H stands.
        """
        if not self.neighbours:
            return hours_of(self.sources[0])
        first, second = self.neighbours
        ends_h = first.carry_h(hours_of), second.carry_h(hours_of)
        if self.life_h is None or first.life_h is None or second.life_h is None or math.inf in ends_h:
            return min(ends_h)
        own_h = life_between_h((first.life_h, second.life_h), self.share, self.in_current)
        ratio = life_between_h(ends_h, self.share, self.in_current) / own_h if own_h else 0.0
        return _held_between(self.life_h * ratio, ends_h)

    def carry_span_h(self, span_of: Callable[[Forecast], tuple[float, float]]) -> tuple[float, float]:
        """Carry each test's interval or range. Their errors count as moving together, as one photometer's do.

        The upper end is infinite if that of any test with a life is.
        """
        low_h, high_h = self.carry_h(lambda test: span_of(test)[0]), self.carry_h(lambda test: span_of(test)[1])
        if self.life_h is None or any(math.isinf(span_of(test)[1]) for test in self.sources if test.life_h is not None):
            high_h = math.inf
        return min(low_h, self.life_h or low_h), max(high_h, self.life_h or high_h)


def per_kelvin(temp_c: float) -> float:
    """1 / T, in which the logarithm of the decay rate is linear by Arrhenius's law."""
    return 1 / (temp_c + ZERO_CELSIUS_K)


def as_tested(test: Forecast) -> Estimate:
    """A test's own result."""
    return Estimate(test.alpha_per_h, test.b, test.life_h, (test,))


def between_currents(low: Estimate, high: Estimate, currents_ma: tuple[float, float], current_ma: float) -> Estimate:
    """alpha = alpha1 + (alpha2 - alpha1) * (I - I1) / (I2 - I1), and B likewise [PNNL]."""
    share = (current_ma - currents_ma[0]) / (currents_ma[1] - currents_ma[0])
    alpha_per_h = low.alpha_per_h + share * (high.alpha_per_h - low.alpha_per_h)
    return _between((low, high), alpha_per_h, low.b + share * (high.b - low.b), share, in_current=True)


def between_temperatures(cool: Estimate, hot: Estimate, temps_c: tuple[float, float], temp_c: float) -> Estimate:
    """alpha = alpha1 * (alpha2 / alpha1)^s with s = (1 / T - 1 / T1) / (1 / T2 - 1 / T1), in kelvin: Arrhenius's law.

    B is linear in temperature [PNNL], or sqrt(B1 * B2) in the 2011 edition.
    """
    cool_c, hot_c = temps_c
    share = (per_kelvin(temp_c) - per_kelvin(cool_c)) / (per_kelvin(hot_c) - per_kelvin(cool_c))
    if cool.sources[0].method.key == "tm21-2011":
        b = math.sqrt(cool.b * hot.b)
    else:
        b = cool.b + (hot.b - cool.b) * (temp_c - cool_c) / (hot_c - cool_c)
    alpha_per_h = max(cool.alpha_per_h, 0) ** (1 - share) * max(hot.alpha_per_h, 0) ** share
    return _between((cool, hot), alpha_per_h, b, share, in_current=False)


def life_between_h(lives_h: tuple[float, float], share: float, in_current: bool) -> float:
    """1 / L = (1 - s) / L1 + s / L2 in current, and L = L1^(1 - s) * L2^s in temperature, for the share s.

    These are the laws that TM-21 has for alpha, applied to 1 / L.
    """
    first_h, second_h = lives_h
    if min(lives_h) <= 0:
        return 0.0
    if in_current:
        return 1 / ((1 - share) / first_h + share / second_h)
    return float(first_h ** (1 - share) * second_h**share)


def _between(pair: tuple[Estimate, Estimate], alpha_per_h: float, b: float, share: float, in_current: bool) -> Estimate:
    """The life is ln(B / p) / alpha, held between the neighbours' lives, or `life_between_h` if one was measured.

    A neighbour without decay never lengthens the life: the other's constants and life stand as they are.
    """
    first, second = pair
    sources = (*first.sources, *second.sources)
    if min(first.alpha_per_h, second.alpha_per_h) <= 0:
        faster = max(pair, key=lambda neighbour: neighbour.alpha_per_h)
        alpha_per_h, b = faster.alpha_per_h, faster.b
    overshoot_h = None
    if first.life_h is None or second.life_h is None:
        life_h = second.life_h if first.life_h is None else first.life_h
    elif first.measured or second.measured:
        life_h = life_between_h((first.life_h, second.life_h), share, in_current)
    else:
        fitted_h = max(life_to_level_h(alpha_per_h, b, sources[0].level / 100) or 0.0, 0.0)
        life_h = _held_between(fitted_h, (first.life_h, second.life_h))
        overshoot_h = None if math.isclose(fitted_h, life_h) else fitted_h
    return Estimate(alpha_per_h, b, life_h, sources, pair, share, in_current, overshoot_h)


def _held_between(value: float, ends: tuple[float, float]) -> float:
    return min(max(value, min(ends)), max(ends))
