"""The Life forecast page's parts under their questions, and what stands beside a badge."""

from lampcore.ui import moved
from lampcore.ui.forecast.tabs import LABELS, QUESTIONS
from tests.pages.kit import address, open_link, run, words

RELEASED = {"curve", "outlook", "hindsight", "forms", "lamp_lives", "in_situ", "planning", "working", "record"}


def test_a_released_tab_opens_under_its_question_and_alone():
    assert set(LABELS) == RELEASED | {"colour"}
    app = open_link("forecast?batch=led-paper&tab=working")
    assert [tab.label for tab in app.tabs if tab.children and tab.label in QUESTIONS] == ["How sure?"]
    assert not app.error
    assert "Least-squares working" in words(app) and "The 90 % statistical interval for" not in words(app)
    run(app.button_group(key="forecast:tab").set_value("outlook"))
    assert address(app)["tab"] == "outlook" and "Least-squares working" not in words(app)
    assert "The 90 % statistical interval for L70 is 33,900 to 40,500 h" in words(app)


def test_a_pass_says_when_its_range_includes_the_claim():
    app = open_link("forecast?batch=led-paper&declared=30000")
    assert "The life range includes the declared 30,000 h: a longer test could find as little as 21,000 h" in words(app)
    assert "No life above 40,000 h may be reported" in words(app) and "statistical interval" not in words(app)
    run(app.number_input("forecast:declared").set_value(20_000))
    assert "✓ Pass" in words(app) and "The life range includes" not in words(app)


def test_a_comparison_says_once_which_verdicts_have_moved(monkeypatch):
    monkeypatch.setattr(moved, "rule_notices", lambda _store, _record: ["Declared life was Pass."])
    shown = words(open_link("compare?batches=led-paper,uv-paper"))
    assert shown.count("Declared life was Pass.") == 1 and "UV lamps" in shown.partition("was Pass.")[0]
