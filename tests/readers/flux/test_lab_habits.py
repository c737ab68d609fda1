"""Names, side columns and ways of counting that could be taken for something else. All data is synthetic."""

import pytest

from lampcore.core.errors import InputError
from lampcore.readers import ReadOptions, read_decay, read_lifetimes
from tests.readers.support import BATCH, FLUX, HOURS, by_hour, by_lamp, cells, long, read, workbook


def renamed(names):
    return {(names[int(lamp[1]) - 1], hour): value for (lamp, hour), value in BATCH.items()}


def warned(file, words):
    return any(words in warning for warning in file.warnings)


def lives(text, **options):
    return read_lifetimes(text.encode(), "Rack 4.csv", ReadOptions(**options))


def counted(file):
    """`(time, failed, lamps)` for each row of the only batch."""
    (batch,) = file.batches
    found = batch.lifetimes
    return sorted(zip(found.time.tolist(), found.failed.tolist(), found.count.tolist(), strict=True))


@pytest.mark.parametrize("names", ["SD1,SD2,SD3", "TC1,TC2,TC3", "10A,10B,10C", "L1,L2,Spare lamp"])
def test_lamps_in_columns_named_like_something_else(names):
    (batch,) = read(f"Hours,{names}\n" + by_hour()).batches
    assert cells(batch) == renamed(names.split(","))


def test_thermocouples_are_not_lamps():
    (batch,) = read("Hours,Mean,TC1,TC2,TC3\n0,100,85,84,86\n1000,98,86,83,85\n2000,97,85,85,86\n").batches
    assert cells(batch) == {(None, 0): 1, (None, 1000): 0.98, (None, 2000): 0.97}


@pytest.mark.parametrize(
    ("heading", "value"), [("L70", 728), ("Nominal", 1055), ("Batch average", "{0}"), ("Golden sample", "{1}")]
)
def test_a_line_beside_the_lamps_is_no_lamp_and_no_batch(heading, value):
    (batch,) = read(f"Hours,L1,L2,L3,{heading}\n" + by_hour(f"{{h}},{{0}},{{1}},{{2}},{value}")).batches
    assert cells(batch) == BATCH


def test_an_odd_name_counted_as_a_lamp_is_pointed_out():
    rows = by_hour("{h},{0},{1},{2},1013").replace("1013", "1009", 1)
    assert warned(read("Hours,L1,L2,L3,Luftdruck\n" + rows), '"Luftdruck" is named unlike')


def test_a_colour_shift_is_not_a_round():
    (batch,) = read("Lamp,0 h,1000 h,2000 h,Δu'v' 2000 h\n" + by_lamp("{lamp},{0},{1},{2},0.0021")).batches
    assert cells(batch) == BATCH


@pytest.mark.parametrize(("title", "relative"), [("Flux (lm)", False), ("Irradiance (mW/cm2)", False), ("Rack", True)])
def test_a_unit_in_the_title_makes_values_near_100_absolute(title, relative):
    (batch,) = read(f"{title}\n\nHours,L1,L2\n1000,99.1,101.2\n2000,97.3,99.6\n").batches
    assert batch.readings.relative is relative


@pytest.mark.parametrize(
    ("heading", "lit", "dark", "failed"),
    [
        ("Operating", "Y", "N", True),
        ("Result", "OK", "NG", True),
        ("Befund", "", "ausgefallen", True),
        ("Operator", "AB", "HS", False),
        ("Operator", "", "NG", False),
    ],
)
def test_a_side_column_explains_an_empty_cell(heading, lit, dark, failed):
    (batch,) = read(f"Lamp,Hours,Flux,{heading}\n" + long("{lamp},{h},{f}," + lit) + f"L1,3000,,{dark}\n").batches
    assert cells(batch) == BATCH | ({("L1", 3000): "failed"} if failed else {})


@pytest.mark.parametrize(("heading", "when"), [("Failed at (h)", 1500), ("Failure date", "2024-03-01")])
def test_a_time_of_failure_beside_the_rounds(heading, when):
    (batch,) = read(f"Lamp,0 h,1000 h,2000 h,{heading}\n" + by_lamp() + f"L4,1000,990,,{when}\n").batches
    assert cells(batch) == BATCH | {("L4", 0): 1000, ("L4", 1000): 990, ("L4", 2000): "failed"}


def two_groups(heading, first, second):
    rows = long(first + ",{lamp},{h},{f}") + long(second + ",M{n},{h},{f}", 0.5)
    return read(f"{heading},Lamp,Hours,Flux\n{rows}")


def test_lamp_types_are_batches():
    first, second = two_groups("Lamp type", "LED", "CFL").batches
    assert cells(first) == BATCH
    assert [(b.name, b.details.lamp_type) for b in (first, second)] == [("LED", "led"), ("CFL", "cfl")]


@pytest.mark.parametrize("column", [("Power (W)", "7", "10"), ("CCT", "2700", "4000"), ("Test", "T1", "T2")])
def test_groups_that_may_be_batches_are_pointed_out(column):
    assert warned(two_groups(*column), f'"{column[0]}" sorts the lamps into 2 groups')


def test_a_sheet_for_each_lamp():
    sheets = {lamp: [["Hours", "Flux"], *zip(HOURS, values, strict=True)] for lamp, values in FLUX.items()}
    (batch,) = read_decay(workbook(sheets), "Rack 4.xlsx").batches
    assert cells(batch) == BATCH


@pytest.mark.parametrize(
    ("heading", "failed", "running"),
    [
        ("Comment", "", "did not fail"),
        ("Comment", "", "failure not observed"),
        ("Примітка", "", "не відмовила"),
        ("F/S", "F", "S"),
        ("Failure date", "2024-03-01", ""),
        ("Failure mode", "cathode", "-"),
        ("Failed on test", "F", "S"),
    ],
)
def test_who_is_still_running(heading, failed, running):
    file = lives(f"Lamp,Cycles,{heading}\nNG1,5200,{failed}\nNG2,6100,{failed}\nNG3,8000,{running}\n")
    assert counted(file) == [(5200, True, 1), (6100, True, 1), (8000, False, 1)]


@pytest.mark.parametrize("heading", ["Циклы (тыс.)", "kcycles", "Zyklen in Tsd.", "Cycles (k)"])
def test_thousands_of_cycles(heading):
    assert counted(lives(f"Lamp,{heading}\nA,5.2\nB,6.5\n")) == [(5200, True, 1), (6500, True, 1)]


@pytest.mark.parametrize("heading", ["Rated cycles", "Required cycles", "Cycles per day"])
def test_required_cycles_are_not_the_result(heading):
    assert counted(lives(f"Lamp,{heading},Cycles\nA,3000,5200\nB,3000,6500\n")) == [(5200, True, 1), (6500, True, 1)]


@pytest.mark.parametrize(
    "table",
    [
        "Cycles,Failures,Suspended\n2000,1,0\n4000,2,0\n6000,3,4",
        "Cycles,Failures,Surviving\n2000,1,9\n4000,2,7\n6000,3,4",
        "Cycles,Failures,Surviving\n6000,3,4\n4000,2,7\n2000,1,9",
        "Cycles,Failed,Working\n0,0,10\n2000,1,9\n4000,3,7\n6000,6,4",
        "Cycles,Cumulative failures,Suspended\n2000,1,\n4000,3,\n6000,6,4",
        "Cycles,Lamps still working\n0,10\n2000,9\n4000,7\n6000,4",
    ],
)
def test_ten_lamps_counted_at_each_inspection(table):
    assert counted(lives(table)) == [(2000, True, 1), (4000, True, 2), (6000, False, 4), (6000, True, 3)]


def test_failures_so_far_with_no_survivors_given():
    file = lives("Cycles,Total failures\n2000,1\n4000,3\n6000,6\n")
    assert counted(file) == [(2000, True, 1), (4000, True, 2), (6000, True, 3)]
    assert warned(file, "No column counts lamps that did not fail")


def test_a_verdict_is_not_taken_for_an_outcome():
    text = "Lamp,Cycles,Result\nA,5200,Fail\nB,6100,Pass\nC,6900,Pass\nD,7300,Pass\n"
    with pytest.raises(InputError, match='"Result" may be a verdict'):
        lives(text)
    assert [row[1] for row in counted(lives(text, columns=(("Result", "ignore"),)))] == [True] * 4
    assert [row[1] for row in counted(lives(text, columns=(("Result", "status"),)))] == [True, False, False, False]


@pytest.mark.parametrize(("last", "words"), [("", "No cycles are given for L3 and L4"), (8000, "2 lamps share")])
def test_signs_of_a_stopped_test_are_pointed_out(last, words):
    assert warned(lives(f"Lamp,Cycles\nL1,5200\nL2,6100\nL3,{last}\nL4,{last}\n"), words)


def test_lettered_columns_of_cycles_are_batches():
    file = lives("Lamp,Cycles A,Cycles B\n1,5200,9100\n2,6100,9900\n")
    assert [batch.lifetimes.time.tolist() for batch in file.batches] == [[5200, 6100], [9100, 9900]]


@pytest.mark.parametrize("names", ["SA1,SB1,SD1", "TD1,TE1,TC1", "7F3A21,85C001,7E3310"])
def test_codes_among_their_like_are_lamps(names):
    own = names.split(",")
    across = "".join(f"{name},{a},{b},{c}\n" for name, (a, b, c) in zip(own, FLUX.values(), strict=True))
    for text in (f"Hours,{names}\n" + by_hour(), "Lamp,0 h,1000 h,2000 h\n" + across):
        (batch,) = read(text).batches
        assert cells(batch) == renamed(own)


def test_a_lamp_that_may_have_been_left_out_is_pointed_out():
    assert warned(read("Hours,Alpha,Delta,Gamma\n" + by_hour()), 'Not counted as lamps: "Delta"')
    assert warned(read("Lamp,0 h,1000 h\nAlpha,990,980\nDelta,991,982\nGamma,993,981\n"), "Delta was not counted")


@pytest.mark.parametrize(
    "text",
    [
        "Lamp,0 h,1000 h,2000 h,25000 h (extrapolated)\n" + by_lamp("{lamp},{0},{1},{2},800"),
        "Lamp,0 h,1000 h,2000 h,Прогноз 25000 ч\n" + by_lamp("{lamp},{0},{1},{2},800"),
        "Lamp,0 h,1000 h,2000 h,Diff 0-2000 h\n" + by_lamp("{lamp},{0},{1},{2},38"),
        "Lamp,0 h,1000 h,2000 h\n" + by_lamp() + "\nTested by,A.B.\n",
        "Hours,L1,L2,L3\n" + by_hour() + "\nProjected\n25000,800,790,810\n",
        "Lamp,Hours,Flux,Source\n" + long("{lamp},{h},{f},measured") + "L1,25000,800,projected\n",
        "Lamp,Hours,Flux,Source\n" + long("{lamp},{h},{f},calculated"),
    ],
)
def test_only_measurements_are_read(text):
    (batch,) = read(text).batches
    assert cells(batch) == BATCH


def test_a_remark_against_a_row_is_pointed_out():
    assert warned(read("Lamp,0 h,1000 h,Remarks\nL1,990,980,\nL2,991,882,excluded\n"), '"excluded" in row 3')


@pytest.mark.parametrize("label", ["B10", "MTTF", "Required", "Life (h)"])
def test_figures_below_the_lamps_are_not_lamps(label):
    found = counted(lives(f"Lamp,Cycles\nSA1,5200\nSB1,6100\nSD1,6900\n{label},3000\n"))
    assert [row[0] for row in found] == [5200, 6100, 6900]


def test_lamps_that_are_stated_but_not_listed():
    with pytest.raises(InputError, match="10 lamps, but lists 2"):
        lives("Lamps tested:,10\nLamp,Cycles\nL1,5200\nL2,6100\n")
    both = lives("Lamps tested:,4\nLamp,Cycles A,Cycles B\n1,5200,9100\n2,6100,9900\n")
    assert [len(batch.lifetimes) for batch in both.batches] == [2, 2] and warned(both, "4 lamps, but 2 were read")


def test_a_number_of_failures_on_each_row():
    assert counted(lives("Cycles,No. failed\n5000,2\n6000,3\n")) == [(5000, True, 2), (6000, True, 3)]


def test_cycles_to_failure_are_not_overruled_by_missing_remarks():
    with pytest.raises(InputError, match="says that all lamps failed"):
        lives("Lamp,Cycles to failure,Failure mode\nA,5200,cathode\nB,6100,\nC,6900,\nD,7300,\n")


def test_negative_hours_are_passed_on_to_be_named():
    (batch,) = read("Lamp,Hours,Flux\n" + long() + "L1,-1,1041\n").batches
    assert cells(batch) == BATCH | {("L1", -1): 1041}
