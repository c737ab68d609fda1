"""A second process: `python -m tests.store.writer DATABASE COUNT` saves groups of three batches, printing each."""

import sys

import numpy as np

from lampcore.core.batches import DecayBatch, Readings
from lampcore.store import Draft, Source, Summary, open_store

GROUP, ROWS = 3, 2000


def marked(mark):
    """A synthetic draft whose name, file and every reading tell which it is."""
    readings = Readings((), np.zeros(ROWS, np.int64), np.arange(ROWS, dtype=float), np.full(ROWS, float(mark)), False)
    return Draft(DecayBatch(str(mark), readings), Summary("LED", ""), Source("made.csv", str(mark).encode()))


def is_whole(store, record_id):
    record = store.load(record_id)
    name = record.revision.name
    return (
        record.decay.readings.flux.tolist() == [float(name)] * ROWS
        and store.source(record.revision.source_sha256) == name.encode()
    )


if __name__ == "__main__":
    store = open_store(sys.argv[1])
    for group in range(int(sys.argv[2])):
        saved = store.create([marked(GROUP * group + member) for member in range(GROUP)], "Writer", "Imported")
        print(*(revision.id for revision, _ in saved), flush=True)
