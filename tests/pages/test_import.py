import numpy as np
import pytest

from lampcore.core.batches import Exclusion
from lampcore.records.edits.editing import restated, save_edits
from lampcore.store import Query
from tests.pages.importing_kit import control, enter, press, save, upload
from tests.pages.kit import address, open_link, run, words
from tests.support import CASES, HOSTILE_NAME
from tests.support_files import batches_csv, imported, lumens, rounds_csv

RACK = ("rack.csv", rounds_csv(0, 6000))
SLIPPED = ("rack.csv", rounds_csv(0, 6000, {("A2", 4000): "92.9522"}))


def own(store):
    return [store.load(entry.revision.id) for entry in store.entries(Query(examples=False, sort="oldest"))]


def with_details_open(app):
    """AppTest does not keep an expander open from one run to the next."""
    app.session_state[next(e.key for e in app.expander if e.label.startswith("How the file"))] = True
    return app


def test_a_file_is_forecast_before_it_is_saved_and_saving_opens_its_forecast(store):
    app = enter(upload(open_link("import"), RACK), "Declared life (h)", 25000)
    assert "L70 is 23,800 h, short of the declared 25,000 h (L70B50)" in words(app)
    assert "3 lamps, 21 absolute readings from 0 h to 6,000 h." in words(app)
    assert len(app.get("plotly_chart")) == 1
    assert "Enter your name" in words(press(app, "Save"))
    assert not own(store)

    app = save(enter(enter(app, "Batch name", HOSTILE_NAME), "Lamp type", "led"))
    (record,) = own(store)
    details = record.decay.details
    assert (record.revision.name, record.revision.author) == (HOSTILE_NAME, "Ada")
    assert (details.declared_life_h, details.lamp_type) == (25000, "led")
    assert store.source(record.revision.source_sha256) == RACK[1]
    assert (address(app)["batch"], address(app)["rev"]) == (record.revision.id, "1")


def test_pasted_cells_of_an_averaged_curve_take_a_lamp_count(store):
    cells = "Stunden\tLichtstrom (%)\n" + "".join(f"{1000 * n}\t{100 - n},0\n" for n in range(7))
    app = enter(open_link("import"), "Readings from", "Paste cells")
    app.text_area[0].set_value(cells)
    app = enter(press(app, "Read the cells"), "Lamps tested", 0)
    assert "“Lamps tested” must be above 0" in words(app)
    save(enter(app, "Lamps tested", 20))
    (record,) = own(store)
    assert (record.decay.details.units_tested, record.decay.readings.flux[-1]) == (20, 0.94)


def test_a_slipped_decimal_is_left_out_with_a_reason_before_saving(store):
    app = save(upload(open_link("import"), SLIPPED))
    assert "Not saved yet. Lamp A2 at 4,000 h reads 92.9522" in words(app)
    assert "L70 is" not in words(app)

    control(app.radio, "What to do").set_value("exclude")
    assert "Give a reason" in words(press(app, "Apply"))
    control(app.text_input, "Reason").set_value("Typing slip")
    assert "L70 is 23,800 h" in words(press(app, "Apply"))
    save(app)
    (record,) = own(store)
    assert record.revision.reason == "Imported; Left out lamp A2 at 4,000 h (Typing slip)"
    assert record.decay.exclusions == (Exclusion("A2", 4000, "Typing slip"),)
    assert store.source(record.revision.source_sha256) == SLIPPED[1]


def test_a_cell_that_is_no_number_is_corrected_and_the_history_says_so(store):
    app = upload(open_link("import"), ("rack.csv", rounds_csv(0, 6000, {("A1", 1000): "1O24.5"})))
    assert "row 5, column C" in words(app)
    control(app.text_input, "Cell").set_value("c5")
    control(app.text_input, "New content").set_value(str(lumens("A1", 1000)))
    app = press(with_details_open(app), "Correct cell")
    assert "L70 is 23,800 h" in words(app)
    save(app)
    assert own(store)[0].revision.reason == f"Imported; Cell C5 read as “{lumens('A1', 1000)}”"


def test_overrides_change_the_reading_and_skipped_rows_are_listed(store):
    content = b"t,first,second\n" + b"".join(b"%d,%d,%d\n" % (n, 1000 - 9 * n, 500 - 9 * n) for n in range(7))
    app = run(with_details_open(upload(open_link("import"), ("rack.csv", content + b"See the log,,\n"))))
    control(app.selectbox, "Column").set_value("A")
    control(app.selectbox, "Read it as").set_value("hours")
    app = press(with_details_open(app), "Set role")
    app = enter(with_details_open(app), "Time unit", "kilohours")
    assert "2 lamps, 14 absolute readings from 0 h to 6,000 h." in words(app)
    assert "Skipped rows Row Why 9" in words(app)
    save(app)
    assert own(store)[0].revision.reason.startswith("Imported; Read with time in kilohours, column “")


def test_an_ambiguous_file_becomes_a_question():
    rows = "".join(f"A1,{hours},{lumens('A1', hours)},{lumens('A1', hours, 3e-5)}\n" for hours in range(0, 7000, 1000))
    app = upload(open_link("import"), ("rack.csv", f"lamp,hours,flux old,flux new\n{rows}".encode()))
    assert "One question about this file." in words(app)
    assert "--column" not in words(app)
    assert "L70 is 11,900 h" in words(
        press(app, next(button.label for button in app.button if "flux new" in button.label))
    )


def test_a_cycle_file_is_saved_as_a_switching_batch(store):
    app = upload(open_link("import"), ("cfl.csv", b"lamp,cycles,failed\n1,9000,1\n2,10000,1\n3,14000,1\n"))
    app = enter(app, "Declared life (h)", 6000)
    assert "declared 6,000 h" in words(app)
    save(app)
    batch = own(store)[0].switching
    assert (batch.lifetimes.time.tolist(), batch.details.declared_life_h) == ([9000, 10000, 14000], 6000)


def test_several_files_are_saved_together_once_the_bad_one_is_left_out(store):
    pair = ("pair.csv", batches_csv({"North": 1e-5, "South": 2e-5}, 6000))
    app = upload(open_link("import"), pair, ("empty.csv", b""))
    assert "Correct “empty.csv” or leave it out" in words(save(app, "Save 3 batches"))
    app = press(app, "Leave out the 1 batch that needs attention")
    picker = app.selectbox[0]
    app = enter(run(picker.select_index(0)), "Declared life (h)", 20000)
    app = enter(app, "Same for all 3 batches", False)
    app = save(enter(app, "Declared life (h)", 15000), "Save 2 batches")
    assert "2 batches saved as new." in words(app)
    assert [(r.revision.name, r.decay.details.declared_life_h) for r in own(store)] == [
        ("North", 15000),
        ("South", 20000),
    ]


def test_a_grown_file_is_added_to_its_batch_even_after_a_colleague_has_saved(store):
    record = imported(store, rounds_csv(0, 5000), "Rack 1.csv")
    app = upload(open_link("import"), RACK)
    assert "3 new readings at 6,000 h." in words(app)
    save_edits(store, [(record, restated(record.content, None, {"maker": "Acme"}))], "Bo")
    app = save(app)
    assert "Bo saved revision 2" in words(app)
    save(app)
    (record,) = own(store)
    assert (record.revision.number, record.revision.name, record.revision.readings) == (3, "Rack 1", 21)
    assert record.decay.details.maker == "Acme"


def test_the_same_file_makes_a_second_batch_only_when_asked(store):
    imported(store, RACK[1])
    app = upload(open_link("import"), RACK)
    assert "Nothing is new" in words(app)
    save(app)
    assert [record.revision.number for record in own(store)] == [1]
    save(enter(upload(open_link("import"), RACK), "These readings match a stored batch", True))
    assert len(own(store)) == 2


def test_the_files_claim_is_shown_and_its_share_can_be_changed(store):
    app = upload(open_link("import"), ("rack.csv", b"Declared life: L80B10 24000 h\n" + RACK[1]))
    assert control(app.number_input, "Share B (%)").value == 10
    save(enter(app, "Share B (%)", 20))
    assert str(own(store)[0].decay.details.claim) == "L80B20 24,000 h"


def test_the_conditions_of_an_lm80_report_get_tm21_and_land_on_their_product(store):
    app = upload(open_link("import"), ("report.pdf", (CASES / "lm80-report.pdf").read_bytes()))
    assert control(app.selectbox, "Method").value == "tm21"
    assert "is from page" in words(app) and "matches the report's own averages" in words(app)
    app = save(app, "Save 3 batches")
    records = own(store)
    assert [(r.decay.details.method, r.decay.details.finished) for r in records] == [("tm21", True)] * 3
    assert set(address(app)["conditions"].split(",")) == {str(record.pin) for record in records}


@pytest.mark.parametrize(
    ("name", "answer", "result"),
    [
        ("loss-unnamed.csv", "Percent lost", "20,900 h"),
        ("censored-one-is-failed.csv", "1 means failed", "failed"),
    ],
)
def test_a_readers_question_is_answered_in_plain_words(name, answer, result):
    app = upload(open_link("import"), (name, (CASES / name).read_bytes()))
    assert "One question about this file." in words(app)
    said = words(press(app, answer))
    assert result in said and "One question" not in said


def test_a_question_on_the_claim_is_answered_and_the_answer_is_judged_and_stored(store):
    app = upload(open_link("import"), ("rack.csv", b"Rated life: L70 20000 h / L90B10 15000 h\n" + RACK[1]))
    assert "Which claim is to be judged?" in words(app)
    (answer,) = [button.label for button in app.main.button if "L90B10" in button.label]
    app = press(app, answer)
    assert "Declared life: fail" in words(app)
    save(app)
    assert str(own(store)[0].decay.details.claim) == "L90B10 15,000 h"


@pytest.mark.parametrize(("answer", "failed"), [("The lamp has failed", True), ("It was not measured", False)])
def test_a_question_on_a_mark_decides_the_lamps_fate(store, answer, failed):
    app = upload(open_link("import"), ("rack.csv", rounds_csv(0, 6000, {("A2", 5000): "x", ("A2", 6000): "x"})))
    assert "mean that the lamp had failed" in words(app)
    save(press(app, answer))
    assert np.isnan(own(store)[0].decay.readings.flux).any() == failed


def test_what_decides_the_verdict_is_asked_and_shown_before_saving(store):
    app = upload(open_link("import"), ("rack.csv", (CASES / "burnt-continuously.csv").read_bytes()))
    assert control(app.selectbox, "Burning regime").value == "continuous"
    assert "EU survival" in words(app) and "Declared life: no claim" in words(app)
    app = run(control(enter(app, "Declared life (h)", 20_000).multiselect, "Rule sets").set_value(["iec"]))
    assert "EU survival" not in words(app) and "IEC maintenance code: pass" in words(app)
    save(app)
    assert own(store)[0].decay.details.rule_sets == ("iec",)
