"""Where a running test stands against its declared life: what is left to do, and whether it is worth doing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

from lampcore.core.checks import Check
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import DLC
from lampcore.features.conformity.rules.declared_life import judged_life_h, length_for_h
from lampcore.features.conformity.rules.doubts import Doubt, first_doubt
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.test_plan.model import test_plan
from lampcore.features.test_plan.model.set_needs import Need

Outlook = Literal["passed", "failed", "likely", "open", "unlikely", "too-early"]
#: What an outlook rests on. The last three say where today's 90 % statistical interval lies.
Ground = Literal[
    "verdict", "too-few-lamps", "no-length-helps", "doubt", "no-trend", "young-test", "share", "least-rate",
    "short", "meets", "spans",
]  # fmt: skip

#: Before this the early drop or rise of most lamps is not over, and the outlook is not validated.
EARLIEST_OUTLOOK_H = 3000 - TOLERANCE_H


@dataclass(frozen=True, eq=False)
class Progress:
    """A running test against its declared life."""

    evidence: Evidence
    #: The plan for a new test of the same claim.
    plan: test_plan.TestPlan
    #: The verdict of `declared-life` today.
    check: Check
    outlook: Outlook
    ground: Ground
    #: What would withhold a pass from a life that is long enough.
    doubt: Doubt | None
    #: The lamps that still work; None if an averaged curve does not say.
    units: int | None
    #: The length that the projection limit and the method's shortest test ask for; None if no more is to be planned.
    least_h: float | None
    #: The length at which a verdict can be given; None if no length would do. The test's own once there is a verdict.
    needed_h: float | None
    reading_hours: tuple[float, ...]
    hours_per_day: float
    read_on: date | None
    #: The titles of other rules, if it is for them that the test must run to `needed_h`.
    waits_for: tuple[str, ...]

    @property
    def test_h(self) -> float:
        """The hours run at the latest reading."""
        return self.evidence.curve.test_h

    @property
    def hours_left(self) -> float | None:
        """From the latest reading to `needed_h`."""
        return None if self.needed_h is None else self.needed_h - self.test_h

    def days_until(self, at_h: float) -> int:
        """From the latest reading until the lamps have burnt `at_h`, in whole days."""
        return math.ceil(round((at_h - self.test_h) / self.hours_per_day, 6))

    def due_on(self, at_h: float) -> date | None:
        """The day on which the lamps reach `at_h`; None if the latest reading has no date."""
        if self.read_on is None or self.days_until(at_h) > (date.max - self.read_on).days:
            return None
        return self.read_on + timedelta(days=self.days_until(at_h))


def progress_of(
    evidence: Evidence, check: Check, *, every_h: float | None, hours_per_day: float, read_on: date | None
) -> Progress:
    """Plan the rest of a test. Raises InputError without a declared life.

    Args:
        evidence: The test so far, at the level of its claim.
        check: Today's verdict on that claim.
        every_h: The step between readings; None keeps the test's own.
        hours_per_day: How long the lamps burn each day, from 1 to 24.
        read_on: The day of the latest reading; None takes the batch's own.
    """
    declared_h, method, curve = evidence.declared_h, evidence.method, evidence.curve
    if declared_h is None:
        raise InputError("A test is planned for a declared life. Give the maker's claim, in hours.")
    plan = test_plan.plan_test(declared_h, method, evidence.level, every_h, evidence.b)
    doubt = _doubt(evidence) if check.verdict == "inconclusive" else None
    units = _surviving(evidence)
    ahead: tuple[float, ...] = ()
    least_h: float | None = None
    needed_h: float | None = None
    outlook: Outlook
    ground: Ground
    if check.verdict != "inconclusive":
        outlook = "passed" if check.verdict == "pass" else "failed"
        ground, needed_h = "verdict", curve.test_h
    elif units is not None and units < max(method.fewest_units, 1):
        outlook, ground = "unlikely", "too-few-lamps"
    elif evidence.b != 50 and curve.averaged:
        outlook, ground = "open", "no-length-helps"
    else:
        multiplier = method.multiplier(method.fewest_units if units is None else units)
        for_limit_h = length_for_h(declared_h, multiplier) if multiplier else 0.0
        least_h = max(for_limit_h, method.shortest_test_h)
        step_h = every_h or test_plan.default_step_h(method, curve)
        ahead = test_plan.readings_ahead(curve.hours, method, for_limit_h, step_h)
        if ahead:
            needed_h = ahead[-1]
            outlook, ground = _outlook(evidence, declared_h, needed_h, doubt)
        else:
            outlook, ground = "open", "doubt" if doubt else "no-length-helps"
    return Progress(
        evidence=evidence,
        plan=plan,
        check=check,
        outlook=outlook,
        ground=ground,
        doubt=doubt,
        units=units,
        least_h=least_h,
        needed_h=needed_h,
        reading_hours=ahead,
        hours_per_day=hours_per_day,
        read_on=read_on or _own_date(evidence),
        waits_for=(),
    )


def with_needs(progress: Progress, needs: Sequence[Need], every_h: float | None) -> Progress:
    """The plan, led on to the hours that undecided rules need. A failed or hopeless test is not kept running."""
    evidence = progress.evidence
    ahead: dict[tuple[str, str], Need] = {}
    # Of a rule's ways, the shortest that there are lamps for; else that with the fewest, unless TM-21 demands them.
    for need in reversed(needs):
        key = need.rule, need.title
        if (progress.units or 0) >= need.lamps or (key not in ahead and need.rule not in DLC.rules):
            ahead[key] = need
    waiting = [
        need for need in ahead.values() if need.test_h > progress.test_h + (TOLERANCE_H if need.on_the_hour else 0)
    ]
    if not waiting or progress.outlook == "failed" or progress.needed_h is None:
        return progress
    hours, end_h = progress.reading_hours, max(need.test_h for need in waiting)
    waits_for = tuple(need.title for need in waiting if need.test_h > progress.needed_h + TOLERANCE_H or not hours)
    if waits_for:
        step_h = every_h or test_plan.default_step_h(evidence.method, evidence.curve)
        hours = test_plan.readings_ahead(evidence.curve.hours, evidence.method, end_h, step_h)
    for at_h in (need.test_h for need in waiting if need.on_the_hour):
        if all(abs(at_h - planned_h) > TOLERANCE_H for planned_h in hours):
            hours = tuple(sorted((*hours, at_h)))
    return replace(progress, reading_hours=hours, needed_h=hours[-1], waits_for=waits_for)


def best_life_h(evidence: Evidence, end_h: float) -> float:
    """The longest life that the method could report at `end_h`, if the flux falls no further."""
    return test_plan.longest_life_h(evidence.method, evidence.level, end_h, float(evidence.curve.factor[-1]))


def _own_date(evidence: Evidence) -> date | None:
    """The batch's date is that of its very last round, so it does not hold for a curve that ends earlier."""
    batch = evidence.batch
    ends_earlier = batch.readings.hours.max() - evidence.curve.test_h > 2 * TOLERANCE_H
    if batch.details.read_on is None or batch.details.finished or ends_earlier:
        return None
    return date.fromisoformat(batch.details.read_on)


def _surviving(evidence: Evidence) -> int | None:
    return evidence.forecast.units if evidence.forecast else evidence.curve.units


def _doubt(evidence: Evidence) -> Doubt | None:
    result, claim, life_h = evidence.forecast, evidence.claim, judged_life_h(evidence)
    if result is None or claim is None or life_h is None or life_h < claim.hours:
        return None
    return first_doubt(evidence, result, claim)


def _outlook(evidence: Evidence, declared_h: float, needed_h: float, doubt: Doubt | None) -> tuple[Outlook, Ground]:
    """By the side of the declared life on which today's 90 % statistical interval lies.

    That is the mean's, so the life of any other share than the half has only its trend to go by.
    """
    if evidence.forecast is None:
        return "too-early", "no-trend"
    if evidence.curve.test_h < min(EARLIEST_OUTLOOK_H, evidence.method.shortest_test_h):
        return "too-early", "young-test"
    if doubt:
        return "open", "doubt"
    if evidence.b != 50:
        return "unlikely" if (judged_life_h(evidence) or math.inf) < declared_h else "open", "share"
    low_h, high_h = evidence.forecast.life_interval_h
    if high_h < declared_h:
        return "unlikely", "short"
    if best_life_h(evidence, needed_h) < declared_h:
        return "unlikely", "least-rate"
    if low_h >= declared_h:
        return "likely", "meets"
    return "open", "spans"
