from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

from lampcore.core.batches import SwitchingBatch
from lampcore.core.errors import ConflictError
from lampcore.core.report import Chart
from lampcore.core.settings import LinkError, Settings
from lampcore.core.table import Table
from lampcore.features.switching.model.calibration import Pair, calibrate
from lampcore.features.switching.model.rows import survived
from lampcore.records.details import with_details
from lampcore.records.edits.editing import save_edits
from lampcore.records.edits.switching_round import round_edit
from lampcore.records.incoming.merging_lifetimes import merge_lifetimes
from lampcore.records.overview.switching_summary import summarise
from lampcore.records.reporting.drafts import build_report
from lampcore.records.switching import (
    analyse_record,
    differs_from_stored,
    keep_settings,
    save_calibration,
    with_other_batches,
)
from tests.features.switching.builders import LIVES, batch, half_done, inspected
from tests.support import HOSTILE_NAME, stored, validated

WARM = calibrate("Warm start", [Pair("A", 9000, 40000), Pair("B", 8000, 38000)])


def test_a_link_to_a_calibration_keeps_its_numbers_when_that_is_revised(store):
    record, first = stored(store, half_done(declared_life_h=3000)), save_calibration(store, WARM, "Tester")
    settings = Settings({"calibration": first.id})
    before = analyse_record(store, record, settings).result
    assert before.calibration == WARM and settings.complete["calibration"] == f"{first.id}.1"
    second = save_calibration(store, calibrate(WARM.name, WARM.pairs[:1]), "Tester", store.load(first.id))
    assert (second.id, second.number) == (first.id, 2)
    assert analyse_record(store, record, Settings(settings.complete)).result.life_h == before.life_h
    assert analyse_record(store, record, Settings({"calibration": first.id})).result.life_h != before.life_h
    for params in ({"calibration": first.id, "hours_per_start": "1"}, {"calibration": record.revision.id}):
        with pytest.raises(LinkError):
            analyse_record(store, record, Settings(params))


def test_settings_that_are_kept_reach_the_overview(store):
    record = stored(store, batch(mean=6000))
    assert not differs_from_stored(analyse_record(store, record, Settings({})))
    tried = analyse_record(store, record, Settings({"declared": "2000", "hours_per_start": "0.5"}))
    assert differs_from_stored(tried) and keep_settings(store, tried, "Tester").number == 2
    (entry,) = store.entries()
    assert (entry.summary.result, entry.summary.verdict) == ("Mean life 2,700 h", "pass")
    assert "Hours per start" in entry.revision.reason


def test_a_kept_calibration_judges_the_overview_as_it_does_the_page(store):
    record, saved = stored(store, batch(mean=6000)), save_calibration(store, WARM, "Tester")
    life_h = analyse_record(store, record, Settings({"calibration": saved.id})).result.life_h.value
    tried = analyse_record(store, record, Settings({"calibration": saved.id, "declared": str(life_h - 1)}))
    kept = store.load(keep_settings(store, tried, "Tester").id)
    assert tried.result.check("declared-life").marginal and summarise(store, kept.switching).badges[0].marginal
    assert analyse_record(store, kept, Settings({})).result.checks == tried.result.checks
    assert analyse_record(store, kept, Settings({"hours_per_start": "0.5"})).calibration is None
    assert with_details(kept.switching, {"hours_per_start": 0.5}).details.calibration is None


def test_summaries_of_unfinished_and_unusable_batches(store):
    assert summarise(store, batch(running=[7000] * 10)).result == "Mean life at least 5,100 h, 10 lamps running"
    assert "L01" in summarise(store, batch([-1])).result


def test_other_batches_keep_their_own_settings(store):
    record = stored(store, batch(mean=6000, name="Open"))
    stored(store, batch(mean=6000, name="Other", hours_per_start=0.25))
    results = with_other_batches(store, analyse_record(store, record, Settings({"hours_per_start": "0.5"})))
    assert {r.batch.name: r.published_h.value for r in results} == {"Open": 3000, "Other": 1500}


@pytest.mark.parametrize(
    ("given", "charts"),
    [
        (half_done(declared_life_h=10000, watts=20), 5),
        (batch(mean=15014, name=HOSTILE_NAME), 3),
        (batch(LIVES, unit="hours", declared_life_h=12000), 3),
        (batch(running=[7000] * 10), 4),
        (batch([1, 2, 3, 4, 5], [1e6] * 100, declared_life_h=12000), 5),
    ],
)
def test_the_report_has_valid_charts_and_a_link_that_reproduces_it(store, given, charts):
    report = build_report(store, "switching", {"batch": stored(store, given).revision.id})
    parts = [part for section in report.sections for part in section.parts]
    assert len([validated(part.figure) for part in parts if isinstance(part, Chart)]) == charts
    cells = {cell for part in (*parts, *report.data) if isinstance(part, Table) for row in part.shown() for cell in row}
    assert not cells & {"nan", "inf", "None"}
    again = build_report(store, "switching", dict(parse_qsl(report.link.partition("?")[2])))
    assert (again.checks, again.link) == (report.checks, report.link)


def test_two_people_enter_one_round(store):
    """The second is refused on the old revision. On top of the first's, its further lamp gets the same two looks."""
    base = stored(store, batch(running=[5040] * 4))
    first, second = (round_edit(store, base, 5400, out) for out in ({"L01": 1}, {"L01": 1, "L02": 1}))
    save_edits(store, [(base, first)], "One")
    with pytest.raises(ConflictError):
        save_edits(store, [(base, second)], "Other")
    newest = store.load(base.revision.id)
    edit = round_edit(store, newest, 5400, {"L01": 1, "L02": 1})
    assert edit.done == ("Round at 5,400 cycles: L02 out",)
    assert survived(edit.content.lifetimes).tolist() == [5040, 5040, 5400, 5400]
    assert round_edit(store, newest, 5400, {"L01": 1}).done == ()


@pytest.mark.parametrize("named", [True, False])
def test_a_grown_log_of_looks_keeps_its_intervals(named):
    logs = [inspected(LIVES, 2520, until) for until in (12600, 17640)]
    old, new = (SwitchingBatch("A", rows if named else replace(rows, lamps=("Row 2",) * 10)) for rows in logs)
    merge = merge_lifetimes(old, new)
    assert (merge.new, merge.changed) == (7, 0)
    assert survived(merge.batch.lifetimes).tolist() == survived(new.lifetimes).tolist()
    exact = replace(new, lifetimes=replace(new.lifetimes, last_seen=None))
    assert "failed between 7,560 and 10,080 cycles" in [d.stored for d in merge_lifetimes(new, exact).differences]
