"""Synthetic labs for the benchmarks."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from lampcore.records.examples import add_examples
from lampcore.records.kinds import draft
from lampcore.store import Store
from tests.support import lamps_batch, simulated_flux

HOURS = np.arange(0, 9001, 1000)
LAMPS = 25


def batch(rng, name, hours=HOURS, lamps=LAMPS):
    flux = simulated_flux(rng, hours, lamps, rng.uniform(0.8e-5, 2e-5), shared_noise=0.001)
    return lamps_batch(hours, flux, name, declared_life_h=25_000.0)


def in_the_lab(rng, number):
    """One in five is still running, and one in five can stop. The others are finished, and wait for their report."""
    made = batch(rng, f"Synthetic {number}", HOURS if number % 5 else HOURS[:5])
    job = {"rack": f"Rack {number % 12}", "customer": f"Customer {number % 40}", "finished": number % 5 > 1}
    product = {"product": f"Product {number // 3}", "case_temp_c": 55.0 + 25 * (number % 3)}
    read_on = (date.today() - timedelta(days=number % 60)).isoformat()
    return replace(made, details=replace(made.details, read_on=read_on, **job, **product))


def filled_store(path, batches):
    """A database with the examples and so many batches of 25 lamps and 10 rounds; returns it and their ids."""
    store, rng, ids = Store(path), np.random.default_rng(1), []
    add_examples(store)
    for start in range(0, batches, 500):
        drafts = [draft(store, in_the_lab(rng, n)) for n in range(start, min(start + 500, batches))]
        ids += [revision.id for revision, _ in store.create(drafts, "Benchmark", "Imported")]
    return store, ids


def write_long_csv(path, batches):
    with path.open("w", encoding="utf-8") as file:
        file.write("batch,lamp,hours,lumens\n")
        for one in batches:
            rows = zip(one.readings.lamp, one.readings.hours, one.readings.flux, strict=True)
            file.writelines(f"{one.name},{one.readings.lamps[lamp]},{at:.0f},{flux:.1f}\n" for lamp, at, flux in rows)
