"""A sound database is never called damaged, whatever stands in the way of using it."""

import shutil
import sys

import duckdb
import pytest

from lampcore.core.errors import StoreError
from lampcore.store import Store, attaching, schema
from tests.cli.kit import answer, refusal
from tests.papers import led_paper
from tests.store.test_released import unpack
from tests.support import INPUTS, stored

HELD = 'IO Error: Cannot open file "C:\\corrupt database file\\lab.duckdb": Процесс не может получить доступ к файлу.'
#: Simulated: a held file on a Russian Windows, in UTF-8 and in its code page.
HELD_ERRORS = [duckdb.IOException(HELD), UnicodeDecodeError("utf-8", HELD.encode("cp1251"), 0, 1, "invalid")]
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no question mark in a name")


def fail_at(monkeypatch, word, errors):
    """The statements that start with `word` raise these errors, one each, and then work."""
    execute, errors = duckdb.DuckDBPyConnection.execute, list(errors)

    def failing(connection, sql, *values):
        if sql.startswith(word) and errors:
            raise errors.pop()
        return execute(connection, sql, *values)

    monkeypatch.setattr(duckdb.DuckDBPyConnection, "execute", failing)


@pytest.mark.parametrize("error", HELD_ERRORS)
def test_a_lock_in_another_language_is_waited_for_and_is_no_damage(store, monkeypatch, error):
    stored(store, led_paper())
    fail_at(monkeypatch, "ATTACH", [error] * 3)
    assert len(answer("list")) == 1
    monkeypatch.setattr(attaching, "LOCK_WAIT_S", 0)
    fail_at(monkeypatch, "ATTACH", [error])
    message = refusal("backup", store.path.with_name("copy.duckdb"))
    assert "other program" in message and "damaged" not in message


def test_a_commit_that_breaks_off_is_not_said_to_be_unsaved(store, monkeypatch):
    stored(store, led_paper())

    def broken(_):
        raise duckdb.FatalException('FATAL Error: Could not fsync file "lab.duckdb.wal": Input/output error')

    monkeypatch.setattr(duckdb.DuckDBPyConnection, "commit", broken)
    message = refusal("import", INPUTS / "long.csv")
    assert "Look for it" in message and "Nothing was saved" not in message and "damaged" not in message


def test_a_failed_migration_leaves_no_backup_and_the_file_as_it_was(store, monkeypatch):
    unpack(store, 1)
    before = store.path.read_bytes()
    monkeypatch.setattr(schema, "MIGRATIONS", (schema.MIGRATIONS[0], "DELETE FROM readings; SELECT error('no')"))
    with pytest.raises(StoreError, match="failed and changed nothing"):
        store.entries()
    assert list(store.path.parent.iterdir()) == [store.path] and store.path.read_bytes() == before


@posix
def test_a_question_mark_in_the_folder_is_named_and_the_database_is_still_read(store, tmp_path):
    unpack(store, 1)
    moved = tmp_path / "which?" / "lab.duckdb"
    assert "“?”" in refusal("import", INPUTS / "long.csv", "--db", moved) and "“?”" in refusal("backup", moved)
    moved.parent.mkdir()
    shutil.copy(store.path, moved)
    assert "“?”" in refusal("import", INPUTS / "long.csv", "--db", moved)
    assert answer("list", "--db", moved) == answer("list")
    attaching.log_of(moved).touch()
    assert "“?”" in refusal("backup", tmp_path / "copy.duckdb", "--db", moved)


@posix
def test_the_log_of_a_file_with_a_question_mark_is_found(tmp_path):
    store = Store(tmp_path / "which?.duckdb")
    stored(store, led_paper())
    with attaching.attached(store.path, read_only=False) as connection:
        schema.put_value(connection, "key", "value")
        assert set(tmp_path.iterdir()) == {store.path, attaching.log_of(store.path)}


def test_a_log_is_never_taken_into_another_database(store, tmp_path):
    log, copy = attaching.log_of(store.path), tmp_path / "copy.duckdb"
    log.write_bytes(b"changes")
    assert "Put the database back" in refusal("import", INPUTS / "long.csv") and not store.path.exists()
    log.rename(attaching.log_of(copy))
    answer("import", INPUTS / "long.csv")
    assert "itself" in refusal("backup", log)
    answer("backup", copy)
    assert set(tmp_path.iterdir()) == {store.path, copy}
