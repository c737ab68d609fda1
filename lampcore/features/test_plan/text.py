"""A test plan in plain words."""

import math

from lampcore.core import formatting
from lampcore.core.batches import Claim
from lampcore.features.conformity.rules.declared_life import judged_life_h
from lampcore.features.decay.text import claim_text, interval_text
from lampcore.features.test_plan.model.test_plan import TestPlan, longest_life_h
from lampcore.features.test_plan.model.test_progress import Ground, Outlook, Progress, best_life_h

OUTLOOK_WORDS: dict[Outlook, str] = {
    "passed": "Passed",
    "failed": "Failed",
    "likely": "Pass likely",
    "open": "Still open",
    "unlikely": "Pass unlikely",
    "too-early": "Too early to tell",
}
_TRENDS: dict[Ground, str] = {
    "young-test": "The trend {trend}, but the first hours are a poor guide to the rest.",
    "share": "The trend of the lamps' own lives {trend}. It rests on a few lamps, and has no interval.",
    "short": "The trend {trend}, and all of {interval} is short of the claim.",
    "meets": "The trend {trend}, and all of {interval} meets the claim. Faster decay could still undo that.",
    "spans": "The trend {trend}, and {interval} leaves room for either verdict.",
}


def plan_answer(plan: TestPlan) -> str:
    """The headline, such as "To show 40,000 h, test 10 lamps for 10,000 h."."""
    ways = [f"{option.lamps} lamps for {formatting.hours(option.test_h)}" for option in plan.options]
    if len({option.test_h for option in plan.options}) == 1:
        ways = ways[-1:]
    return f"To show {formatting.hours(plan.declared_h)}, test {', or '.join(ways)}."


def plan_warnings(plan: TestPlan) -> tuple[str, ...]:
    """What to know before starting a new test."""
    method, shortest = plan.method, plan.options[0]
    warnings = []
    if method.fewest_units:
        warnings.append("Only lamps that still work at the end count, so start with a few spares.")
    if plan.b != 50:
        warnings.append(f"B{plan.b:g} is judged on each lamp's own life, so keep the readings of every lamp.")
    if not method.multipliers:
        warnings.append(
            f"This method sets no projection limit and asks only for {formatting.hours(method.shortest_test_h)}. The "
            f"plan keeps the life within {shortest.multiplier:g} times the test, beyond which a forecast is rough."
        )
    most_h = longest_life_h(method, plan.level, shortest.test_h, 1.0)
    if plan.declared_h > most_h:
        longer_h = shortest.test_h + math.ceil(plan.declared_h - most_h)
        warnings.append(
            f"{method.title} projects with a decay of at least {method.least_alpha_per_h:g} per hour, so even lamps "
            f"that lose no flux in {formatting.hours(shortest.test_h)} get only {formatting.life(most_h)} to "
            f"{plan.level:g} %. Such lamps would need a test of {formatting.hours(longer_h)}."
        )
    return tuple(warnings)


def progress_answer(progress: Progress) -> str:
    """The headline, such as "4,000 h are left: the test must run to 10,000 h to show the declared 40,000 h."."""
    plan = progress.plan
    declared = claim_text(progress.evidence.claim or Claim(plan.declared_h, plan.level, plan.b))
    if progress.waits_for and progress.needed_h is not None:
        run_on = f"run to {formatting.hours(progress.needed_h)} for {formatting.listing(progress.waits_for)}"
        if progress.outlook == "passed":
            return f"The test bears out {declared}, but must {run_on}."
        return f"{formatting.hours(progress.needed_h - progress.test_h)} are left: the test must {run_on}."
    if progress.outlook == "passed":
        return f"The test can stop: it bears out {declared}" + (", but narrowly." if progress.check.marginal else ".")
    if progress.outlook == "failed":
        return f"The test has its verdict: it does not bear out {declared}."
    if progress.needed_h is None and progress.ground == "doubt":
        return f"The test is long enough for {declared}, but a doubt remains."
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


def describe_outlook(progress: Progress) -> str:
    """The reason for the outlook."""
    evidence, ground = progress.evidence, progress.ground
    result = evidence.forecast
    if ground == "too-few-lamps":
        fewest = formatting.count(max(evidence.method.fewest_units, 1), "surviving lamp")
        needs = f"{formatting.capital(evidence.method.in_sentence)} needs {fewest} and this test has {progress.units}"
        if (evidence.curve.fates.fate == "unaccounted").any():
            return f"{needs}. Add the readings of the unaccounted lamps if they still work, or start a new test."
        return f"{needs}, so no length of test can pass. Start a new one."
    if ground in ("verdict", "no-length-helps"):
        return progress.check.reason
    if ground == "doubt" and progress.doubt:
        return f"The trend meets the claim, but {progress.doubt.why}. {progress.doubt.remedy}"
    if result is None:
        return "A trend needs three readings after the initial one."
    if ground == "least-rate":
        best = formatting.life(best_life_h(evidence, progress.reading_hours[-1]))
        return f"Even if the flux falls no further, the method's least decay rate leaves a life of {best}."
    life_h = judged_life_h(evidence)
    if life_h is None:
        return progress.check.reason
    if math.isinf(life_h):
        trend = "shows no decay"
    else:
        trend = f"points to {formatting.life_against(life_h, progress.plan.declared_h)}"
    interval = f"its 90 % statistical interval ({interval_text(result.life_interval_h)})"
    return _TRENDS[ground].format(trend=trend, interval=interval)


def progress_warnings(progress: Progress) -> tuple[str, ...]:
    """What the rest of the test assumes, and what could make it longer."""
    method, units = progress.plan.method, progress.units
    if progress.least_h is None:
        return ()
    warnings = []
    if units is None and method.fewest_units:
        warnings.append(f"The number of lamps is not given, so the plan is for the fewest, {method.fewest_units}.")
    if progress.reading_hours:
        if progress.reading_hours[-1] > progress.least_h and not progress.waits_for:
            warnings.append(
                "The test needs longer than usual, until its fit window holds enough readings without a gap."
            )
        if units and any(units == fewest for fewest, _ in method.multipliers):
            cost = "makes the test unreportable" if units == method.fewest_units else "lowers the projection limit"
            warnings.append(f"There is no spare among the {units} lamps: one failure {cost}.")
    return tuple(warnings)
