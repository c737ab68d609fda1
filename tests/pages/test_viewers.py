"""A viewer changes nothing, even on pages that wrongly offer it. The batches are synthetic."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import streamlit as st

from lampcore.core.access import PASS_LIFETIME_S, Passes, Role
from lampcore.core.errors import StoreError
from lampcore.records.kinds import link_to
from lampcore.records.lab import change_lab
from lampcore.records.reporting.report_links import Link
from lampcore.store import Query
from lampcore.ui import people, rights, sign_in_setup
from lampcore.ui.navigation import TITLES
from tests.pages.importing_kit import control, enter, press, upload
from tests.pages.kit import open_link, run, words
from tests.papers import led_paper
from tests.support import ROOT, stored
from tests.support_files import imported, rounds_csv

REFUSED = "Your sign-in does not allow changes"


@pytest.fixture(autouse=True)
def passwords(monkeypatch):
    monkeypatch.setenv("LAMPCORE_PASSWORD", "change")
    monkeypatch.setenv("LAMPCORE_VIEW_PASSWORD", "look")


def signed_in(link, password="look"):
    app = open_link(link)
    app.text_input[0].input(password)
    return run(app.button[0].click())


def fill(app, **texts):
    for label, text in texts.items():
        control(app.text_input, label.replace("_", " ")).set_value(text)
    return app


def record_task(store, name):
    return enter(signed_in(f"{link_to(imported(store, rounds_csv(0, 5000)).revision)}&tab=record"), "Task", name)


def lab_settings():
    app = signed_in("overview")
    app.session_state["lab settings"] = True
    run(app).session_state["lab settings"] = True
    return app


def importing(_store):
    return upload(signed_in("import"), ("rack.csv", rounds_csv(0, 6000))), "Save"


def adding_readings(store):
    return upload(record_task(store, "Add readings"), ("rack.csv", rounds_csv(0, 6000))), "Save"


def excluding(store):
    app = enter(enter(record_task(store, "Correct or exclude"), "What to do", "exclude"), "Lamp", "A2")
    return fill(app, Reason="Socket fault"), "Save"


def changing_details(store):
    return enter(record_task(store, "Name and details"), "Burning regime", "other"), "Save"


def archiving(store):
    return record_task(store, "Archive"), "Archive"


def settling_a_lamp(store):
    record = imported(store, rounds_csv(0, 5000, {("A2", 4000): "", ("A2", 5000): ""}))
    return enter(signed_in(link_to(record.revision)), "What happened", "failed"), "Save"


def finishing_a_test(store):
    stored(store, led_paper(declared_life_h=20_000, failures=0, finished=False))
    app = signed_in("overview")
    app.session_state["finish:can-stop"] = True
    run(app).session_state["finish:can-stop"] = True
    return app, "Save"


def starting_a_switching_test(_store):
    return enter(enter(signed_in("switching?add=1"), "How", "Start a test"), "Lamps", "C1, C3"), "Save"


def the_daily_round(store):
    record = imported(store, b"lamp,cycles,failed\n1,5000,1\n2,6000,0\n3,6000,0\n")
    return enter(signed_in(f"{link_to(record.revision)}&tab=round"), "Counter (cycles)", "7000"), "Save the round"


def keeping_settings(_store):
    return signed_in("switching?batch=cfl-synthetic&declared=1234"), "Save with the batch"


def a_calibration(_store):
    app = enter(signed_in("switching?tab=calibration"), "Pairs", "Upload a file")
    run(app.file_uploader[0].set_value(("p.csv", (ROOT / "data/cfl-patent-pairs.csv").read_bytes(), "text/csv")))
    return fill(app, Lamp_design="Spiral"), "Save and use"


def saving_a_design(_store):
    return fill(signed_in("flashtube"), Save_as="Tube"), "Save"


def remembering_a_site(_store):
    return signed_in("plan?lamps=50&years=2"), "Remember this as my site"


def an_own_rule(_store, password="look"):
    app = signed_in("conformity?batch=led-paper", password)
    app.text_input(key="rule-name").set_value("Customer")
    app.number_input(key="rule-percent").set_value(80)
    app.number_input(key="rule-hours").set_value(20_000)
    return app, "Save for the whole lab"


def the_usual_sets(_store):
    return lab_settings(), "Save the usual sets"


def the_labs_details(_store):
    return fill(lab_settings(), Lab_name="Another lab"), "Save the lab's details"


def hiding_the_examples(_store):
    return lab_settings(), "Save for everyone"


def issuing(store):
    change_lab(store, "Lab", "Street 1")
    batch = led_paper(started_on="2024-01-08", ended_on="2025-06-03", regime="continuous")
    link = Link("forecast", {"batch": stored(store, batch).revision.id})
    app = signed_in(str(Link("reports", {"issue": str(link)})))
    return fill(app, Customer="Customer", Authorised_by="Tester"), "Issue the report"


WRITES = [
    *(importing, adding_readings, excluding, changing_details, archiving, settling_a_lamp, finishing_a_test),
    *(starting_a_switching_test, the_daily_round, keeping_settings, a_calibration, saving_a_design),
    *(remembering_a_site, an_own_rule, the_usual_sets, the_labs_details, hiding_the_examples, issuing),
]


@pytest.mark.parametrize("write", WRITES)
def test_the_store_refuses_a_write_that_a_page_offers_all_the_same(store, monkeypatch, write):
    open_link("overview")
    monkeypatch.setattr(rights, "may_write", lambda explain="": True)
    monkeypatch.setattr(people, "author", lambda key: "Viewer")
    app, button = write(store)
    before = store.path.read_bytes()
    run(control(app.button, button).click())
    assert REFUSED in words(app) or [toast.value for toast in app.toast] == ["The site could not be stored."]
    assert store.path.read_bytes() == before


def test_a_viewer_gets_the_examples_of_a_new_database_and_no_page_offers_to_save(store):
    app = open_link("forecast?batch=led-paper", first_start=True)
    app.text_input[0].input("look")
    assert "L70 is 36,800 h" in words(run(app.button[0].click()))
    for name in TITLES:
        app.query_params = {}
        run(app.switch_page(f"pages/{name}.py"))
        assert not app.error
        assert not [button.label for button in app.button if button.label.startswith(("Save", "Issue", "Archive"))]


def test_a_callback_is_refused_once_the_writer_has_signed_out_in_another_tab(store):
    app, button = an_own_rule(store, "change")
    sign_in_setup.configured().passes.withdraw(app.session_state[rights.PASS])
    app.session_state["author"] = "Tester"
    press(app, button)
    assert REFUSED in app.session_state[f"refused:{button}"]
    assert not store.entries(Query(("rule",)))


def test_nothing_is_written_outside_a_session_as_in_a_deferred_download(store):
    with ThreadPoolExecutor(1) as pool, pytest.raises(StoreError, match=REFUSED):
        pool.submit(rights.for_pages(store).set_preference, "lab_name", "Another lab").result()


@pytest.mark.parametrize(
    ("writers", "age_s", "allowed"),
    [
        (None, 0, True),
        ({"a@lab.test"}, 0, True),
        ({"b@lab.test"}, 0, False),
        (set(), 0, False),
        (None, PASS_LIFETIME_S, False),
    ],
)
def test_under_oidc_the_list_says_who_writes(monkeypatch, writers, age_s, allowed):
    sign_in = sign_in_setup.SignIn("", Passes(b"key", {Role.VIEWER: "secret"}), writers=writers)
    monkeypatch.setattr(rights, "configured", lambda: sign_in)
    monkeypatch.setattr(st, "session_state", {rights.PASS: sign_in.passes.issue(Role.VIEWER)})
    monkeypatch.setattr(st, "user", {"is_logged_in": True, "iat": time.time() - age_s, "email": "a@lab.test"})
    assert rights.may_write() is allowed


def test_only_the_frame_of_a_page_opens_the_store_itself():
    """Any other would get a store that asks for no right. The logo is only read."""
    files = [*(ROOT / "pages").glob("*.py"), *(ROOT / "lampcore/ui").rglob("*.py")]
    files += (ROOT / "lampcore/records").rglob("*.py")
    assert {path.name for path in files if "open_store" in path.read_text("utf-8")} == {"page.py", "brand.py"}
