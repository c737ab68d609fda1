"""No change reaches the file without the right to it, whatever methods the store gains."""

import ast
import inspect
from unittest.mock import MagicMock

import pytest

from lampcore.core.errors import StoreError
from lampcore.records.kinds import refresh_summaries
from lampcore.store import verdicts
from lampcore.store.database import Database
from tests.support import ROOT, curve_batch, stored

#: What opens the file for changing without passing `writing`, and who outside database.py may use it.
UNGUARDED = {
    "Database": {"store.py:__init__"},
    "renewing": {"store.py:refresh", "agenda.py:note_files", "guarded.py:renewing"},
    "copy_to": {"store.py:backup"},
    "attached": set(),
    "_transaction": set(),
}


def refuse():
    raise StoreError("No right.")


def writing_methods(store):
    """Of the store, and of its parts that hold the database."""
    for part in (store, *(value for value in vars(store).values() if not isinstance(value, Database))):
        for name, function in vars(type(part)).items():
            if inspect.isfunction(function) and ".writing(" in inspect.getsource(function):
                yield getattr(part, name)


def test_every_method_that_writes_is_refused(store):
    methods = list(writing_methods(store.guarded(refuse)))
    assert {"create", "revise_all", "together", "set_preference", "keep", "add"} <= {m.__name__ for m in methods}
    for method in methods:
        with pytest.raises(StoreError, match="No right"):
            method(**{name: MagicMock(facts={}) for name in inspect.signature(method).parameters})
    assert not store.path.exists()


def test_nothing_else_opens_the_file_for_changing():
    assert {name for name in vars(Database) if name[0] != "_"} == {"rows", "reading", "writing", "renewing", "copy_to"}
    users = {name: set() for name in UNGUARDED}
    for path in (ROOT / "lampcore" / "store").glob("*.py"):
        functions = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.FunctionDef)]
        for function in functions:
            called = {ast.unparse(n.func).rpartition(".")[2] for n in ast.walk(function) if isinstance(n, ast.Call)}
            if path.name != "database.py":
                for name in called & set(UNGUARDED):
                    users[name].add(f"{path.name}:{function.name}")
    assert users == UNGUARDED


def test_summaries_are_renewed_without_the_right_to_write(store, monkeypatch):
    revision = stored(store, curve_batch([0, 1000, 2000, 3000], [1, 0.98, 0.96, 0.94])).revision
    monkeypatch.setattr(verdicts, "engine", lambda: "other code")
    guarded = store.guarded(refuse)
    assert guarded.stale() == [revision]
    refresh_summaries(guarded)
    assert store.stale() == []
