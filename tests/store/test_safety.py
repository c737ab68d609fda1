"""Nothing stored is lost: not to a kill, another writer, a damaged file or an upgrade."""

import os
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import duckdb
import pytest

from lampcore.core.errors import StoreError
from lampcore.store import Store, schema
from tests.cli.kit import answer, refusal
from tests.papers import led_paper
from tests.store.writer import GROUP, is_whole, marked
from tests.support import INPUTS, ROOT, assert_same_content, stored


def writer(path, groups):
    command = [sys.executable, "-m", "tests.store.writer", str(path), str(groups)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_killed_import_is_all_or_nothing_and_keeps_what_it_acknowledged(store):
    chance, acknowledged = random.Random(1), set()
    for _ in range(4):
        with writer(store.path, 10_000) as process:
            acknowledged.update(process.stdout.readline().split())
            time.sleep(chance.uniform(0, 0.2))
            process.kill()
            acknowledged.update(process.stdout.read().split())
        found = {entry.revision.id for entry in store.entries()}
        assert acknowledged and acknowledged <= found and len(found) % GROUP == 0
        assert all(is_whole(store, entry.revision.id) for entry in store.entries(limit=GROUP))


def test_eight_threads_and_a_second_process_get_only_their_own_rows(store):
    def work(mark):
        ((revision, _),) = store.create([marked(mark)], "Thread", "Imported")
        assert store.load(revision.id).revision.name == str(mark) and is_whole(store, revision.id)
        return revision.id

    with writer(store.path, 4) as process, ThreadPoolExecutor(8) as threads:
        theirs = process.stdout.readline().split()
        ours = list(threads.map(work, range(1000, 1016)))
        theirs += process.stdout.read().split()
    assert process.returncode == 0 and len(theirs) == 4 * GROUP
    assert sorted(entry.revision.id for entry in store.entries()) == sorted(ours + theirs)
    assert all(is_whole(store, record_id) for record_id in theirs)


def test_remembered_answers_end_when_another_process_writes(store, monkeypatch):
    monkeypatch.setattr("lampcore.store.database._SETTLED_S", 0)
    assert not store.entries()
    writer(store.path, 1).communicate()
    assert len(store.entries()) == GROUP


def spoil_blocks(path):
    content = bytearray(path.read_bytes())
    content[13_000::4096] = bytes(byte ^ 0xFF for byte in content[13_000::4096])
    path.write_bytes(content)


def run_sql(path, sql):
    with duckdb.connect(path) as connection:
        connection.execute(sql)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: path.write_bytes(b"lamp,hours\n"), "damaged or is not a database"),
        (lambda path: path.write_bytes(b""), "damaged or is not a database"),
        (lambda path: os.truncate(path, 20_000), "damaged"),
        (spoil_blocks, "damaged"),
        (lambda path: run_sql(path, "UPDATE lampcore SET value = '999' WHERE key = 'schema_version'"), "newer release"),
        (lambda path: run_sql(path, "DROP TABLE lampcore"), "not a lampcore database"),
    ],
)
def test_an_unfit_database_is_refused_untouched(database, spoil, cause):
    stored(Store(database), led_paper())
    spoil(database)
    before = contents(database.parent)
    assert cause in refusal("list") and cause in refusal("import", INPUTS / "long.csv")
    assert contents(database.parent) == before


def test_a_read_only_database_is_read_but_not_written(store):
    stored(store, led_paper())
    store.path.chmod(0o444)
    before = contents(store.path.parent)
    assert "read-only" in refusal("import", INPUTS / "long.csv") and len(answer("list")) == 1
    assert contents(store.path.parent) == before


def test_a_migration_runs_after_a_backup_and_a_failed_one_changes_nothing(store, monkeypatch):
    record_id, released = stored(store, led_paper()).revision.id, schema.MIGRATIONS
    with monkeypatch.context() as later:
        later.setattr(schema, "MIGRATIONS", (*released, "DELETE FROM readings; SELECT error('no')"))
        with pytest.raises(StoreError):
            Store(store.path).entries()
        later.setattr(schema, "MIGRATIONS", (*released, "ALTER TABLE revisions ADD COLUMN extra TEXT"))
        assert_same_content(Store(store.path).load(record_id).content, led_paper())
    backup = max(store.path.parent.glob(f"lab-v{len(released)}-*.duckdb"))
    assert_same_content(Store(backup).load(record_id).content, led_paper())
    with pytest.raises(StoreError, match="newer release"):
        Store(store.path).entries()


def test_a_backup_put_in_place_restores_everything(store, tmp_path):
    (saved,) = answer("import", INPUTS / "long.csv")
    backup = tmp_path / "it's safe" / "copy.duckdb"
    answer("backup", backup)
    assert "exists already" in refusal("backup", backup)
    assert "itself" in refusal("backup", store.path, "--overwrite")
    answer("import", INPUTS / "kilohours.csv")
    backup.replace(store.path)
    assert [row["id"] for row in answer("list")] == [saved["id"]]
    assert store.source(store.load(saved["id"]).revision.source_sha256) == (INPUTS / "long.csv").read_bytes()


def test_there_is_no_backup_of_a_missing_database(tmp_path):
    assert "no database at" in refusal("backup", tmp_path / "copy.duckdb")
