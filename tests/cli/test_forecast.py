import pytest

from lampcore import api
from tests.cli.kit import answer, lampcore, refusal
from tests.support import INPUTS, ROOT

LED, UV = ROOT / "data" / "led-paper.csv", ROOT / "data" / "uv-paper.csv"
PROMISED = """batch units method level fit_from_h fit_to_h alpha_per_h b life_h limit_h reportable reported
    life_interval_h warnings"""


@pytest.fixture
def file(tmp_path):
    def write(content):
        (path := tmp_path / "lab.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def curve(*factors):
    return "hours,flux\n" + "".join(f"{1000 * step},{factor}\n" for step, factor in enumerate(factors))


def test_the_promised_keys_hold_the_led_papers_result():
    (result,) = answer("forecast", LED, "--until", 6000, "--at", 10_000, "--units", 10)
    assert set(PROMISED.split()) <= set(result)
    assert result["life_h"] == pytest.approx(27_218.7, abs=0.05)
    assert [result[key] for key in ("units", "method", "level", "fit_from_h", "fit_to_h")] == [
        10,
        "iec62612",
        70,
        1000,
        6000,
    ]
    assert (result["limit_h"], result["reportable"], result["reported"]) == (24_000, True, "L70(6k) > 24,000 h")
    assert (
        result["at"]["hours"] == 10_000 and result["at"]["band"][0] < result["at"]["factor"] < result["at"]["band"][1]
    )


def test_flags_reach_the_analysis():
    assert answer("forecast", LED, "--from", 6000)[0]["life_h"] == pytest.approx(36_662, abs=0.5)
    (result,) = answer("forecast", UV, "--method", "uv", "--level", 60, "--until", 3000)
    assert (result["life_h"], result["limit_h"]) == (pytest.approx(10_964.6, abs=0.05), None)


def test_the_readable_form_leads_with_the_answer():
    lines = lampcore("forecast", LED, "--declared", 40_000).stdout.splitlines()
    assert (
        lines[1].strip() == "L70 is 36,800 h, short of the declared 40,000 h (L70B50); "
        "a longer test will probably find 21,000 to 67,000 h."
    )


def test_rising_flux_has_no_life_and_stays_strict_json(file):
    (result,) = answer("forecast", file(curve(1, 1.002, 1.005, 1.006, 1.009, 1.01, 1.012)), "--at", 1e6)
    assert result["life_h"] is None and result["alpha_per_h"] < 0 and result["life_interval_h"][1] is None


@pytest.mark.parametrize("command", ["forecast", "conformity", "import"])
@pytest.mark.parametrize("content", [b"", b"Dear all,\nthe lamps are fine.\n", bytes(range(256)) * 9])
def test_a_file_that_is_no_table_is_refused(file, command, content):
    assert refusal(command, file(content))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.csv"], "missing.csv"),
        ([LED, "--level", 0.7], "percentage"),
        ([LED, "--until", "nan"], "--until"),
        ([LED, "--at", -5], "--at"),
        ([LED, "--units", "9" * 400], "--units"),
        ([LED, "--declared", 0], "--declared"),
        ([LED, "--method", "lm84"], "lm84"),
        ([LED, "--until", 1000], "at least three"),
        ([INPUTS / "slipped-decimal.csv"], "L06 at 4,000 h"),
    ],
)
def test_refusals_name_the_cause(arguments, cause):
    assert cause in refusal("forecast", *arguments)


def test_one_refused_batch_does_not_stop_the_others(file):
    rows = [
        f"{name},{1000 * step},{1 - step / 100}"
        for name, rounds in (("young", 2), ("grown", 7))
        for step in range(rounds)
    ]
    young, grown = answer("forecast", file("\n".join(["batch,hours,flux", *rows])))
    assert "at least three" in young["refused"] and grown["reportable"]


def test_conformity_gives_the_four_rules(database):
    (result,) = answer("conformity", INPUTS / "one-lamp-failed.csv", "--declared", 25_000)
    verdicts = {check["rule"]: check["verdict"] for check in result["checks"]}
    assert verdicts == {
        "declared-life": "fail",
        "eu-lumen-maintenance": "fail",
        "eu-survival": "pass",
        "iec-maintenance-code": "pass",
    }
    assert all({"measured", "required", "reason"} <= set(check) for check in result["checks"])
    assert not database.exists()


def test_list_shows_what_import_stored(tmp_path):
    other = tmp_path / "other.duckdb"
    (saved,) = answer("import", INPUTS / "long.csv", "--db", other)
    (listed,) = answer("list", "--db", other)
    assert listed.items() <= saved.items() and answer("list") == []
    assert (listed["revision"], listed["readings"], listed["link"]) == (1, 70, f"forecast?batch={saved['id']}&rev=1")


def test_last_rounds_of_zeros_are_a_question_and_never_a_guess(file):
    rounds = [f"{1000 * step},{800 - 5 * step},{810 - 6 * step}\n" for step in range(7)]
    path = file("hours,L1,L2\n" + "".join(rounds) + "7000,0,0\n8000,0,0\n")
    assert "after 6,000 h is zero, from row 9 on. Have all lamps failed" in refusal("forecast", path)
    assert answer("forecast", path, "--zeros", "unmeasured")[0]["fit_to_h"] == 6000
    assert answer("conformity", path, "--zeros", "failed", "--declared", 20_000)[0]["checks"][0]["verdict"] == "fail"


@pytest.mark.parametrize("sign", ";|\t")
def test_a_separator_in_every_note_does_not_split_a_comma_file(file, sign):
    rows = "".join(f"{1000 * step},{1 - step / 100},read{sign} checked\n" for step in range(7))
    assert answer("forecast", file(f"hours,flux,note\n{rows}"))[0]["fit_to_h"] == 6000


def test_the_life_range_is_the_apis_and_the_band_meets_the_level_at_its_ends():
    (result,) = answer("forecast", LED)
    assert result["life_range_h"] == pytest.approx(api.forecast(api.read_file(LED).batches[0]).life_range_h)
    assert not {"curves", "backtest"} & set(result)
    for end, at_h in enumerate(result["life_range_h"]):
        assert answer("forecast", LED, "--at", str(at_h))[0]["at"]["band"][end] == pytest.approx(0.7, abs=1e-4)


def test_the_uv_lamps_are_forecast_within_the_published_error():
    """../shared/methods/decay.md: from 3,000 h, L70 is 7,548.1 h, and the later readings are within 1.14 %."""
    (result,) = answer("forecast", UV, "--method", "uv", "--split", "3000", "--curves")
    assert result["backtest"]["life_h"] == pytest.approx(7548.1, abs=0.05)
    assert result["backtest"]["largest_error"] == pytest.approx(0.0114, abs=5e-5)
    ranking = result["curves"]["ranking"]
    assert [curve["rank"] for curve in ranking] == [1, 2, 3, 4, 5]
    assert (ranking[0]["curve"], ranking[0]["life_h"]) == ("exponential", pytest.approx(result["life_h"]))


def test_a_young_test_keeps_its_life_and_says_why_there_is_no_more():
    (result,) = answer("forecast", LED, "--until", "3000", "--curves", "--backtest")
    assert (result["curves"], result["backtest"]) == (None, None)
    assert result["life_h"] > 3000
    assert "5 readings or more" in " ".join(result["warnings"])
