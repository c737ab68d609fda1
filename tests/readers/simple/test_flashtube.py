"""Every file here is synthetic, except for the scores, which are the paper's."""

from dataclasses import replace

import pytest

from lampcore.core.errors import InputError
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.model.panel import ITEMS, PAPER_PANEL
from lampcore.readers import ReadOptions
from lampcore.readers.simple.flashtube import read_designs, read_panel

HEADER = "bore_mm,arc_mm,energy_j,pulse_us,rate_hz"
ROW = "4,76.2,20,200,2"
BY_MEMBER = [["Member", *ITEMS.values()], *([m.name, *m.scores] for m in PAPER_PANEL.members)]
BY_ITEM = [list(row) for row in zip(*BY_MEMBER, strict=True)]


def designs(text, encoding="utf-8", **settings):
    return read_designs(text.encode(encoding), "designs.csv", **settings)


def panel(rows):
    return read_panel("\n".join(";".join(map(str, row)) for row in rows).encode(), "panel.csv")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{HEADER}\n{ROW}\n", "utf-8"),
        ("Bore (mm),Arc,Energy,Pulse,Rate,Seal\nmm,in,J,ms,Hz,-\n4,3,20,0.2,2,rod\n", "utf-8"),
        ("Bore mm,ArcLength_m,Energy (mJ),Pulse (s),Rate (1/min)\n4,0.0762,20000,0.0002,120\n", "utf-8"),
        ("Bore (cm),Arc length [in],Flash energy in kJ,Pulse width (ms),Rate/Hz\n0.4,3,0.02,0.2,2\n", "utf-16"),
        (
            "Entwürfe\n\nBohrung (mm);Bogenlänge (mm);Energie (J);Pulsdauer (µs);Frequenz (Hz)\n4;76,2;20;200;2\n",
            "cp1252",
        ),
        ("Bore (mm),Arc (mm),Energy (J),Pulse (µs),Rate (Hz)\n4 mm,76.2 mm,20 J,200 µs,2 Hz\n", "utf-8-sig"),
    ],
)
def test_spellings_and_units(text, encoding):
    assert [row.design for row in designs(text, encoding).designs] == [EXAMPLE]


def test_optional_columns_presets_and_defaults():
    text = f"name,tube,{HEADER},Max energy (J),cooling,gas\nA,,{ROW},50,Forced air,Kr\n,1304-3,,,20,200,2,,,\n"
    first, second = designs(text, defaults={"seal": "ribbon", "cooling": "water"}).designs
    assert first.design == replace(EXAMPLE, max_energy_j=50, cooling="forced-air", gas="krypton", seal="ribbon")
    assert (second.name, second.design.impedance, second.design.cooling) == ("Row 3", 16.2, "water")


def test_a_bad_row_is_refused_and_the_others_go_on():
    rows = designs(f"{HEADER},seal\n4,76.2,-20,200,2,rod\n4,,20,200,2,rod\n{ROW},glue\n{ROW},rod\n").designs
    assert rows[0].reason == "Row 2: Flash energy must be a number above zero, not -20."
    assert "Give: Arc length (mm)" in rows[1].reason
    assert '"glue" is not a seal' in rows[2].reason
    assert rows[3].design == EXAMPLE


def test_a_total_is_not_a_design():
    assert "named like a summary" in designs(f"name,{HEADER}\nA,{ROW}\nTotal,{ROW}\n").designs[1].reason


def test_assumptions_are_told():
    warnings = designs(f"bore,arc_mm,energy_j,pulse_us,rate_hz,peak curent\n{ROW},500\n").warnings
    assert '"peak curent"' in warnings[0]
    assert warnings[1] == 'Column "bore" names no unit, and was read in mm.'


def test_a_column_can_be_given_its_role():
    options = ReadOptions(columns=(("B", "arc_mm"),))
    text = "bore_mm,Gap (cm),energy_j,pulse_us,rate_hz\n4,7.62,20,200,2\n"
    assert designs(text, options=options).designs[0].design == EXAMPLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bore_mm,arc_mm,energy_j\n4,76.2,20\n", r'lacks "Pulse width \(µs\)" and "Pulse rate'),
        (f"{HEADER},Energy (kJ)\n{ROW},1\n", "the same input"),
        (f"{HEADER},Pressure (psi)\n{ROW},9\n", '"psi", which is not known'),
        (f"{HEADER},Observed rate (per million)\n{ROW},0.017\n", "Give it per pulse"),
        (f"{HEADER}\n4,76.2,20,1 ms,2\n", "row 2, column D has a unit"),
        (f"{HEADER}\n4,76.2,lots,200,2\n", "row 2, column C is not a number"),
    ],
)
def test_files_that_could_be_misread_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        designs(text)


@pytest.mark.parametrize(
    "rows",
    [
        BY_MEMBER,
        BY_ITEM,
        [BY_ITEM[0], *BY_ITEM[:0:-1]],
        [row[1:] for row in BY_MEMBER],
        [[*row[1:3], row[0], *row[3:]] for row in BY_ITEM],
        [[at or "No.", *row] for at, row in enumerate(BY_ITEM)],
    ],
)
def test_panel_either_way_round_and_in_any_order(rows):
    assert panel(rows).panel == PAPER_PANEL


def test_a_mean_is_not_a_member():
    result = panel([*BY_MEMBER, ["Mean", *["7,4"] * 8]])
    assert result.panel == PAPER_PANEL
    assert '"Mean" was left out' in result.warnings[-1]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (BY_ITEM[:-1], 'no scores for "Rod seal"'),
        ([*BY_ITEM, BY_ITEM[-1]], "more than once"),
        ([*BY_MEMBER, ["Six", *[5] * 7, ""]], '"Six" has no score for "Rod seal"'),
        ([*BY_MEMBER, ["Six", *[5] * 7, 80]], "is 80. Give a score from 1 to 10"),
    ],
)
def test_panels_that_are_refused(rows, message):
    with pytest.raises(InputError, match=message):
        panel(rows)
