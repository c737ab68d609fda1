"""How often the 90 % statistical interval covers the true life: `python -m tests.benchmarks.interval_coverage`."""

import numpy as np
from scipy.optimize import brentq

from tests.support import forecast, lamps_batch, simulated_flux

HOURS = np.arange(0, 6001, 1000)
SPREAD = 0.15


def coverage(lamps, shared_noise, tests, alpha_per_h=1.5e-5, spread=SPREAD, seed=1):
    """The share of synthetic tests whose interval holds the L70 of the population's mean curve."""
    # The mean of exp(-rate * t) over normally distributed rates.
    true_h = brentq(lambda t: -alpha_per_h * t + (spread * alpha_per_h * t) ** 2 / 2 - np.log(0.7), 0, 1 / alpha_per_h)
    rng = np.random.default_rng(seed)
    covered = 0
    for _ in range(tests):
        flux = simulated_flux(rng, HOURS, lamps, alpha_per_h, spread, shared_noise=shared_noise)
        low_h, high_h = forecast(lamps_batch(HOURS, flux)).life_interval_h
        covered += low_h <= true_h <= high_h
    return covered / tests


if __name__ == "__main__":
    print("true L70  rate spread  lamps  shared error  coverage")
    for alpha_per_h, spread in ((1.5e-5, SPREAD), (1.5e-5, 0.03), (4.5e-5, 0.03), (7e-5, 0.1)):
        for lamps in (10, 25):
            for shared_noise in (0.0, 0.003):
                share = coverage(lamps, shared_noise, 4000, alpha_per_h, spread)
                life_h = -np.log(0.7) / alpha_per_h
                print(f"{life_h:6.0f} h  {spread:11.0%}  {lamps:5}  {shared_noise:12.1%}  {share:8.1%}")
