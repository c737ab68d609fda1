"""`lampcore forecast` against surpyval: `pip install surpyval; python -m tests.benchmarks.forecast_speed`."""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from surpyval.degradation import DegradationAnalysis

from tests.benchmarks.labs import batch, write_long_csv
from tests.cli.kit import answer, lampcore

BATCHES, SURPYVAL_BATCHES, REPEATS = 2000, 20, 5


def surpyval_life(one):
    readings = one.readings
    factor = readings.flux / readings.flux[readings.hours == 0][readings.lamp]
    model = DegradationAnalysis.fit(readings.hours, factor, readings.lamp, threshold=0.7, path="exponential")
    return model.cb(model.qf(0.5), alpha_ci=0.1)


def seconds(work):
    started = time.process_time()
    work()
    return time.process_time() - started


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(1)
    batches = [batch(rng, f"Synthetic {n}") for n in range(BATCHES)]
    with tempfile.TemporaryDirectory() as folder:
        write_long_csv(file := Path(folder) / "lab.csv", batches)
        # The first run of each does the imports, which are start-up.
        results = answer("forecast", file)
        assert sum(result["life_range_h"][0] < result["life_interval_h"][0] for result in results) == BATCHES
        surpyval_life(batches[0])
        ours, theirs = [], []
        for _ in range(REPEATS):
            ours.append(seconds(lambda: lampcore("forecast", file, "--json")) / BATCHES)
            theirs.append(seconds(lambda: list(map(surpyval_life, batches[:SURPYVAL_BATCHES]))) / SURPYVAL_BATCHES)
    print(f"lampcore {1000 * np.median(ours):.2f} ms a batch, surpyval {1000 * np.median(theirs):.1f} ms")
    print(f"{np.median(theirs) / np.median(ours):.0f} times as fast (target: 60)")
