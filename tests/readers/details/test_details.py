"""The regime, the method and the job's details in a file's heading, and the names of batches. All is synthetic."""

import random

import pytest

from lampcore.core.batches import DecayDetails
from lampcore.readers import AmbiguousFileError, ReadOptions, read_decay
from lampcore.readers.layout.metadata import name_key
from lampcore.readers.layout.metadata_details import decay_fields, switching_fields
from lampcore.readers.layout.metadata_lines import facts_of_lines
from tests.readers.support import BATCH, by_hour, cells, long, read
from tests.support import CASES

TABLE = "Hours,L1,L2,L3\n" + by_hour()


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Burning: continuous", {"regime": "continuous"}),
        ("Lamps burnt continuously", {"regime": "continuous"}),
        ("Betriebsart:,Dauerbetrieb", {"regime": "continuous"}),
        ("Operation: 24/7", {"regime": "continuous"}),
        ("Switching: none", {"regime": "continuous"}),
        ("Lamps on for 3 h then off for 20 min", {"regime": "other"}),
        ("Burning position,base up", {"position": "base up"}),
        ("Burning: base up", {"position": "base up"}),
        ("Flux logged continuously", {}),
        ("Switching cycle: 150 min on / 30 min off", {"regime": "eu-cycling"}),
        ("Regime: 2.5 h on, 0.5 h off", {"regime": "eu-cycling"}),
        ("Cycle: 150/30 min", {"regime": "eu-cycling"}),
        ("On time (min),150\nOff time (min),30", {"regime": "eu-cycling"}),
        ("Режим: 150 хв увімк., 30 хв вимк.", {"regime": "eu-cycling"}),
        ("Regime: 2 h 45 min on 15 min off", {"regime": "other"}),
        ("Schaltzyklus: 11 h ein / 1 h aus", {"regime": "other"}),
        ("Regime: not EU cycling", {"regime": "other"}),
        ("IES LM-80-15 test report", {"regime": "continuous", "lm80": True}),
        ("Standard: LM80", {"regime": "continuous", "lm80": True}),
        ("This is not an LM-80 test", {}),
        ("Method: TM-21-11", {"method": "tm21-2011"}),
        ("Test method,LM-80 and TM-21", {"method": "tm21", "regime": "continuous", "lm80": True}),
        ("Test finished: yes", {"finished": True}),
        ("Status: completed", {"finished": True}),
        ("Test status: not finished", {}),
        ("End date: 2031-05-01", {"ended_on": "2031-05-01"}),
        ("Completed on: 1 May 2026", {"ended_on": "2026-05-01", "finished": True}),
        ("Kunde:,Muster GmbH,Auftragsnr.:,77", {"customer": "Muster GmbH", "job_number": "77"}),
        ("Customer: Acme; Rack: 4; Position: base up", {"customer": "Acme", "rack": "4", "position": "base up"}),
        ("Customer: UV Systems Ltd", {"customer": "UV Systems Ltd"}),
        ("Uncertainty (%),2.1", {"measurement_uncertainty": "2.1 %"}),
        ("Measurement uncertainty: 2 % (k=2)", {"measurement_uncertainty": "2 % (k=2)"}),
        ("Ambient: 25 ± 1 °C", {"ambient": "25 ± 1 °C"}),
        ("Prüfbeginn: 03.04.2026", {"started_on": "2026-04-03"}),
        ("Start date: 2026-04-03 08:30", {"started_on": "2026-04-03"}),
        ('Received,"March 4, 2026"', {"received_on": "2026-03-04"}),
        ("Дата початку: 4 березня 2026", {"started_on": "2026-03-04"}),
        ("Test period: 25/01/2026 - 13/11/2026", {"started_on": "2026-01-25", "ended_on": "2026-11-13"}),
        ("Decision rule: guard band", {"decision_rule": "guard-band"}),
        ("UV-free lamps", {}),
        ("Lamp type: LED\nUV content checked", {"lamp_type": "led"}),
    ],
)
def test_what_a_heading_states(lines, expected):
    found = read(f"{lines}\n{TABLE}")
    assert (found.batches[0].details, found.warnings) == (DecayDetails(**expected), ())
    assert cells(found.batches[0]) == BATCH


@pytest.mark.parametrize(
    ("lines", "expected", "warning"),
    [
        ("Ageing of UV-C tubes", {"lamp_type": "uv"}, "taken to be UV lamps"),
        ("Regime: as agreed", {"regime": "other"}, "was not understood"),
        ("Regime: 150/30\nBurning: continuous", {"regime": "continuous"}, "more than one regime"),
        ("LM-80 test\nRegime: 150/30", {"regime": "continuous", "lm80": True}, "more than one regime"),
        ("Start date: 03/04/2026", {}, "can mean 2026-04-03 or 2026-03-04"),
        ("Start date: 31.02.2026", {}, "not read as a date"),
        ("Start: 03/04/2026\nEnd: 11/25/2026", {"started_on": "2026-03-04", "ended_on": "2026-11-25"}, "in the order"),
        ("Start: 2026-05-01\nEnd: 2026-01-01", {"started_on": "2026-05-01"}, "before it began"),
        ("Units tested: 5", {"units_tested": 5}, "said to have 5 lamps"),
        ("Failures: 2", {"failures": 2}, "said to have 2 failures"),
    ],
)
def test_what_is_assumed_or_left_is_warned_of(lines, expected, warning):
    found = read(f"{lines}\n{TABLE}")
    assert found.batches[0].details == DecayDetails(**expected)
    assert [warning in text for text in found.warnings] == [True]


def test_the_heading_of_a_labs_workbook():
    details = read_decay((CASES / "lab-workbook-6000h.xlsx").read_bytes(), "lab.xlsx").batches[0].details
    assert (details.job_number, details.customer, details.ambient) == ("J-0412", "Example Lighting Ltd", "25 °C")
    assert (details.equipment, details.declared_life_h) == ("2 m sphere, certificate 26-1187", 25000)


def test_the_columns_of_an_export():
    columns = {
        "declared life (h)": 24000.5, "declared level (%)": 92.5, "declared B (%)": 0.5, "declared quantity": "photon",
        "measured quantity": "radiant", "method": "uv", "regime": "eu-cycling", "test standard": "LM-80",
        "test finished": "yes", "rule sets": "eu doe-led", "decision rule": "guard-band",
    }  # fmt: skip
    values = ",".join(map(str, columns.values()))
    found = read(f"lamp,hours,flux (a.u.),{','.join(columns)}\n" + long("{lamp},{h},{f}," + values))
    assert found.warnings == ()
    assert found.batches[0].details == DecayDetails(
        declared_life_h=24000.5, declared_level=92.5, declared_b=0.5, declared_quantity="photon", quantity="radiant",
        method="uv", regime="eu-cycling", lm80=True, finished=True, rule_sets=("eu", "doe-led"),
        decision_rule="guard-band",
    )  # fmt: skip


def test_the_heading_of_a_test_to_failure():
    lines = [["Rated life: B10 6000 h"], ["Regime: 30 s on, 4.5 min off"], ["Made on", "2026-03-01"], ["Client: Acme"]]
    fields, remarks = switching_fields(facts_of_lines(lines), "A", ReadOptions(), several=False)
    assert not remarks.warnings
    assert fields == {
        "declared_life_h": 6000, "declared_b": 10, "on_minutes": 0.5, "off_minutes": 4.5, "made_on": "2026-03-01",
        "customer": "Acme",
    }  # fmt: skip


@pytest.mark.parametrize("pair", ["Example Ltd.|example ltd", "A-60|A 60", "1,5 W|1.5W", "Lot_7|LOT - 7"])
def test_spellings_of_one_name(pair):
    assert len(set(map(name_key, pair.split("|")))) == 1


@pytest.mark.parametrize(
    "pair", ["1.5 W|15 W", ".5 W|5 W", "1-12|11-2", "A+|A", "-10 °C|10 °C", "T -5 °C|T 5 °C", "*|**"]
)
def test_different_names(pair):
    assert len(set(map(name_key, pair.split("|")))) == 2


def test_titles_that_are_details_still_tell_tables_apart():
    found = read(f"Rack: 1\n{TABLE}\nRack: 2\n{TABLE.replace('1040.3', '1050.3')}").batches
    assert [(batch.name, batch.details.rack) for batch in found] == [("Rack: 1", "1"), ("Rack: 2", "2")]


def test_a_maker_spelt_twice_is_one_batch():
    text = "Lamp,Hours,Flux,Maker\n" + long("{lamp},{h},{f},Acme Ltd.").replace("Ltd.", "ltd", 3)
    assert [cells(batch) for batch in read(text).batches] == [BATCH]


def test_a_supply_voltage_splits_batches_and_a_measured_one_does_not():
    rows = long("A{n},{h},{f},230") + long("B{n},{h},{f},240")
    found = read(f"Product: P9\nLamp,Hours,Flux,Supply voltage (V)\n{rows}")
    assert [batch.name for batch in found.batches] == ["P9 / 230 V", "P9 / 240 V"]
    assert len(read("Lamp,Hours,Flux,Voltage (V)\n" + long("{lamp},{h},{f},3.{n}")).batches) == 1


def test_any_heading_gives_details_or_a_clear_message():
    labels = ["Rated life", "End of life", "B value", "Regime", "Start", "Test period", "On time", "L80", "Ambient", ""]
    scraps = "L80 B10 Q9 F0 L99.5 24000 25.000 1,5 0 7 999999999 k h kh years 3 h/day % / - ± ( ) : ; on off min ٣ ²"
    scraps += " 03/04/2026 31.02.26 May projected loss survival °C x1000 1.2.3 , . ½"
    chance = random.Random(13)
    for _ in range(500):
        values = (
            chance.choice(["", " "]).join(chance.choices(scraps.split(), k=chance.randint(1, 5))) for _ in range(2)
        )
        facts = facts_of_lines([[chance.choice(labels), value] for value in values])
        for fields_of in (decay_fields, switching_fields):
            try:
                life_h = fields_of(facts, "A", ReadOptions(), False).value.get("declared_life_h")
                assert life_h is None or life_h > 100
            except AmbiguousFileError as asked:
                for choice in asked.choices:
                    fields_of(facts, "A", asked.settle(ReadOptions(), choice), False)
