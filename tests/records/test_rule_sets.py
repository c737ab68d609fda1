"""Which sets judge a stored batch: a link's, its own or the lab's. The lamps are synthetic."""

import pytest

from lampcore.core.errors import InputError
from lampcore.core.rule_sets import sets_named
from lampcore.core.settings import Settings
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.records.own_rules import archive_rule, save_rule
from lampcore.records.rule_sets import current, judge, set_usual_sets
from tests.cli.kit import answer, refusal
from tests.features.conformity.kit import lamps
from tests.support import CASES

RELEASED = ["Declared life", "EU lumen maintenance", "EU survival", "IEC maintenance code"]


def titles(store, settings, **details):
    return [check.title for check in judge(store, lamps([30_000] * 10, **details), settings).checks]


def badges(store):
    answer("list")
    (entry,) = (entry for entry in store.entries() if entry.revision.kind == "decay" and not entry.revision.example)
    return [badge.title for badge in entry.summary.badges]


def test_the_usual_sets_change_no_link(store):
    set_usual_sets(store, ["doe-led"])
    assert titles(store, Settings({})) == RELEASED
    today = current(store)
    assert titles(store, today) == ["Declared life", "DOE lifetime"] and today.complete["rule_sets"] == "doe-led"
    assert titles(store, current(store), rule_sets=("iec",)) == ["Declared life", "IEC maintenance code"]
    set_usual_sets(store, ["none"])
    assert titles(store, Settings(today.complete)) == ["Declared life", "DOE lifetime"]
    assert titles(store, current(store)) == ["Declared life"]
    with pytest.raises(InputError, match="no rule set “own-nobody”"):
        set_usual_sets(store, ["own-nobody"])


def test_an_own_rule_applies_with_its_set_or_else_to_every_batch(store):
    save_rule(store, OwnRule("Any", "factor", 90, 3000), "Tester")
    tender = save_rule(store, OwnRule("Tender", "life", 80, 10_000, "Київ Metro"), "Tester")
    assert titles(store, Settings({})) == [*RELEASED, "Any"]
    link = Settings({"rule_sets": "own-київ-metro"})
    assert titles(store, link) == ["Declared life", "Any", "Tender"]
    archive_rule(store, tender.id, "Tester")
    assert titles(store, Settings(link.complete)) == ["Declared life", "Any", "Tender"]
    assert "not judged by the set “Київ Metro”" in judge(store, lamps([30_000] * 10), link).warnings[0]


def test_summaries_follow_the_labs_rules_and_commands_on_files_do_not(store):
    file = CASES / "doe-led.csv"
    answer("import", file, "--declared", 26_000)
    assert badges(store) == RELEASED
    save_rule(store, OwnRule("Tender", "life", 80, 10_000), "Tester")
    assert badges(store) == [*RELEASED, "Tender"]
    set_usual_sets(store, ["doe-led"])
    assert badges(store) == ["Declared life", "DOE lifetime", "Tender"]
    assert len(answer("conformity", file)[0]["checks"]) == len(RELEASED)


def test_a_batch_stores_its_sets_and_decision_rule_and_its_export_brings_them_back(store, tmp_path):
    flags = ("--rule-set", "doe-led", "--rule-set", "dlc", "--decision-rule", "guard-band")
    (saved,) = answer("import", CASES / "doe-led.csv", *flags)
    assert badges(store) == ["Declared life", "DOE lifetime", "DLC Standard", "DLC Premium"]
    answer("export", tmp_path / "out")
    (exported,) = tmp_path.rglob(f"{saved['id']}.1.csv")
    (again,) = answer("import", exported)
    details = store.load(again["id"]).decay.details
    assert (details.rule_sets, details.decision_rule) == (("doe-led", "dlc"), "guard-band")
    (on_file,) = answer("conformity", exported)
    assert len(on_file["checks"]) == len(RELEASED) and "--rule-set doe-led --rule-set dlc" in on_file["warnings"][0]
    assert "no rule set “ja8”" in refusal("import", exported, "--rule-set", "ja8")
    assert "one or more of eu, iec" in refusal("conformity", exported, "--rule-set", "usual")


def test_sets_as_a_file_names_them():
    assert sets_named("EU, DOE LED and own-metro; JA8") == (("eu", "doe-led", "own-metro"), ("ja8",))
