"""How often the 90 % bounds cover the truth in synthetic tests: `python -m tests.benchmarks.weibull_coverage`."""

import numpy as np

from lampcore.features.switching.model.distribution import of_lamps
from lampcore.features.switching.model.weibull import Weibull
from tests.features.switching.builders import stopped_at_failure

TESTS = 2000
#: Lamps, the failure at which the test stops, and the true shape.
PLANS = ((10, 5, 3.0), (10, 5, 1.5), (10, 3, 3.0), (10, 2, 3.0), (20, 5, 3.0), (10, 10, 3.0))


def misses(lamps, failures, shape, tests=TESTS, seed=1):
    """For each kind of bounds, the shares of tests in which they lay wholly above and wholly below the truth."""
    truth, rng = Weibull(shape, 10_000), np.random.default_rng(seed)
    found = {}
    for _ in range(tests):
        rows = stopped_at_failure(truth.scale * rng.weibull(shape, lamps), failures)
        result = of_lamps(rows)
        if (fit := result.fit) is None:
            continue
        for name, true, (low, high) in (
            ("mean", truth.mean, result.mean.bounds),
            ("median", truth.quantile(0.5), result.median.bounds),
            ("B10", truth.quantile(0.1), result.b10.bounds),
            ("shape", shape, result.shape.bounds),
            ("plain mean", truth.mean, fit.mean_bounds(corrected=False)),
            ("plain B10", truth.quantile(0.1), fit.quantile_bounds(0.1, corrected=False)),
            ("plain shape", shape, fit.shape_bounds(corrected=False)),
        ):
            found.setdefault(name, []).append((low > true, high < true))
    return {name: np.mean(sides, axis=0) for name, sides in found.items()}


def wrong_verdicts_on_looking_repeatedly(tests, shape=3.0, seed=1):
    """Ten lamps whose true mean is the requirement, stopped at the first verdict from the 2nd to the 9th failure."""
    truth, rng = Weibull(shape, 10_000), np.random.default_rng(seed)
    passed = failed = 0
    for _ in range(tests):
        lives = truth.scale * rng.weibull(shape, 10)
        for failures in range(2, 10):
            low, high = of_lamps(stopped_at_failure(lives, failures)).mean.bounds
            passed, failed = passed + (low > truth.mean), failed + (high < truth.mean)
            if not low <= truth.mean <= high:
                break
    return passed / tests, failed / tests


if __name__ == "__main__":
    print(f"Coverage in {TESTS} tests (bounds too high / too low). Plain bounds have no small-sample correction.")
    for lamps, failures, shape in PLANS:
        print(f"{lamps} lamps stopped at failure {failures}, shape {shape:g}")
        for name, (high, low) in misses(lamps, failures, shape).items():
            print(f"  {name:12} {1 - high - low:6.1%} ({high:.1%} / {low:.1%})", flush=True)
    passed, failed = wrong_verdicts_on_looking_repeatedly(TESTS // 2)
    print(f"Looking after every failure, a batch exactly on the limit passes {passed:.1%} and fails {failed:.1%}.")
