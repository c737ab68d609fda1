"""Server time for a changed control on each tab of the Switching test, Maintenance plan and Flashtube pages.

Run as `python -m tests.benchmarks.page_controls`, or name some of the pages. All lamps are synthetic.
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

from lampcore.core.batches import SwitchingBatch, SwitchingDetails
from tests.benchmarks.labs import batch, filled_store
from tests.browser.kit import Server
from tests.features.switching.builders import inspected
from tests.support import stored
from tests.viewer import Viewer

CHANGES = 5
TABS = {
    "switching": ("life", "round", "failures", "evidence", "calibration", "working", "starts", "batches"),
    "plan": ("schedule", "alternatives", "rates", "working", "faster-decay", "sensitivity", "trade-off"),
    "flashtube": ("tornado", "sweep", "map", "figures", "models", "panel", "working", "circuit", "designs"),
}


def cases(store):
    """Each one's page, name, link, control and first value."""
    rng = np.random.default_rng(1)
    rack = inspected(10_000 * rng.weibull(3, 500), 360, 9000)
    rack_id = stored(store, SwitchingBatch("Rack", rack, SwitchingDetails(declared_life_h=6000.0))).revision.id
    huge_id = stored(store, batch(rng, "Huge", np.arange(200) * 100, 500)).revision.id
    site = "lamps=1000&price=5&periods_per_year=4&floor_holds=always&distribution=best"
    return [
        ("switching", "10 lamps, half failed", "batch=cfl-synthetic", "Declared", 9000),
        ("switching", "500 lamps, inspected daily", f"batch={rack_id}", "Declared", 7000),
        ("plan", "The paper's case, its price", "source=typed", "Lamp price", 58),
        ("plan", "The paper's case, its lamps", "source=typed", "Lamps", 100_000),
        ("plan", "500 x 200 readings, the price", f"batch={huge_id}&{site}", "Lamp price", 6),
        ("flashtube", "By its energy", "model=revised", "Flash energy", 11),
        ("flashtube", "By its capacitor", "capacitance_uf=60&voltage_v=800", "Voltage", 801),
    ]


def milliseconds(server, link, label, value):
    with Viewer(server) as viewer:
        viewer.open(link)
        answers = [viewer.change(label, value + step) for step in range(CHANGES)]
    assert not any(answer.errors for answer in answers), [answer.errors for answer in answers]
    return 1000 * median(answer.seconds for answer in answers)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        store, _ = filled_store(Path(folder) / "lab.duckdb", 0)
        chosen = [case for case in cases(store) if case[0] in (sys.argv[1:] or TABS)]
        with Server(store.path) as server:
            for page, name, query, label, value in chosen:
                # Each tab has values of its own, so that it finds no plan solved already.
                taken = {
                    tab: milliseconds(server, f"{page}?{query}&tab={tab}", label, value + CHANGES * place)
                    for place, tab in enumerate(TABS[page])
                }
                print(f"{page}: {name}: " + ", ".join(f"{tab} {ms:.0f}" for tab, ms in taken.items()), flush=True)
    print("In ms. The target is 200, but for the solving of a plan: see plan_solving.")
