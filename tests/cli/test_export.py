import csv
from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.table import csv_bytes
from lampcore.features.decay.model.curve import mean_curve
from lampcore.records.edits.editing import save_edits, shelved
from lampcore.records.export.export_table import measurements_table
from lampcore.store import SavedSettings
from tests.cli.kit import answer, refusal
from tests.support import HOSTILE_NAME, curve_batch, lamps_batch, simulated_flux, stored
from tests.support_files import imported, incoming, rounds_csv

HOURS = [0, 1000, 2000, 3000]
FLUX = simulated_flux(np.random.default_rng(1), HOURS, lamps=4)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_everything_is_exported_and_text_stays_text(store, tmp_path):
    first = imported(store, rounds_csv(0, 5000), "../con.csv", details=(("declared_life_h", 25000),))
    grown = imported(store, rounds_csv(0, 6000), base=first)
    save_edits(store, [(grown, shelved(grown, True))], HOSTILE_NAME)
    excluding = replace(lamps_batch(HOURS, FLUX, HOSTILE_NAME), exclusions=(Exclusion("L01", 1000, "@lab"),))
    stored(store, excluding)
    stored(store, SavedSettings("Strict", "rule", {"shape": "-0.25", "title": "=A1"}))

    folder = tmp_path / "out"
    assert answer("export", folder) == {"folder": str(folder), "records": 3, "revisions": 5, "sources": 2, "reports": 0}
    records, revisions = rows(folder / "records.csv"), rows(folder / "revisions.csv")
    assert [(r["name"], r["archived"]) for r in records] == [
        ("con", "yes"),
        (f"'{HOSTILE_NAME}", "no"),
        ("Strict", "no"),
    ]
    assert revisions[2]["author"] == f"'{HOSTILE_NAME}"
    assert [len(rows(folder / r["data_file"])) for r in revisions[:4]] == [18, 21, 21, 16]
    assert (folder / revisions[0]["source_file"]).read_bytes() == rounds_csv(0, 5000)
    assert len(list((folder / "sources").iterdir())) == 2
    assert [r["value"] for r in rows(folder / "details.csv") if r["detail"] == "declared_life_h"] == ["25000.0"] * 3
    assert [(r["lamp"], r["reason"]) for r in rows(folder / "exclusions.csv")] == [("L01", "'@lab")]
    assert rows(folder / revisions[3]["data_file"])[1]["note"] == f"Excluded value: {FLUX[0, 1]}"
    assert [r["value"] for r in rows(folder / "settings.csv")] == ["-0.25", "'=A1"]

    (again,) = answer("import", folder / revisions[1]["data_file"], "--db", tmp_path / "other.duckdb")
    assert (again["batch"], again["readings"]) == ("con", 21)
    assert "not an empty folder" in refusal("export", folder)


def test_a_missing_database_is_not_created_by_exporting_it(database, tmp_path):
    assert "no database" in refusal("export", tmp_path / "out")
    assert not database.exists()


@pytest.mark.parametrize(
    "batch",
    [
        lamps_batch(HOURS, FLUX),
        lamps_batch(HOURS, FLUX / 10),
        lamps_batch(HOURS, FLUX / 1000),
        lamps_batch(HOURS, FLUX / FLUX[:, :1], relative=True),
        lamps_batch(HOURS, [[900, 890, np.nan, None], [910, 901, 893, 884]]),
        replace(lamps_batch(HOURS, FLUX), exclusions=(Exclusion("L02", None, "x"), Exclusion(None, 2000, "y"))),
        curve_batch([1000, 2000, 3000], [1.002, 0.991, 0.985]),
        curve_batch([1000, 2000, 3000], [0.65, 0.52, 0.41]),
    ],
)
def test_exported_readings_are_read_back_to_the_same_curve(batch):
    back = incoming(csv_bytes(measurements_table(batch))).batch
    assert back.readings.relative == batch.readings.relative
    before, after = mean_curve(batch), mean_curve(back)
    assert (after.lamps, after.failures, after.hours.tolist()) == (before.lamps, before.failures, before.hours.tolist())
    assert after.factor.tolist() == before.factor.tolist()


@pytest.mark.parametrize("unit", ["cycles", "hours"])
def test_exported_lifetimes_are_read_back(unit):
    lamps = Lifetimes(("a1", "a2"), np.array([5000.0, 8000.5]), np.array([True, False]), np.array([1, 4]))
    back = incoming(csv_bytes(measurements_table(SwitchingBatch("B", lamps, SwitchingDetails(unit))))).batch
    assert (back.details.unit, back.lifetimes.lamps, back.lifetimes.count.tolist()) == (unit, lamps.lamps, [1, 4])
    assert (back.lifetimes.time.tolist(), back.lifetimes.failed.tolist()) == ([5000, 8000.5], [True, False])
    mean = SwitchingBatch("B", Lifetimes.empty(), SwitchingDetails(unit, 6579.0))
    assert incoming(csv_bytes(measurements_table(mean))).batch.details == mean.details
