"""Where a running test stands against its declared life: what is left to do, and whether it is worth doing."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from lampcore.core import formatting
from lampcore.core.checks import Check
from lampcore.core.errors import InputError
from lampcore.features.conformity.model.evidence import Evidence
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.text import interval_text
from lampcore.features.test_plan.model import test_plan

Outlook = Literal["passed", "failed", "likely", "open", "unlikely", "too-early"]

OUTLOOK_WORDS: dict[Outlook, str] = {
    "passed": "Passed",
    "failed": "Failed",
    "likely": "Pass likely",
    "open": "Still open",
    "unlikely": "Pass unlikely",
    "too-early": "Too early to tell",
}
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
    reason: str
    #: The length at which a verdict can be given; None if no length would do. The test's own once there is a verdict.
    needed_h: float | None
    reading_hours: tuple[float, ...]
    hours_per_day: float
    read_on: date | None
    warnings: tuple[str, ...]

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
    evidence: Evidence, *, every_h: float | None = None, hours_per_day: float = 24.0, read_on: date | None = None
) -> Progress:
    """Plan the rest of a test. `read_on` replaces the batch's own date of its latest reading."""
    declared_h, method, curve = evidence.declared_h, evidence.method, evidence.curve
    if declared_h is None:
        raise InputError("A test is planned for a declared life. Give the maker's claim, in hours.")
    require_burning_day(hours_per_day)
    plan = test_plan.plan_test(declared_h, method, evidence.level, every_h)
    check = declared_life(evidence)
    units = _surviving(evidence)
    multiplier = method.multiplier(units)
    ahead: tuple[float, ...] = ()
    needed_h: float | None = None
    warnings = []
    outlook: Outlook
    if check.verdict != "inconclusive":
        outlook, reason, needed_h = "passed" if check.verdict == "pass" else "failed", check.reason, curve.test_h
    elif units is not None and units < max(method.fewest_units, 1):
        outlook = "unlikely"
        reason = (
            f"{method.title} needs {formatting.count(max(method.fewest_units, 1), 'surviving lamp')} and this test has "
            f"{units}, so no length of test can pass. Start a new one."
        )
    else:
        if multiplier is None and method.multipliers:
            multiplier = method.multipliers[-1][1]
            warnings.append(f"The number of lamps is not given, so the plan is for the fewest, {method.fewest_units}.")
        least_h = test_plan.length_for_h(declared_h, multiplier) if multiplier else 0.0
        ahead = test_plan.readings_ahead(
            curve.hours, method, least_h, every_h or test_plan.default_step_h(method, curve)
        )
        needed_h = ahead[-1] if ahead else None
        outlook, reason = _outlook(evidence, declared_h, needed_h) if needed_h else ("open", check.reason)
        if ahead and ahead[-1] > max(least_h, method.shortest_test_h):
            warnings.append(
                "The test needs longer than usual, until its fit window holds enough readings without a gap."
            )
        if ahead and units and units == next((fewest for fewest, _ in method.multipliers if fewest <= units), None):
            cost = "makes the test unreportable" if units == method.fewest_units else "lowers the projection limit"
            warnings.append(f"There is no spare among the {units} lamps: one failure {cost}.")
    read_on = read_on or _own_date(evidence)
    return Progress(evidence, plan, check, outlook, reason, needed_h, ahead, hours_per_day, read_on, tuple(warnings))


def require_burning_day(hours_per_day: float) -> None:
    """Refuse burning hours that do not fit a day."""
    if not 1 <= hours_per_day <= 24:
        raise InputError(f"Lamps on test burn 1 to 24 hours a day, not {hours_per_day:g}.")


def progress_answer(progress: Progress) -> str:
    """The headline, such as "4,000 h are left: the test must run to 10,000 h to show the declared 40,000 h."."""
    declared = f"the declared {formatting.hours(progress.plan.declared_h)}"
    if progress.outlook == "passed":
        return f"The test can stop: it bears out {declared}" + (", but narrowly." if progress.check.marginal else ".")
    if progress.outlook == "failed":
        return f"The test has its verdict: it does not bear out {declared}."
    if progress.needed_h is None:
        return f"Running longer cannot make this test show {declared}."
    return (
        f"{formatting.hours(progress.needed_h - progress.test_h)} are left: the test must run to "
        f"{formatting.hours(progress.needed_h)} to show {declared}."
    )


def next_reading(progress: Progress) -> str:
    """When the next reading is due; empty if none is needed."""
    if not progress.reading_hours:
        return ""
    at_h = progress.reading_hours[0]
    due_on = progress.due_on(at_h)
    when = f"on {due_on}" if due_on else f"{formatting.count(progress.days_until(at_h), 'day')} after the latest"
    return f"The next reading is due at {formatting.hours(at_h)}, {when}."


def _own_date(evidence: Evidence) -> date | None:
    """The batch's date is that of its very last round, so it does not hold for a curve that ends earlier."""
    batch = evidence.batch
    ends_earlier = batch.readings.hours.max() - evidence.curve.test_h > 2 * TOLERANCE_H
    if batch.details.read_on is None or batch.details.finished or ends_earlier:
        return None
    return date.fromisoformat(batch.details.read_on)


def _surviving(evidence: Evidence) -> int | None:
    curve = evidence.curve
    if evidence.forecast is not None:
        return evidence.forecast.units
    if not len(curve.hours):
        return 0
    return None if curve.units_tested is None else curve.units_tested - (curve.failures or 0)


def _outlook(evidence: Evidence, declared_h: float, needed_h: float) -> tuple[Outlook, str]:
    """By the side of the declared life on which today's 90 % statistical interval lies."""
    result, curve = evidence.forecast, evidence.curve
    if result is None:
        return "too-early", "A trend needs three readings after the initial one."
    trend = (
        "shows no decay" if result.life_h is None else f"points to {formatting.life_against(result.life_h, declared_h)}"
    )
    if curve.test_h < min(EARLIEST_OUTLOOK_H, evidence.method.shortest_test_h):
        return "too-early", f"The trend {trend}, but the first hours are a poor guide to the rest."
    interval = f"its 90 % interval ({interval_text(result.life_interval_h)})"
    low_h, high_h = result.life_interval_h
    if high_h < declared_h:
        return "unlikely", f"The trend {trend}, and all of {interval} is short of the claim."
    most_h = test_plan.longest_life_h(evidence.method, evidence.level, needed_h, float(curve.factor[-1]))
    if most_h < declared_h:
        return "unlikely", (
            f"Even if the flux falls no further, the method's least decay rate leaves a life of {formatting.life(most_h)}."
        )
    if low_h >= declared_h:
        return "likely", f"The trend {trend}, and all of {interval} meets the claim."
    return "open", f"The trend {trend}, and {interval} leaves room for either verdict."
