import numpy as np
import pytest
from scipy import stats

from tests.benchmarks.interval_coverage import coverage
from tests.papers import led_paper
from tests.support import curve_batch, forecast


@pytest.mark.parametrize("lamps", [10, 25])
@pytest.mark.parametrize("shared_noise", [0.0, 0.003])
def test_the_90_percent_interval_covers_87_to_94_percent(lamps, shared_noise):
    assert 0.87 <= coverage(lamps, shared_noise, tests=1000) <= 0.94


def test_an_averaged_curve_gets_the_textbook_band_inverted():
    """The confidence band of a regression line, from SciPy's fit; to 1e-9."""
    result = forecast(led_paper())
    hours, log_factor = result.fit.hours, np.log(result.fit.factor)
    line = stats.linregress(hours, log_factor)
    for end_h, side in zip(result.life_interval_h, (-1, 1), strict=True):
        error = line.stderr * np.sqrt(np.var(hours) + (end_h - hours.mean()) ** 2)
        edge = line.intercept + line.slope * end_h + side * stats.t.ppf(0.95, len(hours) - 2) * error
        assert edge == pytest.approx(np.log(0.7), abs=1e-9)


def test_a_slope_lost_in_noise_leaves_the_upper_end_unbounded():
    result = forecast(curve_batch(range(1000, 6001, 1000), [1, 0.99, 1.004, 0.992, 1.001, 0.99]))
    assert 6000 < result.life_interval_h[0] < result.life_h < result.life_interval_h[1] == np.inf
