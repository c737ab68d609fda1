"""[DOE-CFL], on flux tests and on tests to failure. The lamps are synthetic; Student's t is from tables."""

from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import SwitchingBatch, SwitchingDetails, Withdrawal
from lampcore.features.conformity.rules.doe_cfl import represented_factor
from tests.features.conformity.kit import case, judged
from tests.features.switching.builders import analysed, batch, inspected
from tests.support import lamps_batch

EARLY, LATE = "doe-cfl-maintenance-1000h", "doe-cfl-maintenance-40"
LIFE, CYCLES = "doe-cfl-lifetime", "doe-cfl-rapid-cycle"


def flux_checks(flux, declared=7500, **changes):
    given = replace(lamps_batch([100, 1000, 3000], flux, lamp_type="cfl"), **changes)
    return judged(given, rule_sets="doe-cfl", declared=declared)


def to_failure(given, rule, **settings):
    return analysed(given, rule_sets="doe-cfl", **settings).check(rule)


def test_cases():
    flux = case("doe-cfl-flux", "conformity --rule-set doe-cfl --declared 8000")
    assert flux[EARLY]["measured"] == pytest.approx(0.9045, abs=5e-5)
    verdicts = [flux[rule]["verdict"] for rule in (EARLY, LATE, LIFE, CYCLES)]
    assert verdicts == ["pass", "pass", "not-applicable", "not-applicable"]
    life = case("doe-cfl-life", "switching --rule-set doe-cfl --declared 6000")
    assert list(life) == ["declared-life", EARLY, LATE, LIFE, CYCLES]
    assert (life[LIFE]["verdict"], life[LIFE]["measured"], life[LIFE]["required"]) == ("fail", 5950, 6000)


def test_the_lower_of_the_mean_and_its_confidence_limit():
    assert represented_factor(np.full(10, 0.92)) == pytest.approx(0.92)
    assert represented_factor(np.array([1.0] * 9 + [0])) == pytest.approx((0.9 - 2.262 * 0.1) / 0.95, abs=1e-4)


def test_a_dead_lamp_is_a_zero_and_an_unread_one_withholds_the_pass():
    good = [[100, 97, 90]] * 11
    assert flux_checks(good)[EARLY].verdict == "pass" and flux_checks(good[:9])[EARLY].verdict == "inconclusive"
    dead = [*good, [100, np.nan, None]]
    assert flux_checks(dead)[EARLY].verdict == "fail"
    assert flux_checks(dead, withdrawals=(Withdrawal("L12", "Dropped"),))[EARLY].verdict == "inconclusive"
    assert flux_checks([*good, [100, None, None]])[EARLY].verdict == "inconclusive"
    later = flux_checks([*good, [100, 97, np.nan]])
    assert (later[EARLY].verdict, later[LATE].verdict) == ("pass", "fail")


@pytest.mark.parametrize(("flux", "verdict"), [((95, 81), "pass"), ((95, 75), "inconclusive"), ((79, 70), "fail")])
def test_between_rounds_both_must_agree(flux, verdict):
    assert flux_checks([[100, *flux]] * 10, 5000)[LATE].verdict == verdict


@pytest.mark.parametrize(
    ("failed", "running", "details", "verdict", "required"),
    [
        ([5000] * 4, [8000] * 6, {}, "pass", 8000),
        ([5000] * 5, [8000] * 5, {}, "inconclusive", 8000),
        ([5000] * 4, [8000] * 7, {}, "inconclusive", 8000),
        ([0] * 6, [20_000] * 4, {}, "fail", 8000),
        ([5500] * 10, [], {"declared_life_h": 5000}, "fail", 6000),
        ([9000] * 10, [], {"made_on": "2028-07-24"}, "pass", 8000),
        ([9000] * 10, [], {"made_on": "2028-07-25"}, "fail", 10_000),
        ([9000] * 10, [], {"made_on": None, "started_on": "2028-08-01"}, "inconclusive", 8000),
        ([9000] * 10, [], {"declared_b": 10}, "inconclusive", 8000),
        ([9000] * 10, [], {"declared_life_h": None}, "inconclusive", 6000),
        ([9000] * 10, [], {"unit": "cycles"}, "not-applicable", None),
    ],
)
def test_the_median_life(failed, running, details, verdict, required):
    usual = {"unit": "hours", "declared_life_h": 8000, "made_on": "2026-01-01"}
    check = to_failure(batch(failed, running, **usual | details), LIFE)
    assert (check.verdict, check.required) == (verdict, required)


def test_a_lamp_found_dead_counts_only_to_the_look_before():
    given = SwitchingBatch("Looks", inspected([7900] * 10, 500), SwitchingDetails(unit="hours", declared_life_h=8000))
    assert (to_failure(given, LIFE).verdict, to_failure(given, LIFE).measured) == ("inconclusive", 7500)


@pytest.mark.parametrize(
    ("failed", "running", "verdict"),
    [
        ([3999], [4000] * 5, "pass"),
        ([0, 3999], [9000] * 4, "fail"),
        ([100], [3999] * 5, "inconclusive"),
        ([100] * 5, [4000] * 5, "inconclusive"),
        ([], [4000] * 5, "inconclusive"),
    ],
)
def test_five_of_six_survive_the_rapid_cycles(failed, running, verdict):
    given = batch(failed, running, declared_life_h=8000)
    assert to_failure(given, CYCLES, on_minutes=5, off_minutes=5).verdict == verdict
    assert to_failure(given, CYCLES).verdict == "not-applicable"


def test_an_earlier_death_or_an_earlier_last_sighting_buys_no_pass():
    rng, passes = np.random.default_rng(0), set()
    for rule, lamps, scale, details in (
        (LIFE, 10, 9000, {"unit": "hours", "made_on": "2026-01-01"}),
        (CYCLES, 6, 7000, {"on_minutes": 5, "off_minutes": 5}),
    ):
        for _ in range(8):
            lives = scale * rng.weibull(3, lamps)
            before = to_failure(batch(lives, declared_life_h=8000, **details), rule).verdict
            passes.add((rule, before))
            cut = lives[:2] * rng.uniform(size=2)
            for failed, running in (([*cut, *lives[2:]], []), (lives[2:], cut)):
                after = to_failure(batch(failed, running, declared_life_h=8000, **details), rule).verdict
                assert after != "pass" or before == "pass"
    assert len(passes) == 4
