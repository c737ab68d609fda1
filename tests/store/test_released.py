"""What a released lampcore stored opens, whole, in this one."""

import hashlib
import io
import json
import lzma
import zipfile

import duckdb
import numpy as np
import pytest

from lampcore.core.batches import DecayBatch, Lifetimes, Readings, Series, SwitchingBatch
from lampcore.records.earlier_releases import moved_notice, rule_notices
from lampcore.records.incoming.uploads import Incoming
from lampcore.records.kinds import LISTED, draft, link_params, refresh_summaries
from lampcore.records.own_rules import rule_of
from lampcore.records.reporting.drafts import build_report, draft_bytes
from lampcore.records.reporting.report_links import Link
from lampcore.store import Query, Source, schema
from tests.cli.kit import answer
from tests.store.released import FOLDER, snapshot

RELEASED = sorted(int(path.stem.removeprefix("format-")) for path in FOLDER.glob("format-*.json"))


def within(now, then):
    """`now` without the keys that later releases have added."""
    if isinstance(then, dict):
        return {key: within(now[key], value) for key, value in then.items()}
    return [within(*pair) for pair in zip(now, then, strict=True)] if isinstance(then, list) else now


def unpack(store, version):
    store.path.write_bytes(lzma.decompress((FOLDER / f"format-{version}.duckdb.xz").read_bytes()))


def test_every_format_has_a_fixture():
    assert list(range(1, schema.current_version() + 1)) == RELEASED


@pytest.mark.parametrize("version", RELEASED)
def test_a_released_database_opens_whole(store, version):
    unpack(store, version)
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


def test_the_issued_reports_of_format_2_keep_their_bytes(store):
    unpack(store, 2)
    reports = store.reports.listed()
    assert "Synthetic customer" in [report.customer for report in reports]
    for report in reports:
        assert hashlib.sha256(store.reports.pdf(report)).hexdigest() == report.sha256


def test_format_1_states_a_regime_only_where_it_denied_the_eu_cycle(store):
    unpack(store, 1)
    batches = [content for content in store.contents_of(store.revisions()) if isinstance(content, DecayBatch)]
    assert {(batch.details.eu_cycling, batch.details.regime) for batch in batches} == {(True, None), (False, "other")}


def test_the_badges_of_format_1_are_kept_before_they_are_computed_anew(store):
    unpack(store, 1)
    with duckdb.connect(store.path) as connection:
        unearned = json.dumps([["Declared life", "pass", False]])
        connection.execute("UPDATE summaries SET badges = ? WHERE id = 'led-paper'", [unearned])
    refresh_summaries(store)
    assert "Declared life was Pass and is now Fail" in moved_notice(store, store.load("led-paper"))
    assert rule_notices(store, store.load("cfl-synthetic")) == []
    revised = next(revision for revision in store.revisions() if revision.number == 3)
    assert "may differ from those that were shown then" in moved_notice(store, store.load(revised.id, 1))
    workbook = zipfile.ZipFile(io.BytesIO(draft_bytes(store, Link("forecast", {"batch": "led-paper"}), ".xlsx")))
    assert b"Declared life was Pass and is now Fail" in workbook.read("xl/sharedStrings.xml")


def test_a_read_only_database_of_format_1_is_read_and_left_untouched(store):
    unpack(store, 1)
    store.path.chmod(0o444)
    before = store.path.read_bytes()
    assert "led-paper" in [row["id"] for row in answer("list", "--all")]
    assert list(store.path.parent.iterdir()) == [store.path] and store.path.read_bytes() == before


def test_a_file_keeps_the_origin_that_release_0_1_0_gave_it_though_more_is_read_from_it():
    lamp, hours, values = np.array([0, 0]), np.array([0.0, 1000.0]), np.array([800.0, 790.0])
    decay = DecayBatch("A", Readings(("a",), lamp, hours, values, False), series={"x": Series((), lamp, hours, values)})
    switching = SwitchingBatch("A", Lifetimes(("a", "b"), values, np.array([True, False]), lamp + 1, hours))
    origins = [Incoming(batch, Source("a.csv", b"a")).origin[:16] for batch in (decay, switching)]
    assert origins == ["92fb2a1825192c11", "707074053c898fe3"]
