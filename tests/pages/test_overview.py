from dataclasses import replace

import pytest

from lampcore.records.examples import HIDE_EXAMPLES
from lampcore.records.kinds import draft
from lampcore.ui.navigation import TITLES
from tests.pages.kit import open_link, run, words
from tests.papers import led_paper
from tests.support import stored


def test_the_examples_are_there_on_first_start():
    shown = words(open_link("overview", first_start=True))
    assert "These are examples" in shown and "L70(10k) = 36,800 h ✗ Declared life: fail" in shown


def test_examples_raise_no_alarm_among_the_labs_own_records(store):
    stored(store, led_paper(declared_life_h=20_000, failures=0))
    app = open_link("overview")
    assert "1 record; nothing fails" in words(app)
    assert "examples are counted too" in words(run(app.checkbox("overview:examples").check()))


def test_filters_and_pages(store):
    store.set_preference(HIDE_EXAMPLES, "1")
    batches = [replace(led_paper(declared_life_h=40_000 if n < 3 else None), name=f"Batch {n}") for n in range(25)]
    store.create([draft(store, batch) for batch in batches], "Tester", "Test")
    app = open_link("overview?page=2")
    assert "Of 25 records, 3 fail" in words(app) and words(app).count("L70(10k)") == 5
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
