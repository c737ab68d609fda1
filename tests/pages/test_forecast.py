import pytest

from lampcore.core.paths import APP_ROOT
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.records.kinds import draft
from lampcore.records.own_rules import save_rule
from lampcore.ui.forecast.tabs import LABELS
from lampcore.ui.method_topics import TOPIC, topic_text
from tests.pages.kit import address, open_link, run, words
from tests.papers import led_paper
from tests.support import lamps_batch, stored


def test_the_answer_comes_first_and_the_address_holds_every_setting():
    app = open_link("forecast?batch=led-paper")
    assert (
        "L70 is 36,800 h, short of the declared 40,000 h (L70B50); "
        "a longer test will probably find 21,000 to 67,000 h. ✗ Fail" in words(app)
    )
    pinned = {
        "batch": "led-paper",
        "rev": "1",
        "method": "iec62612",
        "level": "70",
        "declared": "40000",
        "tab": "curve",
    }
    pinned["rules"] = "none"
    assert address(app) == pinned
    run(app.number_input("forecast:until").set_value(6000))
    assert "more than 24,000 h" in words(app) and address(app) == pinned | {"until": "6000"}


def test_a_value_out_of_range_is_not_taken():
    app = run(open_link("forecast?batch=led-paper").number_input("forecast:level").set_value(170))
    assert "below 100, so 170 was not taken" in words(app) and address(app)["level"] == "70"


def test_another_batch_brings_its_own_settings():
    app = open_link("forecast?batch=led-paper&until=6000&level=80&tab=working")
    assert "Initial constant B 0.9968712" in words(app)
    run(app.selectbox("forecast:select:Batch").set_value("uv-paper"))
    own = {"batch": "uv-paper", "rev": "1", "method": "uv", "level": "70", "rules": "none"}
    assert address(app) == own | {"tab": "working"}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("batch=nosuch", "Nothing is stored under the id “nosuch”"),
        ("batch=led-paper&rev=9", "no revision 9"),
        ("batch=led-paper&method=lm84", "must be one of iec62612"),
        ("batch=led-paper&level=nan", "must be a number above 1 and below 100"),
        ("batch=led-paper&until=500", "at least three"),
    ],
)
def test_a_bad_link_gets_a_message_and_no_life(query, cause):
    shown = words(open_link(f"forecast?{query}"))
    assert cause in shown and "L70 is" not in shown


def test_a_misspelt_setting_is_pointed_out():
    assert "“levle”, which this page does not know" in words(open_link("forecast?batch=led-paper&levle=80"))


def test_a_revision_in_a_link_stays_and_tells_of_the_newer(store):
    first = stored(store, led_paper(declared_life_h=40_000))
    store.revise(first, draft(store, led_paper(declared_life_h=30_000)), "Manager", "New claim")
    app = open_link(f"forecast?batch={first.revision.id}&rev=1")
    assert "declared 40,000 h" in words(app) and "Manager saved revision 2" in words(app)
    run(next(button for button in app.button if button.label == "Show the newest").click())
    assert "declared 30,000 h" in words(app) and address(app)["rev"] == "2"


@pytest.mark.parametrize(
    "flux",
    [
        [[800, 790, None, None, None]],
        [[800, 801, 803, 804, 806]],
        [[800, 800, 800, 800, 800]] * 3,
        [[800, 790, float("nan"), None, None]] * 2,
        [[800, 700, 600, 500, 400], [800, 690, 580, 490, 380]],
    ],
    ids=["two readings", "one rising lamp", "flat", "all failed", "measured"],
)
def test_awkward_batches_open_on_every_tab(store, flux):
    record_id = stored(store, lamps_batch(range(0, 4001, 1000), flux, declared_life_h=20_000)).revision.id
    app = open_link(f"conformity?batch={record_id}").switch_page("pages/forecast.py")
    for tab in LABELS:
        app.query_params = {"batch": record_id, "tab": tab}
        assert address(run(app))["tab"] == tab and not {"nan", "inf"} & set(words(app).split())


def test_conformity_states_measured_against_required():
    shown = words(open_link("conformity?batch=led-paper"))
    assert "fails 2 of 4 rules" in shown and "95.80 %, against 96.00 % required" in shown


def test_the_methods_page_shows_every_page_of_the_docs():
    assert set(TOPIC.options) == {path.stem for path in (APP_ROOT / "docs" / "methods").glob("*.md")}
    assert topic_text("flashtube").splitlines()[2] in open_link("methods?topic=flashtube").markdown[0].value


def test_a_click_that_overtakes_the_new_address_is_not_lost():
    app = open_link("forecast?batch=led-paper")
    app.query_params = {"batch": "led-paper"}
    run(app.number_input("forecast:until").set_value(6000))
    assert address(app)["until"] == "6000" and "more than 24,000 h" in words(app)


def test_the_menu_carries_a_tried_claim_to_conformity():
    app = open_link("forecast?batch=synthetic-led&declared=30000&tab=working").switch_page("pages/conformity.py")
    app.query_params = {}
    assert "against the declared 30,000 h (L70B50)" in words(run(app)) and "tab" not in address(app)


def test_a_claim_of_a_few_hours_is_taken_for_a_slip():
    app = run(open_link("forecast?batch=led-paper").number_input("forecast:declared").set_value(18.0))
    assert "above 100, so 18 was not taken" in words(app) and address(app)["declared"] == "40000"


def test_the_labs_own_rules_have_their_badges(store):
    save_rule(store, OwnRule("Tender", "life", 70, 50_000), "Manager")
    assert "Tender: fail" in words(open_link(f"forecast?batch={stored(store, led_paper()).revision.id}"))
