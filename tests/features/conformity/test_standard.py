"""The four standard rules. Reference figures are recomputed from Regulation (EU) 2019/2020 and the LED paper."""

import numpy as np
import pytest

from lampcore.api import check_conformity
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from lampcore.features.conformity.rules.eu import required_maintenance
from lampcore.features.conformity.text import overall
from tests.papers import LED_FACTOR_COLUMN, led_paper, uv_paper
from tests.support import curve_batch, lamps_batch

HOURS = np.arange(0, 6001, 1000)


def checked(batch, declared_h=None, **settings):
    return {check.rule: check for check in check_conformity(batch, declared_h, **settings)}


def lamps(alpha=1e-5, count=10, failed=(), hours=HOURS, **details):
    """Synthetic lamps on an exact exponential; `failed` gives the round in which each of the first ones failed."""
    flux = np.tile(800 * np.exp(-alpha * np.array(hours)), (count, 1))
    for lamp, at in enumerate(failed):
        flux[lamp, at:] = np.nan
    return lamps_batch(hours, flux, **details)


def test_the_led_paper_is_inconclusive_at_6000_h_and_fails_at_10000_h():
    early, late = (checked(led_paper(), 40_000, until_h=until_h)["declared-life"] for until_h in (6000, 10_000))
    assert early.verdict == "inconclusive"
    assert all(words in early.reason for words in ("at least 24,000 h", "run to 10,000 h", "falls short"))
    assert (late.verdict, late.measured, late.required) == ("fail", pytest.approx(36_832, abs=0.5), 40_000)
    assert "3,168 h short" in late.reason


def test_the_papers_other_column_would_pass():
    assert checked(led_paper(LED_FACTOR_COLUMN), 40_000)["declared-life"].verdict == "pass"


@pytest.mark.parametrize(
    ("batch", "declared_h", "verdict", "words"),
    [
        (lamps(1e-4, hours=HOURS[:5]), 20_000, "fail", "measured below 70 %"),
        (lamps(failed=[2] * 5, hours=HOURS[:4]), 20_000, "fail", "5 of 10 lamps had failed by 2,000 h"),
        (lamps(failed=[1] * 10), 20_000, "fail", "10 of 10 lamps had failed by 1,000 h"),
        (lamps(failed=[2] * 4), 20_000, "inconclusive", "at that rate 86 % would be dead by 20,000 h"),
        (lamps(failed=[2]), 20_000, "pass", "L01 (by 2,000 h)"),
        (lamps(failed=[2] * 4), 6000, "pass", "L04 (by 2,000 h)"),
        (lamps(hours=HOURS[:4]), 20_000, "inconclusive", "a test of 6,000 h"),
        (lamps(hours=HOURS[:2]), 20_000, "inconclusive", "Too few readings"),
        (lamps(), 24_000, "pass", "long enough"),
        (lamps(), 24_001, "inconclusive", "run to 6,001 h"),
        (lamps(2e-5), 40_000, "fail", "22,166 h short"),
        (lamps(0), 20_000, "pass", "no decay"),
        (lamps(0), 30_000, "inconclusive", "run to 7,500 h"),
        (lamps(), None, "inconclusive", "No declared life"),
    ],
)
def test_each_row_of_the_declared_life_rule(batch, declared_h, verdict, words):
    check = checked(batch, declared_h)["declared-life"]
    assert check.verdict == verdict and words in check.reason


def test_a_verdict_inside_the_interval_is_marginal():
    checks = [checked(led_paper(), declared_h)["declared-life"] for declared_h in (20_000, 36_000, 37_000)]
    assert [check.label for check in checks] == ["Pass", "Pass (marginal)", "Fail (marginal)"]


def test_rounding_never_makes_a_verdict_look_wrong():
    assert (
        checked(led_paper(), 36_820)["declared-life"].comparison == "36,832 h, against the declared 36,820 h (L70B50)"
    )
    close = curve_batch([0, 3000], [1, 0.959996], units_tested=10)
    assert checked(close, 40_000)["eu-lumen-maintenance"].comparison == "95.9996 %, against 96.0000 % required"


def test_the_eu_requirement():
    """To the four decimals given."""
    assert [required_maintenance(h) for h in (15_000, 25_000, 40_000)] == pytest.approx(
        [0.9311, 0.9581, 0.96], abs=5e-5
    )
    assert required_maintenance(26_211) < 0.96 == required_maintenance(26_213)


def test_the_led_paper_fails_eu_maintenance_and_cannot_show_survival():
    checks = checked(led_paper(), 40_000)
    maintenance = checks["eu-lumen-maintenance"]
    assert (maintenance.verdict, maintenance.measured, maintenance.required) == ("fail", 0.95804, 0.96)
    assert "assumed" in maintenance.reason and checks["eu-survival"].verdict == "inconclusive"
    assert overall(list(checks.values())).startswith("The batch fails 2 of 4 rules, and 1 cannot be decided yet.")


def test_a_capped_pass_does_not_prove_the_claim():
    check = checked(lamps(), 40_000)["eu-lumen-maintenance"]
    assert check.verdict == "pass" and "26,212 h" in check.reason


def test_a_lamp_that_fails_later_counts_at_3000_h():
    flux = np.tile(800 * np.exp(-1e-5 * HOURS), (10, 1))
    flux[0] = [800, 780, 760, 740, np.nan, np.nan, np.nan]
    checks = checked(lamps_batch(HOURS, flux), 20_000)
    assert checks["eu-lumen-maintenance"].measured == pytest.approx((9 * np.exp(-0.03) + 0.925) / 10)
    assert checks["eu-survival"].measured == 1


@pytest.mark.parametrize(("failed", "verdict"), [([3], "pass"), ([2, 3], "fail"), ([3, 4], "pass")])
def test_nine_of_ten_must_survive(failed, verdict):
    assert checked(lamps(failed=failed), 20_000)["eu-survival"].verdict == verdict


@pytest.mark.parametrize("batch", [lamps(count=9), lamps(regime="other"), lamps(hours=[0, 1000, 2000, 3049, 4000])])
def test_an_incomplete_eu_test_is_inconclusive_with_its_indicative_value(batch):
    checks = checked(batch, 20_000)
    assert checks["eu-lumen-maintenance"].verdict == checks["eu-survival"].verdict == "inconclusive"
    assert checks["eu-lumen-maintenance"].measured == pytest.approx(np.exp(-0.03), abs=1e-4)


@pytest.mark.parametrize(
    ("details", "settings", "badges"),
    [
        ({"lm80": True}, {}, 2),
        ({"lm80": True}, {"rule_sets": "eu,iec"}, 4),
        ({"lm80": True, "rule_sets": ("eu", "iec")}, {}, 4),
        ({"lm80": True}, {"regime": "eu-cycling"}, 4),
        ({"regime": "continuous"}, {}, 4),
    ],
)
def test_an_lm80_test_is_judged_by_the_eu_rules_and_has_their_badges_only_on_request(details, settings, badges):
    analysis = analyse(lamps(declared_life_h=20_000, **details), Settings(settings))
    assert (len(analysis.checks), len(analysis.asked_for)) == (4, badges)


def test_led_rules_do_not_apply_to_uv_lamps():
    verdicts = [check.verdict for check in check_conformity(uv_paper(), 7000, "uv")]
    assert verdicts == ["pass", "not-applicable", "not-applicable", "not-applicable"]


@pytest.mark.parametrize(
    ("factor", "words"), [(0.9, "Code 9"), (0.8999, "Code 8"), (0.8, "Code 8"), (0.7, "Code 7"), (0.6999, "No code")]
)
def test_maintenance_codes(factor, words):
    check = checked(curve_batch(HOURS, np.linspace(1, factor, 7)), 40_000)["iec-maintenance-code"]
    assert check.reason.startswith(words) and check.verdict == ("fail" if words == "No code" else "pass")


def test_the_code_is_read_at_a_quarter_of_the_declared_life():
    check = checked(led_paper(), 10_000)["iec-maintenance-code"]
    assert check.measured == pytest.approx((0.96866 + 0.95804) / 2) and "interpolated" in check.reason
    assert checked(led_paper(), 40_000, until_h=5000)["iec-maintenance-code"].verdict == "inconclusive"
