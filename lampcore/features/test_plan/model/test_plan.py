"""The hours and lamps that a flux test needs to show a declared life, and the readings on the way."""

import math
from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.methods import FEWEST_POINTS, TOLERANCE_H, Method
from lampcore.features.decay.model.projection import require_level

#: The sample of both papers and of the EU endurance test, suggested where a method sets no minimum.
DEFAULT_LAMPS = 10
#: Readings any closer would be taken for one round.
SHORTEST_STEP_H = 100.0
LONGEST_STEP_H = 1000.0
LONGEST_DECLARED_H = 1_000_000.0
#: The EU endurance test is judged on a reading at this hour.
EU_READING_H = 3000.0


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
    warnings: tuple[str, ...]


def require_plannable(declared_h: float | None, every_h: float | None) -> None:
    """Refuse a life or a step between readings for which there is no sensible schedule."""
    require_positive("The declared life", declared_h)
    if declared_h is not None and declared_h > LONGEST_DECLARED_H:
        raise InputError(
            f"Tests are planned for lives of up to {formatting.hours(LONGEST_DECLARED_H)}. Check the declared life."
        )
    if every_h is not None and not SHORTEST_STEP_H <= every_h <= LONGEST_STEP_H:
        raise InputError(
            f"Readings are planned every {SHORTEST_STEP_H:g} to {formatting.hours(LONGEST_STEP_H)}, not every {every_h:g} h."
        )


def plan_test(declared_h: float, method: Method, level: float = 70.0, every_h: float | None = None) -> TestPlan:
    """What a new test needs to show `declared_h` to `level`, in percent, with a reading every `every_h`."""
    require_plannable(declared_h, every_h)
    require_level(level)
    options = []
    for lamps, multiplier in method.multipliers or ((0, method.caution_multiplier or 1.0),):
        hours = readings_ahead(
            np.zeros(1), method, length_for_h(declared_h, multiplier), every_h or default_step_h(method)
        )
        options.append(Option(lamps or DEFAULT_LAMPS, lamps > 0, multiplier, hours[-1], (0.0, *hours)))
    warnings = []
    if method.fewest_units:
        warnings.append("Only lamps that still work at the end count, so start with a few spares.")
    if not method.multipliers:
        warnings.append(
            f"This method sets no projection limit and asks only for {formatting.hours(method.shortest_test_h)}. The plan "
            f"keeps the life within {options[0].multiplier:g} times the test, beyond which a forecast is rough."
        )
    if declared_h > (most_h := longest_life_h(method, level, options[0].test_h, 1.0)):
        warnings.append(
            f"{method.title} projects with a decay of at least {method.least_alpha_per_h:g} per hour, so even lamps "
            f"that lose no flux in {formatting.hours(options[0].test_h)} get only {formatting.life(most_h)} to {level:g} %. "
            f"Such lamps would need a test of {formatting.hours(options[0].test_h + math.ceil(declared_h - most_h))}."
        )
    return TestPlan(method, level, declared_h, tuple(options), tuple(warnings))


def plan_answer(plan: TestPlan) -> str:
    """The headline, such as "To show 40,000 h, test 10 lamps for 10,000 h."."""
    ways = [f"{option.lamps} lamps for {formatting.hours(option.test_h)}" for option in plan.options]
    if len({option.test_h for option in plan.options}) == 1:
        ways = ways[-1:]
    return f"To show {formatting.hours(plan.declared_h)}, test {', or '.join(ways)}."


def length_for_h(declared_h: float, multiplier: float) -> float:
    """The whole hours of test that bring the projection limit up to the declared life."""
    return float(math.ceil(round(declared_h / multiplier, 6)))


def longest_life_h(method: Method, level: float, test_h: float, last_factor: float) -> float:
    """The life that a method's least decay rate leaves a test ending at `last_factor`; infinite if it has none."""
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
    """
    hours = np.unique(read_hours).tolist()
    taken = len(hours)
    end_h = max(least_h, method.shortest_test_h)
    while hours[-1] < max(least_h, method.shortest_test_h - method.test_tolerance_h) or not _fits(hours, method):
        next_h = _next_round_h(hours[-1], step_h)
        if method.key == "iec62612" and hours[-1] < EU_READING_H - TOLERANCE_H and next_h > EU_READING_H + TOLERANCE_H:
            next_h = EU_READING_H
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
