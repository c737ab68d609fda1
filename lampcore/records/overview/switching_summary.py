"""A test to failure's row on the Overview."""

import math
from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Lifetimes, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.features.switching import text
from lampcore.features.switching.analyse import rack_hours
from lampcore.features.switching.refusals import NotStartedError
from lampcore.records.details import claim_words
from lampcore.records.overview.glances import small_curve
from lampcore.records.rule_sets import current
from lampcore.records.switching import analysed
from lampcore.store import Store, Summary
from lampcore.store.model import Badge, Glance, Stage, badges_of


def summarise(store: Store, batch: SwitchingBatch) -> Summary:
    """The batch's life, badges and progress by its own claim and hours per start."""
    details = batch.details
    claim = "" if details.declared_life_h is None else claim_words(batch)
    glance = Glance(claim=claim, started_on=details.started_on, ended_on=details.ended_on)
    try:
        _, result = analysed(store, batch, current(store))
    except NotStartedError:
        return Summary(
            "Switching", "Started: no look yet", stage=None if details.ended_on else "running", glance=glance
        )
    except InputError as refusal:
        return Summary("Switching", str(refusal), badges=(Badge("Readings", "inconclusive", False),), glance=glance)
    test, stopping = result.test, result.stopping
    if test.lamps:
        glance = replace(
            glance,
            curve=_still_lit(test.lifetimes),
            progress=f"{test.failures:,} of {test.lamps:,} failed",
            days_run=math.ceil(test.longest * rack_hours(result.batch.details) / 24),
        )
    stage: Stage
    if details.ended_on or not test.running:
        stage = "finished"
    elif stopping.can_stop:
        failed = [check.title for check in result.checks if check.verdict == "fail"]
        advice = f"Its verdict is in. It fails: {formatting.listing(failed)}." if failed else f"It bears out {claim}."
        stage, glance = "can-stop", replace(glance, share=1.0, advice=advice)
    else:
        days_left = None if stopping.remaining_h is None else math.ceil(stopping.remaining_h / 24)
        stage, glance = "running", replace(glance, share=test.failures / test.lamps, days_left=days_left)
    life_h = result.life_h.quoted(test.at_least)
    return Summary("Switching", text.summary(result), life_h, badges_of(result.checks), stage=stage, glance=glance)


def _still_lit(rows: Lifetimes) -> tuple[tuple[float, float], ...]:
    """The share of all the lamps that had not been found failed, against time."""
    times = np.unique(np.concatenate([[0.0], rows.time]))
    failed = np.bincount(np.searchsorted(times, rows.time), rows.count * rows.failed, len(times))
    return small_curve(times, 1 - failed.cumsum() / rows.count.sum())
