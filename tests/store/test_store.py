import hashlib
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.errors import ConflictError, InputError
from lampcore.records.kinds import draft, refresh_summaries
from lampcore.store import Draft, Query, SavedSettings, Source, Store, Summary, listing
from tests.papers import led_paper
from tests.support import HOSTILE_NAME, assert_same_content, lamps_batch, stored

LIFETIMES = Lifetimes(("a", HOSTILE_NAME), np.array([1e4, 0.1]), np.array([True, False]), np.array([1, 7]))
CONTENTS = [
    replace(
        lamps_batch([0, 1000.5], [[800.1, np.nan], [1 / 3, None]], HOSTILE_NAME, maker=HOSTILE_NAME, eu_cycling=False),
        exclusions=(Exclusion("L01", 0.0, HOSTILE_NAME), Exclusion(None, 1000.5, "all")),
    ),
    led_paper(),
    SwitchingBatch("Cycles", LIFETIMES, SwitchingDetails(unit="hours", preheated=True)),
    SwitchingBatch("Mean", Lifetimes.empty(), SwitchingDetails(mean=6182.0)),
    SavedSettings(HOSTILE_NAME, "rule", {"a": HOSTILE_NAME}),
]


@pytest.mark.parametrize("content", CONTENTS)
def test_content_comes_back_exactly(store, content):
    record = stored(store, content)
    assert_same_content(Store(store.path).load(record.revision.id).content, content)


def test_revisions_keep_who_when_why_and_the_file(store):
    source = Source("б.csv", bytes(range(256)))
    first = stored(store, led_paper(), "Technician")
    store.revise(first, draft(store, replace(led_paper(watts=9.0), name="New"), source), "Manager", "Corrected")
    old, new = store.history(first.revision.id)
    assert (new.number, new.name, new.author, new.reason, old.author) == (
        2,
        "New",
        "Manager",
        "Corrected",
        "Technician",
    )
    assert abs(datetime.now(UTC) - new.saved_at) < timedelta(minutes=5)
    assert (new.source_sha256, store.source(new.source_sha256)) == (
        hashlib.sha256(source.content).hexdigest(),
        source.content,
    )
    again = Store(store.path).load(old.id, 1)
    assert_same_content(again.content, led_paper())
    assert again.latest == new


def test_the_second_of_two_editors_is_told(store):
    base = stored(store, led_paper())
    store.revise(base, draft(store, led_paper(watts=9.0)), "First", "Power")
    with pytest.raises(ConflictError, match="First saved revision 2"):
        store.revise(base, draft(store, led_paper(watts=11.0)), "Second", "Power")
    assert store.load(base.revision.id).decay.details.watts == 9


def test_unknown_ids_and_revisions_are_refused(store):
    record = stored(store, led_paper())
    with pytest.raises(InputError, match="Nothing is stored under"):
        store.load("' OR 1=1 --")
    with pytest.raises(InputError, match="no revision 2"):
        store.load(record.revision.id, 2)


def test_a_refused_draft_saves_none_of_its_companions(store):
    with pytest.raises(InputError, match="name"):
        store.create([draft(store, led_paper()), draft(store, replace(led_paper(), name=" "))], "A", "Imported")
    assert not store.entries()


def test_changes_made_together_are_seen_inside_and_undone_together(store):
    base = stored(store, led_paper())
    with pytest.raises(ConflictError), store.together():
        stored(store, led_paper(watts=5.0))
        store.revise(base, draft(store, led_paper(watts=9.0)), "First", "Power")
        assert len(store.revisions()) == 3
        store.revise(base, draft(store, led_paper(watts=11.0)), "Second", "Power")
    assert store.revisions() == [base.revision]


def test_lists_search_filter_and_sort(store):
    long_ago = (date.today() - timedelta(days=60)).isoformat()
    for name, details in {
        "Passing 100%": {"declared_life_h": 20_000, "failures": 0},
        "Failing": {"declared_life_h": 37_000, "maker": "Світло"},
        "Waiting": {"read_on": long_ago},
        "Finished": {"read_on": long_ago, "finished": True},
    }.items():
        record = stored(store, replace(led_paper(**details), name=name))
    store.revise(record, draft(store, record.content), "A", "Archived", archived=True)

    def names(**query):
        return [entry.revision.name for entry in store.entries(Query(**query))]

    assert names(sort="attention") == ["Failing", "Waiting", "Passing 100%"]
    assert names(sort="name") == ["Failing", "Passing 100%", "Waiting"]
    assert names(search="світло FAIL") == names(status="fail") == names(status="marginal") == ["Failing"]
    assert names(search="%") == names(status="pass") == ["Passing 100%"]
    assert (names(status="due", archived=None), names(archived=True), names(type="UV")) == (
        ["Waiting"],
        ["Finished"],
        [],
    )
    assert store.counts() == {"all": 3, "fail": 1, "marginal": 1, "due": 1, "inconclusive": 1, "pass": 1}


def test_summaries_of_another_release_are_computed_again(store, monkeypatch):
    with monkeypatch.context() as older:
        older.setattr(listing, "__version__", "0.0.0")
        store.create([Draft(led_paper(), Summary("LED", "out of date"))], "A", "Imported")
    refresh_summaries(store)
    assert [entry.summary.result for entry in store.entries()] == ["L70(10k) = 36,800 h"] and not store.stale()
