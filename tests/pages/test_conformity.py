from urllib.parse import urlencode

from lampcore.features.conformity.rules.own import OwnRule
from lampcore.records.own_rules import save_rule
from lampcore.records.rule_sets import set_usual_sets
from tests.pages.kit import address, open_link, run, words


def test_the_sets_and_the_decision_rule_are_chosen_on_the_page_and_a_copied_link_keeps_its_view(store):
    app = open_link("conformity?batch=synthetic-led&rev=1")
    assert "EU survival" in words(app) and "rule_sets" not in address(app)
    run(app.multiselect(key="conformity:rule_sets").set_value(["dlc"]))
    run(app.selectbox(key="conformity:decision_rule").set_value("guard-band"))
    link = address(app)
    assert (link["rule_sets"], link["decision_rule"], link["rules"]) == ("dlc", "guard-band", "none")
    set_usual_sets(store, ["doe-led"])
    save_rule(store, OwnRule("Later", "factor", 95, 6000), "Colleague")
    shown = words(open_link(f"conformity?{urlencode(link)}"))
    assert "DLC Premium" in shown and "Guard band" in shown
    assert not any(title in shown for title in ("EU survival", "DOE lifetime", "Later"))
