"""Under a real limit on space, each command says truly whether it saved, and nothing stored is lost.

A rising limit stops a command at each of its steps in turn: the log, the commit, and moving the log into the file.
"""

import json
import shutil
import subprocess
import sys

import pytest

from lampcore.store import Store
from lampcore.store.attaching import log_of
from tests.cli.kit import answer
from tests.store.released import snapshot
from tests.store.test_released import unpack
from tests.support import INPUTS, ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a process's files")

AMPLE = 2**30


@pytest.fixture(scope="module")
def limited():
    """Runs a command with files of at most so many bytes, and gives whether it succeeded, and its messages."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "tests.store.limited"], cwd=ROOT, text=True, **pipes) as child:

        def run(most_bytes, *arguments):
            print(json.dumps([most_bytes, list(map(str, arguments))]), file=child.stdin, flush=True)
            status, output, errors = json.loads(child.stdout.readline())
            assert "damaged" not in errors and "Restore" not in errors
            assert status == 0 or (status, output, "The disk is full" in errors) == (2, "", True), errors
            return status == 0, errors

        yield run


def names(folder):
    return {path.name for path in folder.iterdir()}


@pytest.mark.parametrize("most_bytes", [0, 5_000, 100_000])
def test_a_database_that_cannot_be_made_leaves_nothing(limited, database, most_bytes):
    done, errors = limited(most_bytes, "import", INPUTS / "long.csv", "--db", database)
    assert not done and "Nothing was saved" in errors and not names(database.parent)


@pytest.mark.parametrize(("most_bytes", "saved"), [(0, False), (2_000, False), (100_000, True), (900_000, True)])
def test_an_import_is_saved_exactly_when_it_says_so(limited, store, tmp_path, most_bytes, saved):
    answer("import", INPUTS / "one-lamp-failed.csv")
    before = snapshot(store)
    done, errors = limited(most_bytes, "import", INPUTS / "long.csv", "--db", store.path)
    after = snapshot(store)
    assert done == saved and after[:1] == before and len(after) == 1 + saved
    assert (f"only in {log_of(store.path)}" if saved else "Nothing was saved") in errors

    answer("backup", tmp_path / "copy.duckdb")
    assert snapshot(Store(tmp_path / "copy.duckdb")) == after
    answer("import", INPUTS / "kilohours.csv")
    assert snapshot(store)[:-1] == after and not log_of(store.path).exists()


def test_an_import_that_is_too_large_for_the_log_is_not_saved(limited, store, tmp_path):
    answer("import", INPUTS / "long.csv")
    before, large = snapshot(store), tmp_path / "large.csv"
    rows = (f"L{lamp},{hours},{1000 - hours / 99 + lamp / 7}" for lamp in range(50) for hours in range(0, 6000, 100))
    large.write_text("\n".join(["lamp,hours,flux", *rows]))
    done, errors = limited(100_000, "import", large, "--db", store.path)
    assert not done and "Nothing was saved" in errors and snapshot(store) == before


@pytest.mark.parametrize("most_bytes", [0, 20_000, 600_000])
def test_a_migration_without_room_for_its_backup_changes_nothing(limited, store, most_bytes):
    unpack(store, 1)
    before = store.path.read_bytes()
    done, errors = limited(most_bytes, "import", INPUTS / "long.csv", "--db", store.path)
    assert not done and "upgraded for this release, which failed and changed nothing" in errors
    assert names(store.path.parent) == {store.path.name} and store.path.read_bytes() == before


def test_a_migration_that_stays_in_the_log_is_whole(limited, store, tmp_path_factory):
    unpack(store, 1)
    roomy = Store(shutil.copy(store.path, tmp_path_factory.mktemp("roomy") / "lab.duckdb"))
    expected = snapshot(roomy)
    (backup,) = roomy.path.parent.glob("lab-v1-*")
    done, errors = limited(backup.stat().st_size, "import", INPUTS / "long.csv", "--db", store.path)
    assert done and "only in" in errors and log_of(store.path).exists()
    assert snapshot(store)[:-1] == expected and len(list(store.path.parent.glob("lab-v1-*"))) == 1


@pytest.mark.parametrize("most_bytes", [0, 20_000, 300_000])
def test_a_backup_without_room_keeps_the_one_before(limited, store, tmp_path, most_bytes):
    answer("import", INPUTS / "long.csv")
    earlier = tmp_path / "backups" / "copy.duckdb"
    answer("backup", earlier)
    before = earlier.read_bytes()
    done, errors = limited(most_bytes, "backup", earlier, "--overwrite", "--db", store.path)
    assert not done and "No backup" in errors
    assert names(earlier.parent) == {earlier.name} and earlier.read_bytes() == before


def test_an_export_has_its_list_of_records_only_if_it_is_complete(limited, store, tmp_path):
    answer("import", INPUTS / "long.csv")
    assert limited(AMPLE, "export", tmp_path / "whole", "--db", store.path) == (True, "")
    whole = {path.name: path.read_bytes() for path in (tmp_path / "whole").rglob("*.*")}
    for size in {len(content) for content in whole.values()}:
        folder = tmp_path / str(size)
        done, errors = limited(size - 1, "export", folder, "--db", store.path)
        assert not done and "not complete" in errors and not (folder / "records.csv").exists()
        assert all(path.read_bytes() == whole[path.name] for path in folder.rglob("*.*"))


def test_a_report_without_room_keeps_the_file_before(limited, store, tmp_path):
    (saved,) = answer("import", INPUTS / "long.csv")
    output = tmp_path / "report.xlsx"
    output.write_bytes(b"earlier")
    done, _ = limited(1_000, "report", saved["id"], "--output", output, "--db", store.path)
    assert not done and output.read_bytes() == b"earlier" and names(tmp_path) == {store.path.name, output.name}


@pytest.mark.parametrize(("most_bytes", "issued"), [(2_000, False), (900_000, True)])
def test_a_number_is_used_exactly_when_the_report_is_issued(limited, store, most_bytes, issued):
    (saved,) = answer("import", INPUTS / "long.csv")
    answer("lab", "--name", "Lab", "--address", "Address")
    job = ("--customer", "Customer", "--started", "2026-01-05", "--ended", "2026-10-05", "--regime", "eu-cycling")
    done, errors = limited(most_bytes, "issue", saved["id"], "--approver", "Approver", *job, "--db", store.path)
    assert done == issued and ("only in" if issued else "Nothing was saved") in errors
    assert [store.reports.pdf(report)[:4] for report in store.reports.listed()] == [b"%PDF"] * issued
    assert answer("lab")["next_number"].endswith("2" if issued else "1")
