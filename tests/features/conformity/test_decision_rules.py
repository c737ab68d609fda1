"""Simple acceptance and the guard band, after [ILAC-G8]. The lamps are synthetic."""

import numpy as np
import pytest

from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from tests.features.conformity.kit import judged, lamps
from tests.features.switching.builders import LIVES, analysed, batch

LIFE = "declared-life"
#: The mean's life is about 19,700 h, and its interval starts at about 18,300 h.
LIVES_H = np.linspace(16_500, 23_500, 10)


@pytest.mark.parametrize(
    ("declared", "simple", "guarded"),
    [
        (15_000, "Pass", "Pass"),
        (19_000, "Pass (marginal)", "Fail"),
        (20_000, "Fail (marginal)", "Fail"),
    ],
)
def test_a_life_whose_interval_includes_the_claim(declared, simple, guarded):
    first = judged(lamps(LIVES_H), declared=declared)
    second = judged(lamps(LIVES_H), declared=declared, decision_rule="guard-band")
    assert (first[LIFE].label, second[LIFE].label) == (simple, guarded)
    assert (first.pop(LIFE).decision_rule, second.pop(LIFE).decision_rule) == ("simple", "guard-band")
    assert first == second and {check.decision_rule for check in second.values()} == {"inherent"}


def test_the_batchs_own_rule_applies_unless_another_is_set_and_the_headline_agrees():
    stored = lamps(LIVES_H, declared_life_h=19_000, decision_rule="guard-band")
    assert analyse(stored, Settings({})).headline.startswith("The guard band fails it")
    assert judged(stored, decision_rule="simple")[LIFE].verdict == "pass"


def test_a_smaller_share_does_not_escape_the_guard_band():
    assert judged(lamps(LIVES_H), declared=19_000, declared_b=49)[LIFE].verdict == "pass"
    assert judged(lamps(LIVES_H), declared=19_000, declared_b=49, decision_rule="guard-band")[LIFE].verdict == "fail"


def test_a_test_to_failure_and_one_that_gives_only_its_mean():
    given = batch(LIVES, unit="hours", declared_life_h=13_500)
    assert analysed(given).check(LIFE).label == "Pass (marginal)"
    assert analysed(given, decision_rule="guard-band").check(LIFE).label == "Fail"
    assert analysed(given, decision_rule="guard-band", declared=10_000).check(LIFE).label == "Pass"
    mean = batch(unit="hours", mean=14_000, declared_life_h=13_500, decision_rule="guard-band")
    assert analysed(mean).check(LIFE).verdict == "inconclusive"
