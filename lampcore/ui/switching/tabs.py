"""The tabs of the Switching test page. Each is drawn by a function of the view and the analysis."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from lampcore.features.switching import amounts, tables, text
from lampcore.features.switching import settings as link
from lampcore.features.switching.analyse import life_by_starts
from lampcore.features.switching.charts.failures import probability_chart, survival_chart
from lampcore.features.switching.charts.life import batches_chart, estimates_chart, evidence_chart, habits_chart
from lampcore.features.switching.model.calibration import PATENT, evidence_for, trials
from lampcore.features.switching.model.plot_data import fitted_band, measured_steps
from lampcore.features.switching.refusals import NotStartedError
from lampcore.records.switching import MOST_COMPARED, Analysis, with_other_batches
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.tab_groups import Groups, without
from lampcore.ui.view import View

_ROUND = "Daily round"
#: A part's value in a link is released, and never changes.
_QUESTIONS: Groups = {
    "How long?": {"life": "Life"},
    _ROUND: {"round": _ROUND},
    "When do they fail?": {"failures": "Failures"},
    "How sure?": {"evidence": "Check of the method", "calibration": "Calibration", "working": "Working"},
    "Compare": {"starts": "Other starts a day", "batches": "Other batches"},
    "Record": {"record": "Record"},
}
_RAPID_ONLY = ("evidence", "starts", "calibration")
_HELP = {
    text.IN_NORMAL_USE: "Mean life at 8 starts a day, allowing for the wear of those starts.",
    text.IGNORING_STARTS: "Hours per start × mean cycles. It leaves out the wear of being started in use.",
    "Mean cycles": "Cycles on and off until failure. Estimated by a Weibull fit while lamps still run.",
    "Mean hours": "Burning hours until failure in this test's own regime.",
    "Mean life": "Burning hours until failure. Estimated by a Weibull fit while lamps still run.",
}


def questions(record: Record, asked: str) -> Groups:
    """The tabs that apply to this batch. Until the first look, the round's leads."""
    hidden = [] if record.switching.details.unit == "cycles" else list(_RAPID_ONLY)
    rows = record.switching.lifetimes
    if rows.failed.all() and asked != "round":
        hidden.append("round")
    groups = without(_QUESTIONS, hidden)
    if not rows.time.any():
        return dict(sorted(groups.items(), key=lambda group: group[0] != _ROUND))
    return groups


@contextmanager
def before_the_first_look() -> Iterator[None]:
    """A test that has only just started has no result, and that is no error."""
    try:
        yield
    except NotStartedError as waiting:
        show.info(str(waiting))


def daily_round(view: View, record: Record) -> None:
    """Imported here so that the other tabs do not wait for the file readers."""
    from lampcore.ui.switching import daily_round as form

    form.draw(view, record)


def _life(_view: View, analysis: Analysis) -> None:
    result = analysis.result
    figures = text.figures(result)
    for column, (title, estimate, write) in zip(st.columns(len(figures)), figures, strict=True):
        with column, st.container(gap=None):
            st.markdown(title, help=_HELP[title])
            show.answer(amounts.figure(estimate, write, result.test.at_least))
            show.small(text.interval(result, estimate, write))
    if result.test.dead_on_arrival:
        show.small("These figures are of the lamps that lit. The verdicts also count those dead on arrival.")
    show.chart(estimates_chart(result), "Estimates of life", lambda: tables.estimates_table(result))
    show.small(text.interval_basis(result))
    show.cards([check for check in result.checks if check.verdict != "not-applicable"])
    if result.savings:
        show.text("Time and energy saved" if result.savings.saved_kwh is not None else "Time saved", bold=True)
        show.text(text.savings_text(result.savings))


def _failures(_view: View, analysis: Analysis) -> None:
    result = analysis.result
    test, unit = result.test, result.batch.details.unit
    if not test.lamps:
        show.info(
            "Only this batch's mean is known. Add a batch with each lamp's result to see how its failures spread."
        )
        return
    steps, band = measured_steps(test.lifetimes), fitted_band(test.fit) if test.fit else None
    survival = survival_chart(test, unit, steps, band, result.needed_mean)
    show.chart(survival, "Survival curve", lambda: tables.steps_table(steps, result))
    show.table(tables.distribution_table(result))
    if band and test.running:
        show.small(
            "Each bound is wrong about 1 time in 20 if the failure to stop at was chosen beforehand. Stopping at the "
            "first verdict that appears misjudges a batch near its limit more often."
        )
    if band:
        show.text("Probability plot", bold=True)
        show.small(text.PROBABILITY_PLOT)
        show.chart(probability_chart(test, unit, steps, band), "Probability plot", tables.band_table(band, unit))


def _evidence(_view: View, analysis: Analysis) -> None:
    own = evidence_for(analysis.result.calibration or PATENT)
    for number, source in enumerate(dict.fromkeys((own, PATENT))):
        tried = trials(source)
        show.text(text.evidence(source))
        name = "Estimates against measured life"
        if number:
            name += " (reference batches)"
        show.chart(evidence_chart(tried), name, tables.trials_table(tried))
    show.small(
        "The life ignoring starts turns all of a lamp's wear into burning hours. In normal use the lamp is also "
        "started 8 times a day, and those starts use up part of that wear. The Methods page gives the sources."
    )


def _starts(view: View, analysis: Analysis) -> None:
    result = analysis.result
    hours_per_day = view.number(link.HOURS_PER_DAY, width=220)
    by_starts = life_by_starts(result, hours_per_day)
    show.text(text.habits_text(result, by_starts, hours_per_day))
    show.chart(habits_chart(result, by_starts), "Life against starts a day", tables.habits_table(result, by_starts))
    show.small("Only the standard and the rapid regime were measured. Other habits follow from the formula alone.")


def _calibration(view: View, analysis: Analysis) -> None:
    """Imported here so that the other tabs do not wait for the file readers."""
    from lampcore.ui.switching import calibration

    calibration.draw(view, analysis)


def _batches(view: View, analysis: Analysis) -> None:
    search = st.text_input("Find batches", placeholder="Name, product or maker", key="switching:find", width=320)
    results = with_other_batches(view.store, analysis, search)
    show.chart(batches_chart(results), "Estimated against declared life")
    show.table(tables.batches_table(results), title=False)
    show.small(
        f"Up to {MOST_COMPARED} of the newest batches. The open one is shown with this page's settings, and each "
        "of the others with its own declared life and hours per start."
    )


def _working(_view: View, analysis: Analysis) -> None:
    result = analysis.result
    show.table(tables.working_table(result))
    if result.savings:
        show.table(tables.savings_table(result.savings))
    if len(result.batch.lifetimes):
        show.table(tables.lamps_table(result.batch))


DRAW = {
    "life": _life,
    "failures": _failures,
    "evidence": _evidence,
    "starts": _starts,
    "calibration": _calibration,
    "batches": _batches,
    "working": _working,
}
