"""The Import page with a synthetic file of 2,000 batches: `python -m tests.benchmarks.importing [BATCHES]`.

Prints the CPU time of each step, and its ratio to only reading the file.
"""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from lampcore.readers import read_any
from lampcore.records.export.exporting import export
from lampcore.store import Query, open_store
from tests.pages.importing_kit import enter, save, upload
from tests.pages.kit import open_link, run
from tests.support import simulated_flux

HOURS = range(0, 8000, 1000)


def many_batches(batches, rounds):
    rng, lines = np.random.default_rng(0), ["batch,lamp,hours,flux (lm)"]
    for batch in range(batches):
        for lamp, flux in enumerate(simulated_flux(rng, HOURS)):
            lines += [f"B{batch},L{lamp},{HOURS[at]},{flux[at]:.1f}" for at in range(rounds)]
    return "many.csv", "\n".join([*lines, ""]).encode()


def main(batches, folder):
    os.environ["LAMPCORE_DB"] = str(folder / "lab.duckdb")
    first, grown, seconds = many_batches(batches, 7), many_batches(batches, 8), {}

    def timed(step, work):
        start = time.process_time()
        work()
        seconds[step] = time.process_time() - start
        print(f"{step:32} {seconds[step]:6.2f} s {seconds[step] / seconds['Read the file']:6.1f} x", flush=True)

    upload(open_link("import"), many_batches(2, 7))
    app, button = open_link("import"), f"Save {batches:,} batches"
    timed("Read the file", lambda: read_any(first[1], first[0]))
    timed("Upload and preview", lambda: upload(app, first))
    timed("Look at another batch", lambda: run(app.selectbox[0].select_index(1)))
    timed("Declare a life for all", lambda: enter(app, "Declared life (h)", 20000))
    timed("Save", lambda: save(app, button))
    timed("Upload the grown file", lambda: upload(app, grown))
    timed("Add a round to every batch", lambda: save(app, button))
    timed("Export", lambda: export(open_store(), folder / "export"))
    stored = [entry.revision for entry in open_store().entries(Query(examples=False))]
    assert [(revision.number, revision.readings) for revision in stored] == [(2, 80)] * batches


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 2000, Path(scratch))
