"""What a flux test's report says of the rest of the test."""

from lampcore.core.report import Chart, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.conformity.analyse import ConformityAnalysis
from lampcore.features.test_plan import text
from lampcore.features.test_plan.analyse import analyse_judged
from lampcore.features.test_plan.charts import plan_chart
from lampcore.features.test_plan.tables import needs_table, options_table, schedule_table

_HEADING = "Test plan"


def plan_section(test: ConformityAnalysis, settings: Settings) -> Section:
    """What is left of this test, and what a new one would need."""
    if test.evidence.declared_h is None:
        return Section(_HEADING, ["No life is declared, so there is no length of test to plan for."])
    progress = analyse_judged(test, settings)
    outlook = "" if progress.outlook in ("passed", "failed") else f" {text.OUTLOOK_WORDS[progress.outlook]}."
    days = f"Days are counted at {progress.hours_per_day:g} h of burning a day."
    standing = f"{text.progress_answer(progress)}{outlook} {progress.reason} {days}"
    parts: list[str | Chart | Table] = [standing, *progress.warnings]
    if test.batch.details.finished and progress.reading_hours:
        parts.append("The test is recorded as finished.")
    parts.append(Chart(plan_chart(progress), "The life that a test can show, against its length."))
    if progress.reading_hours:
        parts.append(schedule_table(progress))
    method = test.evidence.method.in_sentence
    parts += [
        " ".join([f"A new test by {method}.", text.plan_answer(progress.plan), *text.plan_warnings(progress.plan)]),
        options_table(progress.plan, progress.hours_per_day),
    ]
    if progress.needs:
        parts.append(needs_table(progress.needs))
    return Section(_HEADING, parts)
