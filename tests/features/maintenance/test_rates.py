import numpy as np
import pytest
from scipy.optimize import curve_fit

from lampcore.core.errors import InputError
from lampcore.features.maintenance.model.rates import LampRates
from lampcore.features.maintenance.rate_source import from_rates
from lampcore.features.maintenance.tested_lamps import lamp_rates
from tests.support import curve_batch, lamps_batch, simulated_flux

HOURS = np.arange(0, 6001, 1000.0)


def exact_flux(rates, hours=HOURS):
    return (900 * np.exp(-np.outer(rates, hours))).tolist()


def named(rates):
    return LampRates("Synthetic", tuple(f"L{i}" for i in range(len(rates))), rates, np.full(len(rates), np.nan))


def test_each_rate_and_r_squared_equal_scipys_non_linear_fit():
    """Strong decay and noise, where a fit on the logarithm would be off in the second digit."""
    flux = simulated_flux(np.random.default_rng(3), HOURS, alpha_per_h=1e-4, noise=0.01)
    rates = lamp_rates(lamps_batch(HOURS, flux))
    for lamp, factor in enumerate(flux / flux[:, :1]):
        (per_kh,), _ = curve_fit(lambda kh, rate: np.exp(-rate * kh), HOURS / 1000, factor, p0=0.1, xtol=1e-13)
        residual = factor - np.exp(-per_kh * HOURS / 1000)
        assert rates.rate_per_h[lamp] * 1000 == pytest.approx(per_kh, rel=1e-6)
        assert rates.r_squared[lamp] == pytest.approx(1 - np.mean(residual**2) / factor.var(), abs=1e-9)


def test_time_counts_from_an_initial_reading_taken_after_ageing():
    hours = np.array([100, 1000, 2000, 3000.0])
    rates = lamp_rates(lamps_batch(hours, exact_flux([1e-5, 2e-5], hours)))
    assert rates.rate_per_h * 1e5 == pytest.approx([1, 2], rel=1e-9)


def test_failed_and_missed_readings_are_passed_over_and_said():
    flux = exact_flux([1e-5, 2e-5, 3e-5, 4e-5])
    flux[0][3] = None
    flux[1][4:] = [np.nan, None, None]
    flux[2][2:] = [np.nan, None, None, None, None]
    rates = lamp_rates(lamps_batch(HOURS, flux))
    assert rates.lamps == ("L01", "L02", "L04")
    assert rates.rate_per_h * 1e5 == pytest.approx([1, 2, 4], rel=1e-9)
    assert any(warning.startswith("Left out") and "L03" in warning for warning in rates.warnings)
    assert (rates.deaths.died, rates.deaths.tested) == (2, 4)


def test_lamps_that_hold_or_gain_light_are_kept_with_a_warning():
    rates = lamp_rates(lamps_batch(HOURS, exact_flux([0, -2e-6, 1e-5])))
    assert rates.rate_per_h * 1e6 == pytest.approx([0, -2, 10])
    assert np.isnan(rates.r_squared[0])
    assert any("No dimming was measured in 2 lamps of 3" in warning for warning in rates.warnings)


def test_a_lamp_that_is_not_exponential_is_named():
    flux = [*exact_flux([2e-5, 3e-5]), [900, 860, 858, 857, 856, 855, 854]]
    assert any("poorly" in warning and "L03" in warning for warning in lamp_rates(lamps_batch(HOURS, flux)).warnings)


def test_an_averaged_curve_is_refused_with_its_own_rate():
    with pytest.raises(InputError, match=r"averaged curve.*1\.5e-05 per h"):
        lamp_rates(curve_batch(HOURS, np.exp(-1.5e-5 * HOURS)))


def test_a_test_just_begun_is_refused():
    with pytest.raises(InputError, match="Add later readings"):
        lamp_rates(lamps_batch([0, 500], [[900, 895], [910, 903], [905, 901]]))


@pytest.mark.parametrize(
    ("lamps", "family", "warned"), [(24, "gev", True), (25, "gev", False), (10, "normal", False), (9, "normal", True)]
)
def test_too_few_lamps_for_the_parameters(lamps, family, warned):
    source = from_rates(named(np.linspace(1e-5, 2e-5, lamps)), family)
    assert any("too few" in warning for warning in source.warnings) == warned


def test_two_kinds_of_lamp_in_one_batch_are_a_rejected_fit():
    rates = np.append(np.linspace(1e-5, 1.1e-5, 15), np.linspace(3e-5, 3.1e-5, 15))
    assert any("rejected at the 5 % level" in warning for warning in from_rates(named(rates)).warnings)


def test_a_gev_that_rules_out_a_measured_lamp_says_so():
    rates = np.array([2, 6, 12, 13, 13.5, 14, 14.2, 14.4, 14.5, 17]) * 1e-6
    assert any("no chance" in warning and "L9" in warning for warning in from_rates(named(rates)).warnings)
