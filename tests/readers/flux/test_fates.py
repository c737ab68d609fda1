"""What synthetic files say became of their lamps, in every layout."""

import pytest

from lampcore.core.batches import Exclusion, RoundCounts, StatedFailure, Withdrawal
from lampcore.core.errors import InputError
from lampcore.readers import AmbiguousFileError, read_decay
from tests.readers.support import BATCH, by_hour, by_lamp, case, cells, long, noted, read, workbook

ACROSS = "Lamp,0 h,1000 h,2000 h\n" + by_lamp()
DOWN = "Hours,L1,L2,L3\n" + by_hour()
LONG = "Lamp,Hours,Flux\n" + long()


def one(text, **options):
    (batch,) = read(text, **options).batches
    return batch


def beside_second_lamp(heading, entry, last="961.8"):
    top, first, _, third = ACROSS.splitlines()
    return one(f"{top},{heading}\n{first}\nL2,998.5,979.3,{last},{entry}\n{third}\n")


@pytest.mark.parametrize(
    ("heading", "entry"),
    [
        ("Failed at (h)", "2400"),
        ("Time to failure (h)", "2400"),
        ("Died at", '"2,400"'),
        ("Ausfallzeit", "2400"),
        ("Failure time (kh)", "2.4"),
        ("Failed", "2400"),
        ("EOL (h)", "2400"),
        ("Failed at (h)", "ca. 2400"),
        ("Failed at (h)", "2400-2600"),
        ("Status", "Failed at 2400 h"),
        ("Notes", '"lamp died at 2,400 h"'),
        ("Misc", "went dark after 2400 h"),
    ],
)
def test_a_failure_after_the_last_round(heading, entry):
    batch = beside_second_lamp(heading, entry)
    assert cells(batch) == BATCH
    assert batch.stated_failures == (StatedFailure("L2", 2400),)


@pytest.mark.parametrize(
    "text",
    [
        DOWN + "Failed at (h),,2400,\n",
        DOWN + "Remarks,,died at 2400 h,\n",
        DOWN + "\nLamp,Failed at (h)\nL2,2400\n",
        DOWN + '"Note: lamp 2 failed at 2400 h, L3 is ok"\n',
        "L2 failed at 2400 h\n" + DOWN,
        ACROSS + "\nLamp,Failed at (h)\nL2,2400\n",
        ACROSS + "* L2 burnt out at 2400 h\n",
        LONG + "L2 failed at 2400 h\n",
        LONG.replace("Flux", "Flux,Failed at (h)") + "L2,,,2400\n",
        LONG.replace("Flux", "Flux,Time to failure").replace("998.5", "998.5,2400"),
    ],
)
def test_the_hour_of_a_failure_in_other_places(text):
    batch = one(text)
    assert cells(batch) == BATCH
    assert batch.stated_failures == (StatedFailure("L2", 2400),)


@pytest.mark.parametrize(
    "remark",
    [
        "Failed: 1, 2, 3 (at 2400 h)",
        "Failed: 1, 2 and 3 at 2,400 h",
        "Failed at 2400 h: 1, 2, 3",
        "Ausgefallen: 1, 2 und 3 (2400 h)",
        "L3 to L1 failed at 2400 h",
        "Failed: 1-3 (at 2400 h)",
    ],
)
def test_a_list_of_failed_lamps_with_their_hour(remark):
    assert one(f'{ACROSS}"{remark}"\n').stated_failures == tuple(StatedFailure(f"L{n}", 2400) for n in (1, 2, 3))


def test_a_list_that_goes_on_is_pointed_out_and_not_read_in_part():
    file = read(ACROSS + '"Failed: 1, 2 at 2400 h; 3 at 2500 h"\n')
    assert not file.batches[0].stated_failures
    assert "was not acted on" in file.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        ACROSS.replace("L2", "L2 (failed at 2400 h)"),
        DOWN.replace("L2", "L2 (failed at 2400 h)"),
        ACROSS.replace("L2", "L2*") + "* failed at 2400 h\n",
    ],
)
def test_a_failure_told_in_the_lamp_s_name(text):
    batch = one(text)
    assert len(batch.readings) == len(BATCH)
    assert batch.stated_failures == (StatedFailure(batch.readings.lamps[1], 2400),)


@pytest.mark.parametrize(("heading", "entry"), [("Failed at (h)", "unknown"), ("Status", "off")])
def test_an_unclear_entry_is_pointed_out(heading, entry):
    assert noted(beside_second_lamp(heading, entry), entry)


def test_survivors_beside_listed_lamps_count_as_failures():
    assert one("Hours,L1,L2,L3,Survivors\n" + by_hour("{h},{0},{1},{2},3") + "3000,990,,,1\n").details.failures == 2


def test_a_sheet_of_failures():
    (batch,) = read_decay(workbook({"Flux": ACROSS, "Log": "Lamp,Failed at (h)\nL2,2400"}), "a.xlsx").batches
    assert batch.stated_failures == (StatedFailure("L2", 2400),)


def test_failures_between_rounds_keep_their_hours():
    assert [failure.hours for failure in case("died-between-rounds.csv").stated_failures] == [*range(7100, 7700, 100)]
    batch = one(DOWN + "3000,990,failed at 2500 h,980\n")
    assert batch.stated_failures == (StatedFailure("L2", 2500),) and cells(batch)["L2", 3000] == "failed"


@pytest.mark.parametrize(
    ("remark", "hours"),
    [
        ("L1 and L3 failed at 2100 h", {"L1": 2100, "L3": 2100}),
        ("Lamps 1-3 died after 2100 h", {"L1": 2100, "L2": 2100, "L3": 2100}),
        ('"L1 failed at 2100 h, L3 at 2300 h; L2 did not fail"', {"L1": 2100, "L3": 2300}),
        ("Failed:,L2,L3", {"L2": 2000, "L3": 2000}),
        ("Status,ok,failed,ok", {"L2": 2000}),
    ],
)
def test_remarks_on_several_lamps_are_acted_on_and_pointed_out(remark, hours):
    batch = one(f"{DOWN}{remark}\n")
    assert {failure.lamp: failure.hours for failure in batch.stated_failures} == hours
    assert noted(batch, "row 5")


@pytest.mark.parametrize("remark", ["Lamps died later", "L9 failed", "L2 failed at 500 h", "L2 socket failed"])
def test_a_remark_that_fits_no_lamp_or_its_readings_is_only_pointed_out(remark):
    batch = one(f"{DOWN}{remark}\n")
    assert cells(batch) == BATCH and not batch.stated_failures and noted(batch, remark)


def test_failures_that_a_remark_counts_are_kept():
    assert one(DOWN + "Two lamps died after the last round\n").details.failures == 2


@pytest.mark.parametrize(
    "remark", ["No failures were observed", "Failures: 0", "Failures observed: none", "Failure criterion: L70"]
)
def test_a_denied_failure_is_none(remark):
    found = read(f"{DOWN}{remark}\n")
    assert not found.warnings and not found.batches[0].stated_failures


def test_the_verdict_fail_is_a_death_only_where_the_readings_stop():
    lit = beside_second_lamp("Result", "Fail")
    assert not lit.stated_failures and noted(lit, "not acted on")
    assert cells(beside_second_lamp("Result", "Fail", last=""))["L2", 2000] == "failed"


def test_a_failure_goes_to_its_own_batch():
    rows = long("A,{lamp},{h},{f},") + long("B,{lamp},{h},{f},").replace("961.8,", "961.8,2400")
    first, second = read(f"Batch,Lamp,Hours,Flux,Failed at (h)\n{rows}").batches
    assert (first.stated_failures, second.stated_failures) == ((), (StatedFailure("L2", 2400),))


@pytest.mark.parametrize(
    ("heading", "entry", "reason"),
    [
        ("Status", "withdrawn: sent to the customer", "withdrawn: sent to the customer"),
        ("Notes", "broken by accident", "broken by accident"),
        ("Notes", "removed for an EMC test", "removed for an EMC test"),
        ("Status,Reason", "withdrawn,needed by the maker", "needed by the maker"),
        ("Withdrawn", "Lent out", "Lent out"),
    ],
)
def test_a_withdrawal_with_its_reason(heading, entry, reason):
    batch = beside_second_lamp(heading, entry, last="")
    assert batch.withdrawals == (Withdrawal("L2", reason),)
    assert ("L2", 2000) not in cells(batch)


@pytest.mark.parametrize("entry", ["removed", "withdrawn", "removed at 1500 h", "removed because it flickered"])
def test_no_withdrawal_without_a_reason_outside_the_lamp(entry):
    batch = beside_second_lamp("Status", entry, last="")
    assert not batch.withdrawals and noted(batch, entry)


@pytest.mark.parametrize(("entry", "last"), [("removed for analysis", "failed"), ("withdrawn: no light", "")])
def test_taking_a_dead_lamp_off_does_not_withdraw_it(entry, last):
    batch = beside_second_lamp("Notes", entry, last)
    assert not batch.withdrawals and cells(batch)["L2", 2000] == "failed"


def test_marks_are_asked_about_once():
    text = DOWN + "3000,x,F,980\n"
    with pytest.raises(AmbiguousFileError, match="row 5, column B") as asked:
        read(text)
    assert (asked.value.option, asked.value.choices) == ("marks", ("failed", "unmeasured"))
    assert cells(one(text, marks="unmeasured")) == BATCH | {("L3", 3000): 980}
    assert cells(one(text, marks="failed")) == BATCH | {
        ("L1", 3000): "failed",
        ("L2", 3000): "failed",
        ("L3", 3000): 980,
    }


def curve(heading, *counts, above=""):
    rows = "".join(f"{1000 * at},{100 - at},{count}\n" for at, count in enumerate(counts))
    return one(f"{above}Hours,Maintenance (%),{heading}\n{rows}")


@pytest.mark.parametrize(
    ("heading", "counts", "survivors"),
    [
        ("Lamps working", (10, 9, 7), True),
        ("Survivors", (10, 9, 7), True),
        ("Survival (%)", (100, 90, 70), True),
        ("Cumulative failures", (0, 1, 3), True),
        ("Number of lamps", (10, 9, 7), False),
        ("n", (10, 9, 7), False),
        ("lamps read", (10, 9, 7), False),
    ],
)
def test_the_lamps_behind_an_averaged_curve(heading, counts, survivors):
    batch = curve(heading, *counts, above="Units tested: 10\n")
    assert batch.readings.averaged
    assert batch.round_counts == RoundCounts((0, 1000, 2000), (10, 9, 7), survivors)


def test_counts_in_other_layouts():
    assert one("Hours,0,1000,2000\nMaintenance (%),100,99,98\nLamps working,10,9,7\n").round_counts.lamps == (10, 9, 7)
    curves = read("Hours,55 °C,n,85 °C,n\n0,100,10,100,10\n1000,99,10,98,8\n2000,98,9,96,7\n").batches
    assert [batch.round_counts.lamps for batch in curves] == [(10, 10, 9), (10, 8, 7)]
    assert curve("Failures", 0, 2, 1).details.failures == 3
    assert one("Hours,Flux (%),Survivors\n0,100,5\n1000,99,5\n2000,,0\n").round_counts.lamps == (5, 5, 0)


def test_a_share_of_survivors_needs_the_number_of_lamps():
    with pytest.raises(InputError, match="Units tested"):
        curve("Survival (%)", 100, 90, 70)


def test_what_an_export_left_out_is_put_back():
    found = read(
        "lamp,hours,flux (a.u.),note,excluded value,excluded lamp,excluded round,excluded reading\n"
        "A,0,900,,,,,\nA,1000,,Excluded value: 890,890,,Sphere dirty,\nA,2000,,Excluded value: 88,88,,,Slip\n"
        "B,0,,Excluded value: 910,910,Socket failed,,\n"
        "B,1000,,Excluded value: failed,failed,Socket failed,Sphere dirty,\n"
    )
    (batch,) = found.batches
    assert cells(batch) == {("A", 0): 900, ("A", 1000): 890, ("A", 2000): 88, ("B", 0): 910, ("B", 1000): "failed"}
    assert batch.exclusions == (
        Exclusion("B", None, "Socket failed"),
        Exclusion(None, 1000, "Sphere dirty"),
        Exclusion("A", 2000, "Slip"),
    )
    assert not found.warnings
