import numpy as np
import pytest
from scipy import integrate, stats

from lampcore.core.errors import InputError
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.distributions import DISTRIBUTIONS, l_moments
from lampcore.features.maintenance.model.goodness import goodness_of_fit, rank_distributions, statistics
from lampcore.features.maintenance.model.rate_distribution import RateDistribution, fit_distribution
from lampcore.features.maintenance.model.survival import Ageing, BurnOut

IN_SCIPY = {
    "gev": lambda location, scale, shape: stats.genextreme(-shape, location, scale),
    "lognormal": lambda median, sigma: stats.lognorm(sigma, scale=median),
    "weibull": lambda scale, shape: stats.weibull_min(shape, scale=scale),
    "gamma": lambda scale, shape: stats.gamma(shape, scale=scale),
    "normal": stats.norm,
}


def synthetic_rates(lamps=40, seed=1):
    return published_case.DISTRIBUTION.quantile(np.random.default_rng(seed).uniform(size=lamps))


def test_the_papers_distribution_gives_the_reference_lives_and_shares():
    """Source: the maintenance method page, to the digits printed there."""
    ageing = Ageing(published_case.DISTRIBUTION)
    assert ageing.life_h(0.5) == pytest.approx(23_385, abs=0.5)
    assert ageing.life_h(0.1) == pytest.approx(17_399, abs=0.5)
    failed = [0.00723, 0.14917, 0.40173, 0.62290, 0.77125, 0.86103, 0.91377]
    assert 1 - ageing.surviving(3650 * np.arange(4, 11)) == pytest.approx(failed, abs=5e-6)


def test_l_moments_equal_scipys():
    rates = synthetic_rates()
    expected = stats.lmoment(rates, order=[1, 2, 3], standardize=False)
    assert np.concatenate(l_moments(np.sort(rates))) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize("family", DISTRIBUTIONS)
def test_a_fit_is_scipys_distribution_with_the_l_moments_of_the_sample(family):
    """The fitted distribution's L-moments are integrated from SciPy's quantile function, to 1e-5."""
    rates = synthetic_rates()
    fitted = fit_distribution(rates, family)
    reference = IN_SCIPY[family](*fitted.parameters)
    points = np.linspace(-1e-5, 5e-5, 31)
    assert fitted.cdf(points) == pytest.approx(reference.cdf(points), abs=1e-12)
    assert fitted.quantile([0.01, 0.5, 0.99]) == pytest.approx(reference.ppf([0.01, 0.5, 0.99]), rel=1e-10, abs=0)

    normal_scores = np.linspace(-7.5, 7.5, 2001)
    share = stats.norm.cdf(normal_scores)
    weighted = reference.ppf(share) * stats.norm.pdf(normal_scores)
    polynomials = [1, 2 * share - 1, 6 * share**2 - 6 * share + 1][: len(fitted.parameters)]
    moments = [integrate.simpson(weighted * polynomial, x=normal_scores) for polynomial in polynomials]
    assert moments == pytest.approx(np.concatenate(l_moments(np.sort(rates)))[: len(moments)], rel=1e-5, abs=0)


@pytest.mark.parametrize("shape", [-2, 0, 0.4])
def test_the_gev_holds_for_every_sign_of_its_shape(shape):
    points = np.linspace(-1e-4, 1e-4, 81)
    expected = IN_SCIPY["gev"](1.4e-5, 4e-6, shape).cdf(points)
    assert RateDistribution("gev", (1.4e-5, 4e-6, shape)).cdf(points) == pytest.approx(expected, abs=1e-8)


def test_the_three_statistics_equal_scipys():
    rates = np.sort(synthetic_rates())
    reference = stats.norm(rates.mean(), rates.std(ddof=1))
    ours = statistics(reference.cdf(rates), classes=8)
    assert ours["ks"] == pytest.approx(stats.kstest(rates, reference.cdf).statistic)
    assert ours["ad"] == pytest.approx(stats.anderson(rates, method="interpolate").statistic)
    assert ours["chi2"] == pytest.approx(stats.chisquare(np.histogram(reference.cdf(rates), 8, (0, 1))[0]).statistic)


@pytest.mark.parametrize("family", ["gev", "normal"])
def test_simulated_p_values_are_uniform_when_the_family_is_right(family):
    """The mean of 60 uniform p-values is 0.5 with a standard error of 0.04. Textbook ones average over 0.7."""
    truth, rng = fit_distribution(synthetic_rates(), family), np.random.default_rng(5)
    samples = [truth.quantile(rng.uniform(size=25)) for _ in range(60)]
    fits = [goodness_of_fit(sample, family, simulations=199) for sample in samples]
    for test in ("ks", "ad"):
        assert np.mean([fit.p_values[test] for fit in fits]) == pytest.approx(0.5, abs=0.11)
    assert np.mean([stats.kstwo.sf(fit.statistics["ks"], 25) for fit in fits]) > 0.7


def test_the_true_family_ranks_first_in_a_large_sample_and_the_ranking_repeats():
    rates = np.random.default_rng(2).lognormal(np.log(1.5e-5), 0.9, 3000)
    first, *_, last = rank_distributions(rates).fits
    assert (first.distribution.family, first.rejected_by) == ("lognormal", [])
    assert (last.distribution.family, len(last.rejected_by)) == ("normal", 3)
    assert goodness_of_fit(rates[::-1], "lognormal") == first


def test_lamps_that_brighten_leave_only_the_families_that_allow_it():
    ranking = rank_distributions(synthetic_rates() - 1.2e-5)
    assert {fit.distribution.family for fit in ranking.fits} == {"gev", "normal"}
    assert "allows only lamps that dim" in ranking.unfitted["weibull"]


def test_a_rate_of_zero_or_less_never_fails():
    ageing = Ageing(RateDistribution("normal", (-1e-6, 1e-6)))
    assert ageing.surviving(1e15) == pytest.approx(stats.norm.cdf(1))
    assert ageing.life_h(0.5) is None


@pytest.mark.parametrize(("model", "shares"), [("linear", [1, 0.75, 0.5, 0]), ("weibull", [1, 0.5**0.25, 0.5, 0.5**9])])
def test_burn_out_multiplies_the_survival_and_halves_it_at_the_rated_life(model, shares):
    ages_h = [0, 10_000, 20_000, 60_000]
    with_burn_out = Ageing(published_case.DISTRIBUTION, burn_out=BurnOut(model, 20_000, shape=2)).surviving(ages_h)
    assert with_burn_out == pytest.approx(Ageing(published_case.DISTRIBUTION).surviving(ages_h) * shares)


@pytest.mark.parametrize(
    ("family", "parameters", "cause"),
    [
        ("gev", (1e-5, 0, 0.1), "scale must be a number above zero"),
        ("gev", (1e-5, 1e-6), "takes 3 numbers"),
        ("gev", (1.386, 0.4, -0.286), "too large for a rate per hour"),
        ("gev", (1e-5, 1e-6, 286), "from -10 to 10"),
        ("normal", (float("nan"), 1e-6), "mean must be a number"),
        ("cauchy", (1e-5, 1e-6), "Choose from gev"),
    ],
)
def test_impossible_parameters_are_refused(family, parameters, cause):
    with pytest.raises(InputError, match=cause):
        RateDistribution(family, parameters)


@pytest.mark.parametrize(
    ("rates", "cause"), [([1, 2], "at least 3"), ([1, 1, 1, 1], "same decay rate"), ([1, 1, 1, 2], "but one")]
)
def test_rates_without_a_spread_are_refused(rates, cause):
    with pytest.raises(InputError, match=cause):
        fit_distribution(np.array(rates) * 1e-5)
