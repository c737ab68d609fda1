"""A flux test's row on the Overview."""

import math
from contextlib import suppress
from dataclasses import replace
from datetime import date

from lampcore.core import formatting
from lampcore.core.batches import LAMP_TYPES, DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.model.methods import default_method, lamp_type_of
from lampcore.features.test_plan.analyse import ProgressAnalysis, analyse_judged, next_reading_on
from lampcore.features.test_plan.text import progress_answer
from lampcore.records.overview.glances import small_curve
from lampcore.records.rule_sets import current, judge
from lampcore.store import Store, Summary
from lampcore.store.model import Badge, Glance, Stage, badges_of


def summarise(store: Store, batch: DecayBatch) -> Summary:
    """The batch's life, badges and progress by its own method and claim."""
    details = batch.details
    lamp_type = LAMP_TYPES[lamp_type_of(details, default_method(details))]
    over = details.finished or details.ended_on is not None
    dates = Glance(read_on=details.read_on, started_on=details.started_on, ended_on=details.ended_on)
    try:
        analysis = judge(store, batch, current(store))
    except InputError as refusal:
        badges = (Badge("Readings", "inconclusive", False),)
        return Summary(lamp_type, str(refusal), badges=badges, about=_about(batch), glance=dates)
    curve = analysis.curve
    undecided = analysis.check(DECLARED_LIFE).verdict == "inconclusive" and len(curve.hours) > 0
    if analysis.forecast:
        reported, life_h = analysis.forecast.reported, analysis.forecast.life_h
    else:
        reported, life_h = "No forecast yet" if undecided else "No forecast", None
    glance = replace(
        dates,
        curve=small_curve(curve.hours, curve.factor),
        progress=formatting.hours(curve.test_h),
        claim=str(details.claim or ""),
        days_run=math.ceil(curve.test_h / 24),
    )
    stage: Stage = "finished"
    due_on = None
    if not over:
        stage, due_on, glance = _under_way(analysis, glance)
    return Summary(lamp_type, reported, life_h, badges_of(analysis.asked_for), due_on, _about(batch), stage, glance)


def _under_way(analysis: conformity.ConformityAnalysis, glance: Glance) -> tuple[Stage, date | None, Glance]:
    """As the test plan has it. With no claim to plan for, a test runs on at its own step."""
    if not len(analysis.curve.hours):
        return "can-stop", None, replace(glance, advice="Every lamp has failed.")
    progress = None
    with suppress(InputError):
        progress = analyse_judged(analysis, Settings({}))
    if progress is None:
        return "running", next_reading_on(analysis), glance
    if progress.reading_hours:
        next_h, end_h = progress.reading_hours[0], progress.reading_hours[-1]
        glance = replace(
            glance,
            progress=f"{progress.test_h:,.0f} of {formatting.hours(end_h)}",
            share=progress.test_h / end_h,
            next_h=float(next_h),
            days_run=math.ceil(progress.test_h / progress.hours_per_day),
            days_left=progress.days_until(end_h),
        )
        return "running", progress.due_on(next_h), glance
    if progress.check.verdict == "inconclusive":
        return "stalled", None, replace(glance, advice=progress_answer(progress))
    return "can-stop", None, replace(glance, share=1.0, advice=_why_stop(analysis, progress))


def _why_stop(analysis: conformity.ConformityAnalysis, progress: ProgressAnalysis) -> str:
    check = progress.check
    found = "It bears out" if check.verdict == "pass" else "It does not bear out"
    advice = f"{found} {analysis.batch.details.claim}{', but narrowly' if check.marginal else ''}."
    still_open = [other.title for other in analysis.asked_for if other.verdict == "inconclusive"]
    return f"{advice} Still inconclusive: {formatting.listing(still_open)}." if still_open else advice


def _about(batch: DecayBatch) -> str:
    details = batch.details
    condition = [
        f"{value:g} {unit}"
        for value, unit in ((details.case_temp_c, "°C"), (details.current_ma, "mA"))
        if value is not None
    ]
    return ", ".join(part for part in (details.product, *condition) if part and part not in batch.name)
