"""From a flux test and its settings to what is left of it; from the settings alone, to a new test."""

import math
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import DOE_CFL
from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.model.methods import method_named
from lampcore.features.decay.settings import DECLARED, DECLARED_B, DECLARED_LEVEL, METHOD
from lampcore.features.test_plan import text
from lampcore.features.test_plan.model.set_needs import Need, needs_of
from lampcore.features.test_plan.model.test_plan import TestPlan, default_step_h, plan_test
from lampcore.features.test_plan.model.test_progress import Progress, progress_of, with_needs
from lampcore.features.test_plan.settings import EVERY, HOURS_PER_DAY, READ_ON


@dataclass(frozen=True, eq=False)
class ProgressAnalysis(Progress):
    """A running test, with the reason for its outlook. `warnings` are the plan's; the curve has its own."""

    reason: str
    warnings: tuple[str, ...]
    #: What a new test would need for the other rules that apply.
    needs: tuple[Need, ...]


def analyse(batch: DecayBatch, settings: Settings) -> ProgressAnalysis:
    """The plan is for the declared life, at the level that it refers to. Raises InputError if there is none."""
    return analyse_judged(conformity.analyse(batch, settings), settings)


def analyse_judged(test: conformity.ConformityAnalysis, settings: Settings) -> ProgressAnalysis:
    """As `analyse`, for a test whose verdicts are already at hand."""
    progress = progress_of(
        test.evidence,
        test.check(DECLARED_LIFE),
        every_h=settings.get(EVERY),
        hours_per_day=settings.get(HOURS_PER_DAY),
        read_on=settings.get(READ_ON),
    )
    verdicts = {check.title: check.verdict for check in test.checks}
    needs = needs_of(test.sets, test.own_rules, progress.plan.declared_h, progress.plan.method)
    undecided = [need for need in needs if verdicts[need.title] == "inconclusive"]
    # A CFL's flux test cannot be judged by the rules for tests to failure, but its product needs those tests too.
    of_cfls = DOE_CFL.rules if test.evidence.lamp_type == "cfl" else {}
    applying = [need for need in needs if verdicts[need.title] != "not-applicable" or need.rule in of_cfls]
    progress = with_needs(progress, undecided, settings.get(EVERY))
    return ProgressAnalysis(
        **vars(progress),
        reason=text.describe_outlook(progress),
        warnings=text.progress_warnings(progress),
        needs=tuple(applying),
    )


def plan_new_test(settings: Settings) -> TestPlan:
    """The hours and lamps that it takes to show the declared life."""
    declared_h = settings.get(DECLARED)
    if declared_h is None:
        raise InputError("Give the life to plan for with --declared, such as --declared 40000.")
    method = method_named(settings.get(METHOD))
    return plan_test(declared_h, method, settings.get(DECLARED_LEVEL), settings.get(EVERY), settings.get(DECLARED_B))


def next_reading_on(test: conformity.ConformityAnalysis) -> date | None:
    """The day that the plan gives by default; with no life to plan for, one usual step after the latest round."""
    details = test.batch.details
    if details.finished or details.read_on is None:
        return None
    with suppress(InputError):
        progress = analyse_judged(test, Settings({}))
        return progress.due_on(progress.reading_hours[0]) if progress.reading_hours else None
    step_h = default_step_h(test.evidence.method, test.curve)
    return date.fromisoformat(details.read_on) + timedelta(days=math.ceil(step_h / HOURS_PER_DAY.default))
