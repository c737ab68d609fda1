"""Server time and memory with 10,000 batches, and with one huge one: `python -m tests.benchmarks.large_lab`."""

import tempfile
import time
from pathlib import Path
from statistics import median

import numpy as np
import psutil

from lampcore.ui.forecast.tabs import LABELS
from tests.benchmarks.labs import batch, filled_store
from tests.browser.kit import Server
from tests.support import stored
from tests.viewer import Viewer

CONTROLS = {
    "forecast?batch=synthetic-led": ("Level", 71),
    "conformity?batch=synthetic-led": ("Declared", 21_000),
    "switching": ("Declared", 9000),
    "plan": ("Lamps", 100_000),
    "flashtube": ("Flash energy", 11),
}


def milliseconds(answers):
    answers = list(answers)
    assert not any(answer.errors for answer in answers), [answer.errors for answer in answers]
    return 1000 * median(answer.seconds for answer in answers)


def visit(server, link):
    with Viewer(server) as viewer:
        return viewer.open(link)


def changing(server, link, label, value):
    with Viewer(server) as viewer:
        viewer.open(link)
        return milliseconds(viewer.change(label, value + step) for step in range(7))


def measure(store, ids, server):
    """Each forecast is of a batch not opened before. A save empties the server's memory of the lists."""
    visit(server, f"forecast?batch={ids[0]}")
    found = {"Overview": milliseconds(visit(server, "") for _ in range(9))}
    after_saves = []
    for step in range(7):
        store.set_preference("lab_name", f"Lab {step}")
        after_saves.append(visit(server, ""))
    found["Overview, straight after a save"] = milliseconds(after_saves)
    time.sleep(2)
    found["Overview, a new search"] = milliseconds(visit(server, f"?search=synthetic+{digit}") for digit in range(9))
    found["A forecast"] = milliseconds(visit(server, f"forecast?batch={one}") for one in ids[1 :: len(ids) // 9])
    return found


def report(small, large, server, huge):
    for name, taken in large.items():
        print(f"{name:32}{small[name]:5.0f} ms with 100, {taken:4.0f} ms with 10,000: {taken / small[name]:.2f} x")
    for link, control in CONTROLS.items():
        print(f"A control of {link.partition('?')[0]:19}{changing(server, link, *control):5.0f} ms")
    for tab in LABELS:
        taken = changing(server, f"forecast?batch={huge}&tab={tab}", "Level", 71)
        print(f"500 lamps x 200 rounds, {tab:11}{taken:5.0f} ms a change")
    print(f"Server memory {psutil.Process(server.process.pid).memory_info().rss / 2**20:.0f} MB")
    print("Targets: 2 x, 200 ms and 1,024 MB.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        results = []
        for size in (100, 10_000):
            store, ids = filled_store(Path(folder) / f"{size}.duckdb", size)
            huge = stored(store, batch(np.random.default_rng(2), "Huge", np.arange(200) * 100, 500)).revision.id
            time.sleep(2)
            with Server(store.path) as server:
                results.append(measure(store, ids, server))
                if len(results) == 2:
                    report(*results, server, huge)
