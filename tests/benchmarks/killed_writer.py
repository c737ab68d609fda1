"""Kill writers at random moments: `python -m tests.benchmarks.killed_writer [KILLS]`. It needs `fork`.

Each writer makes one change to a database that earlier writers were killed on, and gets SIGKILL at a random time after
it has opened the file for writing. Then every row of every table is compared with what was there before. It goes on
until KILLS have landed inside a write; those that came just after one show that what was confirmed stays.

The data is synthetic. The report is laid out once beforehand, so that the kills fall on saving it. The system keeps
what a killed process wrote, so this shows nothing about a power cut.
"""

import os
import random
import signal
import sys
import time
import traceback
from collections import Counter
from contextlib import contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb
import numpy as np

from lampcore.readers import ReadOptions
from lampcore.records.incoming.importing import ImportChoices, propose, save_proposals
from lampcore.records.incoming.uploads import read_upload
from lampcore.records.lab import change_lab
from lampcore.records.reporting import issuing
from lampcore.records.reporting.particulars import Job
from lampcore.records.reporting.report_links import Link
from lampcore.store import Query, Source, Store, attaching, schema
from lampcore.store.contents import same_measurements
from lampcore.store.database import Database
from tests.store.test_released import unpack
from tests.support import simulated_flux

HOURS = range(0, 7000, 1000)
#: A writer reports each as it gets there.
STAGES = ("before the commit", "in the commit", "after the commit", "confirmed")
#: These tables hold the present state, so a change may replace their rows.
REWRITTEN = ("summaries", "lampcore")
KILLS_A_DATABASE = 25


def rows_of(path):
    """Each table's rows as checksums. Reading them in this way neither migrates nor repairs the file."""
    with attaching.attached(path, read_only=True) as connection:
        tables = schema.table_names(connection)
        query = " UNION ALL ".join(f"SELECT '{table}', hash(t) FROM {table} t" for table in tables)
        return Counter(connection.execute(query).fetchall()) + Counter((table, "exists") for table in tables)


def growth(before, after):
    sizes = Counter(table for table, _ in after.elements())
    sizes.subtract(table for table, _ in before.elements())
    return {table: size for table, size in sizes.items() if size}


class Import:
    """A file of three batches. The other changes follow its pattern."""

    rng = np.random.default_rng(0)

    def start(self, store):
        save_proposals(store, Import.proposals(self, store), "Writer")

    def incoming(self):
        lines = ["batch,lamp,hours,flux (lm)"]
        for batch in range(3):
            for lamp, flux in enumerate(simulated_flux(self.rng, HOURS)):
                lines += [f"B{batch},L{lamp},{hours},{value:.3f}" for hours, value in zip(HOURS, flux, strict=True)]
        return read_upload(Source("made.csv", "\n".join(lines).encode()), ReadOptions()).batches

    def proposals(self, store):
        return [propose(incoming, ImportChoices()) for incoming in self.incoming()]

    def prepare(self, store):
        """The change, ready to be made."""
        self.proposed = self.proposals(store)
        return partial(save_proposals, store, self.proposed, "Writer")

    def reads_back(self, store):
        revisions = store.revisions()[-3:]
        both = zip(store.contents_of(revisions), self.proposed, strict=True)
        return (
            all(same_measurements(content, proposal.batch) for content, proposal in both)
            and store.source(revisions[0].source_sha256) == self.proposed[0].incoming.source.content
            and set(revisions) <= {entry.revision for entry in store.entries()}
        )

    def keeps(self, before, after):
        return all(table in REWRITTEN for table, _ in before - after)


class Revision(Import):
    """A file that corrects every reading of three stored batches."""

    def proposals(self, store):
        bases = [store.load(entry.revision.id) for entry in store.entries(Query(sort="name"))]
        choices = ImportChoices(on_change="replace")
        return [propose(incoming, choices, base) for incoming, base in zip(self.incoming(), bases, strict=True)]


class Issue(Import):
    """The next numbered report, with a PDF and a workbook of the real size."""

    request = issuing.Request("Approver", Job("Customer", "2026-01-05", "2026-10-05"), "eu-cycling")
    draft = files = None

    def start(self, store):
        super().start(store)
        change_lab(store, "Lab", "Address")
        self.link = Link("forecast", {"batch": store.revisions()[0].id})
        if self.draft is None:
            self.draft = issuing.requested_draft(store, self.link, self.request)
            first = issuing.issue(store, self.link, self.request)
            self.files = {".pdf": store.reports.pdf(first), ".xlsx": store.reports.workbook(first)}

    def prepare(self, store):
        def change():
            issuing.requested_draft = lambda *_: self.draft
            issuing.file_of = lambda _, provenance, suffix: self.files[suffix] + provenance.issue.number.encode()
            issuing.issue(store, self.link, self.request)

        return change

    def reads_back(self, store):
        newest, numbers = store.reports.listed(limit=1)[0], sorted(store.reports.numbers())
        return (
            [int(number.rpartition("-")[2]) for number in numbers] == list(range(1, len(numbers) + 1))
            and store.reports.pdf(newest) == self.files[".pdf"] + numbers[-1].encode()
            and store.reports.workbook(newest) == self.files[".xlsx"] + numbers[-1].encode()
        )


class Migration:
    """The database of release 0.1.0, opened for the first time. It is tried again until it is migrated."""

    migrated = None

    def start(self, store):
        unpack(store, 1)
        self.released = rows_of(store.path)

    def prepare(self, store):
        return store.counts

    def reads_back(self, store):
        backups = list(store.path.parent.glob("lab-v1-*.duckdb"))
        self.migrated = self.migrated or rows_of(store.path)
        return rows_of(store.path) == self.migrated and backups and all(rows_of(b) == self.released for b in backups)

    def keeps(self, before, after):
        """The lifetimes gain a column. `reads_back` compares them with those of a migration that was not killed."""
        return all(table in (*REWRITTEN, "lifetimes") for table, _ in before - after)


def write(change, pipe, omitted):
    """In the child: make the change without the `omitted` methods of the connection, then wait to be killed."""
    transaction, commit = Database._transaction, Database._commit

    def reach(stage):
        os.write(pipe, bytes([STAGES.index(stage)]))

    @contextmanager
    def watched_transaction(*arguments):
        attaching._engine()
        reach("before the commit")
        with transaction(*arguments) as connection:
            yield connection

    def watched_commit(*arguments):
        reach("in the commit")
        commit(*arguments)
        reach("after the commit")

    Database._transaction, Database._commit = watched_transaction, watched_commit
    for method in omitted:
        setattr(duckdb.DuckDBPyConnection, method, lambda _: None)
    change()
    reach("confirmed")
    time.sleep(60)


def kill(change, delay_s, omitted=()):
    """The stage that the writer died in, and how long it had written. With no delay, it is left to confirm."""
    # DuckDB's threads would not survive the fork.
    attaching._discard(attaching._engine())
    listening, telling = os.pipe()
    writer = os.fork()
    if not writer:
        try:
            write(change, telling, omitted)
        except BaseException:
            traceback.print_exc()
        os._exit(1)
    os.close(telling)
    with os.fdopen(listening, "rb", buffering=0) as pipe:
        stages, start = pipe.read(1), time.monotonic()
        if delay_s is None:
            stages += b"".join(pipe.read(1) for _ in STAGES[1:])
        else:
            time.sleep(delay_s)
        os.kill(writer, signal.SIGKILL)
        taken_s = time.monotonic() - start
        assert os.waitstatus_to_exitcode(os.waitpid(writer, 0)[1]) == -signal.SIGKILL, "the writer failed by itself"
        return STAGES[(stages + pipe.read())[-1]], taken_s


def outcome(kind, store, stage, before, after, whole):
    committed = STAGES.index(stage) >= STAGES.index("after the commit")
    if not kind.keeps(before, after) or (committed and after == before):
        return "LOST"
    if after == before:
        return "not saved"
    return "saved whole" if growth(before, after) == whole and kind.reads_back(store) else "HALF SAVED"


def killings(kind, chance, omitted=()):
    """Each writer's last stage and outcome, without end. One that is left to finish first sets the pattern."""
    whole = span_s = None
    while True:
        with TemporaryDirectory() as folder:
            store = Store(Path(folder, "lab.duckdb"))
            kind.start(store)
            before, after = None, rows_of(store.path)
            for _ in range(KILLS_A_DATABASE):
                if after != before:
                    before, change = after, kind.prepare(store)
                if span_s is None:
                    _, span_s = kill(change, None)
                    whole = growth(before, rows_of(store.path))
                    assert whole and kind.reads_back(store)
                    break
                stage, _ = kill(change, chance.uniform(0, span_s), omitted)
                after = rows_of(store.path)
                result = outcome(kind, store, stage, before, after, whole)
                yield stage, result
                # However busy the machine is, about one kill in seven then comes after the write's end.
                span_s *= 0.7 if stage == "confirmed" else 1.06
                if result.isupper() or (isinstance(kind, Migration) and after != before):
                    break


def tally(kind, kills, chance):
    found, inside = Counter(), 0
    for stage, result in killings(kind, chance):
        found[stage, result] += 1
        inside += stage != "confirmed"
        if inside >= kills:
            break
    return found


def main(kills):
    chance, faults = random.Random(0), 0
    for omitted, expected in ((("begin", "commit"), "HALF SAVED"), (("commit",), "LOST")):
        tried = enumerate(islice(killings(Import(), chance, omitted), 100), 1)
        caught = next((number for number, (_, result) in tried if result == expected), None)
        assert caught, "the check missed a faulty writer"
        print(f"Control, a writer with no {' or '.join(omitted)}: {expected} at kill {caught}", flush=True)
    for kind in (Import(), Revision(), Issue(), Migration()):
        found = tally(kind, kills // 4, chance)
        for (stage, result), count in sorted(found.items(), key=lambda item: STAGES.index(item[0][0])):
            print(f"{type(kind).__name__:10} {stage:18} {result:12} {count:5}", flush=True)
            faults += count if result.isupper() else 0
    print(f"Lost or half saved: {faults}")
    return faults


if __name__ == "__main__":
    sys.exit(1 if main(int(sys.argv[1]) if sys.argv[1:] else 1000) else 0)
