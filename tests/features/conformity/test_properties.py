"""Making a test worse never buys a pass, from any rule. The batches are synthetic, and seeded.

Each lamp decays on an exact exponential of its own, and keeps two readings at least. That leaves out what no rule can
cure: a reading that is gone cannot be known to have left the lamp's trend, and one reading alone has no trend.
"""

from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, Series, StatedFailure, Withdrawal
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.decay.model.methods import METHODS
from tests.support import lamps_batch

SEEDS = range(4)
BATCHES = 5
LED_SETS = Settings({"rule_sets": "eu,iec,doe-led,dlc"})
#: No lamp that is taken out of the test buys a pass from these. The others name it, and give the verdict without.
STRICT = {"doe-lifetime", "dlc-standard", "dlc-premium", "doe-cfl-maintenance-1000h", "doe-cfl-maintenance-40"}


class Trial:
    """A test with some lamps already dead or unread, whose claim and rules lie near what its lamps achieve."""

    def __init__(self, rng):
        self.rng, self.hours = rng, np.arange(0, rng.choice([3001, 6001, 6001, 8001, 12_001]), 1000.0)
        rates = rng.choice([2.5e-6, *rng.uniform(0.5e-5, 5e-5, 3)]) * rng.lognormal(
            0, rng.choice([0.1, 0.6]), (rng.choice([10, 12, 20]), 1)
        )
        self.flux = (800 * np.exp(-np.minimum(rates, 1e-4) * self.hours)).astype(object)
        mean, level = self.flux.mean(axis=0) / 800, rng.choice([70.0, 70.0, 80.0])
        life_h = float(np.log(100 / level) / rates.mean())
        self.details = {
            "method": rng.choice(list(METHODS)),
            "lamp_type": "led",
            "declared_life_h": life_h * rng.uniform(0.5, 1.1),
            "declared_level": level,
            "declared_b": rng.choice([50.0, 50.0, 10.0, 30.0]),
        }
        at = rng.integers(2, len(mean))
        self.rules = [
            OwnRule("Life", "life", level, life_h * rng.uniform(0.8, 1.1)),
            OwnRule("Factor", "factor", min(100 * mean[at] * rng.uniform(0.99, 1.005), 99), self.hours[at]),
        ]
        self.rates = rates[:, 0]
        self.rules.append(OwnRule("Colour", "colour", 0.02 * rates.mean() * self.hours[at] * 1.02, self.hours[at]))
        for lamp in rng.permutation(len(rates))[: rng.choice([0, 0, 1, 2, 4])]:
            self.flux[lamp, rng.integers(2, len(mean) - 1) :] = rng.choice([np.nan, None])

    def passed(self, flux=None, stated=(), left_out=None, **details):
        """Each lamp's colour moves in step with its decay rate, and is read whenever its flux is."""
        batch = lamps_batch(self.hours, self.flux if flux is None else flux, **self.details | details)
        lit = batch.readings.where(batch.readings.flux > 0)
        shift = Series(lit.lamps, lit.lamp, lit.hours, 0.02 * self.rates[lit.lamp] * lit.hours)
        batch = replace(batch, stated_failures=stated, series={"shift": shift}, **left_out or {})
        faster = replace(batch.readings, flux=batch.readings.flux**3 / 800**2)
        as_cfls = replace(batch, readings=faster, details=replace(batch.details, lamp_type="cfl"))
        checks = (
            *analyse(batch, LED_SETS, self.rules).checks,
            *analyse(as_cfls, Settings({"rule_sets": "doe-cfl"})).checks[1:],
        )
        return {check.rule for check in checks if check.verdict == "pass"}

    def victims(self):
        """The dimmest running lamp and another, each with a round at which to end it."""
        running = [lamp for lamp in np.argsort(-self.rates) if (self.flux[lamp, -1] or 0) > 0]
        return [(lamp, self.rng.integers(2, len(self.hours))) for lamp in (running[0], self.rng.choice(running))]


def trials(seed, batches=BATCHES):
    rng = np.random.default_rng(seed)
    return [Trial(rng) for _ in range(batches)]


def test_every_rule_both_passes_and_withholds_among_the_trials():
    passes = [trial.passed() for trial in trials(0, 40)]
    assert len(set.union(*passes)) == 12 and not set.intersection(*passes)


@pytest.mark.parametrize("seed", SEEDS)
def test_killing_a_lamp(seed):
    """The exception is the Regulation's own: its mean is over the survivors, so a dim lamp's early death raises it."""
    for trial in trials(seed):
        before = trial.passed()
        for lamp, at in trial.victims():
            allowed = before | ({"eu-lumen-maintenance"} if trial.hours[at] <= 3000 else set())
            flux = trial.flux.copy()
            flux[lamp, at:] = np.nan
            assert trial.passed(flux) <= allowed
            flux[lamp, at:] = None
            assert trial.passed(flux, (StatedFailure(f"L{lamp + 1:02}", trial.hours[at] - 500),)) <= allowed


@pytest.mark.parametrize("seed", SEEDS)
def test_dropping_a_lamps_later_readings(seed):
    for trial in trials(seed):
        before = trial.passed()
        for lamp, at in trial.victims():
            flux = trial.flux.copy()
            flux[lamp, at:] = None
            assert trial.passed(flux) <= before
            assert trial.passed(flux, finished=True) <= before


@pytest.mark.parametrize("seed", SEEDS)
def test_withdrawing_or_excluding_the_dead_and_the_dim(seed):
    for trial in trials(seed):
        before = trial.passed()
        dead = [lamp for lamp, flux in enumerate(trial.flux) if not (flux[-1] or 0) > 0]
        for lamps in (dead, np.argsort(-trial.rates)[:2]):
            names = [f"L{lamp + 1:02}" for lamp in lamps]
            withdrawn = {"withdrawals": tuple(Withdrawal(name, "Dropped") for name in names)}
            excluded = {"exclusions": tuple(Exclusion(name, None, "Odd") for name in names)}
            assert (trial.passed(left_out=withdrawn) | trial.passed(left_out=excluded)) & STRICT <= before


@pytest.mark.parametrize("seed", SEEDS)
def test_leaving_out_that_lamps_failed(seed):
    for trial in trials(seed):
        unread = [[None if flux is None or np.isnan(flux) else flux for flux in lamp] for lamp in trial.flux]
        assert trial.passed(unread) <= trial.passed()


@pytest.mark.parametrize("seed", SEEDS)
def test_dimming_a_whole_test(seed):
    """Dimming only the early readings is the exception: it flattens the standard's fit, and lengthens the life."""
    for trial in trials(seed):
        before = trial.passed()
        for dimming in (np.exp(-trial.rng.uniform(0, 3e-6) * trial.hours), np.where(trial.hours > 0, 0.99, 1)):
            flux = [[value and value * by for value, by in zip(lamp, dimming, strict=True)] for lamp in trial.flux]
            assert trial.passed(flux) <= before


@pytest.mark.parametrize("seed", SEEDS)
def test_raising_a_claim(seed):
    """In hours, in level, or to a smaller share. The EU's formula is for L70B50 alone, which a harder claim leaves."""
    for trial in trials(seed):
        before, claim = trial.passed(), trial.details
        assert trial.passed(declared_life_h=claim["declared_life_h"] * trial.rng.uniform(1, 1.5)) <= before
        assert trial.passed(declared_level=claim["declared_level"] + 3) <= before
        assert trial.passed(declared_b=claim["declared_b"] / 2) <= before
