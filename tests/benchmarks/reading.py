"""Reading large files of synthetic readings: CPU time against pandas.read_csv, growth with size, and peak memory."""

import io
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from lampcore.readers import read_decay
from tests.support import simulated_flux

ROUNDS = 10
TURNS = 9
_PEAK = """
import resource, sys
from lampcore.readers import read_decay, read_path
read_decay(read_path(sys.argv[1]), "long.csv")
status = open("/proc/self/status").read() if sys.platform == "linux" else ""
own = status.partition("VmHWM:")[2].split()[:1]
print(int(own[0]) / 2**10 if own else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20)
"""


def long_csv(batches, lamps, decimals=1):
    hours = np.arange(ROUNDS) * 1000
    flux = simulated_flux(np.random.default_rng(1), hours, batches * lamps).round(decimals)
    table = {
        "batch": np.repeat([f"B{batch}" for batch in range(batches)], lamps * ROUNDS),
        "lamp": np.tile(np.repeat([f"L{lamp}" for lamp in range(lamps)], ROUNDS), batches),
        "hours": np.tile(hours, batches * lamps),
        "flux_lm": flux.ravel(),
    }
    return pd.DataFrame(table).iloc[:, int(batches == 1) :].to_csv(index=False).encode()


def cpu_s(action, *arguments):
    start = time.process_time()
    action(*arguments)
    return time.process_time() - start


def peak_mb(data):
    """Measured in a process of its own, which has not built the file."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.csv"
        path.write_bytes(data)
        return float(subprocess.run([sys.executable, "-c", _PEAK, path], capture_output=True, check=True).stdout)


def main():
    for title, data in (
        ("250,000 readings, one batch", long_csv(1, 25_000)),
        ("1 million readings, one batch", long_csv(1, 100_000)),
        ("1 million readings, six decimals", long_csv(1, 100_000, decimals=6)),
        ("2 million readings, one batch", long_csv(1, 200_000)),
        ("2,000 batches of 25 lamps", long_csv(2000, 25)),
    ):
        # In turns, so that a slow spell of the machine falls on both.
        turns = [(cpu_s(read_decay, data, "long.csv"), cpu_s(pd.read_csv, io.BytesIO(data))) for _ in range(TURNS)]
        ours, theirs = np.transpose(turns)
        memory = "" if sys.platform == "win32" else f", peak {peak_mb(data):,.0f} MB"
        print(f"{title}: {np.median(ours):.2f} s, {np.median(ours / theirs):.1f} x pandas.read_csv{memory}")
    print("Targets for 1 million readings: at most 3 x, and under 1,024 MB.")


if __name__ == "__main__":
    main()
