"""The hours and lamps that a flux test needs to show a declared life, and the readings on the way."""

import math
from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.conformity.rules import eu
from lampcore.features.conformity.rules.declared_life import length_for_h
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.methods import FEWEST_POINTS, TOLERANCE_H, Method

#: The sample of [Baghirov], of [Semenov] and of the EU endurance test, suggested where a method sets no minimum.
DEFAULT_LAMPS = 10
#: Readings any closer would be taken for one round.
SHORTEST_STEP_H = 100.0
LONGEST_STEP_H = 1000.0
LONGEST_DECLARED_H = 1_000_000.0


@dataclass(frozen=True)
class Option:
    """One way to show a life: so many lamps, still working at the end, for so long."""

    lamps: int
    #: Whether the method demands `lamps`, or they are only usual.
    lamps_required: bool
    #: The life that can be shown, as a multiple of the test. Under a method without a limit, the advisable one.
    multiplier: float
    test_h: float
    reading_hours: tuple[float, ...]

    def days(self, hours_per_day: float) -> int:
        """The length of the test in whole days."""
        return math.ceil(self.test_h / hours_per_day)


@dataclass(frozen=True)
class TestPlan:
    """The ways to show a declared life by one method, shortest first."""

    method: Method
    level: float
    declared_h: float
    options: tuple[Option, ...]
    #: The share of the lamps, in percent, that the life refers to.
    b: float = 50.0


def require_plannable(declared_h: float | None) -> None:
    """Refuse a life for which there is no sensible schedule."""
    if declared_h is not None and declared_h > LONGEST_DECLARED_H:
        raise InputError(
            f"Tests are planned for lives of up to {formatting.hours(LONGEST_DECLARED_H)}. Check the declared life."
        )


def plan_test(
    declared_h: float, method: Method, level: float, every_h: float | None = None, b: float = 50.0
) -> TestPlan:
    """What a new test needs: max(the method's shortest test, declared life / multiplier), for each number of lamps.

    That is the shortest test that can give a pass; lamps whose life is close to the claim may still fail it.

    Args:
        declared_h: The life to show, up to `LONGEST_DECLARED_H`.
        method: Gives the multipliers. Where it sets no limit, its advisable multiple stands in.
        level: The flux that the life refers to, in percent.
        every_h: The step between readings, from `SHORTEST_STEP_H` to `LONGEST_STEP_H`; by default the method's.
        b: The share of the lamps that the life refers to, in percent. It does not change the length.
    """
    require_plannable(declared_h)
    step_h = every_h or default_step_h(method)
    options = []
    for lamps, multiplier in method.multipliers or ((0, method.caution_multiplier or 1.0),):
        hours = readings_ahead(np.zeros(1), method, length_for_h(declared_h, multiplier), step_h)
        options.append(Option(lamps or DEFAULT_LAMPS, lamps > 0, multiplier, hours[-1], (0.0, *hours)))
    return TestPlan(method, level, declared_h, tuple(options), b)


def longest_life_h(method: Method, level: float, test_h: float, last_factor: float) -> float:
    """The life that a method's least decay rate leaves: test + ln(last factor / p) / least alpha [PNNL].

    Args:
        method: Without a least decay rate, the life is infinite.
        level: p, in percent.
        test_h: The length of the test.
        last_factor: The mean flux at its end, as a fraction of the initial one.
    """
    if method.least_alpha_per_h is None:
        return math.inf
    return test_h + math.log(100 * last_factor / level) / method.least_alpha_per_h


def default_step_h(method: Method, curve: Curve | None = None) -> float:
    """The hours between readings: a running test's own, to the nearest 250 h if that is close, else the method's."""
    gaps_h = np.empty(0) if curve is None else np.diff(np.unique(curve.hours[curve.first_after_initial :]))[-3:]
    if len(gaps_h) < 2:
        # A method's fit starts at its first regular reading.
        return method.earliest_fit_h
    step_h = float(np.sort(gaps_h)[len(gaps_h) // 2])
    nominal_h = 250.0 * round(step_h / 250)
    step_h = nominal_h if abs(step_h - nominal_h) <= TOLERANCE_H else float(round(step_h))
    return min(max(step_h, SHORTEST_STEP_H), LONGEST_STEP_H)


def readings_ahead(read_hours: Floats, method: Method, least_h: float, step_h: float) -> tuple[float, ...]:
    """The hours of the readings still to take, until the test has run `least_h` and meets the method's conditions.

    That can be later than `least_h`: the method has a shortest test, and a long gap must first leave the fit window.

    Args:
        read_hours: The hours of the readings so far; at least one.
        method: Whose shortest test and fit window must be met.
        least_h: The length that the declared life needs.
        step_h: The usual hours between readings.
    """
    hours = np.unique(read_hours).tolist()
    taken = len(hours)
    end_h = max(least_h, method.shortest_test_h)
    while hours[-1] < max(least_h, method.shortest_test_h - method.test_tolerance_h) or not _fits(hours, method):
        next_h = _next_round_h(hours[-1], step_h)
        if method.key == "iec62612" and hours[-1] < eu.TEST_H - TOLERANCE_H and next_h > eu.TEST_H + TOLERANCE_H:
            next_h = eu.TEST_H
        # A round that would fall just short of the end is put off until then.
        ends = hours[-1] < end_h <= min(next_h + TOLERANCE_H, hours[-1] + LONGEST_STEP_H + TOLERANCE_H)
        hours.append(end_h if ends else next_h)
    return tuple(hours[taken:])


def _next_round_h(last_h: float, step_h: float) -> float:
    """The next multiple of the step, for a test that keeps to those or is in its first step; else one step on."""
    nearest_h = step_h * round(last_h / step_h)
    if abs(last_h - nearest_h) <= TOLERANCE_H:
        return nearest_h + step_h
    return step_h if last_h < step_h else float(math.floor(last_h + step_h))


def _fits(hours: list[float], method: Method) -> bool:
    """Whether a test read at these hours has enough readings in its fit window, and no gap that is too long."""
    window = hours[method.window_start(np.array(hours)) :]
    return len(window) >= FEWEST_POINTS and float(np.diff(window).max()) <= (method.longest_gap_h or math.inf)
