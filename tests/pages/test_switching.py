import pytest

from lampcore.records.examples import HIDE_EXAMPLES
from lampcore.store import Query
from tests.features.switching.builders import half_done
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME, ROOT, stored


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_it_opens_on_the_patents_first_batch_and_every_control_is_in_the_link():
    app = open_link("switching")
    assert "Mean life is 11,100 h, short of the declared 12,000 h." in words(app)
    assert "14,413 h" in words(app) and "Minimum cycles: pass" in words(app)
    run(labelled(app.selectbox, "Judge by").set_value("published"))
    run(labelled(app.selectbox, "Cathode preheating").set_value("yes"))
    assert "Declared life: pass" in words(app) and "preheat their cathodes" in words(app)
    assert address(app) == {
        "batch": "cfl-patent-batches-1",
        "rev": "1",
        "declared": "12000",
        "estimate": "published",
        "hours_per_start": "0.96",
        "preheated": "yes",
        "cycle_fraction": "0.5",
        "tab": "life",
    }
    run(labelled(app.number_input, "Hours per start").set_value(0))
    assert "must be a number above 0" in words(app)


def test_every_tab_of_an_unfinished_test():
    app = open_link("switching?batch=cfl-synthetic")
    assert "Can we stop now? Not yet." in words(app) and "1,717 kWh saved" in words(app)
    for tab, expected in {
        "failures": "B10: 10 % failed 7,817",
        "evidence": "within 2.7 %",
        "starts": "12,900 h with 1 start a day",
        "calibration": "10,940 15,014 0.940",
        "batches": "12,000 12,021",
        "working": "= 10,182 h",
    }.items():
        app.query_params = {"batch": "cfl-synthetic", "tab": tab}
        assert expected in words(run(app))


def test_a_standard_regime_test_has_no_cycles(store):
    record = stored(store, half_done(unit="hours", declared_life_h=10000))
    app = open_link(f"switching?batch={record.revision.id}")
    assert "Can we stop now? Yes." in words(app) and "cycles" not in words(app)


def test_an_empty_store_opens_the_form_and_a_typed_mean_is_saved(store):
    store.set_preference(HIDE_EXAMPLES, "1")
    app = open_link("switching")
    run(labelled(app.button_group, "How").set_value("Type a mean"))
    labelled(app.text_input, "Batch name").set_value(HOSTILE_NAME)
    run(labelled(app.text_input, "Mean cycles to failure").set_value("many"))
    assert app.error and "many" in words(app)
    labelled(app.number_input, "Declared life (h)").set_value(12000)
    run(labelled(app.text_input, "Mean cycles to failure").set_value("15.014"))
    labelled(app.text_input, "Your name").set_value("Tester")
    run(labelled(app.button, "Save").click())
    (entry,) = store.entries(Query(examples=False))
    assert (entry.revision.name, store.load(entry.revision.id).switching.details.mean) == (HOSTILE_NAME, 15014)
    assert address(app)["batch"] == entry.revision.id and "Declared life: fail" in words(app)


def test_a_calibration_is_refused_with_its_reason_or_saved_by_name_and_used(store):
    app = open_link("switching?tab=calibration")
    run(labelled(app.button_group, "Pairs").set_value("Upload a file"))
    run(app.file_uploader[0].set_value(("bad.csv", b"batch,life,cycles\nOdd,9000,2000\n", "text/csv")))
    assert 'Pair "Odd" gives no hours per start above zero' in words(app)
    run(app.file_uploader[0].set_value(("p.csv", (ROOT / "data/cfl-patent-pairs.csv").read_bytes(), "text/csv")))
    labelled(app.text_input, "Lamp design").set_value("Spiral 20 W")
    labelled(app.text_input, "Your name").set_value("Tester")
    run(labelled(app.button, "Save and use").click())
    (entry,) = store.entries(Query(("calibration",)))
    assert address(app)["calibration"] == f"{entry.revision.id}.1" and "hours_per_start" not in address(app)
    assert "0.9613 h per start, from the 3 pairs of “Spiral 20 W”" in words(app)

    run(labelled(app.button, "Save with the batch").click())
    assert store.load("cfl-patent-batches-1").switching.details.hours_per_start == pytest.approx(0.9613, abs=5e-5)
    assert address(app)["rev"] == "2"


def test_a_test_is_started_and_its_rounds_are_revisions(store):
    app = open_link("switching?add=1")
    run(labelled(app.button_group, "How").set_value("Start a test"))
    run(labelled(app.text_area, "Lamps").set_value("C1, C3, C7"))
    labelled(app.text_input, "Your name").set_value("Tester")
    run(labelled(app.button, "Save").click())
    assert not app.error and "until the first look" in words(app)
    labelled(app.multiselect, "Lamps that are out").set_value(["C3", "C7"])
    run(labelled(app.text_input, "Counter (cycles)").set_value("5,400"))
    run(labelled(app.button, "Save the round").click())
    assert store.load(address(app)["batch"]).revision.reason == "Round at 5,400 cycles: C3 and C7 out"
    assert "2 of 3 lamps failed between looks" in words(app) and "Can we stop now?" in words(app)
    run(labelled(app.text_input, "Counter (cycles)").set_value("5000"))
    assert "cannot go back" in words(app)


def test_a_stored_claim_that_is_a_slip_opens_and_leaves_the_record_tab(store):
    record = stored(store, half_done(declared_life_h=12))
    app = open_link(f"switching?batch={record.revision.id}&tab=record")
    assert "must be above 100 h" in words(app) and "Record" in [tab.label for tab in app.tabs]
