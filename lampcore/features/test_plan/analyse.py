"""From a flux test and its settings to what is left of it; from the settings alone, to a new test."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import DOE_CFL, EU
from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules import eu
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.model.evidence import Evidence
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
        hours_per_day=settings.get(HOURS_PER_DAY, default_hours_per_day(test.evidence)),
        read_on=settings.get(READ_ON),
    )
    verdicts = {(check.rule, check.title): check.verdict for check in test.checks}
    needs = needs_of(test.sets, test.own_rules, progress.plan.declared_h, progress.plan.method)
    undecided = [need for need in needs if verdicts[need.rule, need.title] == "inconclusive"]
    # A CFL's flux test cannot be judged by the rules for tests to failure, but its product needs those tests too.
    of_cfls = DOE_CFL.rules if test.evidence.lamp_type == "cfl" else {}
    applying = [need for need in needs if verdicts[need.rule, need.title] != "not-applicable" or need.rule in of_cfls]
    progress = with_needs(progress, _of_this_test(undecided, test.evidence), settings.get(EVERY))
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
    """For a running test with no life to plan for: one usual step after the latest round, if that has a date."""
    read_on = test.batch.details.read_on
    if read_on is None:
        return None
    step_h = default_step_h(test.evidence.method, test.curve)
    return date.fromisoformat(read_on) + timedelta(days=math.ceil(step_h / default_hours_per_day(test.evidence)))


def default_hours_per_day(evidence: Evidence) -> float:
    """Round the clock, which on the EU's cycle is less than a day of burning."""
    return eu.HOURS_PER_DAY if evidence.regime == "eu-cycling" else HOURS_PER_DAY.default


def _of_this_test(needs: list[Need], evidence: Evidence) -> list[Need]:
    """The EU's hours count from the initial reading, and no reading settles its rules under another regime."""
    own = [need for need in needs if need.rule not in EU.rules]
    if evidence.regime not in (None, "eu-cycling"):
        return own
    return [replace(need, test_h=eu.reading_h(evidence.curve)) for need in needs if need.rule in EU.rules] + own
