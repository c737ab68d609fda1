"""A grown file brings more than readings: details, fates, counts, colour and notes. All batches are synthetic."""

from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, ReadingNote, RoundCounts, Series, StatedFailure, Withdrawal
from lampcore.core.errors import InputError
from lampcore.records.edits.editing import restated, save_edits
from lampcore.records.incoming.importing import ImportChoices, merged, news_sentence, propose, save_proposals
from lampcore.records.incoming.stored_versions import continues
from lampcore.records.incoming.typed import typed_round
from lampcore.records.incoming.uploads import Incoming
from tests.support import curve_batch, lamps_batch, stored

HOURS = [0, 1000, 2000, 3000]
FLUX = np.array([[900.0, 891, 882, 873], [910, 902, 893, 884], [905, 897, 888, 880]])


def rack(rounds=4, **details):
    return lamps_batch(HOURS[:rounds], FLUX[:, :rounds], **details)


def with_shift(batch, per_h=1e-6):
    readings = batch.readings
    shift = Series(readings.lamps, readings.lamp, readings.hours, per_h * readings.hours)
    return replace(batch, series={"shift": shift})


def offer(store, old, new, **choices):
    return propose(Incoming(new, None), ImportChoices(**choices), stored(store, old))


def test_all_that_a_grown_file_says_is_added_and_nothing_stored_is_lost(store):
    old = replace(with_shift(rack(3, customer="Acme")), withdrawals=(Withdrawal("L01", "Dropped"),))
    new = replace(
        with_shift(rack(regime="continuous", declared_life_h=9000.0, declared_b=10.0, units_tested=5)),
        stated_failures=(StatedFailure("l 02", 3100.0),),
        exclusions=(Exclusion("L03", 1000.0, "Slip"),),
    )
    new = replace(new, readings=replace(new.readings, lamps=("L01", "l 02", "L03")))
    (saved,) = save_proposals(store, [offer(store, old, new)], "Ada")
    record = store.load(saved.revision.id)
    batch = record.decay
    assert (batch.withdrawals, batch.exclusions) == (old.withdrawals, new.exclusions)
    assert batch.stated_failures == (StatedFailure("L02", 3100.0),)
    assert (batch.series["shift"].lamps, len(batch.series["shift"].value)) == (old.readings.lamps, 12)
    assert (batch.details.customer, batch.details.regime, batch.details.units_tested) == ("Acme", "continuous", 5)
    for words in ("3 new readings", "failure of L02", "3 colour values", "Claim: not given → L70B10 9,000 h"):
        assert words in saved.revision.reason
    again = propose(Incoming(new, None), ImportChoices(), record)
    assert (again.done, news_sentence(again)) == ((), "Nothing is new: all of this is stored already.")


def test_a_share_that_was_not_read_before_is_news_though_the_readings_are_not(store):
    proposal = offer(store, rack(declared_life_h=24000.0), rack(declared_life_h=24000.0, declared_b=10.0))
    assert proposal.done == ("Claim: L70B50 24,000 h → L70B10 24,000 h",)
    assert "stored already, but not these details" in news_sentence(proposal)


def test_a_stored_claim_or_detail_gives_way_only_when_the_user_says_so(store):
    old = rack(3, declared_life_h=20000.0, declared_b=10.0, case_temp_c=55.0)
    new = rack(declared_life_h=30000.0, declared_level=80.0, case_temp_c=85.0)
    kept, taken = (offer(store, old, new, take_details=take) for take in (False, True))
    assert (str(kept.batch.details.claim), kept.batch.details.case_temp_c) == ("L70B10 20,000 h", 55)
    assert (str(taken.batch.details.claim), taken.batch.details.case_temp_c) == ("L80B50 30,000 h", 85)
    claim, condition = kept.merge.warnings
    assert claim == "The file declares L80B50 30,000 h, but the stored claim is L70B10 20,000 h."
    assert "is 85 in the file but 55" in condition


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (with_shift(rack()), with_shift(rack(), 2e-6)),
        tuple(replace(rack(), stated_failures=(StatedFailure("L01", at_h),)) for at_h in (3100.0, 3900.0)),
        *(
            tuple(replace(curve_batch([0, 1000], [1, 0.99]), round_counts=RoundCounts((0, 1000), *c)) for c in counts)
            for counts in ((((10, 8), True), ((10, 10), True)), (((10, 8), True), ((10, 8), False)))
        ),
    ],
    ids=["colour", "hour of failure", "count", "kind of count"],
)
def test_a_contradiction_beside_the_readings_waits_for_a_choice(store, old, new):
    assert offer(store, old, new).undecided
    for on_change, winner, loser in (("keep", old, new), ("replace", new, old)):
        result = merged(old, new, on_change).batch
        assert merged(result, winner).changed == 0 < merged(result, loser).changed


def test_a_grown_file_is_recognised_although_what_was_measured_drifts():
    old = rack(3, watts=9.82, case_temp_c=84.6, current_ma=351.0)
    assert continues(rack(watts=9.71, case_temp_c=85.3, current_ma=349.0), old)
    assert not continues(rack(watts=12.0), old)
    assert not continues(rack(case_temp_c=105.0), old)


def test_a_file_that_contradicts_a_settled_lamp_is_warned_of():
    old = replace(rack(3), stated_failures=(StatedFailure("L01", 2200.0),), withdrawals=(Withdrawal("L02", "Moved"),))
    risen, hidden = merged(old, lamps_batch([3000], [[873], [np.nan], [880]])).warnings
    assert risen.startswith("Read after the hour of failure that is on record: L01.")
    assert hidden.startswith("Failed in the file, but withdrawn in the stored batch: L02.")


def test_a_typed_round_of_a_counted_curve_needs_its_count():
    old = replace(curve_batch([0, 1000], [1, 0.99]), round_counts=RoundCounts((0, 1000), (10, 9), True))
    with pytest.raises(InputError, match="number of lamps"):
        typed_round(old, 2000, ["98"])
    assert merged(old, typed_round(old, 2000, ["98"], 7).batch).batch.round_counts.lamps == (10, 9, 7)


def test_reading_notes_stay_through_edits_and_for_as_long_as_values_rest_on_their_file(store):
    first, second = ReadingNote("warning", "Column C was taken for the flux."), ReadingNote("skipped", "Row 9: a mean.")
    old = replace(rack(3), reading_notes=(first,))
    only_new, whole = (replace(b, reading_notes=(second,)) for b in (lamps_batch([3000], FLUX[:, 3:]), rack()))
    assert offer(store, old, only_new).batch.reading_notes == (first, second)
    assert offer(store, old, whole).batch.reading_notes == (second,)
    record = stored(store, old)
    save_edits(store, [(record, restated(record.content, "Renamed", {"maker": "Acme"}))], "Ada")
    assert store.load(record.revision.id, 2).decay.reading_notes == (first,)
