"""A batch that release 0.1.0 stored, whose file says more than was read from it then."""

from dataclasses import replace

import duckdb
import pytest

from lampcore.readers import NO_OPTIONS
from lampcore.records.earlier_releases import reread_notice
from lampcore.records.incoming.uploads import read_upload
from lampcore.records.kinds import draft
from lampcore.store import Query, Source
from tests.cli.kit import answer
from tests.pages.importing_kit import press, save
from tests.pages.kit import open_link, words
from tests.support import CASES

FILE = CASES / "claim-b10.csv"


@pytest.fixture
def record(store):
    """As the migration leaves it: the claim's B10 was dropped, and the verdicts are those of format 1."""
    (incoming,) = read_upload(Source(FILE.name, FILE.read_bytes()), NO_OPTIONS).batches
    thin = replace(incoming.batch, details=replace(incoming.batch.details, declared_b=50.0), reading_notes=())
    ((revision, _),) = store.create([draft(store, thin, incoming.source, "another origin")], "Ada", "Imported")
    with duckdb.connect(store.path) as connection:
        connection.execute("UPDATE verdicts SET engine = '0.1.0', release = '0.1.0'")
    return store.load(revision.id)


def test_the_page_says_so_and_reads_the_stored_file_again(store, record):
    app = open_link(f"forecast?batch={record.revision.id}&tab=record")
    assert "Reading the file again would change Declared life to Fail" in words(app)
    assert "Reading the file again" not in words(save(app))
    again = store.load(record.revision.id)
    assert (again.decay.details.declared_b, reread_notice(store, again)) == (10, "")


def test_the_command_offers_it_and_makes_no_second_record(store, record):
    (offered,) = answer("import", FILE)
    assert (offered["id"], offered["outcome"]) == (record.revision.id, "unchanged")
    assert "L70B10" in offered["warnings"][-1] and f"--into {record.revision.id}" in offered["warnings"][-1]
    answer("import", FILE, "--into", record.revision.id)
    assert store.load(record.revision.id).decay.details.declared_b == 10
    (settled,) = answer("import", FILE)
    assert (settled["outcome"], settled["revision"]) == ("unchanged", 2)
    assert not [warning for warning in settled["warnings"] if "--into" in warning]


@pytest.mark.parametrize("seconds", [60, -1], ids=["in time", "left for later"])
def test_the_overview_shows_no_plain_pass_until_the_file_is_read_again(store, record, monkeypatch, seconds):
    monkeypatch.setattr("lampcore.ui.overview.body._UNASKED_S", seconds)
    store.expire_summaries()
    app = open_link("overview")
    if seconds < 0:
        assert "The files of 1 batch from an earlier release" in words(app)
        app = press(app, "Check them")
    assert "In doubt" in words(app) and "Reading it again would change Declared life to Fail" in words(app)
    own = store.counts(Query(examples=False))
    assert (own["all"], own["pass"], own["can-stop"]) == (1, 0, 0)
    assert "1 verdict has changed" in words(app) and "earlier release" not in words(app)
