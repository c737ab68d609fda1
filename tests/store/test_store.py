import hashlib
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from lampcore.core.batches import (
    DecayBatch,
    Exclusion,
    Lifetimes,
    ReadingNote,
    RoundCounts,
    Series,
    StatedFailure,
    SwitchingBatch,
    SwitchingDetails,
    Withdrawal,
)
from lampcore.core.errors import ConflictError, InputError
from lampcore.records.kinds import draft
from lampcore.store import Query, SavedSettings, Source, Store
from lampcore.store.contents import same_measurements
from tests.papers import led_paper
from tests.support import HOSTILE_NAME, assert_same_content, lamps_batch, stored

LIFETIMES = Lifetimes(("a", HOSTILE_NAME), np.array([1e4, 0.1]), np.array([True, False]), np.array([1, 7]))
NOTES = (ReadingNote("assumed", HOSTILE_NAME), ReadingNote("skipped", "Row 7"))
JOB = {"customer": HOSTILE_NAME, "started_on": "2026-01-31", "rule_sets": ("eu", "iec")}
CLAIM = {"declared_b": 10.0, "declared_quantity": "photon"}
CCT = Series(("L02", HOSTILE_NAME), np.array([1, 0]), np.array([1000.5, 0.1]), np.array([3000 + 1 / 3, 2999.0]))
FULL_DECAY = replace(
    lamps_batch([0, 1000.5], [[800.1, 790], [810, None]], regime="continuous", lm80=True, **CLAIM, **JOB),
    exclusions=(Exclusion("L01", 0.0, "Dirty sphere"),),
    withdrawals=(Withdrawal("L02", HOSTILE_NAME),),
    stated_failures=(StatedFailure("L01", 1100 + 1 / 3),),
    round_counts=RoundCounts((0.0, 1000.5), (2, 1), survivors=True),
    series={"shift": Series((), np.array([0]), np.array([1000.5]), np.array([1e-3 / 3])), "cct_k": CCT},
    reading_notes=NOTES,
)
FULL_SWITCHING = SwitchingBatch(
    "Inspected",
    replace(LIFETIMES, last_seen=np.array([1e4 / 3, np.nan])),
    SwitchingDetails(on_minutes=0.5, off_minutes=4.5, made_on="2025-12-01", **JOB),
    NOTES,
)
CONTENTS = [
    FULL_DECAY,
    FULL_SWITCHING,
    SwitchingBatch("None found late", replace(LIFETIMES, last_seen=np.full(2, np.nan))),
    replace(
        lamps_batch([0, 1000.5], [[800.1, np.nan], [1 / 3, None]], HOSTILE_NAME, maker=HOSTILE_NAME, regime="other"),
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
    counts = {"all": 3, "fail": 1, "marginal": 1, "due": 1, "inconclusive": 0, "no-claim": 1, "pass": 1}
    assert counts.items() <= store.counts().items()


@pytest.mark.parametrize(
    ("content", "change"),
    [
        (FULL_DECAY, {"withdrawals": ()}),
        (FULL_DECAY, {"stated_failures": (StatedFailure("L01", 900.0),)}),
        (FULL_DECAY, {"round_counts": None}),
        (FULL_DECAY, {"series": {"cct_k": CCT}}),
        (FULL_DECAY, {"series": {**FULL_DECAY.series, "cct_k": replace(CCT, value=CCT.value + 1)}}),
        (FULL_DECAY, {"series": {**FULL_DECAY.series, "cct_k": replace(CCT, lamps=("a", "b"))}}),
        (FULL_SWITCHING, {"lifetimes": LIFETIMES}),
        (FULL_SWITCHING, {"lifetimes": replace(LIFETIMES, last_seen=np.array([0.0, np.nan]))}),
    ],
)
def test_a_revision_that_changes_only_what_is_beside_the_readings_is_kept(store, content, change):
    base, changed = stored(store, content), replace(content, **change)
    assert same_measurements(base.content, content) and not same_measurements(content, changed)
    store.revise(base, draft(store, changed), "A", "Changed")
    first, second = store.contents_of(store.revisions())
    assert_same_content(first, content)
    assert_same_content(second, changed)


def test_contents_of_all_kinds_are_saved_and_read_in_bulk(store):
    saved = store.create([draft(store, content) for content in CONTENTS], "A", "Imported")
    for found, content in zip(store.contents_of([revision for revision, _ in saved]), CONTENTS, strict=True):
        assert_same_content(found, content)


@pytest.mark.parametrize("batch", [FULL_DECAY, FULL_SWITCHING])
def test_the_full_batches_leave_no_field_at_its_default(batch):
    """So that a field which is added to the model, and not to the store, fails here."""
    bare = type(batch)(batch.name, batch.readings if isinstance(batch, DecayBatch) else batch.lifetimes)
    assert [key for key, value in vars(bare).items() if value == getattr(batch, key)] == list(vars(bare))[:2]
