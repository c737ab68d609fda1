"""What is refused, what is asked, and what the user can override. All data is synthetic."""

import click
import pytest
from click.testing import CliRunner

from lampcore.cli.read_options import read_options
from lampcore.core.errors import InputError
from lampcore.features.decay.model.suspect_readings import find_doubts
from lampcore.readers import AmbiguousFileError, Correction, ReadOptions, preview, read_decay
from tests.readers.support import BATCH, by_hour, by_lamp, cells, long, read, workbook

PLAIN = "Lamp,Hours,Flux\n" + long()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("Lamp,Hours,Flux\n", "no rows"),
        ("Lamp,Hours,Flux\nL1,0,\nL2,0,\n", "No column of flux|no readings"),
        (PLAIN.replace("979.3", "97O.3"), '"97O.3" in row 6, column C'),
        (PLAIN.replace("979.3", "979.3 K"), '"979.3 K" in row 6, column C'),
        (PLAIN.replace("979.3", "inf"), '"inf" in row 6, column C'),
        (PLAIN.replace("979.3", "<10"), '"<10" in row 6, column C'),
        (PLAIN.replace("1040.3", "abc"), '"abc" in row 2, column C'),
        (PLAIN.replace("L2,1000", "L2,1OOO"), '"1OOO" in row 6, column B'),
        (PLAIN.replace("L1,0", "L1,O"), '"O" in row 2, column B'),
        (PLAIN.replace("L2,1000", "L2,"), "row 6, column B is empty"),
        (PLAIN.replace("L1,0", ",0"), "row 2, column A is empty"),
        (PLAIN.replace(".", ","), "Row 2 has more cells"),
        (PLAIN.replace("L2,1000", "L2,1,000"), "Row 6 has more cells"),
        ("Hours,L1,L2,L3\n" + by_hour("{h},{0},x{1},{2}"), '"x998.5" in row 2, column C'),
        ("Hours,L1,L2,L3\n" + by_hour().replace("1000,", "one thousand,"), "row 3, column A"),
        ("Hours,L1,L2,L3\n" + by_hour().replace("1000,", "Round 2,"), "row 3, column A"),
        ("Lamp,0,1000,2000\n" + by_lamp().replace("L2", ""), "row 3, column A is empty"),
        ("Lamp,0,1000,2000\n" + by_lamp("{lamp},{0},x{1},{2}"), "row 2, column C"),
        ("Lamp,0,1OOO,2000\n" + by_lamp(), '"1OOO"'),
        ("Lamp,0 h,,2000 h\n" + by_lamp(), "column C"),
        ("Hours,Flux\n" + long("{h},{f}"), 'Add a "lamp" column'),
        ("Hours,L1,L2,L1\n" + by_hour(), "appears twice"),
        ("Lamp,Time,Flux\n" + long("{lamp},2026-01-0{row},{f}"), "dates do not give them"),
        ("Lamp,Time,Flux\n" + long("{lamp},4602{row},{f}"), "dates do not give them"),
        ("Lamp,2026-01-05,2026-02-24,2026-04-15\n" + by_lamp(), "dates do not give them"),
        ("Lamp,Weeks,Flux\n" + long("{lamp},{row},{f}"), "weeks, months or years"),
        ("Lamp,Hours,CCT (K)\n" + long(), "No column of flux"),
        ("Lamp,Hours,Lumen depreciation (%)\n" + long(), "headed as losses"),
        ("Hours,Flux (%)\n0,0\n1000,1.8\n2000,3.6", "flux lost"),
        ("<html><body><table></table></body></html>", "document"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        ("Lamp,Time,Flux\n" + long("{lamp},{kh},{f}"), "kilohours"),
        ("Lamp,Hours,Flux before,Flux after\n" + long("{lamp},{h},1,{f}"), "Flux after"),
        ("Lamp,Hours,P,Q\n" + long("{lamp},{h},{f},1.5"), "P"),
        ("Lamp,Rack hours,Lamp hours,Flux\n" + long("{lamp},5{h},{h},{f}"), "Lamp hours"),
    ],
)
def test_what_is_ambiguous_is_asked_and_the_answer_settles_it(text, choice):
    with pytest.raises(AmbiguousFileError) as caught:
        read(text)
    assert choice in caught.value.choices
    options = caught.value.settle(ReadOptions(), choice)
    assert cells(read_decay(text.encode(), "a.csv", options).batches[0]) == BATCH


def test_a_decimal_mark_that_nothing_shows_is_asked():
    text = "Hours;Flux (lm)\n0;1.040\n1000;1.021\n"
    with pytest.raises(AmbiguousFileError, match="row 2, column B"):
        read(text)
    assert read(text, decimal=",").batches[0].readings.flux.tolist() == [1040, 1021]
    assert read(text, decimal=".").batches[0].readings.flux.tolist() == [1.04, 1.021]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Lamp,Hours,Flux\n" + long("{lamp},{kh},{f}"), {"time_unit": "kilohours"}),
        ("a,b,c\n" + long(), {"columns": (("a", "lamp"), ("B", "hours"), ("$C", "flux"))}),
        ("Lamp,Hours,Power,Flux\n" + long("{lamp},{h},{f},1"), {"columns": (("Power", "flux"),)}),
        ("Lamp,Hours,Flux,Batch\n" + long("{lamp},{h},{f},{row}"), {"columns": (("Batch", "ignore"),)}),
        ("Hours,L1,L2,L3,L4\n" + by_hour("{h},{0},{1},{2},900"), {"columns": (("L4", "ignore"),)}),
        ("Lamp,0,1000,2000,3000\n" + by_lamp("{lamp},{0},{1},{2},9"), {"columns": (("3000", "ignore"),)}),
        ("Hours,Flux\n5,5\n" + PLAIN, {"header_row": 3}),
        (long(), {"header_row": 0}),
        (PLAIN.replace(",", "~"), {"separator": "~"}),
        (PLAIN.replace("979.3", "9793"), {"corrections": (Correction.parse("C6=979,3"),)}),
        ("Lamp,0,1000,2000\n" + by_lamp(), {"layout": "hours-in-columns"}),
        ("Lamp,Hours,Flux (%)\n" + long(), {"flux_unit": "absolute"}),
    ],
)
def test_overrides(text, options):
    (batch,) = read(text, **options).batches
    assert cells(batch) == BATCH


@pytest.mark.parametrize(
    "text",
    [
        "No.,Lamp,Hours,Flux,CCT,Batch\n" + long("{row},{lamp},{h},{f},3000,A"),
        "Hours,L1,L2,L3,Mean\n" + by_hour("{h},{0},{1},{2},1"),
        "Title\nLamp,0,1000,2000,Note\n" + by_lamp("{lamp},{0},{1},{2},ok"),
        "Lamp,Hours,,\n,0,1000,2000\n" + by_lamp(),
        "L1,,L2,,L3,\nHours,Flux,Hours,Flux,Hours,Flux\n" + by_hour("{h},{0},{h},{1},{h},{2}"),
        "Lamp,Initial (lm),1000 h (%),2000 h (%)\n" + by_lamp("{lamp},{0},{4},{5}"),
    ],
)
def test_giving_back_what_was_understood_changes_nothing(text):
    found = read(text)
    same = {name: getattr(found.understood, name) for name in ("encoding", "separator", "header_row", "layout")}
    same |= {name: getattr(found.understood, name) for name in ("decimal", "time_unit", "flux_unit")}
    again = read(text, columns=tuple((column.key, column.role) for column in found.understood.columns), **same)
    assert [cells(batch) for batch in again.batches] == [cells(batch) for batch in found.batches]


def test_any_column_can_be_made_the_batch():
    text = "Lamp,Hours,Flux,Rack\n" + long("{lamp},{h},{f},north") + long("{lamp},{h},{f},south", 0.9)
    with pytest.raises(InputError, match="appears twice"):
        read(text)
    assert [batch.name for batch in read(text, columns=(("Rack", "batch"),)).batches] == ["north", "south"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": (("Lumens", "flux"),)}, 'no column "Lumens"'),
        ({"columns": (("Flux", "light"),)}, '"light" is not a role'),
        ({"encoding": "klingon"}, "not an encoding"),
        ({"header_row": 99}, "nothing below row 99"),
        ({"corrections": (Correction(99, "C", "1"),)}, "outside the table"),
    ],
)
def test_wrong_overrides_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        read(PLAIN, **options)


def test_a_sheet_can_be_chosen_and_every_sheet_previewed():
    data = workbook({"A": "Lamp,Hours,Flux\n" + long(scale=2), "B": PLAIN})
    assert cells(read_decay(data, "b.xlsx", ReadOptions(sheet="b")).batches[0]) == BATCH
    assert [(sheet.sheet, sheet.rows[1]) for sheet in preview(data, "b.xlsx")][1] == ("B", ("L1", "0", "1040.3"))


def test_exact_repeats_are_dropped_and_doubtful_values_passed_on():
    found = read(PLAIN + long())
    assert cells(found.batches[0]) == BATCH and "exact repeats: 9 readings" in found.notes[0]
    assert [skipped.row for skipped in found.skipped] == list(range(11, 20))
    for text, kind in ((PLAIN + "L2,1000,970\n", "repeat"), (PLAIN.replace("979.3", "-979.3"), "negative")):
        assert [(d.kind, d.lamp, d.hours) for d in find_doubts(read(text).batches[0])] == [(kind, "L2", 1000)]


def test_a_file_cut_short_is_warned_of():
    assert "middle of row 10" in read(PLAIN[:-5]).warnings[0]


def test_a_long_file_keeps_its_row_numbers_and_digits():
    lines = [f"L{n // 5},{n % 5 * 1000},{900 + n / 7919:.7f}" for n in range(30_000)]
    lines[25_000:25_000] = ["", "Lamp,Hours,Flux"]
    for extra in ([], ["Measured in a sphere"]):
        readings = read("\n".join(["Lamp,Hours,Flux", *lines, *extra])).batches[0].readings
        assert readings.flux.tolist() == [round(900 + n / 7919, 7) for n in range(30_000)]
    with pytest.raises(InputError, match='"x" in row 30004, column C'):
        read("\n".join(["Lamp,Hours,Flux", *lines, "L0,9000,x"]))


def test_command_flags_become_options():
    seen = []
    command = click.command()(read_options(lambda options: seen.append(options)))
    flags = "--separator tab --decimal comma --column C=flux --set-cell S!B2=5 --time-unit kilohours --header-row 3"
    assert CliRunner().invoke(command, flags).exit_code == 0
    assert seen == [
        ReadOptions(
            header_row=3,
            separator="\t",
            columns=(("C", "flux"),),
            decimal=",",
            time_unit="kilohours",
            corrections=(Correction(2, "B", "5", "S"),),
        )
    ]
    assert CliRunner().invoke(command, "--column flux").exit_code == 2
