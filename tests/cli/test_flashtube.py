import pytest

from lampcore.core.table import csv_bytes, xlsx_bytes
from lampcore.features.flashtube.model.panel import Member, Panel
from lampcore.features.flashtube.tables import designs_template, scores_table
from tests.cli.kit import answer, lampcore, refusal

DRIVE = ("--energy-j", 20, "--pulse-us", 200, "--rate-hz", 2)
EXAMPLE = ("flashtube", "--bore-mm", 4, "--arc-mm", 76.2, *DRIVE)


def test_the_promised_keys_hold_the_worked_example(database):
    expected = {
        "capacitance_f": 59.057e-6,
        "inductance_h": 75.257e-6,
        "voltage_v": 822.99,
        "peak_current_a": 361.3,
        "load_factor": 0.032668,
        "wall_loading_w_cm2": 4.1773,
        "base_rate_handbook": 1.69719e-9,
        "base_rate_revised": 8.7949e-9,
        "operating_rate": 1.53136e-9,
    }
    result = answer(*EXAMPLE)
    assert {key: result[key] for key in expected} == pytest.approx(expected, rel=3e-5, abs=0)
    assert result["cooling_needed"] == "convection"
    assert any("raise its failure rate" in warning for warning in result["warnings"])
    assert not database.exists()


def test_optional_flags():
    flags = ("--max-energy-j", 40, "--peak-current-a", 512, "--cooling", "water", "--seal", "solder")
    result = answer(*EXAMPLE, *flags, "--operating-factor", 2, "--swing", 10, "--observed-rate", 1e-8)
    revised = 1.69719e-9 * 16**0.838
    assert result["operating_rate"] / revised == pytest.approx(2 * 0.74 * 0.82 * 0.86 * 0.32, rel=1e-5)
    assert result["models"]["revised"]["error"] == pytest.approx(2 * revised / 1e-8 - 1, rel=1e-5)
    assert {bar["input"]: bar["elasticity"] for bar in result["sensitivity"]}["max_energy_j"] == pytest.approx(0.838)


def test_a_capacitor_and_a_rescaled_model():
    drive = ("--capacitance-uf", 100, "--voltage-v", 600, "--pulse-us", 200, "--rate-hz", 2)
    result = answer("flashtube", "--tube", "FXQ-1302-3", *drive, "--observed-rate", 1e-7, "--rescale")
    assert (result["energy_j"], result["capacitance_f"], result["voltage_v"]) == (18, 1e-4, 600)
    assert result["models"]["revised"]["mean_pulses"] == pytest.approx(1e7)
    assert result["rescale_factor"] == pytest.approx(1e-7 / result["base_rate_revised"])


def test_the_help_states_the_defaults():
    shown = " ".join(lampcore("flashtube", "--help").stdout.split())
    assert all(f"[default: {value}]" in shown for value in ("xenon", "450", "rod", "revised"))
    assert "[default: 20]" not in shown


def test_a_tube_that_cannot_work_gets_an_answer_but_no_life():
    hot, burst = answer(*EXAMPLE, "--rate-hz", 200), answer(*EXAMPLE, "--energy-j", 700, "--rate-hz", 0.1)
    assert (hot["cooling_needed"], hot["workable"], burst["models"]["revised"]["mean_pulses"]) == (None, False, None)
    assert "beyond the 320 W/cm²" in hot["warnings"][0]
    assert "beyond the explosion energy" in burst["warnings"][0]


@pytest.mark.parametrize("value", ["0", "-4", "nan", "inf"])
def test_impossible_values_are_refused(value):
    assert f"--bore-mm is “{value}”, but must be a number of at least 0.1" in refusal(*EXAMPLE, "--bore-mm", value)


def test_missing_inputs_are_named():
    assert "Bore (mm), Arc length (mm)" in refusal("flashtube", *DRIVE)


def test_numbers_survive_a_windows_console():
    printed = lampcore("flashtube", "--tube", "FXQ-1302-3", *DRIVE, "--swing", 20).stdout
    assert "Handbook model: 1.70e-9 per pulse" in printed
    assert "-20.4 % at 16 J" in printed
    assert printed.replace("✓", "").isascii()


def test_the_downloaded_template_and_scores_are_read_back(tmp_path):
    (designs := tmp_path / "designs.csv").write_bytes(csv_bytes(designs_template()) + b"Bad,,4,76,0,200,2,,,,,\r\n")
    (panel := tmp_path / "panel.xlsx").write_bytes(xlsx_bytes([scores_table(Panel((Member("A", (5,) * 8),)))]))
    own, preset, bad = answer("flashtube", "--designs", designs, "--panel", panel)
    assert own["operating_rate"] * 16e9 == pytest.approx(8.7949, rel=1e-5)
    assert (preset["batch"], preset["impedance"], preset["cooling"]) == ("Example, preset tube", 16.2, "forced-air")
    assert bad == {"batch": "Bad", "refused": "Row 4: Flash energy must be a number above zero, not 0."}
    assert not any("Not used" in warning for warning in own["warnings"])
