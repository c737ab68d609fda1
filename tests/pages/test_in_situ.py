import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from lampcore.records.edits.editing import restated, save_edits
from lampcore.records.kinds import draft
from lampcore.records.product import listed_products, same_product
from lampcore.store import Source
from tests.cli.kit import answer, lampcore
from tests.pages.kit import address, open_link, run, words
from tests.support import stored
from tests.support_in_situ import EXAMPLE, exact_condition


def test_the_link_pins_every_condition_and_outlasts_edits_and_imports(store):
    cool, hot = (stored(store, exact_condition(temp_c, 700, product="P")) for temp_c in (85, 105))
    app = open_link(f"forecast?batch={cool.revision.id}&tab=in_situ")
    assert "At 85 °C and 700 mA, L70 is 49,500 h." in words(app)
    run(app.number_input(key="forecast:insitu_temp").set_value(95))
    link = address(app)
    assert link["conditions"] == f"{cool.revision.id}.1,{hot.revision.id}.1"
    assert "At 95 °C and 700 mA, L70 is 38,000 h." in words(app)

    stored(store, exact_condition(95, 700, 3e-5, product="P"))
    store.revise(hot, draft(store, exact_condition(105, 700, 3e-5, product="P")), "Colleague", "Corrected")
    again = open_link(f"forecast?{urlencode(link)}")
    assert "L70 is 38,000 h." in words(again) and "newer revision of 105 C" in words(again)
    run(next(button for button in again.button if button.label == "Use all batches of this product").click())
    assert "At 95 °C and 700 mA, L70 is 11,600 h." in words(again)


@pytest.mark.parametrize(
    ("heading", "flags", "link", "expected"),
    [
        ("", (), "", "Reported as L70(10k)"),
        ("Declared life L80: 40000 h\n", (), "", "short of the declared 40,000 h"),
        ("", ("--method", "tm21-2011"), "&edition=tm21-2011", "by IES TM-21-11"),
        ("Declared life L80: 40000 h\n", ("--declared", 20_000), "&declared=20000", "L80 is"),
        ("", ("--until", 5000, "--at", 20_000), "&until=5000&insitu_at=20000", "Warning: Provisional"),
    ],
)
def test_the_command_says_what_the_page_does(tmp_path, heading, flags, link, expected):
    (path := tmp_path / "module.csv").write_text(heading + EXAMPLE.read_text("utf-8"), "utf-8")
    batch = answer("import", path)[0]["id"]
    printed = lampcore("in-situ", path, "--temp-c", 92, "--current-ma", 600, *flags).stdout
    shown = words(open_link(f"forecast?batch={batch}&tab=in_situ&insitu_temp=92&insitu_current=600{link}"))
    assert expected in printed
    for line in printed.splitlines():
        badge = re.fullmatch(r" *(.) Declared life: (\w+) .*?\)\)\. (.*)", line)
        parts = [f"{badge[1]} {badge[2]}", badge[3]] if badge else [line.strip()]
        for part in parts:
            assert part.removeprefix("Warning: ").removeprefix("Activation energy ").rstrip(".") in shown


def test_without_a_result_the_tab_says_why():
    app = open_link("forecast?batch=synthetic-led-module-4&tab=in_situ&insitu_temp=120")
    assert "There is no result at 120 °C" in words(app) and "Test conditions" in words(app)
    app.query_params = {"batch": "led-paper", "tab": "in_situ"}
    assert "Give each batch its product and case temperature" in words(run(app))
    assert "conditions" not in address(app)


def test_another_product_or_maker_is_not_taken_for_a_condition(store):
    batch = exact_condition(85, 700, product="P", maker="A")
    own = stored(store, batch)
    for change in ({"product": "Q"}, {"maker": "B"}, {"case_temp_c": None}, {"case_temp_c": 55.0}):
        stored(store, replace(batch, details=replace(batch.details, **change)))
    assert [record.decay.details.case_temp_c for record in same_product(store, own)] == [55, 85]


def test_conditions_of_one_file_that_names_no_product_stay_together_when_one_is_edited(store):
    source = Source("module.csv", b"synthetic")
    drafts = [draft(store, exact_condition(temp_c, 700), source) for temp_c in (55, 85, 105)]
    ids = [revision.id for revision, _ in store.create(drafts, "Tester", "Imported")]
    hot = store.load(ids[2])
    save_edits(store, [(hot, restated(hot.content, None, {"rack": "R1"}))], "Tester")
    for record_id in ids:
        assert [record.revision.id for record in same_product(store, store.load(record_id))] == ids
    assert [len(entries) for entries in listed_products(store)] == [3]
