"""What a plan takes from a flux test besides steady decay. All readings are synthetic."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from lampcore.api import read_file
from lampcore.core.batches import ReadingNote
from lampcore.core.settings import Settings
from lampcore.features.maintenance.analyse import analyse
from lampcore.features.maintenance.model.burn_out import fit_burn_out
from lampcore.features.maintenance.rate_source import Measurements
from tests.support import CASES, lamps_batch

HOURS = np.arange(0, 6001, 1000.0)
RATES = np.linspace(1e-5, 1.4e-5, 10)
SITE = {"lamps": "50", "years": "3", "budget": "1e6", "distribution": "normal"}


def plan_of(batch, **params):
    return analyse(Measurements(batch, "a test"), Settings(SITE | params))


def rack(ending=None, lamps=0):
    """Steady decay. The first `lamps` end their last three readings with `ending`."""
    flux = (900 * np.exp(-np.outer(RATES, HOURS))).tolist()
    for row in flux[:lamps]:
        row[4:] = [ending, None, None]
    return lamps_batch(HOURS, flux)


def test_leds_that_first_brighten_are_planned_on_their_own_lives():
    """Source: the cases' README, 30,656 h within 5 %."""
    (batch,) = read_file(CASES / "brighter-at-first.csv").batches
    plan = plan_of(batch, distribution="gev")
    assert plan.median_life_h == pytest.approx(30_656, rel=0.05)
    assert any("each lamp's own life" in warning for warning in plan.warnings)


@pytest.mark.parametrize(("start", "level"), [(0.95, 70), (1.03, 80)])
def test_a_first_drop_or_rise_gives_the_true_lives_at_the_plans_level(start, level):
    flux = 900 * start * np.exp(-np.outer(RATES, HOURS))
    flux[:, 0] = 900
    rates = plan_of(lamps_batch(HOURS, flux), level=str(level)).source.rates
    assert -np.log(level / 100) / rates.rate_per_h == pytest.approx(np.log(100 * start / level) / RATES)


def test_deaths_are_burn_out_by_default_and_count_once():
    sound, plan = plan_of(rack()), plan_of(rack(np.nan, 2))
    assert (sound.ageing.burn_out, sound.warnings) == (None, ())
    # At a constant risk h, 2 * 1000 / (exp(1000 h) - 1) equals the 54,000 hours known to be survived.
    assert plan.ageing.burn_out.rated_life_h == pytest.approx(np.log(2) * 1000 / np.log(1 + 2000 / 54_000), abs=1)
    assert plan.source.rates.rate_per_h == pytest.approx(RATES)
    assert plan.outcome.replaced > sound.outcome.replaced
    assert "2 lamps of 10 went out during the test" in plan.warnings[0]
    ignored = plan_of(rack(np.nan, 2), burn_out="none")
    assert ignored.ageing.burn_out is None
    assert "set to ignore it" in ignored.warnings[0]


def test_many_deaths_give_scipys_censored_weibull():
    """Tolerance: the shape is rounded to two decimals."""
    life_h = 7000 * np.random.default_rng(2).weibull(3, 60)
    lit_h = np.minimum(life_h // 1000 * 1000, 6000)
    dead_h = np.where(life_h < 6000, lit_h + 1000, np.inf)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData.interval_censored(lit_h, dead_h), 3, floc=0, scale=7000)
    found = fit_burn_out(lit_h, dead_h)
    assert (found.shape, found.rated_life_h) == pytest.approx((shape, scale * np.log(2) ** (1 / shape)), rel=2e-3)


def test_one_late_death_or_one_at_the_start_is_a_constant_risk():
    for at_h in (0.0, 6000.0):
        found = fit_burn_out(np.array([at_h, *[6000.0] * 9]), np.array([at_h, *[np.inf] * 9]))
        assert (found.shape, found.rated_life_h) == (1, pytest.approx(np.log(2) * (54_000 + at_h), abs=1))


def test_unaccounted_lamps_are_named_with_what_they_would_change():
    warnings = " ".join(plan_of(rack(None, 2)).warnings)
    assert "possibly dead: L01 and L02" in warnings
    assert "does not count 2 unaccounted lamps as dead" in warnings


def test_the_readers_stored_warnings_are_said_once():
    batch = replace(rack(), reading_notes=(ReadingNote("warning", "Check the unit."),))
    assert plan_of(batch).warnings == ("Check the unit.",)
    assert analyse(Measurements(batch, "a file", ("Check the unit.",)), Settings(SITE)).warnings == ("Check the unit.",)
