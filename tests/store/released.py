"""Write this release's database fixture: `python -m tests.store.released`. A released one is never written again.

It holds a record of every kind, all synthetic or published, and beside it what each revision must read back as.
"""

import json
import lzma
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

from lampcore.core.batches import DecayBatch, Exclusion, Withdrawal
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.settings import params_of
from lampcore.features.switching.model.calibration import PATENT, calibrate
from lampcore.readers import read_any, read_decay
from lampcore.records.examples import add_examples
from lampcore.records.kinds import draft
from lampcore.records.lab import change_lab
from lampcore.records.own_rules import save_rule
from lampcore.records.plan import linked_plan
from lampcore.records.reporting.issuing import Request, issue
from lampcore.records.reporting.particulars import Job
from lampcore.records.reporting.report_links import record_link
from lampcore.records.switching import save_calibration
from lampcore.store import SavedSettings, Source, Store, schema
from tests.support import CASES, HOSTILE_NAME, INPUTS, ROOT, stored

FOLDER = ROOT / "tests" / "fixtures" / "databases"


def snapshot(store):
    """Every revision with its content, as plain data."""
    revisions = store.revisions()
    both = zip(revisions, store.contents_of(revisions), strict=True)
    rows = [{"revision": asdict(revision), "content": asdict(content)} for revision, content in both]
    for row, content in zip(rows, store.contents_of(revisions), strict=True):
        if isinstance(content, DecayBatch):
            row["content"]["details"]["eu_cycling"] = content.details.eu_cycling
    text = json.dumps(rows, default=lambda value: value.tolist() if hasattr(value, "tolist") else str(value))
    return json.loads(text, parse_constant=str)


def fill(store):
    add_examples(store)
    store.set_preference("lab_name", "Лабораторія")
    source = Source("one-lamp-failed.csv", (INPUTS / "one-lamp-failed.csv").read_bytes())
    (batch,) = read_decay(source.content, source.filename).batches
    ((first, _),) = store.create([draft(store, batch, source, "origin")], "Technician", "Imported")
    details = replace(batch.details, declared_life_h=20_000.0, read_on="2026-12-01", regime="other")
    edited = replace(batch, name=HOSTILE_NAME, details=details, exclusions=(Exclusion("L02", 2000.0, "Dirty sphere"),))
    store.revise(store.load(first.id), draft(store, edited), "Manager", "Excluded a reading")
    store.revise(store.load(first.id), draft(store, edited), "Manager", "Archived", archived=True)

    calibration = save_calibration(store, calibrate("Two pairs", PATENT.pairs[:2]), "Manager")
    cycles = store.load("cfl-synthetic").switching
    stored(store, replace(cycles, details=replace(cycles.details, calibration=f"{calibration.id}.1")))
    save_rule(store, OwnRule("Customer", "life", 80.0, 12_000.0), "Manager")
    stored(store, SavedSettings("Plan", "plan", linked_plan(store, {}).params))
    stored(store, SavedSettings("Design", "flashtube", params_of(EXAMPLE)))

    for name in ("died-between-rounds.csv", "average-with-survivors.csv", "inspection-counts.csv"):
        stored(store, read_any((CASES / name).read_bytes(), name).batches[0])
    (coloured,) = read_any((CASES / "lab-workbook-6000h.xlsx").read_bytes(), "workbook.xlsx").batches
    withdrawn = (Withdrawal(coloured.readings.lamps[0], "Dropped"),)
    details = replace(coloured.details, rule_sets=("eu", "dlc"), decision_rule="guard-band")
    record = stored(store, replace(coloured, details=details, withdrawals=withdrawn))
    change_lab(store, address="1 Synthetic Street")
    request = Request("Manager", Job("Synthetic customer", "2025-01-06", "2025-11-28"), "eu-cycling")
    issue(store, record_link(store, record), request)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    name = f"format-{schema.current_version()}"
    with tempfile.TemporaryDirectory() as folder:
        fill(store := Store(Path(folder) / "lab.duckdb"))
        with lzma.open(FOLDER / f"{name}.duckdb.xz", "xb") as file:
            file.write(store.path.read_bytes())
        rows = ",\n".join(json.dumps(row, ensure_ascii=False) for row in snapshot(store))
        (FOLDER / f"{name}.json").write_text(f"[\n{rows}\n]\n", "utf-8")
