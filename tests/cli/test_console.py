"""Every command copes with a place that cannot be written, a name that is not UTF-8, and a legacy console."""

import ast
import json
import os
import shutil
import subprocess
import sys
import unicodedata

import pytest
from click.testing import CliRunner

from lampcore.cli import main
from lampcore.cli.console import spelt
from tests.cli.kit import answer, lampcore, refusal
from tests.cli.test_plan import CASE, GEV
from tests.support import CASES, INPUTS, ROOT

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has such names, and /dev/full")
LATIN_1 = "caf\udce9"
LONG = INPUTS / "long.csv"
PLAN = (*CASE, *GEV)


@pytest.mark.parametrize(
    ("place", "cause"), [("file/out", "is a file, not a folder"), ("file/in/out", "is a file, not"), ("x" * 300, "x")]
)
def test_a_place_that_cannot_be_written_is_refused_by_every_command(tmp_path, place, cause):
    (saved,) = answer("import", LONG)
    (tmp_path / "file").write_text("kept")
    target = tmp_path / f"{place}.xlsx"
    for command in (["backup"], ["export"], ["import", LONG, "--db"], ["report", saved["id"], "--output"]):
        assert cause in refusal(*command, target)
    assert cause in refusal(*PLAN, "--output", target)
    assert (tmp_path / "file").read_text() == "kept"


def test_a_folder_is_not_taken_for_a_file(tmp_path):
    (saved,) = answer("import", LONG)
    folder = tmp_path / "folder.xlsx"
    folder.mkdir()
    for command in (["backup"], ["list", "--db"], ["report", saved["id"], "--output"], [*PLAN, "--output"]):
        assert "It is a folder" in refusal(*command, folder)


@linux
@pytest.mark.parametrize(
    ("command", "file"),
    [
        *(([name, "--declared", 20_000], LONG) for name in ("forecast", "conformity", "test-plan", "import")),
        (["switching"], CASES / "kilocycles.csv"),
    ],
)
def test_a_file_name_that_is_not_utf8_is_spelt(tmp_path, command, file):
    copy = shutil.copy(file, tmp_path / f"{LATIN_1}.csv")
    assert "caf%E9" in lampcore(*command, copy).stdout
    assert "caf%E9" in json.dumps(answer(*command, copy), ensure_ascii=False).encode().decode()
    assert "caf%E9" in refusal(*command, tmp_path / LATIN_1)


@linux
def test_such_names_are_stored_and_written_to(store, tmp_path):
    folder = tmp_path / LATIN_1
    folder.mkdir()
    copy = shutil.copy(LONG, folder / f"{LATIN_1}.csv")
    (saved,) = answer("import", copy)
    assert store.load(saved["id"]).revision.source_name == "caf%E9.csv"
    assert answer("report", saved["id"], "--output", folder / "report.xlsx")["output"].endswith("caf%E9/report.xlsx")
    answer(*CASE, "--measurements", copy, "--output", folder / "plan.xlsx")
    answer("export", folder / "export")
    answer("backup", tmp_path / f"{LATIN_1}.duckdb")
    assert len(list(folder.iterdir())) == 4 and (tmp_path / f"{LATIN_1}.duckdb").exists()
    for command in (["backup"], ["import", LONG, "--db"]):
        assert "not UTF-8" in refusal(*command, folder / "lab.duckdb")


def test_words_that_are_not_utf8_are_refused(database):
    for command in (["import", LONG, "--author"], ["import", LONG, "--into"], ["lab", "--name"]):
        assert "“caf%E9” is not UTF-8" in refusal(*command, LATIN_1)
    assert not database.exists()


@pytest.mark.parametrize("code_page", ["cp1252", "cp437", "cp866", "cp932"])
def test_a_legacy_console_tells_a_pass_from_a_fail(code_page):
    def printed(*arguments):
        return CliRunner(charset=code_page).invoke(main, list(map(str, arguments)), catch_exceptions=False).stdout

    assert "+ Declared life: Pass" in printed("conformity", LONG, "--declared", 10_000)
    assert "x Declared life: Fail" in printed("conformity", LONG, "--declared", 30_000)
    for command in main.list_commands(None):
        assert printed(command, "--help").count("?") == lampcore(command, "--help").stdout.count("?")


@pytest.mark.parametrize(
    ("text", "on_cp1252"),
    [
        ("α ≥ 1.2 × 10⁻¹² per m²", "alpha >= 1.2 × 10^-12 per m²"),
        ("10¹⁵, −3 °C, Δu′v′ ≠ E₀", "10^15, -3 °C, Deltau'v' != E0"),
        ("Łódź Ж ≮ ？", "\\u0141ódz \\u0416 \\u226e \\uff1f"),
    ],
)
def test_signs_are_spelt_only_where_they_must_be(text, on_cp1252):
    assert spelt(text, "cp1252") == on_cp1252 and spelt(text, "utf-8") == text


def test_every_sign_of_our_own_texts_has_a_spelling():
    signs = set()
    for package in ("cli", "core", "features", "records", "store"):
        for path in (ROOT / "lampcore" / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Constant) and isinstance(node.value, str) and not node.value.isascii():
                    signs.update(node.value)
    ours = {s for s in signs if s.isprintable() and (not s.isalpha() or unicodedata.name(s).startswith("GREEK"))}
    assert "✓" in ours and {sign for sign in ours if spelt(sign, "ascii").startswith(("\\u", "\\x"))} == set()


@linux
def test_an_import_whose_answer_cannot_be_printed_is_a_success(store):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        command = [sys.executable, "-m", "lampcore", "import", os.fspath(LONG)]
        result = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert result.returncode == 0 and "was carried out" in result.stderr and len(store.entries()) == 1
