import pytest

from lampcore.core.batches import StatedFailure, Withdrawal
from lampcore.records.edits.editing import restated, save_edits
from lampcore.records.kinds import link_to
from tests.pages.importing_kit import control, enter, press, save, upload
from tests.pages.kit import address, open_link, run, words
from tests.support import assert_same_content
from tests.support_files import imported, lumens, rounds_csv


@pytest.fixture
def rack(store):
    return imported(store, rounds_csv(0, 5000), details=(("declared_life_h", 22000),))


def task(record, name, more=""):
    return enter(open_link(f"{link_to(record.revision)}&tab=record{more}"), "Task", name)


def test_a_round_in_percent_is_converted_on_request_and_moves_the_verdict(store, rack):
    app = upload(task(rack, "Add readings"), ("round.csv", rounds_csv(6000, 6000, percent=True)))
    assert "holds absolute values, but these were read as values relative" in words(app)
    app = press(app, "Convert them")
    assert "3 new readings at 6,000 h. 18 stored values not given here will be kept." in words(app)
    assert "Declared life ? Inconclusive ✓ Pass" in words(app)
    app = save(app)
    assert address(app)["rev"] == "2"
    assert "Added 3 new readings at 6,000 h; Converted" in words(app)
    assert store.load(rack.revision.id).decay.readings.flux[-1] == pytest.approx(lumens("A3", 6000))
    assert {"round.csv", "rack.csv"} <= {button.label for button in app.download_button}


def test_the_second_editor_is_told_keeps_their_input_and_saves_on_top(store, rack):
    app = task(rack, "Name and details", "&declared=22000")
    control(app.main.number_input, "Declared life (h)").set_value(18000)
    app = enter(app, "Burning regime", "other")
    save_edits(store, [(rack, restated(rack.content, "Rack 7", {"maker": "Acme"}))], "Bo")
    app = save(app)
    assert "Bo saved revision 2" in words(app)
    assert store.load(rack.revision.id).revision.number == 2
    assert control(app.main.number_input, "Declared life (h)").value == 18000

    app = save(app, "Save on top of revision 2")
    batch = store.load(rack.revision.id, 3).decay
    assert (batch.name, batch.details.maker) == ("Rack 7", "Acme")
    assert (batch.details.declared_life_h, batch.details.regime) == (18000, "other")
    assert (address(app)["rev"], address(app)["declared"]) == ("3", "18000")


def test_a_lamp_is_left_out_with_a_reason_and_counted_again(store, rack):
    app = task(rack, "Correct or exclude")
    control(app.radio, "What to do").set_value("exclude")
    control(app.selectbox, "Lamp").set_value("A2")
    app = save(app)
    assert "Give a reason" in words(app)
    control(app.text_input, "Reason").set_value("Socket fault")
    app = save(app)
    assert "Excluded from the analysis: 6 readings (A2: Socket fault)" in words(app)
    app = enter(enter(app, "Task", "Correct or exclude"), "Take an exclusion back", True)
    control(app.text_input, "Reason").set_value("Socket was fine")
    save(app)
    record = store.load(rack.revision.id)
    assert (record.decay.exclusions, record.revision.reason) == (
        (),
        "Took back the exclusion of lamp A2 (Socket was fine)",
    )


def test_a_batch_is_archived_and_restored(store, rack):
    app = save(task(rack, "Archive"), "Archive")
    assert not [entry for entry in store.entries() if entry.revision.id == rack.revision.id]
    save(enter(app, "Task", "Restore"), "Restore")
    assert [revision.archived for revision in store.history(rack.revision.id)] == [False, True, False]


def test_a_round_of_an_averaged_curve_is_typed(store):
    curve = imported(store, b"hours,flux (%)\n0,100\n1000,99\n2000,98\n")
    app = enter(task(curve, "Add readings"), "Readings from", "Type a round")
    control(app.number_input, "Burning hours (h)").set_value(3000)
    save(enter(app, "New reading (%)", "97,1"))
    record = store.load(curve.revision.id)
    assert record.decay.readings.flux[-1] == pytest.approx(0.971)
    assert (record.revision.reason, record.revision.source_name) == ("Added 1 new reading at 3,000 h; Typed in", None)


def test_a_switching_batch_is_updated_from_its_file_and_corrected(store):
    test = imported(store, b"lamp,cycles,failed\n1,5000,1\n2,6000,0\n3,6000,0\n")
    app = upload(task(test, "Add readings"), ("cfl.csv", b"lamp,cycles,failed\n1,5000,1\n2,7000,1\n3,9000,0\n"))
    assert "New results for 2 lamps." in words(app)
    app = enter(save(app), "Task", "Correct or exclude")
    control(app.main.number_input, "Cycles").set_value(5200)
    control(app.text_input, "Reason").set_value("Misread counter")
    save(app)
    assert store.load(test.revision.id, 3).switching.lifetimes.time.tolist() == [5200, 7000, 9000]


def test_a_saved_design_is_renamed_and_the_link_follows(store):
    app = open_link("flashtube")
    control(app.text_input, "Save as").set_value("Tube 1")
    app = save(app)
    app.query_params = address(app) | {"tab": "record"}
    app = enter(run(app), "Task", "Rename")
    control(app.text_input, "Name").set_value("Tube 2")
    app = run(app.button(key=next(b.key for b in app.button if (b.key or "").startswith("record:save"))).click())
    record_id, number = address(app)["saved"].split(".")
    assert (number, store.load(record_id).revision.name) == ("2", "Tube 2")


def test_the_claim_is_edited_as_one_thing(store, rack):
    app = enter(enter(task(rack, "Name and details"), "Declared level (%)", 80), "Share B (%)", 10)
    assert "Claim: L70B50 22,000 h → L80B10 22,000 h." in words(app)
    save(app)
    assert str(store.load(rack.revision.id).decay.details.claim) == "L80B10 22,000 h"


def test_a_failed_lamp_is_withdrawn_only_with_its_own_reason_and_counted_again(store):
    record = imported(store, rounds_csv(0, 5000, {("A2", 5000): "failed"}))
    app = task(record, "Failed or withdrawn")
    control(app.main.multiselect, "Lamps").set_value(["A2"])
    app = save(enter(app, "What happened", "withdrawn"))
    assert "Lamp A2 failed by 5,000 h, so withdrawing it takes a reason of its own" in words(app)
    app = save(enter(app, "Why its failure is not the product's", "Mains surge"))
    assert store.load(record.revision.id).decay.withdrawals == (Withdrawal("A2", "Mains surge"),)
    app = enter(enter(app, "Task", "Failed or withdrawn"), "Take one back", True)
    save(enter(app, "Reason", "The others survived it"))
    assert store.load(record.revision.id, 3).decay.withdrawals == ()


@pytest.mark.parametrize("page", ["forecast", "conformity"])
def test_an_unaccounted_lamp_is_settled_beside_the_result_and_that_is_undone(store, page):
    record = imported(store, rounds_csv(0, 5000, {("A2", 4000): "", ("A2", 5000): ""}))
    app = enter(open_link(f"{page}?batch={record.revision.id}"), "What happened", "failed")
    app = save(enter(app, "Failed at (h)", 3400))
    assert address(app)["rev"] == "2"
    assert store.load(record.revision.id).decay.stated_failures == (StatedFailure("A2", 3400),)
    app = press(app, "Undo")
    assert address(app)["rev"] == "3"
    assert_same_content(store.load(record.revision.id).decay, record.decay)
