"""What needs doing, from the stored summaries. All batches are synthetic."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from lampcore.core.errors import ConflictError
from lampcore.core.settings import Settings
from lampcore.features.test_plan.analyse import analyse as plan_rest
from lampcore.records.edits.editing import restated, save_edits
from lampcore.records.kinds import draft
from lampcore.records.overview.calendar_file import calendar_bytes
from lampcore.records.overview.listing import listed_entries
from lampcore.records.overview.morning import TASKS, finish, morning_of
from lampcore.store import Query, listing
from tests.support import lamps_batch, simulated_flux, stored


def days_ago(days):
    return date.today() - timedelta(days=days)


def on_rack(name, until_h, read_days_ago=0, alpha_per_h=1e-5, **details):
    hours = np.arange(0, 6001, 1000)
    flux = simulated_flux(np.random.default_rng(1), hours, 12, alpha_per_h, spread=0.05, noise=0.0005)
    rounds = until_h // 1000 + 1
    details = {"declared_life_h": 24_000.0, "read_on": days_ago(read_days_ago).isoformat()} | details
    return lamps_batch(hours[:rounds], flux[:, :rounds], name, **details)


def morning(store):
    return morning_of(store, Query(), store.counts())


def names(store, status):
    return [entry.revision.name for entry in morning(store).first.get(status, [])]


def test_each_test_is_under_the_task_that_it_needs(store):
    batches = [
        on_rack("Due", 3000, 42),
        on_rack("Not due", 3000, 41),
        on_rack("Overdue", 4000, 50),
        on_rack("Passes", 6000, 99),
        on_rack("Averaged B10", 6000, declared_b=10.0),
        on_rack("Ended", 3000, 99, ended_on=days_ago(99).isoformat()),
        on_rack("For a customer", 6000, finished=True, customer="Example customer"),
    ]
    readings = batches[4].readings
    batches[4] = replace(batches[4], readings=replace(readings.where(readings.lamp == 0), lamps=()))
    store.create([draft(store, batch) for batch in batches], "Tester", "Test")
    assert {status: names(store, status) for status in (*TASKS, "running")} == {
        "due": ["Overdue", "Due"],
        "can-stop": ["Passes"],
        "stalled": ["Averaged B10"],
        "changed": [],
        "to-issue": ["For a customer"],
        "running": ["Overdue", "Due", "Not due"],
    }
    assert morning(store).sentence == (
        "2 readings are due, 1 test can stop, 1 test needs a decision and 1 report is waiting."
    )


def test_dates_and_progress_are_those_of_the_test_plan(store):
    batch = on_rack("A", 4000, 10)
    stored(store, batch)
    (entry,), plan = store.entries(), plan_rest(batch, Settings({}))
    # At 24 h a day, 1,000 h take 42 days and 2,000 h take 84.
    assert entry.summary.due_on == plan.due_on(5000) == days_ago(10 - 42)
    assert entry.expected_end == plan.due_on(plan.needed_h) == days_ago(10 - 84)
    assert (entry.summary.glance.progress, entry.summary.glance.share) == ("4,000 of 6,000 h", 4 / 6)
    assert entry.summary.glance.curve[-1] == pytest.approx((1, np.exp(-0.04)), abs=0.002)


def test_a_changed_verdict_is_news_through_later_edits_but_not_for_ever(store, monkeypatch):
    record = stored(store, on_rack("A", 5000, alpha_per_h=2e-5))
    store.revise(record, draft(store, on_rack("A", 6000, alpha_per_h=2e-5)), "Tester", "A round")
    finish(store, [entry.revision for entry in store.entries()], "Tester")
    (entry,) = morning(store).first["changed"]
    assert TASKS["changed"].words(entry).startswith("Declared life: Inconclusive → Fail")
    assert (entry.revision.number, entry.summary.stage) == (3, "finished")

    class Later(date):
        @classmethod
        def today(cls):
            return days_ago(-listing.NEWS_DAYS)

    monkeypatch.setattr(listing, "date", Later)
    assert names(store, "changed") == []


def test_no_claim_is_a_status_of_its_own_that_hides_no_fail_and_entering_one_is_no_news(store):
    record = stored(store, on_rack("A", 6000, declared_life_h=None))
    counts = store.counts()
    assert (counts["no-claim"], counts["inconclusive"], counts["pass"]) == (1, 0, 0)
    save_edits(store, [(record, restated(record.content, None, {"declared_life_h": 24_000}))], "Tester")
    assert (store.counts()["pass"], store.counts()["changed"]) == (1, 0)
    dying = on_rack("B", 6000, declared_life_h=None)
    dying.readings.flux[(dying.readings.lamp < 4) & (dying.readings.hours >= 2000)] = np.nan
    assert draft(store, dying).summary.deciding[:2] == ("EU survival", "fail")


def test_a_report_waits_until_one_stands_on_the_present_readings(store):
    record = stored(store, on_rack("A", 5000, finished=True, customer="Example customer"))
    assert names(store, "to-issue") == ["A"]
    with store.database.writing() as connection:
        connection.execute("INSERT INTO report_records VALUES ('R-1', ?, 1)", [record.revision.id])
    save_edits(store, [(record, restated(record.content, None, {"maker": "M"}))], "Tester")
    assert names(store, "to-issue") == []
    longer = on_rack("A", 6000, finished=True, customer="Example customer")
    store.revise(store.load(record.revision.id), draft(store, longer), "Tester", "A round")
    assert names(store, "to-issue") == ["A"]


def test_a_test_that_a_colleague_has_changed_is_not_finished_unseen(store):
    record = stored(store, on_rack("A", 6000))
    save_edits(store, [(record, restated(record.content, None, {"declared_life_h": 40_000}))], "Bo")
    with pytest.raises(ConflictError):
        finish(store, [record.revision], "Ada")


def test_a_products_conditions_follow_the_one_that_needs_attention(store):
    batches = [
        on_rack("Cool", 6000, product="P", case_temp_c=55.0),
        on_rack("Hot", 6000, alpha_per_h=3e-5, product="P", case_temp_c=105.0),
        on_rack("Another maker's", 6000, product="P", maker="M", case_temp_c=55.0),
        on_rack("Running", 3000, rack="North 2"),
    ]
    store.create([draft(store, batch) for batch in batches], "Tester", "Test")
    listed = [entry.revision.name for entry in listed_entries(store, Settings({}))]
    assert listed == ["Hot", "Cool", "Running", "Another maker's"]
    assert [entry.revision.name for entry in listed_entries(store, Settings({"search": "north"}))] == ["Running"]


def test_the_calendar_keeps_users_text_as_text(store):
    """The escapes and line lengths of RFC 5545, sections 3.1 and 3.3.11."""
    name = "Лампа; a,b \\n " + "ж" * 60
    stored(store, on_rack(name, 3000, 2, rack="A\r\nEND:VEVENT\x07"))
    stored(store, on_rack("Needs no reading", 6000))
    content = calendar_bytes(store.entries())
    assert all(len(line.decode().encode()) <= 75 and b"\n" not in line for line in content.split(b"\r\n"))
    lines = content.decode().replace("\r\n ", "").split("\r\n")
    assert (lines[0], lines[-2:], lines.count("END:VEVENT")) == ("BEGIN:VCALENDAR", ["END:VCALENDAR", ""], 1)
    assert "SUMMARY:4\\,000 h reading: Лампа\\; a\\,b \\\\n " + "ж" * 60 in lines
    assert {"LOCATION:A\\nEND:VEVENT ", f"DTSTART;VALUE=DATE:{days_ago(2 - 42):%Y%m%d}"} <= set(lines)


def test_an_lm80_test_has_no_badge_for_the_eu_rules_unless_they_are_chosen(store):
    def eu_badges(**details):
        badges = draft(store, on_rack("Package", 6000, lm80=True, **details)).summary.badges
        return [badge.verdict for badge in badges if badge.title.startswith("EU")]

    assert eu_badges() == []
    assert eu_badges(rule_sets=("eu",)) == ["inconclusive", "inconclusive"]
