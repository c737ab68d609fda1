from dataclasses import fields, replace

import pytest

from lampcore.core.batches import DecayDetails, Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.errors import ConflictError, InputError
from lampcore.core.table import csv_bytes, xlsx_bytes
from lampcore.readers import Correction, ReadOptions, read_any
from lampcore.records.details import DETAILS, with_details
from lampcore.records.edits.editing import Edit, findings, movement, restated, save_edits
from lampcore.records.edits.fixes import Fix, fixed, taken_back
from lampcore.records.incoming.stored_versions import stored_versions
from lampcore.records.incoming.templates import TEMPLATES
from lampcore.records.incoming.uploads import override_notes
from lampcore.store import SavedSettings
from tests.support import curve_batch, lamps_batch, stored
from tests.support_files import imported, incoming, rounds_csv


def test_every_detail_can_be_edited():
    names = {field.name for kind in (DecayDetails, SwitchingDetails) for field in fields(kind)}
    assert set(DETAILS) == names - {"calibration"}


def test_new_hours_per_start_replace_the_calibration_that_gave_the_old():
    batch = SwitchingBatch("B", Lifetimes.empty(), SwitchingDetails(hours_per_start=0.5, calibration="k3f9x2.1"))
    assert with_details(batch, {"hours_per_start": 0.5, "watts": 9}).details.calibration == "k3f9x2.1"
    assert with_details(batch, {"hours_per_start": 0.7}).details.calibration is None


def test_every_override_is_named_in_the_history():
    told = ReadOptions("cp1251", "Rack", 0, ";", "hours-in-rows", (("$C", "flux"),), ",", "days", "percent")
    told = replace(
        told,
        corrections=(Correction(2, "C", ""),),
        zeros="failed",
        marks="failed",
        ones="running",
        claim=("none",),
        remarks="failed",
    )
    for field in (field for field in fields(ReadOptions) if field.name != "asks"):
        assert override_notes(ReadOptions(**{field.name: getattr(told, field.name)})), field.name


@pytest.mark.parametrize(
    "stated",
    [
        {"declared_life_h": 0},
        {"declared_level": 100},
        {"declared_level": None},
        {"units_tested": 5, "failures": 6},
        {"watts": float("nan")},
        {"read_on": "2999-01-01"},
    ],
)
def test_an_impossible_detail_is_refused(stated):
    with pytest.raises(InputError):
        with_details(curve_batch([0, 1000], [1, 0.99]), stated)


def test_a_relative_value_is_corrected_in_percent_and_a_repeat_becomes_one_reading():
    twice = lamps_batch([1000, 2000, 2000], [[0.99, 0.98, 0.89]], relative=True)
    assert "given twice" in findings(twice).problem
    batch, words = fixed(twice, Fix("correct", "L01", 2000, "See log", 98))
    assert batch.readings.flux.tolist() == [0.99, 0.98]
    assert words == "Corrected lamp L01 at 2,000 h from 98 % and 89 % to 98 % (See log)"


def test_a_fix_must_name_a_reading_and_leave_some():
    batch = lamps_batch([0, 1000], [[900, 890]])
    for fix in (Fix("exclude", None, None, "x"), Fix("correct", "L01", None, "x", 1), Fix("failed", "L09", 0, "x")):
        with pytest.raises(InputError):
            fixed(batch, fix)


def test_an_exclusion_is_not_taken_back_while_its_value_would_block_the_forecast(store):
    slipped = rounds_csv(0, 6000, {("A2", 4000): "92.9"})
    record = imported(store, slipped, fixes=(Fix("exclude", "A2", 4000, "Slip"),))
    content, words = taken_back(record.decay, record.decay.exclusions[0])
    with pytest.raises(InputError, match=r"nothing could be computed.*slipped decimal"):
        save_edits(store, [(record, Edit(content, (words,)))], "Ada")


def test_several_edits_are_saved_all_or_none(store):
    first, second = (stored(store, curve_batch([0, 1000], [1, 0.99], name)) for name in "ab")
    save_edits(store, [(second, restated(second.content, "c", {}))], "Bo")
    with pytest.raises(ConflictError):
        save_edits(store, [(record, restated(record.content, "d", {})) for record in (first, second)], "Ada")
    assert [revision.name for revision in store.revisions()] == ["a", "b", "c"]


def test_saved_settings_cannot_take_a_name_that_is_in_use(store):
    first, _ = (stored(store, SavedSettings(name, "rule", {})) for name in ("One", "Two"))
    with pytest.raises(InputError, match="Another rule is called “Two”"):
        save_edits(store, [(first, restated(first.content, "Two", {}))], "Ada")


def test_the_movement_shows_a_verdict_that_turns(store):
    batch = with_details(incoming(rounds_csv(0, 6000)).batch, {"declared_life_h": 20000})
    rows = {item: rest for item, *rest in movement(store, batch, with_details(batch, {"declared_life_h": 30000})).rows}
    assert rows["Declared life"] == ["✓ Pass", "✗ Fail"]
    assert "Calculated life" not in rows


def test_a_grown_batch_is_recognised_and_a_similar_one_is_not(store):
    rack = imported(store, rounds_csv(0, 3000))
    cycles = imported(store, b"lamp,cycles,failed\n1,5010,1\n2,6020,1\n3,7030,1\n4,8000,0\n")
    stored(store, curve_batch([1000, 2000, 3000, 4000], [0.99, 0.98, 0.97, 0.96]))
    files = (rounds_csv(0, 6000, alpha_per_h=2e-5), rounds_csv(0, 6000))
    files += (b"lamp,cycles,failed\n1,5010,1\n2,6020,1\n3,7030,1\n4,9040,1\n",)
    similar = curve_batch([1000, 2000, 3000, 4000], [0.99, 0.98, 0.97, 0.95], "Other")
    found = stored_versions(store, [*(incoming(content).batch for content in files), similar])
    assert {at: record.revision.id for at, record in found.items()} == {1: rack.revision.id, 2: cycles.revision.id}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_each_template_is_read_back_without_a_warning(suffix):
    reads = [read_any(csv_bytes(t) if suffix == "csv" else xlsx_bytes([t]), f"t.{suffix}") for t in TEMPLATES.values()]
    assert [(read.warnings, read.skipped, len(read.batches)) for read in reads] == [((), (), 1)] * 4
    wide, long, curve, cycles = (read.batches[0] for read in reads)
    for readings in (wide.readings, long.readings):
        assert (readings.lamps, len(readings), readings.relative) == (("L01", "L02", "L03"), 21, False)
        assert readings.flux[(readings.lamp == 2) & (readings.hours == 6000)].tolist() == [742]
    assert (curve.readings.averaged, curve.readings.flux[-1]) == (True, 0.94)
    assert (cycles.lifetimes.time[-1], cycles.lifetimes.failed.tolist()) == (15000, [True] * 4 + [False])


def test_a_grown_batch_goes_to_its_namesake_and_else_to_any_other_with_its_readings(store):
    first, grown = (incoming(rounds_csv(0, end_h)).batch for end_h in (4000, 5000))
    ids = {name: stored(store, replace(first, name=name)).revision.id for name in ("A", "B")}
    found = stored_versions(store, [replace(grown, name=name) for name in ("Renamed", "B", "Third")])
    assert {at: record.revision.id for at, record in found.items()} == {0: ids["A"], 1: ids["B"]}
