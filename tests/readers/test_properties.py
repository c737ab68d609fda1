"""Random synthetic batches in random layouts and dialects, whole and damaged. Seeded."""

import contextlib
import csv
import io
import random

import numpy as np

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.readers import read_any, read_decay
from tests.readers.support import cells, workbook
from tests.support import INPUTS

#: The headings for batch, lamp, hours and flux, the words for an hour, a failure and a mean, and the code page.
LANGUAGES = [
    ("Batch", "Lamp", "Hours", "Flux (lm)", "h", "failed", "Average", "cp1252"),
    ("Charge", "Prüfling", "Brenndauer [h]", "Lichtstrom [lm]", "Std.", "defekt", "Mittelwert", "cp1252"),
    ("Lot", "Échantillon", "Durée (h)", "Flux lumineux", "heures", "en panne", "Moyenne", "cp1252"),
    ("Lote", "Lámpara", "Horas", "Flujo luminoso", "horas", "fundida", "Promedio", "cp1252"),
    ("Partia", "Próbka", "Czas świecenia", "Strumień świetlny", "godz.", "uszkodzona", "Średnia", "cp1250"),
    ("Партія", "Зразок", "Час, год", "Світловий потік, лм", "год", "відмова", "Середнє", "cp1251"),
    ("Партия", "Образец", "Наработка, ч", "Световой поток", "ч", "отказ", "Среднее", "cp1251"),
]
#: Separator, decimal mark and thousands separator.
DIALECTS = [",.", ",.,", ";,", ";,.", ";, ", ";,\u00a0", ";.'", "\t.", "\t,", "\t.,", "|.", ",,"]


def random_batch(rng, failed):
    pattern = rng.choice(["L{:02}", "{}", "S-{}", "#{}", "7{}0"])
    hours = [0, *sorted(rng.sample(range(500, 12_001, 250), rng.randint(2, 8)))]
    level = rng.choice([3, 95, 450, 1000, 25_000])
    batch = {}
    for number in range(1, rng.randint(3, 9)):
        initial = level * rng.uniform(0.95, 1.05)
        for hour in hours:
            if number > 1 and hour and rng.random() < 0.03:
                batch[pattern.format(number), hour] = failed
                break
            if number == 1 or not hour or rng.random() > 0.05:
                batch[pattern.format(number), hour] = round(initial * (1 - hour * rng.uniform(9e-6, 1e-5)), 2)
    return batch


def long_rows(rng, batches, words):
    rows = [[name, lamp, hour, flux] for name, batch in batches.items() for (lamp, hour), flux in batch.items()]
    rng.shuffle(rows)
    order = rng.sample(range(4), 4)
    return [[row[at] for at in order] for row in [words[:4], *rows]]


def lamps_across(rng, batches, words):
    rows = []
    for name, batch in batches.items():
        lamps, hours = (list(dict.fromkeys(part)) for part in zip(*batch, strict=True))
        rows += [[f"{words[0]}:", name], [words[2], *lamps, words[6]]]
        rows += [[hour, *(batch.get((lamp, hour), "") for lamp in lamps), 1.25] for hour in hours]
        rows += [[]] * rng.randint(0, 2)
    return rows


def hours_across(rng, batches, words):
    hours = sorted({hour for batch in batches.values() for _, hour in batch})
    rows = [[*words[:2], *rng.choice([hours, [f"{hour} {words[4]}" for hour in hours]])]]
    for name, batch in batches.items():
        for lamp in dict.fromkeys(lamp for lamp, _ in batch):
            rows.append([name, lamp, *(batch.get((lamp, hour), "") for hour in hours)])
        rows.append([name, words[6], *[1.25] * len(hours)])
    return rows


def saved(rng, rows, code_page):
    if rng.random() < 0.1:
        return workbook({"Sheet1": rows})
    separator, *marks = rng.choice(DIALECTS)
    spelling = str.maketrans({".": marks[0], ",": "".join(marks[1:])})
    output = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(output, delimiter=separator, quoting=quoting, lineterminator=rng.choice(["\n", "\r\n", "\r"]))
    width = rng.choice([0, max(map(len, rows))])
    for row in rows:
        texts = [cell if isinstance(cell, str) else f"{cell:,}".translate(spelling) for cell in row]
        writer.writerow(texts + [""] * (width - len(row)))
    return output.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", code_page, code_page]))


def random_file(seed):
    rng = random.Random(seed)
    *words, code_page = rng.choice(LANGUAGES)
    words = list(map(rng.choice([str, str.upper, str.lower]), words))
    batches = {name: random_batch(rng, words[5]) for name in rng.sample(["A", "B7", "North", "12"], rng.randint(1, 3))}
    rows = rng.choice([long_rows, lamps_across, hours_across])(rng, batches, words)
    indent = [""] * rng.randint(0, 1)
    rows = [indent + row for row in [["Ageing report"], []][: rng.randint(0, 2)] + rows]
    for batch in batches.values():
        batch |= {key: "failed" for key, flux in batch.items() if flux == words[5]}
    return saved(rng, rows, code_page), batches


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(min(len(data), rng.choice([60, 10**6])) or 1)
        junk = rng.choice([b"", b",", b";", b"\n", b'"', b":", b"%", b"-", b"e99", b" h", b"0", rng.randbytes(1)])
        data[at : at + rng.choice([0, 0, 1, 1, 5, 40, 10**6])] = junk
    return bytes(data)


def check_round_trip(seed):
    data, batches = random_file(seed)
    assert {batch.name: cells(batch) for batch in read_decay(data, "random.csv").batches} == batches, seed


def check_damaged(seed, samples):
    rng = random.Random(seed)
    with contextlib.suppress(InputError):
        found = read_any(damaged(rng, rng.choice(samples) if seed % 3 else random_file(seed)[0]), "damaged.csv")
        assert found.batches, seed
        for batch in found.batches:
            if isinstance(batch, DecayBatch):
                assert len(batch.readings) and np.isfinite(batch.readings.hours).all(), seed
                assert not np.isinf(batch.readings.flux).any(), seed


def test_random_batches_are_read_back():
    for seed in range(60):
        check_round_trip(seed)


def test_damaged_files_give_only_results_or_refusals():
    samples = [path.read_bytes() for path in sorted(INPUTS.iterdir())]
    samples += [b"batch,lamp,cycles,failed,count\nA,1,5200,yes,1\nA,2,>8000,no,3\nB,1,6100,yes,1\n"] * 4
    for seed in range(100):
        check_damaged(seed, samples)
