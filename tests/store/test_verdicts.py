"""A stored summary never outlives the code that made it, and the verdicts that it held are kept."""

import shutil
from dataclasses import replace

import pytest
from click.testing import CliRunner

from lampcore.cli import main
from lampcore.core.paths import PACKAGE
from lampcore.records.earlier_releases import moved_notice, moved_verdicts, rule_notices
from lampcore.records.examples import prepare
from lampcore.records.kinds import draft, refresh_summaries
from lampcore.store import Badge, Draft, Query, Summary, verdicts
from tests.cli.kit import answer
from tests.papers import led_paper

RIGHT = "L70(10k) = 36,800 h"
BATCH = led_paper(declared_life_h=50_000.0, failures=0)
UNEARNED = Summary("LED", "out of date", badges=(Badge("Declared life", "pass", False),))


@pytest.fixture
def outdated(store, monkeypatch):
    """A revision that other code saved, with a pass."""
    with monkeypatch.context() as older:
        older.setattr(verdicts, "engine", lambda: "other code")
        return store.create([Draft(BATCH, UNEARNED)], "A", "Imported")[0][0]


def test_the_digest_follows_the_source_that_makes_summaries_and_nothing_else(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "installed", ignore=shutil.ignore_patterns("__pycache__"))
    fit = copy / "features/decay/model/fit.py"
    fit.write_bytes(fit.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    (copy / "_app").mkdir()
    for front_end in ("_app/app.py", "ui/page.py", "cli/listing.py"):
        (copy / front_end).write_text("changed")
    digests = [verdicts.source_digest(copy)]
    assert digests == [verdicts.engine()]
    for changed in (fit, copy / "records/kinds.py", copy / "core/checks.py", copy / "features/decay/new_rule.py"):
        changed.write_text("changed")
        digests.append(verdicts.source_digest(copy))
    assert len(set(digests)) == 5


@pytest.mark.parametrize("mode", [0o644, 0o444], ids=["writable", "read-only"])
@pytest.mark.parametrize("shown_by", ["list", "export", "dashboard"])
def test_an_outdated_summary_is_shown_nowhere(store, outdated, tmp_path, monkeypatch, shown_by, mode):
    monkeypatch.setattr("lampcore.store.database._SETTLED_S", 0)
    store.set_preference("examples", " ".join(path.stem for path in (PACKAGE.parent / "data").glob("*.toml")))
    store.path.chmod(mode)
    before = store.path.read_bytes()
    if shown_by == "list":
        shown = CliRunner().invoke(main, ["list"]).output
    elif shown_by == "export":
        answer("export", tmp_path / "out")
        shown = (tmp_path / "out" / "records.csv").read_text("utf-8")
    else:
        assert store.counts()["pass"] == 1
        prepare(store)
        assert store.counts()["pass"] == 0 and not store.stale()
        shown = store.entries(Query(status="fail"))[0].summary.result
    assert RIGHT in shown and UNEARNED.result not in shown
    assert (store.path.read_bytes() == before) == (mode == 0o444)


def test_a_moved_verdict_is_remembered_through_later_changes_of_the_code(store, outdated, monkeypatch):
    for engine in ("corrected", "changed elsewhere"):
        monkeypatch.setattr(verdicts, "engine", lambda engine=engine: engine)
        refresh_summaries(store)
        assert moved_notice(store, store.load(outdated.id)).endswith("Declared life was Pass and is now Fail.")
        assert "was Pass and is now Fail" in moved_verdicts(store, store.entries())[outdated]


def test_revising_an_outdated_record_keeps_what_its_verdicts_were(store, outdated):
    store.revise(store.load(outdated.id), draft(store, BATCH), "A", "Changed")
    assert "Declared life was Pass" in moved_notice(store, store.load(outdated.id, 1))
    assert rule_notices(store, store.load(outdated.id)) == []


@pytest.mark.parametrize("result", [RIGHT, "The life is 36,800 h", "L70(10k) = 41,000 h"])
def test_a_change_of_the_code_or_of_words_alone_is_no_news_but_another_life_is(store, monkeypatch, result):
    today = draft(store, BATCH).summary
    reworded = tuple(badge._replace(title=f"Old {badge.title}") for badge in today.badges[:-1])
    with monkeypatch.context() as older:
        older.setattr(verdicts, "engine", lambda: "other code")
        ((revision, _),) = store.create([Draft(BATCH, replace(today, result=result, badges=reworded))], "A", "Imported")
    notice = moved_notice(store, store.load(revision.id))
    assert notice.endswith(f"The result was {result}.") if "41,000" in result else notice == ""
