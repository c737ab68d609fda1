"""What a released lampcore stored opens, whole, in this one."""

import hashlib
import json
import lzma

import pytest

from lampcore.records.kinds import LISTED, draft, link_params
from lampcore.records.own_rules import rule_of
from lampcore.records.reporting import build_report
from lampcore.store import Query, schema
from tests.store.released import FOLDER, snapshot


def within(now, then):
    """`now` without the keys that later releases have added."""
    if isinstance(then, dict):
        return {key: within(now[key], value) for key, value in then.items()}
    return [within(*pair) for pair in zip(now, then, strict=True)] if isinstance(then, list) else now


@pytest.mark.parametrize("version", range(1, schema.current_version() + 1))
def test_a_released_database_opens_whole(store, version):
    store.path.write_bytes(lzma.decompress((FOLDER / f"format-{version}.duckdb.xz").read_bytes()))
    then = json.loads((FOLDER / f"format-{version}.json").read_text("utf-8"))
    assert within(snapshot(store), then) == then
    assert store.preference("lab_name") == "Лабораторія"
    for checksum in {revision.source_sha256 for revision in store.revisions()} - {None}:
        assert hashlib.sha256(store.source(checksum)).hexdigest() == checksum

    own = store.entries(Query(LISTED, archived=None, examples=False))
    reports = {e.revision.kind: build_report(store, e.revision.kind, link_params(e.revision, e.params)) for e in own}
    assert set(reports) >= {"decay", "switching", "plan", "flashtube"}
    assert "128,098" in reports["plan"].answer and "20,000 h" in reports["decay"].answer
    (rule,) = store.entries(Query(("rule",)))
    assert rule_of(store.load(rule.revision.id)).requirement == "L80 of at least 12,000 h"

    record = store.load("led-paper")
    assert store.revise(record, draft(store, record.content), "Tester", "Still writable").number == 2
