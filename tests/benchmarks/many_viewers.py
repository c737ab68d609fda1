"""Twenty viewers and an importer at once: `python -m tests.benchmarks.many_viewers`."""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from threading import Barrier

import numpy as np

from lampcore.features.decay.text import basis
from lampcore.ui.markup import text_html
from tests.benchmarks.labs import batch, filled_store, write_long_csv
from tests.browser.kit import Server
from tests.support import ROOT, forecast
from tests.viewer import Viewer

VIEWERS = 20


def crowd(server, store, ids, folder, changes, imports):
    """Each viewer changes the level of its own batch. Returns the faults, the answers' seconds and the imported ids."""
    together, batches = Barrier(len(ids) + 1), [store.load(record_id).decay for record_id in ids]

    def view(number):
        faults, seconds = [], []
        with Viewer(server) as viewer:
            together.wait()
            viewer.open(f"forecast?batch={ids[number]}")
            for step in range(changes):
                answer = viewer.change("Level", level := 50 + number + step)
                own = text_html(basis(forecast(batches[number], level=level)))
                if answer.errors or own not in answer.html or f"batch={ids[number]}&" not in viewer.query:
                    faults.append((number, answer.errors, viewer.query))
                seconds.append(answer.seconds)
        return faults, seconds

    def importing(number):
        write_long_csv(file := folder / f"{number}.csv", [batch(np.random.default_rng(100 + number), f"Late {number}")])
        command = [sys.executable, "-m", "lampcore", "import", file, "--db", store.path, "--json"]
        return json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)[0]["id"]

    with ThreadPoolExecutor(len(ids)) as threads:
        viewing = threads.map(view, range(len(ids)))
        together.wait()
        imported = [importing(number) for number in range(imports)]
        faults, seconds = ([item for part in parts for item in part] for parts in zip(*viewing, strict=True))
    return faults, seconds, imported


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        store, ids = filled_store(Path(folder) / "lab.duckdb", 100)
        with Server(store.path) as server:
            faults, seconds, imported = crowd(server, store, ids[:VIEWERS], Path(folder), changes=20, imports=8)
        kept = sum(bool(store.history(record_id)) for record_id in imported)
    print(f"{len(seconds)} answers to {VIEWERS} viewers who never pause, {len(faults)} wrong or failed", *faults)
    print(
        f"Median wait {median(seconds):.2f} s, longest {max(seconds):.2f} s; {kept} of {len(imported)} imports stored"
    )
    print(f"{server.output.count('Traceback')} tracebacks in the server's log")
