"""A file, its stored batch and its re-imported export give the same verdicts. Generated batches are synthetic."""

import csv
import math
from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import (
    DecayBatch,
    Exclusion,
    Lifetimes,
    RoundCounts,
    Series,
    StatedFailure,
    SwitchingBatch,
    SwitchingDetails,
    Withdrawal,
)
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.core.table import csv_bytes
from lampcore.features.conformity.analyse import analyse as judge_flux
from lampcore.features.switching.analyse import analyse as judge_lifetimes
from lampcore.readers import NO_OPTIONS
from lampcore.records.export.export_table import measurements_table
from lampcore.records.export.exporting import export
from lampcore.records.incoming.importing import ImportChoices, propose, save_proposals
from lampcore.records.incoming.uploads import Incoming, read_upload
from lampcore.records.kinds import draft
from lampcore.store import Source
from tests.support import CASES, HOSTILE_NAME, curve_batch, lamps_batch, simulated_flux

REASONS = ["Broken by accident", "failed", "no", "12", "Socket failed", "Mean of 85 °C; L80B10", HOSTILE_NAME]


def verdicts(batch):
    """Each rule's verdict and unrounded figures, or that there are none."""
    judge = judge_flux if isinstance(batch, DecayBatch) else judge_lifetimes
    try:
        checks = judge(batch, Settings({})).checks
    except InputError:
        return "refused"
    return [
        (c.rule, c.verdict, c.marginal, *(v and float(f"{v:.9g}") for v in (c.measured, c.required))) for c in checks
    ]


def read_back(content):
    upload = read_upload(Source("export.csv", content), replace(NO_OPTIONS, asks=True))
    (incoming,) = upload.batches
    return incoming.batch


def some(rng, **options):
    """For each key, one of its values or, half of the time, nothing."""
    return {key: values[rng.integers(len(values))] for key, values in options.items() if rng.random() < 0.5}


def flux_details(rng):
    return {"declared_life_h": float(rng.choice([5000, 12000, 24000, 36500.5]))} | some(
        rng,
        declared_level=[50.0, 80.0, 92.5],
        declared_b=[2.5, 10.0, 20.0],
        declared_quantity=["luminous", "photon"],
        quantity=["luminous", "radiant", "photon"],
        lamp_type=["led", "led", "uv", "cfl"],
        method=["iec62612", "tm21", "tm21-2011", "uv"],
        regime=["eu-cycling", "continuous", "other"],
        finished=[True],
        product=["UV 300", "LM-80 lamp, 9 W"],
        watts=[9.5],
        case_temp_c=[-10.0, 85.0],
        current_ma=[2.0, 350.0],
    )


def single_lamps(rng):
    hours, count = np.arange(0, 1000 * rng.integers(5, 10), 1000.0), rng.integers(8, 22)
    flux = simulated_flux(rng, hours, count, rng.choice([4e-6, 1.2e-5, 5e-5]))
    relative = bool(rng.random() < 0.3)
    rows = (flux / flux[:, :1] if relative else flux).tolist()
    failures, withdrawals, exclusions = [], [], []
    for at, row in enumerate(rows[: rng.integers(0, 7)]):
        lamp, stop, reason = f"L{at + 1:02}", rng.integers(1, len(hours)), REASONS[rng.integers(len(REASONS))]
        ending = rng.choice(["found dead", "stated", "stops", "runs on"])
        if ending != "runs on":
            row[stop:] = [math.nan if ending == "found dead" else None] + [None] * (len(hours) - stop - 1)
        if ending == "stated" or (ending != "stops" and rng.random() < 0.2):
            failures.append(StatedFailure(lamp, hours[-1 if ending == "runs on" else stop - 1] + rng.integers(1, 999)))
        said = rng.random()
        if said < 0.25:
            withdrawals.append(Withdrawal(lamp, reason))
        elif said < 0.5:
            exclusions.append(Exclusion(lamp, hours[stop] if said < 0.35 and row[stop] else None, reason))
    if rng.random() < 0.2:
        exclusions.append(Exclusion(None, hours[rng.integers(1, len(hours))], "Sphere out of calibration"))
    batch = lamps_batch(hours, rows, relative=relative, **flux_details(rng), **some(rng, units_tested=[25]))
    lit = batch.readings.where(batch.readings.flux > 0)
    starts = some(rng, u_prime=[0.25], v_prime=[0.52], cct_k=[3000.0], power_w=[9.0])
    series = {
        kind: Series(lit.lamps, lit.lamp, lit.hours, start * (1 + 1e-7 * lit.hours + 1e-3 * lit.lamp))
        for kind, start in starts.items()
    }
    fates = {"stated_failures": tuple(failures), "withdrawals": tuple(withdrawals), "exclusions": tuple(exclusions)}
    return replace(batch, series=series, **fates)


def averaged_curve(rng):
    hours = np.arange(0, 1000 * rng.integers(5, 10), 1000.0)
    flux = simulated_flux(rng, hours, 1, rng.choice([4e-6, 1.2e-5, 5e-5]))[0]
    batch = curve_batch(hours, flux / flux[0], **flux_details(rng), **some(rng, units_tested=[20], failures=[0, 3]))
    if rng.random() < 0.6:
        lamps = (20 - np.append(0, rng.poisson(0.7, len(hours) - 1).cumsum())).tolist()
        batch = replace(batch, round_counts=RoundCounts(tuple(hours), tuple(lamps), bool(rng.random() < 0.5)))
    if rng.random() < 0.3:
        batch = replace(batch, exclusions=(Exclusion(None, hours[rng.integers(1, len(hours))], "Slip"),))
    return batch


def lifetimes(rng):
    stated = some(rng, unit=["hours"], declared_b=[10.0], hours_per_start=[0.8], preheated=[True, False])
    stated |= some(rng, on_minutes=[0.5, 5.0], off_minutes=[4.5], watts=[20.0], made_on=["2020-03-01"])
    details = SwitchingDetails(declared_life_h=float(rng.choice([3000, 6000, 10000])), **stated)
    if rng.random() < 0.15:
        return SwitchingBatch("Mean", Lifetimes.empty(), replace(details, mean=6579.5))
    life = np.round(9000 * rng.weibull(3, 10)) * (rng.random(10) > 0.05)
    failed, step = life < 10080, rng.choice([0, 360, 2520])
    time, last_seen = np.where(failed, life, 10080), None
    if step:
        time = step * np.ceil(time / step)
        last_seen = np.where(failed & (time > 0) & (rng.random(10) < 0.9), time - step, np.nan)
    rows = Lifetimes(tuple(f"C{n}" for n in range(10)), time, failed, rng.integers(1, 3, 10), last_seen)
    return SwitchingBatch("Lifetimes", rows, details)


def colour(batch):
    return {
        (kind, series.lamps[lamp], hours): value
        for kind, series in getattr(batch, "series", {}).items()
        for lamp, hours, value in zip(series.lamp, series.hours, series.value, strict=True)
    }


def exported(store, folder):
    """Each revision's stored batch, with the bytes of its exported table."""
    export(store, folder)
    with (folder / "revisions.csv").open(encoding="utf-8-sig", newline="") as file:
        tables = [(folder / row["data_file"]).read_bytes() for row in csv.DictReader(file)]
    return zip(store.contents_of(store.revisions()), tables, strict=True)


@pytest.mark.parametrize("generated", [single_lamps, averaged_curve, lifetimes])
def test_a_generated_batch_keeps_its_verdicts_through_the_store_and_the_export(store, tmp_path, generated):
    batches = [generated(np.random.default_rng(seed)) for seed in range(20)]
    store.create([draft(store, batch) for batch in batches], "Tester", "Generated")
    seen = set()
    for seed, (batch, (kept, table)) in enumerate(zip(batches, exported(store, tmp_path / "out"), strict=True)):
        back, expected = read_back(table), verdicts(batch)
        assert verdicts(kept) == expected, seed
        assert verdicts(back) == expected, seed
        assert colour(back) == colour(batch), seed
        seen |= {check[1] for check in expected if check[0] == "declared-life"}
    assert seen >= {"pass", "fail"}


def test_a_reason_is_not_read_back_as_a_claim():
    batch = lamps_batch([0, 1000, 2000], [[800, 790, 780], [810, 801, 792]], declared_life_h=5000.0)
    batch = replace(batch, withdrawals=(Withdrawal("L01", "Needed for the L80B10 30000 h test"),))
    assert read_back(csv_bytes(measurements_table(batch))).details.claim == batch.details.claim


@pytest.mark.parametrize(
    "name",
    [
        "average-of-ever-fewer.csv",
        "average-with-survivors.csv",
        "burnt-continuously.csv",
        "claim-b10.csv",
        "claim-photon.csv",
        "died-after-last-round.csv",
        "found-dead-just-after.csv",
        "from-to-count.csv",
        "hours-and-starts.csv",
        "lab-workbook-6000h.xlsx",
        "mostly-dead-on-arrival.csv",
        "round-half-entered.csv",
    ],
)
def test_a_file_its_stored_batch_and_its_export_agree(store, name):
    (incoming,) = read_upload(Source(name, (CASES / name).read_bytes()), NO_OPTIONS).batches
    assert isinstance(incoming, Incoming)
    batch = incoming.batch
    claim_h = batch.details.declared_life_h or 8000.0
    (saved,) = save_proposals(store, [propose(incoming, ImportChoices(details=(("declared_life_h", claim_h),)))], "Ada")
    kept = store.load(saved.revision.id).content
    expected = verdicts(replace(batch, details=replace(batch.details, declared_life_h=claim_h)))
    assert expected != "refused"
    assert verdicts(kept) == verdicts(read_back(csv_bytes(measurements_table(kept)))) == expected
