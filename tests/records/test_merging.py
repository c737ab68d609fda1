from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.batches import Exclusion, Readings
from lampcore.core.errors import InputError
from lampcore.records.incoming.importing import ImportChoices, merged, propose
from lampcore.records.incoming.merging import MixedScaleError, merge_readings, paired
from lampcore.records.incoming.typed import typed_round
from tests.support import curve_batch, lamps_batch, stored
from tests.support_files import imported, incoming, lumens, rounds_csv


def batch(*rounds, **more):
    return incoming(rounds_csv(*rounds, **more)).batch


def values(of):
    readings = of.readings
    return {(readings.lamps[n], h): f for n, h, f in zip(readings.lamp, readings.hours, readings.flux, strict=True)}


def lives(rows, heading="lamp,cycles,failed"):
    return incoming(f"{heading}\n{rows.replace(' ', chr(10))}\n".encode()).batch


POINT = st.tuples(st.integers(0, 4), st.integers(0, 2))
POINTS = st.lists(POINT, max_size=12) | st.lists(POINT, unique_by=lambda point: point[0])


@given(POINTS, POINTS)
def test_readings_are_paired_as_often_as_both_sides_have_them_and_equal_ones_first(first, second):
    tables = [np.array(points, float).reshape(-1, 2) for points in (first, second)]
    pairs = paired(*(Readings((), np.zeros(len(table), int), *table.T, True) for table in tables))
    assert [first[at] for at in pairs.same_old] == [second[at] for at in pairs.same_new]
    assert len(pairs.same_old) == (Counter(first) & Counter(second)).total()
    old, new = [*pairs.same_old, *pairs.changed_old], [*pairs.same_new, *pairs.changed_new]
    assert [first[at][0] for at in old] == [second[at][0] for at in new]
    shared_hours = Counter(tables[0][:, 0]) & Counter(tables[1][:, 0])
    assert len(set(old)) == len(set(new)) == len(old) == shared_hours.total()


@given(st.lists(st.sampled_from(["stored", "given", "both"]), min_size=15, max_size=15))
def test_any_split_of_a_test_merges_back_to_the_whole_and_only_once(sides):
    whole, sides = lamps_batch(range(0, 5000, 1000), 1000.0 - np.arange(15).reshape(3, 5)), np.array(sides)
    sides[0] = "both"
    old, new = (replace(whole, readings=whole.readings.where(sides != other)) for other in ("given", "stored"))
    merge = merge_readings(old, new)
    assert values(merge.batch) == values(whole)
    assert len(merge.batch.readings) == 15
    assert [merge.new, merge.same, merge.absent] == [(sides == side).sum() for side in ("given", "both", "stored")]
    assert merge_readings(merge.batch, new).differences == ()


@pytest.mark.parametrize("first_h", [0, 6000])
def test_the_grown_sheet_and_the_new_round_alone_give_the_same_batch(first_h):
    merge = merge_readings(batch(0, 5000), batch(first_h, 6000))
    assert values(merge.batch) == values(batch(0, 6000))
    assert (merge.new_words, merge.changed, merge.warnings) == ("3 new readings at 6,000 h", 0, ())


def test_a_corrected_value_is_not_undone_by_the_spreadsheet_unless_the_user_says_so(store):
    base, grown = imported(store, rounds_csv(0, 5000)), rounds_csv(0, 6000, {("A2", 4000): "930"})
    with pytest.raises(InputError, match=r"lamp A2 at 4,000 h: 929\.52.*Now given: 930\. Choose"):
        imported(store, grown, base=base)
    for on_change, value in (("keep", lumens("A2", 4000)), ("replace", 930)):
        assert values(propose(incoming(grown), ImportChoices(on_change=on_change), base).batch)["A2", 4000] == value
    reason = imported(store, grown, base=base, on_change="replace").revision.reason
    assert f"Replaced 1 stored value: lamp A2 at 4,000 h {lumens('A2', 4000)} → 930" in reason


def test_percentages_join_lumens_only_when_converted():
    with pytest.raises(MixedScaleError):
        merge_readings(batch(0, 5000), batch(6000, 6000, percent=True))
    merge = merge_readings(batch(0, 5000), batch(6000, 6000, percent=True), convert=True)
    assert values(merge.batch) == pytest.approx(values(batch(0, 6000)), rel=1e-7)


def test_lumens_join_percentages_only_with_their_initial_readings():
    relative = batch(0, 5000, percent=True)
    with pytest.raises(InputError, match="absolute initial reading"):
        merge_readings(relative, batch(6000, 6000), convert=True)
    merge = merge_readings(relative, batch(0, 6000), convert=True)
    assert values(merge.batch) == pytest.approx(values(batch(0, 6000, percent=True)), rel=1e-7)


def test_another_test_is_refused_or_warned_of():
    old = batch(0, 5000)
    with pytest.raises(InputError, match="None of these lamps"):
        merge_readings(old, lamps_batch([6000], [[900], [910]]))
    with pytest.raises(InputError, match="an averaged curve"):
        merge_readings(old, curve_batch([6000], [0.9]))
    with pytest.raises(InputError, match="holds flux readings"):
        merged(old, lives("1,9000,1 2,9500,1"))


def test_lamps_are_known_whatever_their_case_and_oddities_are_named():
    old = replace(batch(0, 5000), exclusions=(Exclusion("A2", None, "Dropped"),))
    merge = merge_readings(old, incoming(b"lamp,hours,flux (lm)\na 1,5010,960\nA2,5010,910\nA4,5010,900\n").batch)
    assert merge.batch.readings.lamps == ("A1", "A2", "A3", "A4")
    unknown, hidden, close = merge.warnings
    assert "new lamps: A4" in unknown
    assert "leaves out 1 new" in hidden
    assert "5,010 h lie close to stored ones at 5,000 h" in close


def test_failures_and_a_curve_with_a_repeated_hour_make_no_duplicates():
    assert merge_readings(*(lamps_batch([0, 1000], [[900, dark]]) for dark in (np.nan, 0))).same == 2
    old, new = curve_batch([1000, 1000], [0.99, 0.98]), curve_batch([1000, 1000, 2000], [0.98, 0.99, 0.97])
    merge = merge_readings(old, new)
    assert (merge.same, merge.changed, merge.new) == (2, 0, 1)


def test_only_a_new_round_moves_the_day_of_the_last_reading(store):
    old = batch(0, 5000, changed={("A1", 2000): ""})
    base = stored(store, replace(old, details=replace(old.details, read_on="2020-01-01")))
    days = [propose(incoming(rounds_csv(0, h)), ImportChoices(), base).batch.details.read_on for h in (5000, 6000)]
    assert days == ["2020-01-01", date.today().isoformat()]


def test_a_typed_round_takes_either_decimal_mark_and_failures():
    old = batch(0, 1000)
    typed = values(typed_round(old, 2000, ["1,009", " 957,8", "Failed"]).batch)
    assert (typed["A1", 2000], typed["A2", 2000], np.isnan(typed["A3", 2000])) == (1009, 957.8, True)
    percent = typed_round(batch(0, 1000, percent=True), 2000, ["", "97,045 %", None]).batch
    assert values(percent) == {("A2", 2000): pytest.approx(0.97045)}
    for wrong in ("95 %", "-3", "abc"):
        with pytest.raises(InputError, match="for lamp A1 is not a reading"):
            typed_round(old, 2000, [wrong, "", ""])


def test_lamps_that_ran_on_are_news_but_a_moved_failure_is_a_change():
    old, new = lives("1,5000,1 2,6000,0 3,6000,0 4,6000,0"), lives("3,9000,0 2,7000,1 1,5500,1")
    kept, replaced = merged(old, new), merged(old, new, "replace")
    assert (kept.new, kept.changed, kept.absent) == (2, 1, 1)
    assert kept.batch.lifetimes.time.tolist() == [5000, 7000, 9000, 6000]
    assert kept.batch.lifetimes.failed.tolist() == [True, True, False, False]
    assert replaced.batch.lifetimes.time[0] == 5500


def test_lamps_without_names_are_taken_whole_and_never_lost():
    old = lives("5000,1,1 6000,0,3", heading := "cycles,failed,count")
    merge = merged(old, lives("7000,1,1 5000,1,1 9000,0,2", heading))
    assert (merge.new, merge.changed, merge.batch.lifetimes.count.sum()) == (3, 0, 4)
    moved = merged(old, lives("5500,1,1 9000,0,3", heading))
    assert (moved.changed, moved.batch) == (1, old)
    with pytest.raises(InputError, match="has 4 lamps but this has 2"):
        merged(old, lives("7000,1,1 8000,1,1", heading))
