"""The shipped ranges on real LM-80 curves. The rivals' figures are those of ../shared/methods/decay.md, to rounding."""

from dataclasses import astuple

import numpy as np
import pytest

from lampcore.features.decay.model.forecast_range import CALIBRATION, range_at
from lampcore.features.decay.model.life_range import life_range_h
from tests.benchmarks import forecast_range as benchmark
from tests.benchmarks.real_curves import LEVELS, cuts, final_lives, later_readings, long_curves, read_curves
from tests.support import curve_batch, forecast


@pytest.fixture(scope="module")
def curves(shared_data):
    return read_curves(shared_data)


def shipped(cases):
    return benchmark.judge(cases, *benchmark.ranges(cases, CALIBRATION))


def test_the_benchmark_reproduces_the_shipped_constants(curves):
    assert astuple(benchmark.calibrate(*benchmark.training_cases(curves))) == pytest.approx(
        astuple(CALIBRATION), rel=0.01
    )


@pytest.mark.parametrize("method", ["tm21", "iec62612"])
def test_the_benchmark_judges_what_the_product_gives(curves, method):
    long = long_curves(curves)
    lives_h, bands = [], []
    for _, hours, factor, cut_h in long:
        results = [forecast(curve_batch(hours, factor), method, level, until_h=cut_h) for level in LEVELS]
        lives_h += map(life_range_h, results)
        bands.append(range_at(forecast(curve_batch(hours, factor), until_h=cut_h), hours[-1]).band)
    np.testing.assert_allclose(np.transpose(benchmark.ranges(final_lives(long, method), CALIBRATION)), lives_h)
    np.testing.assert_allclose(np.transpose(benchmark.ranges(later_readings(long, True), CALIBRATION)), bands)


def test_the_life_range_holds_nine_in_ten_final_lives_at_under_half_the_intervals_score(curves):
    lives = final_lives(long_curves(curves))
    for level, figures in ((70, (0.64, 2.37)), (90, (0.67, 2.40))):
        assert astuple(benchmark.rival(lives.where(lives.level == level))) == pytest.approx(figures, abs=0.005)
    assert shipped(lives).coverage >= 0.9
    assert shipped(lives).score / benchmark.rival(lives).score == pytest.approx(0.46, abs=0.01)


def test_the_forecast_range_holds_nine_in_ten_final_readings(curves):
    final = later_readings(long_curves(curves), last_only=True)
    assert len(final.found) == 66
    assert astuple(benchmark.rival(final)) == pytest.approx((0.73, 17.5), rel=0.005)
    assert 0.88 <= shipped(final).coverage <= 0.95
    assert shipped(final).score / benchmark.rival(final).score == pytest.approx(0.43, abs=0.01)


@pytest.mark.parametrize("test_h", [6000, 10_000, 12_000])
def test_the_forecast_range_holds_after_long_tests_too(curves, test_h):
    assert shipped(later_readings(cuts(curves, [test_h]))).coverage >= 0.85
