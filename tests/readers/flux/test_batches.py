"""Several batches in a file, and the details and scale of each. All data is synthetic."""

import pytest

from lampcore.core.batches import DecayDetails, RefusedBatch
from lampcore.readers import read_decay
from tests.readers.support import BATCH, FLUX, by_hour, by_lamp, cells, long, read, workbook

SECOND = {key: round(flux * 0.9, 9) for key, flux in BATCH.items()}


def two(header, first, second, line="{lamp},{h},{f}"):
    return f"{header},Lamp,Hours,Flux\n" + long(f"{first},{line}") + long(f"{second},{line}", 0.9)


def stacked(first, second, header="Lamp,0 h,1000 h,2000 h\n"):
    return f"{first}\n{header}{by_lamp()}\n{second}\n{header}{by_lamp(scale=0.9)}"


SIX_COLUMNS = "".join(
    f"{a},{b.partition(',')[2]}\n" for a, b in zip(by_hour().split(), by_hour(scale=0.9).split(), strict=True)
)
INDENTED = ",{lamp},{0},{1},{2}"
HEAT = ["55 °C", "85 °C"]
TWO_BATCHES = [
    (two("Batch", "B", "A"), ["B", "A"]),
    (two("Hersteller", "Nord", "Süd"), ["Nord", "Süd"]),
    (two("Product", "A60", "GU10"), ["A60", "GU10"]),
    (two("Lot no.", "7", "12"), ["7", "12"]),
    (two("Maker,Model", "Acme,A60", "Acme,B35"), ["A60", "B35"]),
    (two("Case temperature (°C)", "55", "85"), HEAT),
    (two("Temperature", "55 °C", "85°C"), HEAT),
    (two("T (K)", "328.15", "358.15"), HEAT),
    (two("temp_k", "328.15", "358.15"), HEAT),
    (two("Temperature", "328.15", "358.15"), HEAT),
    (two("Ts (°F)", "131", "185"), HEAT),
    (two("Tc", "55.{n}", "85.{n}"), ["55.2 °C", "85.2 °C"]),
    (two("Tc", "85", "88"), ["85 °C", "88 °C"]),
    (two("Ambient (°C)", "25", "45"), ["25 °C ambient", "45 °C ambient"]),
    (two("If (mA)", "35{n}", "70{n}"), ["352 mA", "702 mA"]),
    (two("Drive current (A)", "0.35", "0.7"), ["350 mA", "700 mA"]),
    (two("Drive current", "0.35", "0.7"), ["350 mA", "700 mA"]),
    (two("Batch,Temperature", "A,55", "A,85"), HEAT),
    (stacked("Case temperature:,55 °C", "Case temperature:,85 °C"), HEAT),
    (stacked("Product: A60\nTs = 55 °C", "Ts = 85 °C"), ["A60 / 55 °C", "A60 / 85 °C"]),
    (stacked("Results at 55 °C", "Results at 85 °C"), HEAT),
    (stacked("Batch A", "Batch B"), ["Batch A", "Batch B"]),
    (stacked("Ageing test\n\nAcme", "Borealis"), ["Acme", "Borealis"]),
    ("Lamp,0,1000,2000\n55 °C\n" + by_lamp() + "85 °C\n" + by_lamp(scale=0.9), HEAT),
    ("Lamp,Hours,Flux\nAcme\n" + long() + "Borealis\n" + long(scale=0.9), ["Acme", "Borealis"]),
    (f"Batch,Lamp,0,1000,2000\nA{by_lamp(INDENTED)}B{by_lamp(INDENTED, 0.9)}", ["A", "B"]),
    (",55 °C,,,85 °C,,\nHours,L1,L2,L3,L1,L2,L3\n" + SIX_COLUMNS, HEAT),
    (",Acme,,,Borealis,,\nHours,L1,L2,L3,L1,L2,L3\n" + SIX_COLUMNS, ["Acme", "Borealis"]),
    ("Temperature (°C),55,55,55,85,85,85\nHours,L1,L2,L3,L1,L2,L3\n" + SIX_COLUMNS, HEAT),
    ("Batch,A,,,B,,\nHours,L1,L2,L3,L1,L2,L3\n" + SIX_COLUMNS, ["A", "B"]),
    ("Hours,55C L1,55C L2,55C L3,85C L1,85C L2,85C L3\n" + SIX_COLUMNS, HEAT),
    (
        "55 °C,,,,85 °C,,\nLamp,Hours,Flux,,Lamp,Hours,Flux\n"
        + "".join(f"{a},,{b}\n" for a, b in zip(long().split(), long(scale=0.9).split(), strict=True)),
        HEAT,
    ),
]  # fmt: skip


@pytest.mark.parametrize(("text", "names"), TWO_BATCHES, ids=range(len(TWO_BATCHES)))
def test_two_batches_come_in_file_order(text, names):
    batches = read(text).batches
    assert [batch.name for batch in batches] == names
    assert [cells(batch) for batch in batches] == [BATCH, SECOND]


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Hours,55 °C,85 °C", HEAT),
        ("Hours,Flux at 55°C (%),Flux at 85°C (%)", HEAT),
        ("Hours,Ts=55°C,Ts=85°C", HEAT),
        ("Hours,350 mA,700 mA", ["350 mA", "700 mA"]),
        ("Hours,Batch A,Batch B", ["Batch A", "Batch B"]),
        ("Hours,Product 1,Product 2", ["Product 1", "Product 2"]),
    ],
)
def test_columns_named_for_conditions_are_curves_and_not_lamps(header, names):
    batches = read(f"{header}\n0,100,100\n1000,99,97\n").batches
    assert [batch.name for batch in batches] == names
    assert [cells(batch)[None, 1000] for batch in batches] == [0.99, 0.97]


@pytest.mark.parametrize(
    ("top", "names"),
    [
        ("", ["Columns A-B", "Columns C-D"]),
        ("Acme,,Borealis,\n", ["Acme", "Borealis"]),
        ("LM-80 data\n55 °C,,85 °C,\n", HEAT),
        ("Temperature:,55,Temperature:,85\n", HEAT),
    ],
)
def test_pairs_side_by_side_may_differ_in_length(top, names):
    batches = read(f"{top}Hours,Flux,Hours,Flux\n0,1,0,1\n1000,0.99,500,0.97\n,,900,0.95\n").batches
    assert [batch.name for batch in batches] == names
    assert [batch.readings.hours.tolist() for batch in batches] == [[0, 1000], [0, 500, 900]]


def test_rows_of_curves_are_batches():
    batches = read("Product,0 h,1000 h\nA60,100,99\nB35,100,97\n").batches
    assert [(batch.name, cells(batch)[None, 1000]) for batch in batches] == [("A60", 0.99), ("B35", 0.97)]


@pytest.mark.parametrize("temperature", ["8{n}.{row}", "84.{row}", "8{row}", "35{row}.2"])
def test_a_wobbling_temperature_is_one_batch(temperature):
    (batch,) = read("Lamp,Hours,Flux,Case temperature\n" + long("{lamp},{h},{f}," + temperature)).batches
    assert cells(batch) == BATCH
    assert 82 <= batch.details.case_temp_c <= 85


def test_a_lamp_measured_cold_at_the_start_stays_whole():
    found = read("Lamp,Hours,Temp,Flux\n" + long("{lamp},{h},85,{f}").replace(",0,85", ",0,25"))
    assert [(cells(batch), batch.details.case_temp_c) for batch in found.batches] == [(BATCH, 85)]
    assert "row 2, column C" in found.warnings[0]


def test_different_lamps_at_different_temperatures_are_two_batches():
    found = read("Temp,Lamp,Hours,Flux\n" + long("5{n},{lamp},{h},{f}") + long("8{n},M{n},{h},{f}"))
    assert [batch.readings.lamps for batch in found.batches] == [("L1", "L2", "L3"), ("M1", "M2", "M3")]


def test_a_bad_batch_is_refused_and_the_others_go_on():
    first, second = read(two("Batch", "A", "B").replace("979.3", "97g.3")).batches
    assert isinstance(first, RefusedBatch) and '"97g.3" in row 6, column D' in first.reason
    assert cells(second) == SECOND


def test_sheets_are_batches_unless_they_hold_something_else():
    header = "Lamp,0 h,1000 h,2000 h\n"
    sheets = {
        "Cover": "Report\nManufacturer:,Acme",
        "55C": header + by_lamp(),
        "85C": header + by_lamp(scale=0.9),
        "CCT": header + by_lamp("{lamp},3000,3001,3002"),
        "Old": header + by_lamp(scale=2),
    }
    found = read_decay(workbook(sheets, hidden=["Old"]), "book.xlsx")
    assert [(b.name, b.details.maker, cells(b)) for b in found.batches] == [
        (HEAT[0], "Acme", BATCH),
        (HEAT[1], "Acme", SECOND),
    ]
    assert found.understood.sheets_used == ("55C", "85C")


def test_sheets_name_their_batches_and_may_be_rounds():
    table = "Lamp,Hours,Flux\n" + long()
    assert [b.name for b in read_decay(workbook({"North": table, "South": table}), "b.xlsx").batches] == [
        "North",
        "South",
    ]
    rounds = {f"{h} h": [["Lamp", "Flux"], *([lamp, BATCH[lamp, h]] for lamp in FLUX)] for h in (0, 1000, 2000)}
    assert [cells(batch) for batch in read_decay(workbook(rounds), "b.xlsx").batches] == [BATCH]


@pytest.mark.parametrize(
    ("lines", "details"),
    [
        ("Product: A60, Manufacturer: Acme", {"product": "A60", "maker": "Acme"}),
        ("Model,A60 10 W\nRated power,10 W", {"product": "A60 10 W", "watts": 10}),
        ("Product:,A60,Drive current:,0.35 A", {"product": "A60", "current_ma": 350}),
        ("Case temperature (K),358.15", {"case_temp_c": 85}),
        ("Case temperature,85,°C\nCurrent,700,mA", {"case_temp_c": 85, "current_ma": 700}),
        ("Temperature:,85 ± 2 °C", {"case_temp_c": 85}),
        ("Declared life:,25,000 h", {"declared_life_h": 25000}),
        ("Nennlebensdauer:,25.000 h", {"declared_life_h": 25000}),
        ("Rated life L80B10:,50 kh", {"declared_life_h": 50000, "declared_level": 80, "declared_b": 10}),
        ("Lamp type:,UV-C", {"lamp_type": "uv"}),
        ("Product:,UV-proof CFL replacement", {"product": "UV-proof CFL replacement"}),
        ("Colour temperature:,3000 K\nAmbient temperature:,25 °C\nTest duration:,6000 h", {"ambient": "25 °C"}),
        ("Calculated life:,20345 h\nLife:,20345 h", {}),
        ("A60 3000 K at 85 °C and 350 mA", {"case_temp_c": 85, "current_ma": 350}),
    ],
)
@pytest.mark.parametrize("where", ["{lines}\nLamp,0,1000,2000\n{rows}", "Lamp,0,1000,2000\n{rows}\n{lines}\n"])
def test_details_above_or_below_the_table(lines, details, where):
    (batch,) = read(where.format(lines=lines, rows=by_lamp())).batches
    assert cells(batch) == BATCH
    assert batch.details == DecayDetails(**details)


def test_details_in_columns():
    text = "Lamp,Date,Hours,Irradiance (W/m²),Power (W),Declared life (h)\n" + long(
        "{lamp},0{row}.03.2026,{h},{f},9.{n},9000"
    )
    assert read(text).batches[0].details == DecayDetails(
        quantity="radiant", watts=9.2, declared_life_h=9000, read_on="2026-03-09"
    )


@pytest.mark.parametrize(
    "text",
    [
        "Lamp,Initial flux (lm),1000 h,2000 h\n" + by_lamp("{lamp},{0},{4},{5}"),
        "Lamp,0 h,1000 h,2000 h\n" + by_lamp("{lamp},{0},{4}%,{5}%"),
        "Lamp,0 h (lm),1000 h (%),2000 h (%)\n" + by_lamp("{lamp},{0},{4},{5}", 0.1),
        "Lamp,0 h (lm),1000 h (%),2000 h (%)\n" + by_lamp("{lamp},{0},{4},{5}", 0.001),
        "Lamp,Flux (lm),Lumen maintenance (%),\n,0 h,1000 h,2000 h\n" + by_lamp("{lamp},{0},{4},{5}", 0.1),
        "Lumen maintenance (%)\nLamp,Initial (lm),1000 h,2000 h\n" + by_lamp("{lamp},{0},{4},{5}", 0.1),
        "Lamp,Initial flux (lm),0 h (%),1000 h (%),2000 h (%)\n" + by_lamp("{lamp},{0},{3},{4},{5}"),
        "Lamp,Hours,Flux (lm)\n" + long("{lamp},{h},{pct}"),
        "Lamp,Hours,Fraction\n" + long("{lamp},{h},{pct}"),
    ],
)
def test_percentages_become_fractions(text):
    (batch,) = read(text).batches
    assert batch.readings.relative
    assert cells(batch) == {(lamp, h): round(flux / FLUX[lamp][0], 4) for (lamp, h), flux in BATCH.items()}


@pytest.mark.parametrize("scale", [0.001, 0.1, 0.095, 10])
@pytest.mark.parametrize("heading", ["Flux", "Flux (lm)"])
def test_lumens_near_1_or_100_stay_absolute(scale, heading):
    (batch,) = read(f"Lamp,Hours,{heading}\n" + long(scale=scale)).batches
    assert not batch.readings.relative
    assert cells(batch) == {key: round(flux * scale, 6) for key, flux in BATCH.items()}


def test_values_decide_over_a_heading_of_percent():
    found = read("Lamp,Hours,Output (%)\n" + long())
    assert cells(found.batches[0]) == BATCH and "neither percentages nor fractions" in found.warnings[0]


def test_a_slipped_decimal_in_a_short_curve_is_passed_on():
    (batch,) = read("Hours,Flux (lm)\n0,1000\n1000,98.1\n2000,962\n3000,944\n").batches
    assert not batch.readings.relative and batch.readings.flux.tolist() == [1000, 98.1, 962, 944]


def test_typed_percent_signs_beside_fractions():
    (batch,) = read("Hours,Maintenance\n0,1\n1000,0.98\n2000,96 %\n3000,0.94\n").batches
    assert batch.readings.flux.tolist() == [1, 0.98, 0.96, 0.94]


def test_lamps_that_each_run_a_little_warmer_or_cooler_are_one_batch():
    text = "Lamp,Hours,Flux,Temp\n" + long("{lamp},{h},{f},T{n}")
    assert len(read(text.replace("T1", "81").replace("T2", "87").replace("T3", "86")).batches) == 1


def test_curves_that_share_no_hours_are_still_split_by_temperature():
    batches = read("Hours,Temperature,Flux (%)\n1008,55,99\n2016,55,98\n1000,85,97\n2000,85,95").batches
    assert [batch.name for batch in batches] == HEAT


def test_a_type_that_changes_with_time_does_not_split_the_lamps():
    found = read("Lamp,Hours,Flux,Reading type\n" + by_lamp("{lamp},0,{0},first\n{lamp},1000,{1},b\n{lamp},2000,{2},b"))
    assert [cells(batch) for batch in found.batches] == [BATCH] and "not taken to name batches" in found.warnings[0]


def test_a_pair_that_lacks_its_hours_is_warned_of():
    found = read("Hours,Flux,Hours,Flux\n0,1,,1\n1000,0.99,,0.97\n")
    assert len(found.batches) == 1 and "row 1, column D lacks its hours" in found.warnings[0]


def test_each_of_several_batches_may_be_given_again_in_percent():
    def tables(name, last):
        head = f"Batch: {name}\nLamp,0 h,1000 h,2000 h\n"
        return f"{head}L1,800,792,{8 * last}\nL2,900,891,{9 * last}\n\n{head}L1,100,99,{last}\nL2,100,99,{last}\n\n"

    batches = read(tables("A", 98) + tables("B", 96)).batches
    assert [(batch.name, cells(batch)["L2", 2000]) for batch in batches] == [("A", 882), ("B", 864)]
