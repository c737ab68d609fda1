"""[DOE-LED]. The cases' figures hold to 0.2 %; the others are worked by hand from synthetic lamps."""

from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, Withdrawal
from lampcore.features.conformity.rules.doe_led import cap_h, length_needed_h
from tests.features.conformity.kit import case, fading, judged, lamps
from tests.support import curve_batch, lamps_batch


def lifetime(batch, declared, **settings):
    return judged(batch, rule_sets="doe-led", declared=declared, **settings)["doe-lifetime"]


@pytest.mark.parametrize(
    ("name", "declared", "verdict", "measured", "words"),
    [
        ("doe-led", 26_000, "fail", 25_100, "years at 3 h a day"),
        ("doe-led-short", 15_000, "pass", 15_750, "14.4 years"),
        ("doe-led-short", 25_000, "inconclusive", 15_750, "must run to 5,255 h"),
        ("doe-led-nine", 15_000, "inconclusive", 15_750, "an even sample of ten or more"),
    ],
)
def test_cases(name, declared, verdict, measured, words):
    checks = case(name, f"conformity --rule-set doe-led --declared {declared} --decision-rule guard-band")
    check = checks["doe-lifetime"]
    assert list(checks) == ["declared-life", "doe-lifetime"] and words in check["reason"]
    assert (check["verdict"], check["decision_rule"]) == (verdict, "inherent")
    assert check["measured"] == pytest.approx(measured, rel=0.002)


def test_the_cap_and_the_length_that_it_takes():
    assert [cap_h(test_h) for test_h in (2000, 3000, 4500, 6000, 7000)] == [2000, 3000, 15_750, 36_000, 42_000]
    for life_h in (2500, 3000, 3001, 15_750, 25_000, 36_000, 50_000):
        assert cap_h(length_needed_h(life_h) - 1) < life_h <= cap_h(length_needed_h(life_h))


def test_a_lamp_that_died_or_read_below_70_percent_lasted_to_its_reading_before():
    hours, flux = fading([30_000] * 10)
    flux[:5, 4:] = np.nan
    flux[5, 5] = 550
    check = lifetime(lamps_batch(hours, flux), 20_000)
    assert (check.verdict, check.measured) == ("fail", 3500)


def test_lamps_that_drop_out_stay_in_the_sample():
    batch = lamps([10_000] * 6 + [30_000] * 6)
    assert lifetime(batch, 25_000).measured == pytest.approx(20_000)
    excluded = replace(batch, exclusions=tuple(Exclusion(lamp, None, "Odd") for lamp in ("L01", "L02")))
    withdrawn = replace(batch, withdrawals=tuple(Withdrawal(lamp, "Dropped") for lamp in ("L01", "L02")))
    assert [lifetime(each, 25_000).verdict for each in (excluded, withdrawn)] == ["inconclusive", "fail"]
    assert lifetime(lamps([30_000] * 10, units_tested=20), 25_000).verdict == "inconclusive"


def test_readings_that_jump_upwards_buy_no_pass():
    hours, flux = fading(np.linspace(15_000, 17_000, 10))
    assert lifetime(lamps_batch(hours, flux), 25_000).verdict == "fail"
    flux[:, 4:] *= 1.08
    check = lifetime(lamps_batch(hours, flux), 25_000)
    assert check.verdict == "inconclusive" and "jump upwards" in check.reason


def test_what_it_cannot_judge():
    assert lifetime(lamps([30_000] * 10), 20_000, declared_b=10).verdict == "inconclusive"
    assert lifetime(lamps([30_000] * 10, 2000), 20_000).verdict == "inconclusive"
    assert lifetime(curve_batch([0, 1000], [1, 0.99], units_tested=10), 900).verdict == "inconclusive"
    assert lifetime(lamps([30_000] * 10, lamp_type="cfl"), 20_000).verdict == "not-applicable"
