import csv
import math

import numpy as np
import pytest
from scipy import optimize, special, stats

from lampcore.core.batches import Lifetimes
from lampcore.features.switching.model.bounds import ExactFit
from lampcore.features.switching.model.distribution import of_lamps
from lampcore.features.switching.model.plot_data import fitted_band, kaplan_meier
from lampcore.features.switching.model.weibull import LogSample, Weibull, fit_weibull
from tests.features.switching.builders import LIVES, NIST_FAILED_H, NIST_RUNNING_H, lifetimes, stopped_at_failure

NIST = lifetimes(NIST_FAILED_H, NIST_RUNNING_H)


def fitted(rows):
    sample = LogSample.of(rows)
    return sample, fit_weibull(sample)


def fit_of(path):
    rows = np.array([row[:3] for row in csv.reader(path.read_text("utf-8").splitlines()[1:])], float)
    return of_lamps(Lifetimes(("",) * len(rows), rows[:, 0], rows[:, 1] == 1, rows[:, 2].astype(int))).weibull


def test_nist_to_its_printed_digits():
    fit = of_lamps(NIST).weibull
    assert (round(fit.shape, 4), round(fit.scale, 3)) == (1.7208, 606.528)


def test_bearing_cage_as_printed_by_the_r_package_fwb(shared_data):
    fit = fit_of(shared_data / "lifetimes/bearing-cage.csv")
    assert (round(fit.shape, 6), round(fit.scale, 3)) == (2.035319, 11792.178)


def test_shock_absorber_as_printed_by_the_r_package_weibulltools(shared_data):
    fit = fit_of(shared_data / "lifetimes/shock-absorber.csv")
    assert (round(1 / fit.shape, 4), round(math.log(fit.scale), 4)) == (0.3164, 10.2299)


def test_mean_median_and_b10_agree_with_scipy():
    fit, reference = Weibull(1.7, 600), stats.weibull_min(1.7, scale=600)
    assert (fit.mean, fit.quantile(0.5), fit.quantile(0.1)) == pytest.approx(
        (reference.mean(), reference.median(), reference.ppf(0.1)), rel=1e-12
    )


def test_plain_bounds_lie_where_scipys_likelihood_has_fallen_by_half_the_chi_square():
    sample, fit = fitted(NIST)

    def log_likelihood(shape, scale):
        time, failed = NIST.time, NIST.failed
        law = stats.weibull_min
        return law.logpdf(time[failed], shape, 0, scale).sum() + law.logsf(time[~failed], shape, 0, scale).sum()

    for bound in ExactFit(fit, sample).mean_bounds(corrected=False):
        best = optimize.minimize_scalar(
            lambda shape, mean=bound: -log_likelihood(shape, mean / math.gamma(1 + 1 / shape)), bounds=(0.3, 6)
        )
        assert 2 * (log_likelihood(fit.shape, fit.scale) + best.fun) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=1e-6)


def test_corrected_bounds_leave_five_percent_in_each_exact_tail():
    """Lawless's conditional integrals are exact for a test stopped at a failure. Tolerance: 0.5 points of 5 %."""
    rows = stopped_at_failure(LIVES, 5)
    sample, fit = fitted(rows)
    time, shapes = rows.time / rows.time.max(), np.linspace(0.005, 40, 8000)
    totals = (time[:, None] ** shapes).sum(axis=0)
    density = shapes**3 * np.prod(time[:5]) ** shapes / totals**5
    density /= density.sum()
    assert [density[shapes < bound].sum() for bound in ExactFit(fit, sample).shape_bounds()] == pytest.approx(
        [0.05, 0.95], abs=0.005
    )
    for share in (0.1, 0.5):
        tails = [
            density @ special.gammaincc(5, -math.log1p(-share) * totals / (bound / rows.time.max()) ** shapes)
            for bound in ExactFit(fit, sample).quantile_bounds(share)
        ]
        assert tails == pytest.approx([0.05, 0.95], abs=0.005)


def test_coverage_of_the_mean_for_ten_lamps_stopped_at_the_fifth_failure():
    truth, rng = Weibull(3, 10_000), np.random.default_rng(1)
    fits = [fitted(stopped_at_failure(truth.scale * rng.weibull(3, 10), 5)) for _ in range(400)]
    low, high = np.array([ExactFit(fit, sample).mean_bounds() for sample, fit in fits]).T
    assert 0.87 <= np.mean((low <= truth.mean) & (truth.mean <= high)) <= 0.94
    assert max(np.mean(low > truth.mean), np.mean(high < truth.mean)) < 0.07


def test_kaplan_meier_agrees_with_scipy_where_a_running_lamp_ties_with_a_failure():
    steps = kaplan_meier(lifetimes([3, 5, 5, 9], [4, 5, 12]))
    reference = stats.ecdf(stats.CensoredData(uncensored=[3, 5, 5, 9], right=[4, 5, 12])).sf
    assert steps.survival == pytest.approx(reference.evaluate(steps.time))
    assert steps.plotted_share[0] == pytest.approx(1 / 14)


def test_the_drawn_band_holds_the_fit_and_rises():
    band = fitted_band(ExactFit(*reversed(fitted(NIST))))
    assert np.all((band.low < band.time) & (band.time < band.high))
    assert np.all(np.diff(band.low) > 0) and np.all(np.diff(band.high) > 0)
