"""Seeded synthetic tables with stray headings and remarks give sound batches or a clear message, and nothing else."""

import random

import numpy as np

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from tests.readers.support import by_hour, by_lamp, long, read

TABLES = [
    "Lamp,0 h,1000 h,2000 h\n" + by_lamp(),
    "Hours,L1,L2,L3\n" + by_hour(),
    "Lamp,Hours,Flux\n" + long(),
    "Batch,Lamp,Hours,Flux\n" + long("A,{lamp},{h},{f}") + long("B,{lamp},{h},{f}"),
    "Hours,Maintenance (%)\n0,100\n1000,99\n2000,98\n",
    "Hours,L1,L2\n0,0,0\n1000,1.5,1.6\n2000,3,3.1\n",
]
HEADINGS = """Failed at (h)|Status|Notes|Withdrawn|Reason|Failed|Failures|Survivors|n|Survival (%)|lamps read|u'|v'|x|y
|CCT|CCT 1000 h|Δu'v'|Power (W)|measured power (W)|Voltage|Loss (%)|Change|excluded value|excluded lamp
|excluded round|Lamp|Time to failure|Quantity|Flux (%)|85 °C (Colour shift)""".replace("\n", "").split("|")
CELLS = """||||0|1|-1|7|10|0.25|0.52|9.1|2400|3000|1e29|980*|5 (1)|x|F|failed|ok|yes|Fail|removed|withdrawn: lent
|L2|L9 died|L1-L3 failed at 900 h|failed at 1500 h|lamp 3 to 1 dead|3 lamps died|broken by accident
|#UNCALCULATED!|>2000|Avg""".replace("\n", "").split("|")


def random_table(rng):
    rows = [line.split(",") for line in rng.choice(TABLES).splitlines()]
    for _ in range(rng.randint(0, 3)):
        at, usual = rng.randint(1, len(rows[0])), rng.sample(CELLS, 3)
        for number, row in enumerate(rows):
            row.insert(at, rng.choice(usual if number else HEADINGS))
    for _ in range(rng.randint(0, 2)):
        row = rng.choice(rows)
        row[rng.randrange(len(row))] = rng.choice(CELLS + HEADINGS)
    for _ in range(rng.randint(0, 2)):
        line = [rng.choice(HEADINGS + CELLS), *rng.sample(CELLS, rng.randint(0, len(rows[0]) - 1))]
        rows.insert(rng.choice([0, len(rows), len(rows)]), line)
    return "".join(",".join(row) + "\n" for row in rows)


def check_random_file(seed):
    rng = random.Random(seed)
    text = "\n".join(random_table(rng) for _ in range(rng.choice([1, 1, 2])))
    answers = {
        "marks": rng.choice([None, "failed", "unmeasured"]),
        "flux_unit": rng.choice([None] * 5 + ["loss-percent"]),
    }
    try:
        batches = read(text, **answers).batches
    except InputError as error:
        assert str(error).endswith((".", "?")) and "nan" not in str(error).split(), seed
        return
    for batch in (batch for batch in batches if isinstance(batch, DecayBatch)):
        lamps = batch.readings.lamps
        assert len(batch.readings) and np.isfinite(batch.readings.hours).all(), seed
        assert all(entry.lamp in lamps and 0 <= entry.hours < np.inf for entry in batch.stated_failures), seed
        assert all(entry.lamp in lamps and entry.reason for entry in batch.withdrawals), seed
        assert all(
            np.isfinite(series.value).all() and set(series.lamps) <= set(lamps) for series in batch.series.values()
        )
        assert batch.round_counts is None or (not lamps and min(batch.round_counts.lamps) >= 0), seed


def test_random_files_give_only_results_or_refusals():
    for seed in range(30):
        check_random_file(seed)
