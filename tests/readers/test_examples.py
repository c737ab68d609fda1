"""The example files against their README (to its 0.1 h), and the reference data."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import mean_curve
from lampcore.readers import read_decay, read_path
from tests.readers.support import BATCH, cells
from tests.support import INPUTS, ROOT, forecast

LIVES_H = {
    "long.csv": 20345.4,
    "lamps-in-columns.csv": 20345.4,
    "hours-in-columns.csv": 20345.4,
    "german-excel.csv": 20345.4,
    "ukrainian-excel.csv": 20345.4,
    "polish-excel.csv": 20345.4,
    "unicode-text.txt": 20345.4,
    "kilohours.csv": 20345.4,
    "percent-signs.csv": 20344.7,
    "still-running.csv": 20345.4,
    "test-report.csv": 20344.7,
    "test-report.xlsx": 20344.7,
    "one-lamp-failed.csv": 20112.4,
    "one-reading-missed.csv": 20310.4,
}


def read_file(path):
    return read_decay(read_path(path), path.name)


@pytest.mark.parametrize("name", LIVES_H)
def test_examples_give_their_lives(name):
    found = read_file(INPUTS / name)
    (batch,) = found.batches
    assert forecast(batch).life_h == pytest.approx(LIVES_H[name], abs=0.05)
    assert (len(batch.readings.lamps), batch.readings.hours.max(), found.warnings) == (10, 6000, ())


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("slipped-decimal.csv", "L06 at 4,000 h"),
        ("no-initial-reading.csv", "no initial reading"),
        ("two-batches-unlabelled.csv", 'appears twice.*"batch" column'),
        ("dates-only.csv", "Burning hours are needed"),
    ],
)
def test_examples_give_their_refusals(name, cause):
    with pytest.raises(InputError, match=cause):
        forecast(read_file(INPUTS / name).batches[0])


@pytest.mark.parametrize(("name", "first_summary"), [("test-report.csv", 20), ("test-report.xlsx", 21)])
def test_a_report_gives_its_details_and_lists_its_summaries(name, first_summary):
    found = read_file(INPUTS / name)
    details = found.batches[0].details
    assert (details.product, details.case_temp_c, details.current_ma) == ("A60 10 W", 85, 350)
    assert details.declared_life_h == 25000
    assert [skipped.row for skipped in found.skipped] == list(range(first_summary, first_summary + 5))


def test_the_failed_lamp_and_the_missed_reading_are_named():
    assert mean_curve(read_file(INPUTS / "one-lamp-failed.csv").batches[0]).failed_lamps() == ["L04 (by 4,000 h)"]
    assert "No reading for L03" in mean_curve(read_file(INPUTS / "one-reading-missed.csv").batches[0]).warnings[0]


@pytest.mark.parametrize("name", ["synthetic.xls", "synthetic.ods"])
def test_other_workbook_formats(name):
    found = read_file(Path(__file__).with_name(name))
    assert cells(found.batches[0]) == BATCH and found.understood.sheets_used == ("Readings",)


def test_small_files_are_read_without_pandas():
    script = (
        "import sys; from lampcore.readers import read_any, read_path\n"
        "for name in sys.argv[1:]: read_any(read_path(name), name)\n"
        "sys.exit('pandas' in sys.modules)"
    )
    files = [INPUTS / "german-excel.csv", INPUTS / "test-report.xlsx"]
    assert subprocess.run([sys.executable, "-c", script, *files], cwd=ROOT, check=False).returncode == 0


def test_lm80_workbooks_give_the_reference_curves(shared_data):
    """Against lm80/curves.csv, which is printed to ten digits, both as the workbooks and as that file itself."""
    expected = {}
    for row in csv.DictReader((shared_data / "lm80" / "curves.csv").read_text(encoding="utf-8").splitlines()):
        expected.setdefault((row["dataset"], row["condition"]), []).append(row)
    books = [read_file(shared_data / "lm80" / f"Data_{name}.xlsx") for name in dict.fromkeys(k[0] for k in expected)]
    from_books = [batch for book in books for batch in book.batches]
    assert len(books) == 12 and len(expected) == 100 and not any(book.warnings for book in books)
    assert [(b.details.product, b.name) for b in from_books] == [(f"Data_{d}", f"Condition {c}") for d, c in expected]
    for batches in (from_books, read_file(shared_data / "lm80" / "curves.csv").batches):
        for batch, rows in zip(batches, expected.values(), strict=True):
            assert batch.readings.relative and batch.readings.averaged
            assert batch.readings.hours.tolist() == [float(row["hours"]) for row in rows]
            assert batch.readings.flux.tolist() == pytest.approx([float(row["flux_rel"]) for row in rows], abs=1e-9)
            for name in ("case_temp_c", "current_ma", "units_tested", "failures"):
                assert getattr(batch.details, name) == (float(rows[0][name]) if rows[0][name] else None)


def test_the_two_makers_file_is_two_batches_of_fractions(shared_data):
    first, second = read_file(shared_data / "led-bulbs-two-makers.csv").batches
    assert [(b.details.maker, len(b.readings.lamps), b.readings.relative) for b in (first, second)] == [
        ("A", 20, True),
        ("B", 10, True),
    ]
    assert cells(first)["1", 6000] == 1.01
