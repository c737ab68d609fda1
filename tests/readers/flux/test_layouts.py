"""One synthetic batch, laid out in many ways."""

import pytest

from tests.readers.support import BATCH, FLUX, by_hour, by_lamp, cells, long, read

LONG_HEADERS = [
    "LAMP,HOURS,FLUX",
    "Sample ID,Elapsed time (hrs),Luminous flux (lm)",
    "lampId,burnHours,fluxLm",
    "Serial no.,Operating hours,Total luminous flux [lm]",
    "DUT,t,Φ",
    "unit_id,t_h,phi_v",
    "Specimen,Age / h,Lumens",
    "id,time,value",
    "Bulb #,Test hours,Light output",
    "Lamp,On time (h),lm",
    "Lampe Nr.,Betriebsstunden,Lichtstrom in lm",
    "Échantillon,Durée de fonctionnement (h),Flux lumineux (lm)",
    "Lámpara,Horas de funcionamiento,Flujo luminoso (lm)",
    "Nr próbki,Czas pracy [h],Strumień świetlny [lm]",
    "№ зразка,Напрацювання (год),Світловий потік (лм)",
    "Номер образца,Время горения (ч),Световой поток (лм)",
    "Lamp,Hours,Irradiance (mW/cm²)",
    "Lamp,Hours,Radiant power (W)",
    "Lamp,Hours,PPF (µmol/s)",
    "Lamp,Exposure (h),UV-C output (mW)",
    "Lamp\tHours\tFlux".replace("\t", " , "),
    "Lamp,Hours,Flux\n,h,lm",
    "Lamp,Hours,Flux\n-,[h],[lm]",
    "Sample,Burning,Luminous\nNo.,hours,flux",
    "Ageing test,,\nLamp,Hours,Flux",
    "# exported 2026-01-05\n# operator: A, B\nLamp,Hours,Flux",
    "Test duration:,6000 h\nSample size:,3\nLamp,Hours,Flux",
    "Test duration,6000\nLamp,Hours,Flux",
    "Time,10:30\nDate,2026-01-05\n\nLamp,Hours,Flux",
    "Readings at 0 h,1000 h and 2000 h\nLamp,Hours,Flux",
]

LAYOUTS = {
    "reordered": "flux,lamp,hours\n" + long("{f},{lamp},{h}"),
    "row counter": "No.,Lamp,Hours,Flux\n" + long("{row},{lamp},{h},{f}"),
    "pandas index": ",lamp,hours,flux\n" + long("{row},{lamp},{h},{f}"),
    "unrelated": "Lamp,Date,Hours,CCT (K),Flux (lm),Power (W),x,y,Efficacy (lm/W),Operator\n"
    + long("{lamp},2026-01-0{row},{h},30{row}0,{f},9.{row},0.43{row},0.40{row},10{row},AB"),
    "date and clock": "Lamp,Date,Time,Hours,Flux\n" + long("{lamp},05.01.2026,10:3{row},{h},{f}"),
    "days beside hours": "Lamp,Days,Hours,Flux\n" + long("{lamp},{row},{h},{f}"),
    "planned beside actual": "Lamp,Planned hours,Actual hours,Flux\n" + long("{lamp},{row},{h},{f}"),
    "percent beside lumens": "Lamp,Hours,Maintenance (%),Flux (lm)\n" + long("{lamp},{h},{pct},{f}"),
    "rated beside measured": "Lamp,Hours,Rated flux (lm),Measured flux (lm)\n" + long("{lamp},{h},1000,{f}"),
    "units in cells": "Lamp,Time,Flux\n" + long("{lamp},{h} h,{f} lm"),
    "unit column": "Lamp,Hours,Value,Unit\n" + long("{lamp},{h},{f},lm"),
    "kilohours in cells": "Lamp,Time,Flux\n" + long("{lamp},{kh} kh,{f}"),
    "thousands of hours": "Lamp,Time (1000 h),Flux\n" + long("{lamp},{kh},{f}"),
    "kilohours in a row of units": "Lamp,Time,Flux\n,kh,lm\n" + long("{lamp},{kh},{f}"),
    "durations": "Lamp,Time,Flux\n" + long("{lamp},{h}:00:00,{f}"),
    "initial as a word": "Lamp,Hours,Flux\n" + long().replace(",0,", ",Initial,"),
    "initial column": "Lamp,Initial flux (lm),Hours,Flux (lm)\n"
    + "".join(f"{lamp},{FLUX[lamp][0]},{h},{f}\n" for (lamp, h), f in BATCH.items() if h),
    "named once": "Lamp,Hours,Flux\n" + by_lamp("{lamp},0,{0}\n,1000,{1}\n,2000,{2}\n"),
    "named on its own row": "Lamp,Hours,Flux\n" + by_lamp("{lamp}\n,0,{0}\n,1000,{1}\n,2000,{2}"),
    "named as a caption": "Hours,Flux\n" + by_lamp("{lamp}\n0,{0}\n1000,{1}\n2000,{2}"),
    "a table for each lamp": by_lamp("{lamp}\nHours,Flux\n0,{0}\n1000,{1}\n2000,{2}\n"),
    "a table for each named lamp": by_lamp("Lamp:,{lamp}\nHours,Flux\n0,{0}\n1000,{1}\n2000,{2}\n"),
    "hour named once": "Hours,Lamp,Flux\n" + by_hour("{h},L1,{0}\n,L2,{1}\n,L3,{2}"),
    "mean of each round": "Hours,Lamp,Flux\n" + by_hour("{h},L1,{0}\n{h},L2,{1}\n{h},L3,{2}\n{h},Mean,1000"),
    "mean of each lamp": "Lamp,Hours,Flux\n" + by_lamp("{lamp},0,{0}\n,1000,{1}\n,2000,{2}\n,Average,1000"),
    "header repeated": by_lamp("Lamp,Hours,Flux\n{lamp},0,{0}\n{lamp},1000,{1}\n{lamp},2000,{2}"),
    "empty rows and columns": "\n\n,,,,\n,Lamp,,Hours,Flux,\n\n" + long(",{lamp},,{h},{f},\n"),
    "footer": "Lamp,Hours,Flux\n" + long() + "\nMeasured in a 2 m sphere\nChecked by:,AB\nTotal,,9\n",
    "planned rows": "Lamp,Hours,Flux\n" + long() + "L1,3000,\nL2,3000,n/a\nL3,3000,-\n",
    "a quantity on each row": "Lamp,Hours,Parameter,Value\n" + long("{lamp},{h},Flux,{f}\n{lamp},{h},CCT,3000"),
    "spaces": "Lamp Hours Flux\n" + long("{lamp} {h} {f}"),
    "aligned": "Lamp    Burning time (h)    Luminous flux\n" + long("{lamp}      {h:8}    {f:12}"),
    "markdown": "| Lamp | Hours | Flux |\n|---|---|---|\n" + long("| {lamp} | {h} | {f} |"),
    "quoted": '"Lamp","Hours","Flux\n(lm)"\n' + long('"{lamp}","{h:,}","{f:,}"'),
    "scientific": "Lamp,Hours,Flux\n" + long("{lamp},{h:.3E},{f:.5E}"),
    "scientific with three decimals": "Lamp;Hours;Flux\n" + long("{lamp};{h:.3e};{f}").replace(".", ","),
    "lamps across": "Time (h),L1,L2,L3\n" + by_hour(),
    "lamps across with units": "Hours,L1 (lm),L2 (lm),L3 (lm)\n" + by_hour(),
    "lamps across with flux": "Hours,Flux L1,flux_L2,L3 flux [lm]\n" + by_hour(),
    "lamps across with summaries": "Hours,L1,L2,L3,Average,Min,Std dev,Ø\n" + by_hour("{h},{0},{1},{2},999,{1},12,999"),
    "lamps across with a mean percentage": "Hours,L1,L2,L3,Maintenance %\n" + by_hour("{h},{0},{1},{2},98"),
    "lamps across with logs": "No.,Date,Hours,Temp (°C),L1,L2,L3,Remarks\n"
    + by_hour("1{h},2026-01-05,{h},25,{0},{1},{2},ok"),
    "lamps across with colours": "Hours,L1 flux,L1 CCT,L2 flux,L2 CCT,L3 flux,L3 CCT\n"
    + by_hour("{h},{0},3000,{1},3000,{2},3000"),
    "lamps across with a stray": "Hours,L1,L2,L3,k\n" + by_hour("{h},{0},{1},{2},0.99"),
    "lamps under a quantity": "Hours,Luminous flux (lm),,\n,L1,L2,L3\n" + by_hour(),
    "lamps below a quantity": ",Luminous flux (lm),,\nHours,L1,L2,L3\n" + by_hour(),
    "lamps over units": "Time,L1,L2,L3\nh,lm,lm,lm\n" + by_hour(),
    "lamps over quantities": "Hours,L1,,L2,,L3,\n,Flux,CCT,Flux,CCT,Flux,CCT\n"
    + by_hour("{h},{0},3000,{1},3000,{2},3000"),
    "lamps over two units": "Hours,L1,,L2,,L3,\n,lm,%,lm,%,lm,%\n" + by_hour("{h},{0},99,{1},99,{2},99"),
    "lamps under two quantities": ",Flux (lm),,,Power (W),,\nHours,L1,L2,L3,L1,L2,L3\n"
    + by_hour("{h},{0},{1},{2},9,9,9"),
    "lamps across with a footer": "Hours,L1,L2,L3\n"
    + by_hour()
    + "Average,1,2,3\nMaintenance (%),96,96,96\nL70 (h),20000,21000,22000\n",
    "lamps across with side notes": "Hours,L1,L2,L3,,Product:,A60\n" + by_hour("{h},{0},{1},{2},,Checked:,{h}"),
    "lamps across with planned rounds": "Hours,L1,L2,L3\n" + by_hour() + "3000,,,\n4000,#DIV/0!,#DIV/0!,#N/A\n",
    "lamps across with no corner": ",L1,L2,L3\n" + by_hour(),
    "pairs for each lamp": "L1,,L2,,L3,\nHours,Flux,Hours,Flux,Hours,Flux\n" + by_hour("{h},{0},{h},{1},{h},{2}"),
    "pairs named by lamp": "Hours,L1,,Hours,L2,,Hours,L3\n" + by_hour("{h},{0},,{h},{1},,{h},{2}"),
    "pairs for each round": "Lamp,Hours,Flux,Hours,Flux,Hours,Flux\n" + by_lamp("{lamp},0,{0},1000,{1},2000,{2}"),
    "hours across": "Lamp,0,1000,2000\n" + by_lamp(),
    "hours across with no corner": ",0,1000,2000\n" + by_lamp(),
    "hours across from the corner": "Hours,0,1000,2000\n" + by_lamp(),
    "hours across with a split corner": "Lamp / hours,0,1000,2000\n" + by_lamp(),
    "hours across in words": "Lamp,Initial,After 1000 hours,After 2000 hours\n" + by_lamp(),
    "hours across in code": "lamp,flux_0h,flux_1000h,flux_2000h\n" + by_lamp(),
    "hours across after a letter": "lamp,t0,t1000,t2000\n" + by_lamp(),
    "hours across in brackets": "Lamp,Flux (0 h),Flux (1000 h),Flux (2000 h)\n" + by_lamp(),
    "hours across in kilohours": "Lamp,0 kh,1 kh,2.0 kh\n" + by_lamp(),
    "hours across in k": "Lamp,0,1k,2k\n" + by_lamp(),
    "hours across in Russian": "Образец,0 ч,1 000 ч,2 000 ч\n" + by_lamp(),
    "hours across backwards": "Lamp,2000,1000,0\n" + by_lamp("{lamp},{2},{1},{0}"),
    "hours under a heading": "Lamp,Burning hours,,\n,0,1000,2000\n" + by_lamp(),
    "hours under kilohours": ",Time (kh),,\nLamp,0,1,2\n" + by_lamp(),
    "hours under a quantity": "Lamp,Luminous flux (lm),,\n,0 h,1000 h,2000 h\n" + by_lamp(),
    "hours over units": "Lamp,0 h,1000 h,2000 h\n,lm,lm,lm\n" + by_lamp(),
    "hours over quantities": ",0 h,,1000 h,,2000 h,\nLamp,Flux,CCT,Flux,CCT,Flux,CCT\n"
    + by_lamp("{lamp},{0},3000,{1},3000,{2},3000"),
    "bare hours over quantities": "Hours,0,,1000,,2000,\nLamp,Flux,Power,Flux,Power,Flux,Power\n"
    + by_lamp("{lamp},{0},9,{1},9,{2},9"),
    "hours over dates": "Lamp,0 h,1000 h,2000 h\nDate,2026-01-05,2026-02-24,2026-04-15\n" + by_lamp(),
    "hours across twice": ",Flux (lm),,,Maintenance (%),,\nLamp,0 h,1000 h,2000 h,0 h,1000 h,2000 h\n"
    + by_lamp("{lamp},{0},{1},{2},{3},{4},{5}"),
    "hours across with extras": "No.,Serial,CCT (K),Vf (V),0 h,1000 h,2000 h,3000 h,Maintenance at 2000 h (%),L70 (h)\n"
    + by_lamp("{n},{lamp},3000,3.1,{0},{1},{2},,{5},20000"),
    "hours across with other rows": "Lamp,0 h,1000 h,2000 h\n"
    + by_lamp()
    + "Avg.,1,1,1\nσ,2,2,2\nn,3,3,3\nAmbient temperature,25,25,25\nReference lamp,1000,1000,1001\nMean + 2 SD,9,9,9\n",
    "hours across with an unnamed mean": "Lamp,0 h,1000 h,2000 h\n" + by_lamp() + ",1032.6,1013.6,994\n",
    "hours across with a mean in any language": "Lamp,0 h,1000 h,2000 h\n"
    + by_lamp()
    + "Keskiarvo,1032.6,1013.6,994\n",
    "hours across with quantities": "Lamp,Quantity,0 h,1000 h,2000 h\n"
    + by_lamp("{lamp},Flux (lm),{0},{1},{2}\n,CCT (K),3000,3001,3002"),
    "continued table": "Lamp,0 h,1000 h\n"
    + by_lamp("{lamp},{0},{1}")
    + "\nContinued\nLamp,2000 h\n"
    + by_lamp("{lamp},{2}"),
    "percent table below": "Flux (lm)\nLamp,0,1000,2000\n"
    + by_lamp()
    + "\nLumen maintenance (%)\nLamp,0,1000,2000\n"
    + by_lamp("{lamp},{3},{4},{5}"),
    "percent table above": "Lamp,0,1000,2000\n" + by_lamp("{lamp},{3},{4},{5}") + "\nLamp,0,1000,2000\n" + by_lamp(),
    "colour table below": "Flux (lm)\nLamp,0 h,1000 h,2000 h\n"
    + by_lamp()
    + "\nCCT (K)\nLamp,0 h,1000 h,2000 h\n"
    + by_lamp("{lamp},3000,3001,3002"),
    "a table for each round": by_hour("After {h} h\nLamp,Flux (lm),CCT\nL1,{0},3000\nL2,{1},3000\nL3,{2},3000\n"),
    "thousands of hours beside a decimal point": "Lamp,Hours,Flux\n"
    + long("{lamp},{kh:.3f},{f}").replace("0.000", "0"),
    "life as the heading": "Lamp,Life (h),Flux\n" + long(),
    "a temperature in words": "Lamp,Hours,Flux,Temperature\n" + long("{lamp},{h},{f},RT"),
    "no header": long(),
    "unknown language": "Lamppu,Tunnit,Valovirta\n" + long(),
}


@pytest.mark.parametrize("header", LONG_HEADERS)
def test_long_headers_are_known_by_meaning(header):
    found = read(f"{header}\n{long()}")
    assert [cells(batch) for batch in found.batches] == [BATCH]
    assert not found.warnings


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_give_the_same_batch(layout):
    (batch,) = read(LAYOUTS[layout]).batches
    assert cells(batch) == BATCH
    assert not batch.readings.relative


@pytest.mark.parametrize(
    "names",
    [
        "1,2,3", "101,102,103", "1001,2417,3980", "A,B,C", "C,F,K", "1A,2A,3A", "T1,T2,T3", "H1,H2,H3",
        "#1,#2,#3", "No. 1,No. 2,No. 3", "Lamp 1,Lamp 2,Lamp 3", "Lamp A,Lamp B,Lamp C",
        "LED-A60-1,LED-A60-2,LED-A60-3", "Light 1,Light 2,Light 3", "Лампа 1,Лампа 2,Лампа 3", "left,middle,right",
        "S 1,S 2,S 3", "001,002,003", "1.1,1.2,1.3", "Test 1,Test 2,Test 3",
    ],
)  # fmt: skip
@pytest.mark.parametrize("layout", ["long", "lamps across", "hours across"])
def test_lamps_may_have_any_name(names, layout):
    renamed = dict(zip(FLUX, names.split(","), strict=True))
    text = {"long": "Lamp,Hours,Flux\n" + long(), "lamps across": "Hours,L1,L2,L3\n" + by_hour()}
    text = text.get(layout, "Lamp,0,1000,2000\n" + by_lamp())
    for old, new in renamed.items():
        text = text.replace(old, new)
    (batch,) = read(text).batches
    values = list(cells(batch).items())
    assert len(batch.readings.lamps) == 3
    assert all(renamed[old].endswith(name) for old, name in zip(FLUX, batch.readings.lamps, strict=True))
    assert sorted((hour, flux) for (_, hour), flux in values) == sorted((h, f) for (_, h), f in BATCH.items())


@pytest.mark.parametrize(
    "text",
    [
        "hours,flux\n0,1\n1000,0.98\n2000,0.96",
        "Hours,Average (%),Min,Max\n0,100,100,100\n1000,98,97,99\n2000,96,95,97",
        "Hours,Mean flux (lm),Lumen maintenance (%)\n1000,980,98\n2000,960,96",
        "Hours,Relative output,n\n0,100 %,10\n1000,98 %,10\n2000,96 %,10",
        "Hours,0,1000,2000\nMaintenance (%),100,98,96",
        "Hours,0,1000,2000\nAverage,100,98,96\nMin,100,97,95",
        "0 h,1000 h,2000 h\n100%,98%,96%",
        "0\t100\n1000\t98\n2000\t96",
        "Hours,Maintenance,x,y\n0,1,0.43,0.40\n1000,0.98,0.44,0.41\n2000,0.96,0.44,0.41",
    ],
)
def test_an_averaged_curve(text):
    (batch,) = read(text).batches
    assert batch.readings.averaged and batch.readings.relative
    assert cells(batch) | {(None, 0): 1} == {(None, 0): 1, (None, 1000): 0.98, (None, 2000): 0.96}


@pytest.mark.parametrize(
    "text",
    [
        "lamp,hours,flux\nL1,7000,912.5\nL2,7000,901",
        "Lamp,7000 h\nL1,912.5\nL2,901",
        "Lamp,7000\nL1,912.5\nL2,901",
        "Lamp,Flux at 7000 h (lm)\nL1,912.5\nL2,901",
        "Hours,L1,L2\n7000,912.5,901",
        "Hours:,7000\nLamp,Flux\nL1,912.5\nL2,901",
    ],
)
def test_a_single_new_round(text):
    (batch,) = read(text).batches
    assert cells(batch) == {("L1", 7000): 912.5, ("L2", 7000): 901}
    assert not batch.readings.relative


@pytest.mark.parametrize(
    "text",
    [
        "Hours,L1,L2\n0,1000,990\n1000,980,dead\n2000,960,",
        "Stunden;L1;L2\n0;1000;990\n1000;980;ausgefallen\n2000;960;-",
        "Hours,L1,L2\n0,1000,990\n1000,980,Failed at 850 h\n2000,960,",
        "Lamp,0,1000,2000,Status\nL1,1000,980,960,ok\nL2,990,,,failed",
        "Lamp,Hours,Flux,Status\nL1,0,1000,ok\nL1,1000,980,ok\nL1,2000,960,ok\nL2,0,990,ok\nL2,1000,,FAILED",
        "Lamp,Hours,Flux,Failed\nL1,0,1000,0\nL1,1000,980,0\nL1,2000,960,0\nL2,0,990,0\nL2,1000,,1",
        "Lamp,Hours,Flux,Remarks\nL1,0,1000,\nL1,1000,980,\nL1,2000,960,\nL2,0,990,\nL2,1000,,lamp failed",
    ],
)
def test_a_failure_is_recorded_at_its_round(text):
    expected = {("L1", 0): 1000, ("L1", 1000): 980, ("L1", 2000): 960, ("L2", 0): 990, ("L2", 1000): "failed"}
    assert cells(read(text).batches[0]) == expected
