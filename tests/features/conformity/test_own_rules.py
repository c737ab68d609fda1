import math

import numpy as np
import pytest

from lampcore.core.errors import InputError
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.conformity.rules.own import OwnRule, own_check
from lampcore.features.decay.model.evidence import gather
from tests.support import curve_batch, lamps_batch

HOURS = np.arange(0, 6001, 1000)
#: L70 is 35,667 h, L80 22,314 h and L90 10,536 h; the limit under the LED lamp method is 24,000 h.
STEADY = curve_batch(HOURS, np.exp(-1e-5 * HOURS), units_tested=10)


def judge(kind, percent, hours, batch=STEADY, method="iec62612", **settings):
    return own_check(OwnRule("Customer A", kind, percent, hours), gather(batch, None, method, **settings))


@pytest.mark.parametrize(
    ("percent", "hours", "verdict"),
    [
        (80, 22_000, "pass"),
        (80, 23_000, "fail"),
        (70, 24_000, "pass"),
        (70, 24_001, "inconclusive"),
        (95, 6000, "fail"),
    ],
)
def test_a_life_rule_is_judged_like_a_declared_life_at_its_own_level(percent, hours, verdict):
    check = judge("life", percent, hours)
    twin = declared_life(gather(STEADY, hours, "iec62612", level=percent))
    assert (check.verdict, check.measured, check.required) == (verdict, twin.measured, hours)
    assert check.title == "Customer A"
    assert not any(word in check.reason + check.comparison for word in ("declared", "claim"))


def test_a_life_rule_never_passes_on_missing_data():
    assert judge("life", 70, 5000, until_h=5000).verdict == "inconclusive"
    assert judge("life", 70, 5000, until_h=1000).verdict == "inconclusive"
    assert judge("life", 70, 5000, method="tm21", units=9).verdict == "inconclusive"


def test_a_life_rule_keeps_a_window_chosen_by_hand():
    bent = curve_batch(HOURS, [1, 0.97, 0.95, 0.94, 0.935, 0.93, 0.925])
    expected = gather(bent, None, "iec62612", level=80, from_h=3000).forecast.life_h
    assert judge("life", 80, 20_000, bent, from_h=3000).measured == expected != judge("life", 80, 20_000, bent).measured


@pytest.mark.parametrize(
    ("percent", "hours", "label", "words"),
    [
        (94.1, 6000, "Pass", "meets"),
        (94.18, 6000, "Fail", "is below"),
        (94.1, 6048, "Pass", "meets"),
        (90, 6049, "Inconclusive", "the trend points to 94.1 %"),
        (50, 30_000, "Inconclusive", "has run 6,000 h."),
        (96, 10_000, "Inconclusive", "already below"),
        (90, 2500, "Pass", "interpolated"),
        (97.5, 2500, "Pass (marginal)", "one of those readings"),
    ],
)
def test_a_factor_rule(percent, hours, label, words):
    check = judge("factor", percent, hours)
    assert check.label == label and words in check.reason
    assert (check.measured is None) == (label == "Inconclusive")


def test_a_factor_exactly_on_the_requirement_passes():
    assert judge("factor", 94.1, 3000, curve_batch([0, 3000], [1, 0.941])).verdict == "pass"


def test_a_factor_is_not_interpolated_through_the_requirement_across_a_long_gap():
    sparse = curve_batch([0, 6000], [1, 0.9])
    assert [judge("factor", percent, 3000, sparse).verdict for percent in (94, 89)] == ["inconclusive", "pass"]


def test_failed_lamps():
    batch = lamps_batch([0, 1000, 2000], [[100, 99, 98], [100, 99, np.nan]])
    early, late = judge("factor", 90, 1000, batch), judge("factor", 90, 2000, batch)
    assert (early.verdict, late.verdict) == ("pass", "fail")
    assert "L02 (by 2,000 h)" in early.reason
    assert judge("life", 70, 2000, batch).verdict == "fail"
    assert judge("factor", 90, 1000, lamps_batch([0, 1000, 2000], [[100, 99, np.nan]])).measured == 0.99


@pytest.mark.parametrize(
    "bad",
    [{"name": v} for v in (" ", "x" * 61, "a\nb")]
    + [{"figure": v} for v in (0.9, 100, math.nan)]
    + [{"hours": v} for v in (0, 100, math.inf, math.nan)]
    + [{"kind": "other"}],
)
def test_refusals(bad):
    with pytest.raises(InputError):
        OwnRule(**{"name": "A", "kind": "life", "figure": 70, "hours": 1000, **bad})
