"""How long plans take to solve, and how far a GEV fitted to few lamps strays. All rates are synthetic.

Run as `python -m tests.benchmarks.plan_solving`. Times are CPU seconds, with SciPy already imported.
"""

import statistics
import time
from dataclasses import replace

import numpy as np

from lampcore.features.maintenance import studies
from lampcore.features.maintenance.analyse import ImpossiblePlanError, make_plan
from lampcore.features.maintenance.model import optimise, published_case
from lampcore.features.maintenance.model.goodness import rank_distributions
from lampcore.features.maintenance.model.rate_distribution import fit_distribution
from lampcore.features.maintenance.model.survival import BurnOut
from lampcore.features.maintenance.rate_source import from_parameters

SOURCE = from_parameters(published_case.DISTRIBUTION)
TARGETS_S = {1: 0.5, 12: 3.0}


def timed(work, *arguments, **options):
    optimise._searched.cache_clear()
    start = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - start, result


def reference_case():
    for per_year, target_s in TARGETS_S.items():
        runs = [
            timed(make_plan, replace(published_case.INSTALLATION, periods_per_year=per_year), SOURCE) for _ in range(5)
        ]
        seconds, plan = statistics.median(seconds for seconds, _ in runs), runs[0][1]
        print(
            f"Paper's case, {plan.installation.periods} periods: {seconds:.3f} s, {seconds / target_s:.2f} of the "
            f"{target_s:g} s target, gap {plan.solution.gap:.1e}; "
            f"trade-off curve {timed(studies.trade_off, plan)[0]:.2f} s"
        )


def varied_cases(count=40):
    for per_year, target_s in TARGETS_S.items():
        rng, runs = np.random.default_rng(1), []
        while len(runs) < count:
            lamps = int(10 ** rng.uniform(1, 7))
            changes = {"hours_per_day": rng.uniform(6, 24), "energy_weight": rng.uniform(), "budget": 57 * 3 * lamps}
            installation = replace(published_case.INSTALLATION, lamps=lamps, periods_per_year=per_year, **changes)
            burn_out = [None, BurnOut("linear", 40_000), BurnOut("weibull", 40_000)][rng.integers(3)]
            try:
                runs.append(timed(make_plan, installation, SOURCE, burn_out=burn_out))
            except ImpossiblePlanError:
                continue
        seconds = [seconds for seconds, _ in runs]
        wide = [plan for _, plan in runs if plan.solution.gap > 1e-4]
        print(
            f"{count} varied cases, {10 * per_year} periods: median {statistics.median(seconds):.3f} s, longest "
            f"{max(seconds):.2f} s, {sum(s < target_s for s in seconds)} within the target; {len(wide)} with a gap "
            f"over 0.01 %, the largest of them having "
            f"{max((plan.installation.lamps for plan in wide), default=0):,} lamps"
        )


def few_lamps():
    rng = np.random.default_rng(1)
    for lamps in (10, 25, 100):
        samples = published_case.DISTRIBUTION.quantile(rng.uniform(size=(1000, lamps)))
        low, high = np.quantile([fit_distribution(sample).parameters[2] for sample in samples], [0.05, 0.95])
        print(
            f"{lamps} lamps: 90 % of fitted shapes are from {low:.2f} to {high:.2f} (true -0.286); "
            f"ranking five distributions takes {timed(rank_distributions, samples[0])[0]:.2f} s"
        )


if __name__ == "__main__":
    make_plan(published_case.INSTALLATION, SOURCE)
    reference_case()
    varied_cases()
    few_lamps()
