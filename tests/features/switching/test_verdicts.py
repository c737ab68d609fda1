import math

import numpy as np
import pytest
from scipy import stats

from lampcore.features.switching import text
from lampcore.features.switching.model.calibration import PATENT
from lampcore.features.switching.model.distribution import remaining_time
from tests.features.switching.builders import LIVES, analysed, batch, half_done

BALANCED_H_PER_CYCLE = (0.96 + 1 / 60) / 1.32


def test_a_finished_test_has_the_arithmetic_mean_and_students_interval():
    test = analysed(batch(LIVES)).test
    factor = math.exp(stats.t.ppf(0.95, 9) * stats.sem(LIVES) / 14000)
    assert (test.mean.value, *test.mean.interval) == pytest.approx((14000, 14000 / factor, 14000 * factor))


def test_the_life_interval_adds_the_calibrations_scatter_to_the_lamps():
    logs = np.log([pair.hours_per_start for pair in PATENT.pairs])
    calibration = stats.t.ppf(0.95, 2) * logs.std(ddof=1) * math.sqrt(4 / 3)
    result = analysed(batch(LIVES))
    lamps = math.log(result.test.mean.interval[1] / 14000)
    assert result.published_h.interval[1] == pytest.approx(13440 * math.exp(math.hypot(lamps, calibration)))
    assert analysed(batch(mean=14000)).published_h.interval[0] == pytest.approx(13440 / math.exp(calibration))
    assert analysed(batch(LIVES, hours_per_start=0.5)).published_h.interval[1] == pytest.approx(7000 * math.exp(lamps))
    assert analysed(batch(mean=14000, hours_per_start=0.5)).life_h.interval is None


@pytest.mark.parametrize(
    ("declared_h", "label"), [(8000, "Pass"), (10000, "Pass (marginal)"), (11000, "Fail (marginal)"), (15000, "Fail")]
)
def test_a_finished_test_is_judged_by_its_mean(declared_h, label):
    assert analysed(batch(LIVES, declared_life_h=declared_h)).check("declared-life").label == label


def test_an_unfinished_test_is_inconclusive_while_its_bounds_straddle_the_claim():
    """Unless the lamps have already averaged enough, which here is a little above the lower bound."""
    low, high = analysed(half_done()).life_h.interval
    survived_h = 12530 * BALANCED_H_PER_CYCLE
    for declared_h, verdict in (
        (low - 1, "pass"),
        (survived_h - 1, "pass"),
        (survived_h + 1, "inconclusive"),
        (high - 1, "inconclusive"),
        (high + 1, "fail"),
    ):
        result = analysed(half_done(declared_life_h=declared_h))
        assert result.check("declared-life").verdict == verdict
        assert result.stopping.can_stop == (verdict != "inconclusive")
        assert result.stopping.answer.startswith("Not yet" if verdict == "inconclusive" else "Yes")


def test_the_fitted_mean_is_above_the_plain_mean_of_an_unfinished_test():
    test = analysed(half_done()).test
    assert test.mean_so_far == 12530 < test.mean.value == test.weibull.mean


def test_the_fraction_for_minimum_cycles_can_be_set_and_an_exact_mean_passes():
    given = batch(mean=6600, declared_life_h=6000)
    assert analysed(given, cycle_fraction=1.1).check("minimum-cycles").verdict == "pass"
    check = analysed(given, cycle_fraction=1.2).check("minimum-cycles")
    assert (check.verdict, check.measured, check.required) == ("fail", 6600, 7200)
    assert "lab's own" in check.source


def test_rounding_never_hides_the_side_of_the_requirement():
    assert (
        analysed(batch(mean=5999.8, declared_life_h=12000))
        .check("minimum-cycles")
        .comparison.startswith("5,999.8 cycles")
    )
    assert text.headline(analysed(batch(mean=16247, declared_life_h=12000))) == (
        "Mean life is 12,021 h, which meets the declared 12,000 h."
    )


def test_without_a_claim_nothing_passes():
    result = analysed(half_done())
    assert [check.verdict for check in result.checks] == ["inconclusive"] * 2
    assert not result.stopping.can_stop and "declared life" in result.stopping.answer


@pytest.mark.parametrize(("cycles", "verdict"), [(15014, "pass"), (2912, "fail")])
def test_a_lone_figure_is_judged_as_the_mean_that_it_may_be_and_is_warned_of(cycles, verdict):
    lone, mean = analysed(batch([cycles]), declared=6000), analysed(batch(mean=cycles), declared=6000)
    assert [check.verdict for check in lone.checks] == [check.verdict for check in mean.checks] == [verdict] * 2
    assert lone.life_h == mean.life_h and "The result rests on 1 lamp; the method uses 10." in lone.warnings


@pytest.mark.parametrize(
    ("failed", "running", "blank", "verdict"),
    [(LIVES, [], 1, "pass"), (LIVES[6:], [], 6, "inconclusive"), ([], [9000] * 7, 3, "inconclusive")],
)
def test_a_pass_must_hold_if_the_lamps_without_a_record_failed_at_once(failed, running, blank, verdict):
    whole, result = (analysed(batch(failed, running + [0] * lamps), declared=6000) for lamps in (0, blank))
    assert (whole.check("declared-life").verdict, result.check("declared-life").verdict) == ("pass", verdict)
    assert (result.life_h, result.stopping.can_stop) == (whole.life_h, verdict == "pass")
    assert text.progress(result) == f"{text.progress(whole)}, {blank} more with nothing recorded"


def test_a_lamp_without_a_record_does_not_escape_the_guard_band():
    """The interval of the ten starts at 12,100 h, and with an eleventh at zero at 11,000 h."""
    settings = {"declared": 11500, "decision_rule": "guard-band"}
    batches = batch(LIVES, unit="hours"), batch([*LIVES, 0], unit="hours"), batch(LIVES, [0], unit="hours")
    assert [analysed(given, **settings).checks[0].verdict for given in batches] == ["pass", "fail", "inconclusive"]


def test_a_mean_that_is_entered_for_every_lamp_does_not_escape_the_guard_band():
    for unit in ("cycles", "hours"):
        result = analysed(batch([14000] * 10, unit=unit), declared=6000, decision_rule="guard-band")
        assert result.check("declared-life").verdict == "inconclusive"


def test_a_mean_that_most_lamps_fell_short_of_is_warned_of():
    result = analysed(batch([1] * 6 + [30000] * 4), declared=6000)
    assert result.check("declared-life").verdict == "pass" and "6 of the 10 lamps fell short" in result.warnings[-1]
    assert analysed(batch(LIVES), declared=10000).warnings == ()


def test_hours_from_a_standard_test_are_the_life_itself():
    result = analysed(half_done(unit="hours", declared_life_h=10000, preheated=True))
    assert result.life_h == result.test.mean == analysed(half_done()).test.mean
    assert [check.verdict for check in result.checks] == ["pass", "not-applicable"]
    assert (result.published_h, result.savings, result.warnings) == (None, None, ())


def test_the_cycles_still_needed_bring_the_mean_to_the_claim():
    to_go = math.ceil(12000 / BALANCED_H_PER_CYCLE - 7000)
    assert (
        f"another {to_go:,} cycles (26 days)"
        in analysed(batch(running=[7000] * 10, declared_life_h=12000)).stopping.answer
    )


def test_lamps_that_have_averaged_enough_pass_as_they_would_if_the_last_one_died():
    nearly, finished = batch(LIVES[:9], [17500]), batch([*LIVES[:9], 17500])
    results = [analysed(given, declared=10000) for given in (nearly, finished)]
    assert [result.check("declared-life").label for result in results] == ["Pass (marginal)"] * 2
    assert "passes whatever the running lamps do" in results[0].stopping.answer


def test_the_time_to_the_last_failure_is_the_median_of_a_simulation():
    test = analysed(half_done()).test
    fit, rng = test.weibull, np.random.default_rng(1)
    lives = fit.scale * ((13700 / fit.scale) ** fit.shape + rng.exponential(size=(40_000, 5))) ** (1 / fit.shape)
    assert remaining_time(test) == pytest.approx(np.median(lives.max(axis=1)) - 13700, rel=0.01)


def test_time_and_energy_saved():
    saved = analysed(batch(LIVES, watts=20)).savings
    assert (saved.rapid_h, saved.standard_h) == pytest.approx((1280, 19200 * BALANCED_H_PER_CYCLE))
    assert saved.saved_kwh == pytest.approx(140_000 * (BALANCED_H_PER_CYCLE - 1 / 60) * 0.02)
    assert "539 days saved" in text.savings_text(saved)
    unknown = analysed(batch(mean=14000)).savings
    assert unknown.per_lamp and unknown.saved_kwh is None and "kWh" not in text.savings_text(unknown)
