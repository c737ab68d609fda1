from dataclasses import replace

import pytest

from lampcore.records.examples import HIDE_EXAMPLES
from lampcore.records.kinds import draft, link_to
from lampcore.records.rule_sets import set_usual_sets
from lampcore.ui import rights
from lampcore.ui.navigation import TITLES
from tests.pages.importing_kit import control, enter, save
from tests.pages.kit import open_link, run, words
from tests.papers import led_paper
from tests.support import stored


def test_a_first_start_shows_a_morning_of_examples():
    shown = words(open_link("overview", first_start=True))
    assert "These are examples" in shown and "L70(10k) = 36,800 h Claim: L70B50 40,000 h" in shown
    assert "Synthetic downlight Example 5,000 h reading, 3 days overdue · Rack A" in shown
    assert "Declared life: Inconclusive → Fail" in shown and "Reports to issue 1 Synthetic spotlight" in shown


def test_examples_raise_no_alarm_among_the_labs_own_records(store):
    stored(store, led_paper(declared_life_h=20_000, failures=0, finished=True))
    app = open_link("overview")
    assert "Nothing needs doing today." in words(app) and "Records 1 " in words(app)
    assert "examples are counted too" in words(run(app.checkbox("overview:examples").check()))


def test_no_claim_is_grey_and_users_text_stays_text(store):
    batch = led_paper(declared_life_h=None, failures=0, customer="<b>C</b>", rack="<u>R</u>", read_on="2020-01-01")
    stored(store, replace(batch, name="<s>N</s>"))
    app = open_link("overview")
    html = "".join(element.proto.body for element in app.get("html") if "lc-assets" not in element.proto.body)
    assert "– No claim" in words(app) and "lc-inconclusive" not in html
    assert all(text in words(app) and text not in html for text in ("<b>C</b>", "<u>R</u>", "<s>N</s>"))


def test_a_test_that_can_stop_is_finished_from_its_card(store):
    record = stored(store, led_paper(declared_life_h=20_000, failures=0, finished=False))
    app = open_link("overview")
    assert "1 test can stop." in words(app)
    app.session_state["finish:can-stop"] = True
    run(app).session_state["finish:can-stop"] = True
    assert "Nothing needs doing today." in words(save(app))
    assert store.load(record.revision.id).decay.details.finished


def test_a_viewer_is_offered_no_change(store, monkeypatch):
    record = stored(store, led_paper(declared_life_h=20_000, failures=0, finished=False))
    monkeypatch.setattr(rights, "_is_writer", lambda: False)
    app = open_link("overview")
    assert "1 test can stop." in words(app) and not app.expander
    assert [popover.proto.popover.label for popover in app.get("popover")] == ["Report"]
    assert not open_link("import").file_uploader
    assert "Task" not in [group.label for group in open_link(f"{link_to(record.revision)}&tab=record").button_group]


def test_filters_and_pages(store):
    store.set_preference(HIDE_EXAMPLES, "1")
    batches = [replace(led_paper(declared_life_h=40_000 if n < 3 else None), name=f"Batch {n}") for n in range(25)]
    store.create([draft(store, batch) for batch in batches], "Tester", "Test")
    app = open_link("overview?page=2")
    assert "Records 25 3 fail" in words(app) and words(app).count("L70(10k)") == 5
    assert words(run(app.text_input("overview:search").set_value("nothing like it"))).count("L70(10k)") == 0
    assert words(open_link("overview?show=fail")).count("L70(10k)") == 3


@pytest.mark.parametrize("name", TITLES)
def test_every_page_opens_with_an_empty_store(store, name):
    store.set_preference(HIDE_EXAMPLES, "1")
    app = open_link(name)
    assert TITLES[name] in words(app) and not app.error


def test_a_damaged_database_gets_a_message(database):
    database.write_bytes(b"not a database")
    assert "damaged or is not a database" in words(open_link("forecast"))


def test_a_change_of_rule_sets_is_not_hidden_by_the_link(store):
    record = stored(store, led_paper(declared_life_h=20_000, failures=0))
    app = enter(open_link(f"{link_to(record.revision)}&rule_sets=eu,iec&tab=record"), "Task", "Name and details")
    assert "EU survival" in words(app)
    app = save(run(control(app.main.multiselect, "Rule sets").set_value(["iec"])))
    assert "revision 2" in words(app) and "EU survival:" not in words(app)


def test_links_open_a_batch_under_the_sets_that_gave_its_verdict(store):
    record = stored(store, led_paper(declared_life_h=20_000, failures=0))
    set_usual_sets(store, ["iec"])
    app = open_link("overview")
    assert "rules have changed" not in words(app)
    assert any(f"{record.revision.id}&amp;rev=1&amp;rule_sets=usual" in one.proto.body for one in app.get("html"))
