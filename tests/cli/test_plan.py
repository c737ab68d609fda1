import ctypes
import sys

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from lampcore.cli import plan as plan_command
from tests.cli.kit import answer, lampcore, refusal
from tests.support import INPUTS

CASE = "plan --lamps 207693 --years 10 --hours-per-day 10 --old-watts 50 --new-watts 10 --price 57".split()  # noqa: SIM905
GEV = ("--gev", "1.386e-5,4.001e-6,-0.286")
RATES = np.linspace(1e-5, 2e-5, 9)


@pytest.fixture
def readings(tmp_path):
    """Two synthetic batches; the lamps of B decay twice as fast as those of A."""
    rows = [
        f"{batch},{batch}{lamp},{hours},{900 * np.exp(-factor * rate * hours):.9f}"
        for batch, factor in (("A", 1), ("B", 2))
        for lamp, rate in enumerate(RATES)
        for hours in range(0, 6001, 1000)
    ]
    path = tmp_path / "readings.csv"
    path.write_text("\n".join(["batch,lamp,hours,flux_lm", *rows]), "utf-8")
    return path


def test_the_reference_case(database):
    """Source: the maintenance method page, to the digits printed there."""
    plan = answer(*CASE, *GEV)
    assert plan["replacements"] == [0, 0, 0, 0, 135, 83_302, 44_661, 0, 0, 0]
    assert plan["working"][3] == pytest.approx(207_693 * (1 - 0.00723), abs=1.1)
    assert plan["energy_saved_kwh"] == pytest.approx(277_134_000, abs=500)
    assert (plan["cost"], round(plan["objective"], 6), plan["proven_optimal"]) == (7_301_586, -0.148585, True)
    assert [policy["holds_floor"] for policy in plan["alternatives"]] == [False, True, True]
    assert not database.exists()


def test_the_floor_at_all_times_and_the_defaults_in_the_help():
    assert min(answer(*CASE, *GEV, "--floor-holds", "always")["working_before"]) >= 0.7 * 207_693
    shown = " ".join(lampcore("plan", "--help").stdout.split()).replace("- ", "-")
    assert all(f"[default: {value}]" in shown for value in ("gev", "0.5", "0.7", "after-rounds"))


def test_the_summary_and_the_schedule_files(tmp_path):
    money = ("--currency", "€", "--labour", 3, "--electricity-price", 0.01)
    shown = lampcore(*CASE, *GEV, *money, "--output", tmp_path / "plan.csv").stdout
    assert shown.startswith("Buy 128,098 lamps for 7,685,880 €")
    assert "less than the replacements cost" in shown
    assert (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()[6].split(",")[3] == "83302"
    plan = answer(*CASE, *GEV, "--periods-per-year", 12, "--output", tmp_path / "plan.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "plan.xlsx").get_sheet_by_index(0).to_python()[1:121]
    assert [row[4] for row in rows] == plan["replacements"]


def test_measurements_rates_and_parameters_give_one_plan(readings, tmp_path):
    measured = answer(*CASE, "--measurements", readings, "--batch", "A")
    assert [lamp["rate_per_h"] for lamp in measured["rates"]] == pytest.approx(RATES, rel=1e-8, abs=0)
    assert len(measured["ranking"]) == 5
    assert "too few" in measured["warnings"][0]
    (tmp_path / "rates.csv").write_text("\n".join(["rate_per_h", *map(str, RATES)]), "utf-8")
    listed = answer(*CASE, "--rates", tmp_path / "rates.csv")
    typed = answer(*CASE, "--gev", ",".join(map(repr, measured["distribution"]["parameters"].values())))
    assert measured["replacements"] == listed["replacements"] == typed["replacements"]
    best = answer(*CASE, "--rates", tmp_path / "rates.csv", "--distribution", "best")
    assert best["distribution"]["family"] == best["ranking"][0]["family"]


def test_the_layout_of_a_file_changes_nothing():
    files = ("long.csv", "german-excel.csv", "kilohours.csv")
    first, *others = (answer(*CASE, "--budget", 1e8, "--measurements", INPUTS / name)["objective"] for name in files)
    assert others == pytest.approx([first, first], abs=1e-9)


def test_the_level_and_burn_out_set_the_life():
    assert answer(*CASE, *GEV, "--level", 49)["median_life_h"] == pytest.approx(2 * 23_385, abs=1)
    never_dims = ("--normal", "-1e-5,1e-7", "--burn-out", "linear", "--rated-life", 40_000)
    assert answer(*CASE, *never_dims)["median_life_h"] == pytest.approx(40_000)


def test_each_remedy_of_an_impossible_request_works():
    message = refusal(*CASE, *GEV, "--budget", 1e6, "--json")
    assert message.endswith("Use --budget 7274853.00 or --floor 0.17.\n")
    assert answer(*CASE, *GEV, "--budget", 7274853)["cost"] == 7274853
    assert min(answer(*CASE, *GEV, "--budget", 1e6, "--floor", 0.17)["working"]) >= 0.17 * 207_693


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ((), "decay rates are missing"),
        ((*GEV, "--normal", "1e-5,1e-6"), "Keep one"),
        (("--gev", "a,b,c"), "numbers separated by commas"),
        (("--gev", "1,4e-5,4e-6,-0,286"), "decimals with a point"),
        ((*GEV, "--floor", 70), "a fraction such as 0.7"),
        ((*GEV, "--level", 0.7), "--level is “0.7”, but must be a number above 1 and below 100"),
        ((*GEV, "--energy-weight", "nan"), "--energy-weight is “nan”"),
        ((*GEV, "--rated-life", 9000), "go together"),
        ((*GEV, "--burn-out-shape", 2), "goes with --burn-out weibull"),
        ((*GEV, "--distribution", "normal"), "needs no fitting"),
        ((*GEV, "--output", "plan.pdf"), ".csv or .xlsx"),
        (("--measurements", "missing.csv"), "missing.csv"),
    ],
)
def test_refusals(flags, cause):
    assert cause in refusal(*CASE, *flags)


def test_a_file_is_never_guessed_at_or_overwritten(readings):
    assert 'holds "A" and "B". Choose with --batch' in refusal(*CASE, "--measurements", readings)
    assert 'no batch "C"' in refusal(*CASE, "--measurements", readings, "--batch", "C")
    assert "would overwrite" in refusal(*CASE, "--measurements", readings, "--batch", "A", "--output", readings)


def test_what_the_solver_prints_stays_out_of_the_json(monkeypatch, capfd):
    c_library, solve = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None), plan_command.analyse

    def noisy(*arguments):
        c_library.puts(b"HighsMipSolverData")
        return solve(*arguments)

    monkeypatch.setattr(plan_command, "analyse", noisy)
    answer(*CASE, *GEV)
    c_library.puts(b"afterwards")
    c_library.fflush(None)
    assert capfd.readouterr().out.split() == ["afterwards"]
