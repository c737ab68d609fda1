import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from lampcore.ui import sign_in_setup
from lampcore.ui.navigation import TITLES
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME, ROOT


def enter(app, password):
    app.text_input[0].input(password)
    return run(app.button[0].click())


@pytest.mark.parametrize("name", TITLES)
def test_no_page_touches_the_database_before_sign_in(monkeypatch, database, name):
    monkeypatch.setenv("LAMPCORE_PASSWORD", "secret")
    app = open_link(f"{name}?batch=led-paper", first_start=True)
    assert [box.label for box in app.text_input] == ["The lab's password"]
    assert words(app) == ""
    assert not database.exists()


def test_the_password_opens_the_link_and_only_a_restart_with_another_closes_it(monkeypatch):
    monkeypatch.setenv("LAMPCORE_PASSWORD", "secret")
    app = open_link("forecast?batch=led-paper&level=80")
    assert words(enter(app, "")) == "Type the password first."
    assert words(enter(app, "Secret")).startswith("That password is wrong.")
    assert "L80 is 21,900 h" in words(enter(app, "secret"))
    assert address(app)["level"] == "80"
    monkeypatch.delenv("LAMPCORE_PASSWORD")
    assert words(open_link("forecast?batch=led-paper")) == ""
    monkeypatch.setenv("LAMPCORE_PASSWORD", "changed")
    monkeypatch.setattr(sign_in_setup, "_found", {})
    assert words(run(app)) == ""


def test_a_shared_server_without_sign_in_stays_closed_under_plain_streamlit_too(monkeypatch, database):
    get_option = st.get_option
    monkeypatch.setattr(st, "get_option", lambda key: "0.0.0.0" if key == "server.address" else get_option(key))
    assert words(run(AppTest.from_file(str(ROOT / "app.py"), default_timeout=120))).startswith(
        "The dashboard is closed"
    )
    assert not database.exists()


def saving():
    import streamlit as st

    from lampcore.ui import people
    from lampcore.ui.page import messages

    people.ask_name("it")
    if st.button("Save"):
        with messages():
            st.text(people.author("it"))


def test_a_name_is_asked_for_once_and_somebody_else_can_give_theirs():
    app = run(AppTest.from_function(saving, default_timeout=120))
    assert "Enter your name" in words(run(app.button[0].click()))
    for typed, saved in ((f" {HOSTILE_NAME}\t", HOSTILE_NAME), ("", HOSTILE_NAME), ("Ірина", "Ірина"), ("", "Ірина")):
        run(app).text_input[0].input(typed)
        assert run(app.button[0].click()).text[0].value == saved
    assert app.expander[0].label == "Saving as Ірина"
