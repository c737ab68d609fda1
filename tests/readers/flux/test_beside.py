"""Colour, power and voltage in synthetic files: kept with the right batch, and never taken for flux."""

import pytest

from lampcore.core.errors import InputError
from lampcore.readers import read_decay
from tests.readers.support import BATCH, HOURS, by_hour, by_lamp, case, cells, long, noted, read, workbook

ACROSS = "Lamp,0 h,1000 h,2000 h\n"
DOWN = "Hours,L1,L2,L3\n"
CCT = {(lamp, hour): 3000 + int(lamp[1]) for lamp, hour in BATCH}


def values(batch, kind):
    series = batch.series[kind]
    return {(series.lamps[at], h): v for at, h, v in zip(series.lamp, series.hours, series.value, strict=True)}


@pytest.mark.parametrize(
    "text",
    [
        "Lamp,Hours,Flux,CCT (K)\n" + long("{lamp},{h},{f},300{n}"),
        "Lamp,0 h,1000 h,2000 h,CCT 0 h,CCT 1000 h,CCT 2000 h\n" + by_lamp("{lamp},{0},{1},{2},300{n},300{n},300{n}"),
        "Lamp,Flux (lm),,,CCT (K),,\n,0 h,1000 h,2000 h,0 h,1000 h,2000 h\n"
        + by_lamp("{lamp},{0},{1},{2},300{n},300{n},300{n}"),
        "Hours,L1 flux,L1 CCT,L2 flux,L2 CCT,L3 flux,L3 CCT\n" + by_hour("{h},{0},3001,{1},3002,{2},3003"),
        "Hours,L1,,L2,,L3,\n,Flux,CCT,Flux,CCT,Flux,CCT\n" + by_hour("{h},{0},3001,{1},3002,{2},3003"),
        "Lamp,Quantity,0 h,1000 h,2000 h\n" + by_lamp("{lamp},Flux,{0},{1},{2}\n{lamp},CCT,300{n},300{n},300{n}"),
        ACROSS + by_lamp() + "\nColour temperature\n" + DOWN + by_hour("{h},3001,3002,3003"),
        "Table 1: CCT (K)\n" + DOWN + by_hour("{h},3001,3002,3003") + "\nTable 2: Flux\n" + DOWN + by_hour(),
    ],
)
def test_colour_in_every_layout(text):
    (batch,) = read(text).batches
    assert cells(batch) == BATCH
    assert values(batch, "cct_k") == CCT


@pytest.mark.parametrize(
    ("headings", "kinds"),
    [
        ("u',v'", {"u_prime", "v_prime"}),
        ("u’,v’", {"u_prime", "v_prime"}),
        ("u_prime,v_prime", {"u_prime", "v_prime"}),
        ("x,y", {"x", "y"}),
        ("CIE x,CIE y", {"x", "y"}),
        ("Δu'v',Duv", {"shift"}),
        ("Colour shift,Δu'", {"shift"}),
    ],
)
def test_headings_of_colour(headings, kinds):
    (batch,) = read(f"Lamp,Hours,Flux,{headings}\n" + long("{lamp},{h},{f},0.2{row},0.3{row}")).batches
    assert set(batch.series) == kinds and cells(batch) == BATCH


def test_lamps_may_be_called_x_and_y():
    (batch,) = read("Hours,X,Y,Z\n" + by_hour()).batches
    assert batch.readings.lamps == ("X", "Y", "Z") and not batch.series


def test_sheets_go_to_the_batch_that_they_name():
    sheets = {
        "Rack 1": DOWN + by_hour(),
        "Rack 2": DOWN + by_hour(scale=2),
        "Rack 2 CCT": DOWN + by_hour("{h},3001,3002,3003"),
        "Rack 1 colour": "Lamp,Hours,u',v'\n" + long("{lamp},{h},0.25,0.52"),
    }
    first, second = read_decay(workbook(sheets), "book.xlsx").batches
    assert set(first.series) == {"u_prime", "v_prime"} and values(second, "cct_k") == CCT


def test_a_sheet_that_could_be_of_either_batch_is_left_out():
    sheets = {"A": DOWN + by_hour(), "B": DOWN + by_hour(scale=2), "Power": DOWN + by_hour("{h},9,9.1,9.2")}
    for batch in read_decay(workbook(sheets), "book.xlsx").batches:
        assert not batch.series and noted(batch, "which batch")


def test_the_three_tables_of_a_report():
    rounds = "0hr(Initial),1000hrs,2000hrs\n"
    text = "".join(
        f'"Set {n}, {heat}°C (Lumen Maintenance)"\nNo.,Φ(lm),Lumen Maintenance (%),\n,{rounds}'
        + by_lamp("{n},{0},{4},{5}")
        + f'"Set {n}, {heat}°C (Forward Voltage)"\nNo.,Forward Voltage (V),,\n,{rounds}'
        + by_lamp("{n},3.1,3.2,3.3")
        + f'"Set {n}, {heat}°C (Chromaticity Shift)"\nNo.,u’,v’,CCT(K),Chromaticity Shift (Δu’v’),\n'
        + ",0hr(Initial),,,1000hrs,2000hrs\n"
        + by_lamp(f"{{n}},0.2586,0.5235,2804,0.0001,0.00{n}{{n}}")
        for n, heat in ((1, 55), (2, 85))
    )
    batches = read(text).batches
    assert [values(batch, "shift")["3", 2000] for batch in batches] == [0.0013, 0.0023]
    assert values(batches[1], "v_prime") == {(lamp, 0): 0.5235 for lamp in "123"}


def test_power_that_drifts_is_measured_and_no_rating():
    (batch,) = read("Lamp,Hours,Flux,Power (W)\n" + long("{lamp},{h},{f},8.{row}")).batches
    assert batch.details.watts is None and [values(batch, "power_w")["L1", h] for h in HOURS] == [8.1, 8.2, 8.3]
    lab = case("lab-workbook-7000h.xlsx")
    assert lab.details.watts == 8.5 and values(lab, "power_w")["S10", 7000] == 8.71


def test_colour_is_kept_where_the_flux_is_missing_and_impossible_values_are_not():
    (batch,) = read("Lamp,Hours,Flux,CCT\n" + long("{lamp},{h},{f},300{n}") + "L1,3000,,3010\nL2,3000,,30\n").batches
    assert values(batch, "cct_k") == CCT | {("L1", 3000): 3010} and noted(batch, "cannot be a CCT")


@pytest.mark.parametrize(
    "top",
    ["Forward voltage (V)\n" + ACROSS, '"Set 1, 85 °C (Power)"\n' + ACROSS, "Lamp,Vf (V),,\n,0 h,1000 h,2000 h\n"],
)
def test_other_quantities_are_never_flux(top):
    with pytest.raises(InputError, match="flux"):
        read(top + by_lamp("{lamp},3.1,3.2,3.{n}"))


@pytest.mark.parametrize("title", ["High power LED 3535", "Mains voltage 230 V", "Colour: white", "A60 8 W CCT 2700 K"])
def test_a_title_that_describes_the_lamps_hides_no_flux(title):
    assert cells(read(f"{title}\n{ACROSS}{by_lamp()}").batches[0]) == BATCH
