"""What the rule sets need of a test. The lamps are synthetic."""

import numpy as np
import pytest

from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.test_plan.analyse import analyse, analyse_judged
from lampcore.features.test_plan.text import progress_answer
from tests.cli.kit import answer
from tests.features.conformity.kit import judged, lamps
from tests.support import lamps_batch


def test_a_new_test():
    flags = [word for key in ("eu", "iec", "doe-led", "doe-cfl", "dlc") for word in ("--rule-set", key)]
    needs = answer("test-plan", "--declared", 15_750, *flags)["needs"]
    assert [(need["lamps"], need["test_h"]) for need in needs] == [
        *[(10, 3000)] * 2,
        (10, 3937.5),
        (10, 4500),
        *[(10, 1000), (10, 6300), (10, 15_750), (6, 657)],
        *[(20, 8334), (10, 9091)] * 2,
    ]
    assert "needs" not in answer("test-plan", "--declared", 15_750)


def test_a_test_that_bears_out_its_claim_runs_on_for_a_set():
    batch = lamps([80_000] * 20, declared_life_h=20_000)
    assert progress_answer(analyse(batch, Settings({}))).startswith("The test can stop")
    progress = analyse(batch, Settings({"rule_sets": "dlc"}))
    assert progress.reading_hours == (7000, 8000, 8334)
    assert "must run to 8,334 h for DLC" in progress_answer(progress)
    assert judged(lamps([80_000] * 20, 9000), rule_sets="dlc")["dlc-standard"].verdict == "pass"


def test_a_reading_is_planned_on_the_hour_of_a_rule():
    batch = lamps([20_000] * 10, 1000, lamp_type="cfl", declared_life_h=8000)
    assert analyse(batch, Settings({"rule_sets": "doe-cfl"})).reading_hours[-2:] == (3000, 3200)


def cycled(hours, **details):
    flux = [800 * np.exp(-1e-5 * np.array(hours))] * 10
    return lamps_batch(hours, flux, **{"declared_life_h": 20_000, "regime": "eu-cycling"} | details)


@pytest.mark.parametrize(("hours", "settings"), [([100, 1000], {}), ([0, 700], {"method": "tm21", "every": "700"})])
def test_the_planned_readings_decide_the_eu_rules(hours, settings):
    planned = analyse(cycled(hours), Settings(settings)).reading_hours
    assert hours[0] + 3000 in planned
    assert judged(cycled([*hours, *planned]))["eu-lumen-maintenance"].verdict == "pass"
    assert hours[0] + 3000 not in analyse(cycled(hours, regime="continuous"), Settings(settings)).reading_hours


def test_an_own_rule_with_a_published_rules_name_keeps_its_reading():
    own = [OwnRule("EU survival", "factor", 90, 2500)]
    test = conformity.analyse(cycled([100, 1000]), Settings({}), own)
    assert {2500, 3100} <= set(analyse_judged(test, Settings({})).reading_hours)


def test_lamps_on_the_eu_cycle_burn_20_h_a_day():
    batches = [cycled([0, 1000], regime=regime) for regime in ("eu-cycling", None)]
    assert [analyse(batch, Settings({})).days_until(2000) for batch in batches] == [50, 42]
