"""The Test plan tab: what is left of this test, and what a new one would need."""

import streamlit as st

from lampcore.features.decay.settings import UNTIL
from lampcore.features.test_plan import settings as link
from lampcore.features.test_plan.analyse import analyse_judged, default_hours_per_day
from lampcore.features.test_plan.charts import plan_chart
from lampcore.features.test_plan.tables import needs_table, options_table, schedule_table
from lampcore.features.test_plan.text import OUTLOOK_WORDS, next_reading, plan_answer, plan_warnings, progress_answer
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def draw(view: View, analysis: Analysis) -> None:
    """The plan is for the declared life, at the level that it refers to."""
    evidence = analysis.evidence
    if evidence.declared_h is None:
        show.info("Enter a declared life in the sidebar to see the hours and lamps that it takes to show it.")
        return
    progress = analyse_judged(analysis, view)
    finished = evidence.batch.details.finished and progress.reading_hours and view.get(UNTIL) is None
    show.answer(progress_answer(progress), detail="This batch is marked as finished." if finished else "")
    with st.container(gap=None):
        show.text(f"{OUTLOOK_WORDS[progress.outlook]}. {'' if finished else next_reading(progress)}", bold=True)
        show.text(progress.reason)
    show.warnings(progress.warnings)
    show.chart(plan_chart(progress), "Life that a test can show")
    left, right = st.columns(2)
    with left:
        view.number(link.EVERY, placeholder="As so far")
    with right:
        view.number(link.HOURS_PER_DAY, default_hours_per_day(evidence))
    if progress.reading_hours:
        show.table(schedule_table(progress))
    show.text(f"A new test by {evidence.method.in_sentence}", bold=True)
    show.text(" ".join([plan_answer(progress.plan), *plan_warnings(progress.plan)]))
    show.table(options_table(progress.plan, progress.hours_per_day), title=False)
    if progress.needs:
        show.table(needs_table(progress.needs))
