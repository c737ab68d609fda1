import numpy as np
import pytest

from lampcore.core.errors import InputError
from lampcore.features.decay.model.backtest import MOST_LENGTHS, backtest, history
from lampcore.features.decay.text.backtest import backtest_warnings, describe_backtest, describe_history
from tests.support import curve_batch, forecast, lamps_batch, simulated_flux

UV = curve_batch(
    [100, 500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 5000, 6000],
    [1, 0.97, 0.93, 0.92, 0.90, 0.88, 0.86, 0.85, 0.82, 0.79, 0.75],
)
HOURS = np.arange(0, 10_001, 1000)


def test_the_uv_example_is_forecast_within_1_14_percent_from_3000_h():
    """Semenov and others' table; the fit and the error are those of ../shared/methods/decay.md."""
    check = backtest(UV, forecast(UV, "uv"))
    assert check.earlier.alpha_per_h == pytest.approx(4.511916e-5, rel=1e-6)
    assert check.hours.tolist() == [3500, 4000, 5000, 6000]
    assert check.largest_error == pytest.approx(0.0114, abs=5e-5)
    assert describe_backtest(check) == (
        "Forecast from the first 3,000 h, the largest error is 1.14 % (at 3,500 h), within the 3 % line. "
        "The forecast range held 4 of 4 later readings."
    )


def test_a_late_collapse_is_beyond_the_line_and_outside_the_range():
    batch = curve_batch(HOURS, [*np.exp(-5e-6 * HOURS[:-1]), 0.8])
    check = backtest(batch, forecast(batch), 6000)
    assert check.relative_error == pytest.approx([0, 0, 0, (0.8 - np.exp(-0.05)) / 0.8], abs=1e-12)
    assert "beyond the 3 % line. The forecast range held 3 of 4" in describe_backtest(check)


def test_the_check_uses_what_the_method_projects_with():
    batch = curve_batch(HOURS, np.ones(len(HOURS)))
    check = backtest(batch, forecast(batch, "tm21", units=20), 6000)
    assert check.projected[-1] == pytest.approx(np.exp(-2e-6 * 4000))
    assert backtest_warnings(check) == ()


@pytest.mark.parametrize(("split_h", "end_h"), [(3000, 3000), (2990, 3000), (3400, 3000), (5999, 5000), (1500, 1500)])
def test_the_split_falls_on_a_round(split_h, end_h):
    assert backtest(UV, forecast(UV, "uv"), split_h).earlier.curve.test_h == end_h


@pytest.mark.parametrize("split_h", [1000, 6000, 9000])
def test_a_split_with_nothing_before_or_after_is_refused(split_h):
    with pytest.raises(InputError, match="Choose from 1,500 h to 5,000 h"):
        backtest(UV, forecast(UV, "uv"), split_h)


def test_a_first_forecast_has_no_past():
    result = forecast(UV, "uv", until_h=1500)
    assert "first forecast" in describe_history(history(UV, result), "L70")
    with pytest.raises(InputError, match="no earlier forecast"):
        backtest(UV, result)


def test_each_stage_is_the_forecast_of_that_day_with_the_same_settings():
    settings = {"method": "tm21", "level": 80, "units": 12, "from_h": 2000}
    stages = history(UV, forecast(UV, until_h=5000, **settings))
    assert [stage.test_h for stage in stages] == [3000, 3500, 4000, 5000]
    for stage in stages:
        then = forecast(UV, until_h=stage.test_h, **settings)
        assert (stage.life_h, stage.limit_h, stage.reported) == (then.life_h, then.limit_h, then.reported)


def test_a_lamp_that_failed_later_was_still_in_the_earlier_mean():
    flux = simulated_flux(np.random.default_rng(3), HOURS, lamps=5)
    whole = forecast(lamps_batch(HOURS, flux), until_h=6000)
    flux[0, 8:] = np.nan
    batch = lamps_batch(HOURS, flux)
    check = backtest(batch, forecast(batch), 6000)
    assert check.earlier.life_h == pytest.approx(whole.life_h)
    assert "1 lamp failed later" in backtest_warnings(check)[0]


def test_a_test_of_many_rounds_is_thinned():
    hours = np.arange(0, 20_001, 200)
    batch = curve_batch(hours, np.exp(-1e-5 * hours))
    stages = history(batch, forecast(batch))
    assert (len(stages), stages[0].test_h, stages[-1].test_h) == (MOST_LENGTHS, 600, 20_000)


@pytest.mark.parametrize(
    ("factors", "reading"),
    [
        (
            np.exp(-1e-5 * HOURS),
            "latest value since 3,000 h. It has been at or above the declared 30,000 h since 3,000 h",
        ),
        ([*np.exp(-1e-5 * HOURS[:-1]), 0.8], "by more than 10 %. It has been below the declared 30,000 h only since"),
        (np.exp(1e-6 * HOURS), "No forecast since 3,000 h has shown any decay"),
        ([*np.exp(-1e-6 * HOURS[:-1]), 1.02], "shows no decay now"),
    ],
)
def test_the_reading_says_since_when_the_answer_has_stood(factors, reading):
    batch = curve_batch(HOURS, factors)
    assert reading in describe_history(history(batch, forecast(batch)), "L70", 30_000)


@pytest.mark.parametrize(("until_h", "words"), [(10_000, "reported only from 8,000 h"), (7000, "does not yet allow")])
def test_an_early_good_forecast_is_not_taken_for_an_early_pass(until_h, words):
    batch = curve_batch(HOURS, np.exp(-1e-5 * HOURS))
    assert words in describe_history(history(batch, forecast(batch, until_h=until_h)), "L70", 30_000)
