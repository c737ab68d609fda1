from urllib.parse import urlencode

from lampcore.features.conformity.rules.own import OwnRule
from lampcore.records.own_rules import save_rule
from lampcore.records.rule_sets import set_usual_sets
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME


def press(app, label):
    return run(next(button for button in app.button if button.label == label).click())


def test_it_opens_on_examples_and_its_link_pins_them():
    app = open_link("compare")
    assert address(app)["batches"].startswith("led-paper.1,synthetic-led.1")
    run(app.multiselect(key="compare:batches").set_value(["led-paper.1", "uv-paper.1"]))
    assert address(app) == {"batches": "led-paper.1,uv-paper.1", "rules": "none", "level": "70", "tab": "lives"}
    assert "L70(10k) = 36,800 h" in words(app) and "different methods" in words(app)
    assert words(app).count("Claim of ") == 1 and "(marginal)" in words(app).partition("Solid: measured")[0]
    run(app.multiselect(key="compare:batches").set_value([]))
    assert "Choose two batches" in words(app) and address(app)["batches"] == "none"


def test_the_other_tabs_and_bad_links():
    app = open_link("compare?tab=intervals")
    assert "90 % from (h)" in words(app)
    app.query_params = {"tab": "verdicts"}
    assert "EU survival" in words(run(app))
    for bad in ({"batches": "led-paper,gone"}, {"batches": "led-paper.9"}, {"rules": "led-paper"}, {"batches": "A;B"}):
        app.query_params = bad
        assert run(app).error and "Reported" not in words(app)


def test_a_rule_is_saved_shown_and_archived_while_old_links_keep_it(store):
    name = HOSTILE_NAME[:60].strip()
    app = open_link("compare?batches=led-paper")
    app.text_input(key="rule-name").set_value(name)
    app.number_input(key="rule-percent").set_value(0.8)
    app.number_input(key="rule-hours").set_value(15_000)
    app.text_input(key="name:rule").set_value("Tester")
    assert "percentage above 1" in words(press(app, "Save for the whole lab"))
    app.number_input(key="rule-percent").set_value(80)
    press(app, "Save for the whole lab")
    assert f"✓ Pass {name}: L80 of at least 15,000 h." in words(app)
    link = address(app)

    next(box for box in app.selectbox if box.label == "Rule").set_value(link["rules"].partition(".")[0])
    assert address(press(app, "Archive"))["rules"] == "none"
    save_rule(store, OwnRule("Later", "factor", 95, 6000), "Colleague")
    old = words(open_link(f"compare?{urlencode(link)}"))
    assert "L80 of at least 15,000 h" in old and "Archived" in old and "Later" not in old
    app.query_params = {"batches": "led-paper"}
    fresh = words(run(app))
    assert "✗ Fail Later: at least 95 % of the initial flux at 6,000 h" in fresh and "L80 of" not in fresh


def test_a_copied_link_names_the_usual_sets_of_its_day(store):
    set_usual_sets(store, ["iec"])
    assert address(open_link("compare"))["rule_sets"] == "iec"
