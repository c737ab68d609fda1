"""The fit to failures between looks, on synthetic tests: `python -m tests.benchmarks.weibull_inspections`.

`coverage` simulates the bounds. `lifelines` compares the fit and Turnbull's estimate with that library, which is no
dependency: install it with `pip install --target FOLDER lifelines`, and put the folder on PYTHONPATH.
"""

import math
import sys
import warnings

import numpy as np

from lampcore.features.switching.model.distribution import fitted
from lampcore.features.switching.model.plot_data import turnbull
from lampcore.features.switching.model.rows import survived
from lampcore.features.switching.model.weibull import Weibull
from tests.features.switching.builders import inspected

TESTS = 1000
#: Cycles of 4 min between two looks.
LOOKS = {"daily": 360, "weekly": 2520}
#: The looks, and the failure after which the test stops at the next look.
PLANS = (("daily", 5), ("weekly", 5), ("daily", 10), ("weekly", 10))
TRUTH = Weibull(3.0, 10_000)


def stopped(lives, every, failures):
    return inspected(lives, every, math.ceil(np.sort(lives)[failures - 1] / every) * every)


def coverage(tests=TESTS):
    print(f"Ten lamps, {tests} tests a row: coverage of the mean (bounds too high / too low).")
    for looks, failures in PLANS:
        rng, sides = np.random.default_rng(1), {True: [], False: []}
        for _ in range(tests):
            fit = fitted(stopped(TRUTH.scale * rng.weibull(TRUTH.shape, 10), LOOKS[looks], failures))
            for corrected in sides if fit else ():
                low, high = fit.mean_bounds(corrected)
                sides[corrected].append((low > TRUTH.mean, high < TRUTH.mean))
        shares = [np.mean(sides[corrected], axis=0) for corrected in (False, True)]
        plain, reported = (f"{1 - high - low:.1%} ({high:.1%} / {low:.1%})" for high, low in shares)
        no_fit = tests - len(sides[True])
        print(f"{looks}, to failure {failures}: plain {plain}, as reported {reported}, no fit in {no_fit}", flush=True)


def lifelines(tests=60):
    from lifelines import WeibullFitter
    from lifelines.fitters.npmle import npmle

    warnings.simplefilter("ignore")
    rng, apart, steps_apart = np.random.default_rng(2), [], []
    for _ in range(tests):
        lives = 10_000 * rng.weibull(rng.uniform(1, 5), rng.integers(10, 40))
        # Two racks, looked at on different days, so that the spans overlap.
        racks = [
            inspected(half, rng.integers(300, 3000), rng.integers(9000, 20_000)) for half in (lives[::2], lives[1::2])
        ]
        columns = (
            np.concatenate([getattr(r, name) for r in racks]) for name in ("time", "failed", "count", "last_seen")
        )
        rows = type(racks[0])(("",) * len(lives), *columns)
        lower, upper = survived(rows), np.where(rows.failed, rows.time, np.inf)
        ours = fitted(rows).weibull
        theirs = WeibullFitter().fit_interval_censoring(np.maximum(lower, 1e-9) / 1e4, upper / 1e4)
        apart.append((ours.shape / theirs.rho_ - 1, ours.scale / (1e4 * theirs.lambda_) - 1))
        # Its spans include their lower end.
        shares, spans = npmle(lower + 0.5, upper, tol=1e-12)
        steps = turnbull(rows)
        working = [sum(p for p, span in zip(shares, spans, strict=True) if span.right > time) for time in steps.time]
        steps_apart.append(np.abs(steps.survival - working).max())
    shape, scale = np.abs(apart).max(axis=0)
    print(f"{tests} tests. Most apart: shape {shape:.1e}, scale {scale:.1e}, share working {max(steps_apart):.1e}")


if __name__ == "__main__":
    {"coverage": coverage, "lifelines": lifelines}[sys.argv[1] if sys.argv[1:] else "coverage"]()
