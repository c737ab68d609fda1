"""Tests to failure. All data is synthetic, apart from the reference files."""

import csv

import pytest

from lampcore.core.batches import RefusedBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.readers import DecayFile, LifetimesFile, ReadOptions, read_any, read_lifetimes
from tests.readers.support import long, workbook

ROWS = [(5200, True, 1), (6100, True, 1), (8000, False, 1)]


def read(text, **options):
    return read_lifetimes(text.encode(), "Rack 4.csv", ReadOptions(**options))


def rows(batch):
    found = batch.lifetimes
    return list(zip(found.time.tolist(), found.failed.tolist(), found.count.tolist(), strict=True))


@pytest.mark.parametrize(
    ("header", "failed", "running"),
    [
        ("lamp,cycles,failed", "1", "0"),
        ("Lamp,Cycles to failure,Failed?", "Yes", "no"),
        ("lamp,cycles,failed", "TRUE", "FALSE"),
        ("lamp,cycles,failed", "T", "F"),
        ("lamp,cycles,failed", "1.0", "0.0"),
        ("lamp,cycles,failed", "x", ""),
        ("lamp,cycles,censored", "0", "1"),
        ("lamp,cycles,still running", "no", "yes"),
        ("lamp,cycles,censored", "failed", "censored"),
        ("lamp,cycles,Failed (1 = yes)", "1", "0"),
        ("lamp,cycles,Status (1=running 0=failed)", "0", "1"),
        ("lamp,cycles,Status (1=failed 0=running)", "1", "0"),
        ("lamp,cycles,Failed (1) / running (0)", "1", "0"),
        ("lamp,cycles,Failed/running", "1", "0"),
        ("lamp,cycles,Censored (0 = failed)", "0", "1"),
        ("Unit,Number of cycles,State", "F", "S"),
        ("Sample,Switching cycles,Result", "failed", "still running"),
        ("Lamp,Cycle count,Remarks", "failed", ""),
        ("Lampe,Schaltzyklen,Ausgefallen", "ja", "nein"),
        ("Prüfling,Anzahl Schaltungen,Zustand", "defekt", "läuft noch"),
        ("Lampe,Nombre de cycles,État", "en panne", "en marche"),
        ("Lámpara,Ciclos,Falló", "sí", "no"),
        ("Próbka,Liczba cykli,Stan", "uszkodzona", "działa"),
        ("Лампа,Кількість циклів,Стан", "відмова", "працює"),
        ("Лампа,Число циклов,Отказ", "да", "нет"),
        ("Switching test\nBench:,North\n\nlamp,cycles,failed", "1", "0"),
    ],
)
def test_outcomes_in_any_spelling(header, failed, running):
    (batch,) = read(f"{header}\nA,5200,{failed}\nB,6100,{failed}\nC,8000,{running}\n").batches
    assert rows(batch) == ROWS
    assert (batch.name, batch.lifetimes.lamps, batch.details) == ("Rack 4", ("A", "B", "C"), SwitchingDetails())


@pytest.mark.parametrize(
    "text",
    [
        "Lampe;Zyklen;Ausfall\n1;5.200;1\n2;6.100;1\n3;8.000;0\n",
        'lamp,cycles,failed\n1,"5,200",1\n2,"6,100",1\n3,"8,000",0\nAverage,6433.3,\n',
        "lamp\tcycles\n1\t5 200\n2\t6 100\n3\t>8 000\n",
        "cycles\n5200\n6100\n8000+\n",
        "lamp,hours,cycles,failed\n1,87,5200,1\n2,102,6100,1\n3,133,8000,0\n4,,,\n",
    ],
)
def test_other_ways_to_write_the_same_lamps(text):
    assert [rows(batch) for batch in read(text).batches] == [ROWS]


def test_counts_and_hours():
    (batch,) = read("Time to failure (kh),Failed,Number of lamps\n5.2,1,2\n8,0,7\n9,0,0\n").batches
    assert rows(batch) == [(5200, True, 2), (8000, False, 7)] and batch.details.unit == "hours"


def test_counts_of_failures_and_survivors():
    (batch,) = read("cycles,failures,suspended\n5200,2,0\n8000,1,7\n").batches
    assert sorted(rows(batch)) == [(5200, True, 2), (8000, False, 7), (8000, True, 1)]


@pytest.mark.parametrize("text", ["5200\n6100\n", "lamp,cycles\nA,5200\nB,6100\n"])
def test_with_no_outcome_all_have_failed_and_that_is_said(text):
    found = read(text)
    assert rows(found.batches[0]) == ROWS[:2] and any("taken as failed" in warning for warning in found.warnings)


def test_zero_and_negative_cycles_are_passed_on():
    assert rows(read("lamp,cycles,failed\nA,0,1\nB,-5,1\n").batches[0]) == [(0, True, 1), (-5, True, 1)]


@pytest.mark.parametrize(
    "header",
    [
        "batch,mean_cycles,declared_life_h",
        "Партія,Середня кількість циклів,Заявлений термін служби (год)",
        "No.,Mean,Rated life",
    ],
)
def test_means_with_declared_lives(header):
    batches = read(f"{header}\n1,15014,12000\n2,6579,\n").batches
    found = [(b.name, len(b.lifetimes), b.details.unit, b.details.mean, b.details.declared_life_h) for b in batches]
    assert found == [("1", 0, "cycles", 15014, 12000), ("2", 0, "cycles", 6579, None)]


def test_details_are_read():
    text = "Product:,Spiral\nWattage:,20 W\nPreheated:,yes\nDeclared life:,8000 h\nMean cycles\n6579\n"
    expected = SwitchingDetails(mean=6579, declared_life_h=8000, preheated=True, product="Spiral", watts=20)
    assert read(text).batches[0].details == expected


def test_batches_by_column_side_by_side_or_by_sheet():
    by_row = read("batch,lamp,cycles,failed\nB,1,5200,1\nA,1,x,1\nB,2,6100,1\n").batches
    assert rows(by_row[0]) == ROWS[:2] and isinstance(by_row[1], RefusedBatch) and "row 3, column C" in by_row[1].reason
    beside = read("Lamp,Batch A,Batch B\n1,5200,6100\n2,6100,\n").batches
    assert [(b.name, rows(b)) for b in beside] == [("Batch A", ROWS[:2]), ("Batch B", ROWS[1:2])]
    sheets = read_lifetimes(workbook({"N": "cycles,failed\n5200,1", "S": "cycles,failed\n8000,0"}), "b.xlsx").batches
    assert [(b.name, rows(b)) for b in sheets] == [("N", ROWS[:1]), ("S", ROWS[2:])]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lamp,cycles,failed\nA,5200,maybe\nB,1,1", '"maybe" in row 2, column C'),
        ("lamp,cycles,failed\nA,5200,1\nB,6100,0\nC,7000,", "row 4, column C is empty"),
        ("lamp,cycles,failed\nA,5200,1\nB,,0", "row 3, column B is empty"),
        ("lamp,cycles,failed\nA,5200,2\nB,6100,1", '"2" in row 2, column C'),
        ("cycles,failed,count\n5200,1,1.5", "whole number of lamps"),
        ("lamp,cycles,failed\nA,5200,1\nA,6100,1", "Lamp A appears twice"),
        ("lamp,cycles,xyz\nA,5200,1\nB,6100,0", "may say which lamps failed"),
        ("lamp,cycles,failed,censored\nA,5200,1,1\nB,6100,0,1", "Row 2"),
        ("lamp,hours,flux\n" + long(), "holds flux readings"),
        ("Hours,L1,L2\n0,1000,990\n1000,980,970", "holds flux readings"),
        ("lamp,colour\nA,red", "No column of cycles"),
        ("lamp,cycles,failed\nL1,,\nL2,,", "no cycles or hours yet"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("lamp,hours,flux\n" + long(), DecayFile),
        ("lamp,hours,flux,failed,cycles\n" + long("{lamp},{h},{f},0,{row}"), DecayFile),
        ("lamp,cycles,failed\nA,5200,1\nB,6100,0", LifetimesFile),
        ("lamp,hours,failed\nA,5200,1\nB,6100,0", LifetimesFile),
        ("lamp,hours,failed,rack\nA,5200,1,4\nB,6100,0,5", LifetimesFile),
        ("hours,failed,n\n5200,1,4\n6100,0,5", LifetimesFile),
        ("lamp,cycles\nLamp 1,5200\nLamp 2,6100\nLamp 3,7000", LifetimesFile),
        ("lamp,failed,cycles\nA,no,5200\nB,yes,6100\nC,no,7000", LifetimesFile),
        ("batch,lamp,cycles,failed,declared\nA,1,950,no,8000\nA,2,6100,no,8000\nA,3,7000,no,8000", LifetimesFile),
        ("Lamp,Hours to failure\nA,5200\nB,6100", LifetimesFile),
        ("batch,mean cycles,declared life\n1,15014,12000", LifetimesFile),
    ],
)
def test_the_kind_of_a_file_is_told_by_its_columns(text, kind):
    assert isinstance(read_any(text.encode(), "a.csv"), kind)


def test_reference_files_read_as_they_are(shared_data):
    paths = sorted((shared_data / "lifetimes").glob("*.csv"))
    assert len(paths) == 5
    for path in paths:
        lines = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:]
        expected = sorted((float(time), failed == "1", int(count)) for time, failed, count, *_ in lines)
        assert (
            sorted(row for batch in read_any(path.read_bytes(), path.name).batches for row in rows(batch)) == expected
        )
