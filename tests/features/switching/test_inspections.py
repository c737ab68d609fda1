"""Failures between looks, other regimes and the daily round. All data is synthetic."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from lampcore.core.batches import Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.switching import text
from lampcore.features.switching.daily_round import after_round
from lampcore.features.switching.model.calibration import Pair, calibrate, trials
from lampcore.features.switching.model.distribution import of_lamps
from lampcore.features.switching.model.plot_data import kaplan_meier, turnbull
from lampcore.features.switching.model.rows import survived
from lampcore.features.switching.report import report
from lampcore.features.switching.settings import pairs_from, pairs_params
from tests.cli.kit import answer, lampcore, refusal
from tests.features.switching.builders import LIVES, analysed, batch, inspected, lifetimes, stopped_at_failure
from tests.support import CASES


def looked_at(lives, every, until=math.inf, **details):
    return SwitchingBatch("Rack", inspected(lives, every, until), SwitchingDetails(**details))


@pytest.mark.parametrize(
    ("name", "flags", "expected"),
    [
        ("inspection-counts", (), [{"life_h": 4949, "lamps": 20}]),
        ("from-to-count", (), [{"life_h": 4949, "failures": 18}]),
        ("daily-log", (), [{"mean_cycles": 5125, "failures": 7, "lamps": 10}]),
        ("kilocycles", (), [{"mean_cycles": 11800}]),
        ("hours-and-starts", (), [{"life_h": 8539}]),
        ("two-voltages", (), [{"life_h": 2449}, {"life_h": 810}]),
        ("censored-one-is-failed", ("--ones", "failed"), [{"failures": 7}]),
        ("mode-column", (), [{"failures": 7, "lamps": 10}]),
        ("maker-spelt-twice", (), [{"lamps": 10}]),
        ("five-minutes-on", ("--on-minutes", "5"), [{"life_h": 6749}]),
    ],
)
def test_cases(name, flags, expected):
    """The results that come with the case files, to 0.2 %."""
    found = answer("switching", CASES / f"{name}.csv", *flags)
    for one, right in zip(found, expected, strict=True):
        assert {key: one[key] for key in right} == pytest.approx(right, rel=0.002)


def test_an_unclear_convention_is_a_question():
    assert "1 probably means failed" in refusal("switching", CASES / "censored-one-is-failed.csv")


@pytest.mark.parametrize("declared_h", [6000, 200])
def test_six_of_ten_that_never_lit_cannot_pass(declared_h):
    (found,) = answer("switching", CASES / "mostly-dead-on-arrival.csv", "--declared", declared_h)
    assert [check["verdict"] for check in found["checks"]] == ["fail", "fail"]
    assert found["checks"][0]["measured"] == pytest.approx(0.4 * found["life_h"])


def test_the_lack_of_a_status_is_said_once_and_under_the_headline(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("lamp,cycles\nA,5.200\nB,6.100\n")
    lines = lampcore("switching", path).stdout.splitlines()
    assert [at for at, line in enumerate(lines) if "all were taken as failed" in line] == [2]


def test_the_fit_is_that_of_scipy():
    """scipy.stats.weibull_min.fit on censored data, to 1e-4."""
    rows = inspected(LIVES, 2520, 15120)
    rows.last_seen[0], rows.last_seen[1] = 0, np.nan
    lower = survived(rows)
    spans = np.column_stack([lower, rows.time])[rows.failed & (lower < rows.time)]
    data = stats.CensoredData([rows.time[1]], right=rows.time[~rows.failed], interval=spans)
    shape, _, scale = stats.weibull_min.fit(data, 4, floc=0, scale=15000)
    fit = of_lamps(rows).weibull
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_close_looks_give_the_bounds_of_exact_times():
    exact = stopped_at_failure(LIVES, 5)
    seen, found = of_lamps(exact), of_lamps(replace(exact, last_seen=np.where(exact.failed, exact.time - 0.1, np.nan)))
    for name in ("mean", "b10", "shape"):
        assert getattr(found, name).bounds == pytest.approx(getattr(seen, name).bounds, rel=1e-3)


@pytest.mark.parametrize(("declared_h", "verdict"), [(1000, "pass"), (1500, "inconclusive"), (2001, "fail")])
def test_lamps_all_found_at_one_look_lie_between_the_looks(declared_h, verdict):
    result = analysed(looked_at([1500] * 10, 1000, unit="hours", declared_life_h=declared_h))
    assert (result.test.weibull, result.checks[0].verdict) == (None, verdict)
    assert "1,000 to 2,000 h" in text.headline(result)


def test_turnbulls_estimate():
    exact = lifetimes([1, 3, 3, 7], [2, 3, 9])
    assert turnbull(exact).survival == pytest.approx(kaplan_meier(exact).survival, abs=1e-7)
    # The likelihood is p1 ** 2 * p2 * (p1 + p2) * p3, which is greatest at 8/15, 4/15 and 3/15.
    time, seen = np.array([1.0, 2, 2, 2]), np.array([0, 1, 0, np.nan])
    overlapping = Lifetimes(tuple("abcd"), time, ~np.isnan(seen), np.array([2, 1, 1, 1]), seen)
    assert turnbull(overlapping).survival == pytest.approx([7 / 15, 3 / 15], abs=1e-7)


def test_the_report_of_an_inspected_test_names_its_methods():
    content = report(analysed(looked_at(LIVES, 2520, declared_life_h=6000)), Settings({}))
    assert "spans between looks" in content.method
    assert any("Turnbull" in column.heading for table in content.data for column in table.columns)


def test_hours_and_cycles_of_one_regime_give_one_life_and_a_far_regime_is_named():
    cycles = analysed(batch(LIVES, on_minutes=30, declared_life_h=9000))
    hours = analysed(batch([life / 2 for life in LIVES], unit="hours", on_minutes=30))
    assert hours.life_h.value == pytest.approx(cycles.life_h.value) == pytest.approx(14000 * 1.46 / 1.32)
    assert "far from the calibration's" in cycles.warnings[0] and cycles.checks[1].verdict == "not-applicable"
    assert analysed(batch(LIVES), on_minutes=2, off_minutes=2).warnings == ()
    assert "rests the lamps far less" in analysed(batch(LIVES), off_minutes=0.5).warnings[0]


def test_a_calibration_in_other_regimes_gives_its_lives_back():
    """Lamps that stand 10,000 h of wear and lose 0.5 h at each start."""
    pairs = tuple(Pair(f"{on}", 10_000 / (1 + 0.5 / 2), 10_000 / (0.5 + on / 60), on, 5, 120) for on in (5, 10))
    calibration = calibrate("Own", pairs)
    assert calibration.hours_per_start == pytest.approx(0.5) and pairs_from(pairs_params(pairs)) == pairs
    assert [trial.balanced_error for trial in trials(calibration)] == pytest.approx([0, 0], abs=1e-12)
    assert analysed(batch(LIVES), calibration, on_minutes=5).warnings == ()


@pytest.mark.parametrize(
    ("given", "label"),
    [
        (batch(LIVES, declared_life_h=8000), "Pass"),
        (batch(LIVES, declared_life_h=10000), "Fail"),
        (batch([*LIVES, 20000], declared_life_h=10000), "Pass (marginal)"),
        (batch(LIVES * 2, declared_life_h=10000), "Fail"),
        (batch(LIVES, [0], declared_life_h=8000), "Pass"),
        (batch(LIVES, [0, 0], declared_life_h=8000), "Inconclusive"),
        (batch(LIVES[:5], declared_life_h=8000), "Inconclusive"),
        (batch(LIVES[:2], [10500] * 8, declared_life_h=11000), "Fail"),
        (batch(mean=14000, declared_life_h=8000), "Inconclusive"),
    ],
)
def test_a_claim_of_b10_is_judged_by_counting_and_never_by_the_mean(given, label):
    """The B10 life is the shortest of ten lives, and the second shortest of eleven to twenty."""
    result = analysed(replace(given, details=replace(given.details, unit="hours", declared_b=10)))
    assert result.checks[0].label == label and text.headline(result).startswith("B10 life is")


def test_rounds_give_what_a_log_of_the_looks_gives():
    test = batch(running=[0] * 10)
    for counter in range(2520, 15121, 2520):
        out = {name: 1 for name, life in zip(test.lifetimes.lamps, LIVES, strict=True) if 0 <= counter - life < 2520}
        test, done = after_round(test, counter, out)
    assert done == "Round at 15,120 cycles: L04, L05 and L06 out"
    assert analysed(test).life_h == analysed(looked_at(LIVES, 2520, 15120)).life_h


def test_a_first_look():
    assert analysed(after_round(after_round(batch(running=[0] * 3), 0, {"L01": 1})[0], 360, {})[0]).test.dead_on_arrival
    rows = after_round(batch(running=[0] * 3), 360, {"L02": 1})[0].lifetimes
    assert (survived(rows).tolist(), rows.failed.tolist()) == ([360, 0, 360], [False, True, False])


def test_a_round_moves_no_lamp_that_has_left_and_never_goes_back():
    test = batch([900], [500, 1000, 1000])
    assert after_round(test, 2000, {})[0].lifetimes.time.tolist() == [900, 500, 2000, 2000]
    with pytest.raises(InputError, match="cannot go back: it was at 1,000 cycles"):
        after_round(test, 999, {})


def test_counted_lamps_are_split_off_once():
    rows = Lifetimes(("Rack",), np.array([1000.0]), np.array([False]), np.array([10]))
    first, _ = after_round(SwitchingBatch("A", rows), 2000, {"Rack": 3})
    assert (first.lifetimes.count.tolist(), survived(first.lifetimes).tolist()) == ([7, 3], [2000, 1000])
    assert after_round(first, 2000, {"Rack": 3})[1] == ""
