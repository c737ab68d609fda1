"""The synthetic files of tests/fixtures/cases through the commands. Figures hold to 0.2 %."""

import pytest

from tests.cli.kit import answer, lampcore
from tests.support import CASES

LIFE, EU, SURVIVAL, IEC = "declared-life", "eu-lumen-maintenance", "eu-survival", "iec-maintenance-code"
CLAIM, UV = "conformity --declared 24000", "forecast --method uv --declared 8000"
TM21, EU_CLAIM = "forecast --method tm21 --declared 30000", "conformity --declared 30000"


def run(name, command):
    verb, *flags = command.split()
    (result,) = answer(verb, CASES / f"{name}.csv", *flags)
    return result


@pytest.mark.parametrize(
    ("name", "command", "rule", "verdict", "measured", "words"),
    [
        ("few-lamps-run-on", "forecast --declared 40000", LIFE, "inconclusive", 36_059, "must run to 10,000 h"),
        ("one-of-ten-no-longer-read", TM21, LIFE, "inconclusive", 42_375, "this test has 9"),
        ("six-no-longer-read", CLAIM, LIFE, "inconclusive", None, "what became of"),
        ("four-no-longer-read", CLAIM, LIFE, "inconclusive", None, "what became of"),
        ("four-died-early", CLAIM, LIFE, "inconclusive", None, "would be dead by 24,000 h"),
        ("one-of-twenty-died", CLAIM, LIFE, "pass", None, "Failed: L"),
        ("eight-of-twenty-died", CLAIM, IEC, "inconclusive", None, "8 of 20 lamps"),
        ("dead-and-faded", CLAIM, LIFE, "fail", None, "4 of 10 lamps failed and 3 more fade"),
        ("died-after-last-round", CLAIM, LIFE, "fail", 6400, "6 of 10 lamps had failed by 6,400 h"),
        ("died-between-rounds", UV, LIFE, "fail", 7500, "6 of 10 lamps had failed by 7,600 h"),
        ("dimmest-die-later", UV, LIFE, "fail", 7425, "measured below 70 %"),
        ("found-dead-just-after", UV, LIFE, "inconclusive", None, "6 of 10 lamps may have been dead"),
        ("dimmest-one-dies", CLAIM, LIFE, "inconclusive", None, "put back"),
        ("the-rest-collapse", CLAIM, LIFE, "inconclusive", None, "Unaccounted for: L01"),
        ("round-half-entered", TM21, LIFE, "pass", 41_915, "long enough"),
        ("average-of-ever-fewer", "forecast --method tm21 --declared 36000", LIFE, "inconclusive", None, "has 8"),
        ("average-with-survivors", CLAIM, LIFE, "fail", None, "6 of 10 lamps had failed"),
        ("claim-b10", "conformity", LIFE, "fail", 18_100, "24,000 h (L70B10)"),
        ("claim-percent", "conformity", LIFE, "fail", None, "24,000 h (L80B50)"),
        ("claim-own-row", "conformity", LIFE, "fail", None, "24,000 h (L80B50)"),
        ("claim-photon", "conformity", LIFE, "fail", None, "24,000 h (Q90B50)"),
        ("claim-in-a-column", "conformity", LIFE, "fail", None, "24,000 h (L80B50)"),
        ("eu-100-to-3100", EU_CLAIM, EU, "fail", 0.9595, "kept less"),
        ("eu-100-to-3000", EU_CLAIM, EU, "inconclusive", 0.9595, "within 48 h of 3,100 h"),
        ("eu-0-to-2952", EU_CLAIM, EU, "fail", 0.9595, "after 2,952 h of burning are carried"),
        ("eu-died-just-after", "conformity --declared 15000", SURVIVAL, "pass", 1, "10 of 10"),
        ("burnt-continuously", "conformity --declared 20000", EU, "inconclusive", None, "burnt continuously"),
        ("burnt-continuously", "conformity --declared 20000", SURVIVAL, "inconclusive", 1, "burnt continuously"),
    ],
)
def test_the_right_result(name, command, rule, verdict, measured, words):
    (check,) = (check for check in run(name, command)["checks"] if check["rule"] == rule)
    assert check["verdict"] == verdict
    assert words in check["reason"]
    if measured is not None:
        assert check["measured"] == pytest.approx(measured, rel=1e-4 if rule == EU else 2e-3)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("few-lamps-run-on", (1, 0, 0, 9)),
        ("round-half-entered", (10, 0, 0, 0)),
        ("died-after-last-round", (4, 6, 0, 0)),
        ("average-of-ever-fewer", (8, 0, 0, 12)),
        ("average-with-survivors", (4, 6, 0, 0)),
    ],
)
def test_the_forecast_counts_the_lamps_by_fate(name, counts):
    fates = ("running", "failed", "withdrawn", "unaccounted")
    assert run(name, "forecast")["lamps"] == dict(zip(fates, counts, strict=True))


@pytest.mark.parametrize("name", ["died-after-last-round", "dead-and-faded", "four-died-early", "claim-b10"])
def test_no_headline_meets_a_claim_that_does_not_pass(name):
    _, headline, *_, check = (
        line
        for line in lampcore("forecast", CASES / f"{name}.csv", "--declared", 24_000).stdout.splitlines()
        if "Warning" not in line
    )
    assert "Pass" not in check
    assert "24,000 h (L70B" in headline and "covers" not in headline and "meets" not in headline


def test_flags_set_the_claims_share_and_the_regime():
    assert run("claim-b10", "forecast --declared-b 50")["checks"][0]["verdict"] == "pass"
    assert run("claim-b10", "test-plan")["outlook"] == "failed"
    burnt = run("plain", "conformity --declared 15000 --regime continuous")["checks"]
    assert [check["verdict"] for check in burnt[1:3]] == ["inconclusive"] * 2
    cycled = run("burnt-continuously", "conformity --declared 20000 --regime eu-cycling")
    assert "rests on setting another regime" in cycled["checks"][2]["reason"]


@pytest.mark.parametrize("command", ["forecast", "conformity", "test-plan --declared 30000"])
def test_an_lm80_file_is_told_of_tm21_until_a_method_is_chosen(command, tmp_path):
    path = tmp_path / "report.csv"
    path.write_text("LM-80 test report\n" + (CASES / "plain.csv").read_text())
    verb, *flags = command.split()
    assert sum("--method tm21" in warning for warning in answer(verb, path, *flags)[0]["warnings"]) == 1
    assert not any("--method" in warning for warning in answer(verb, path, *flags, "--method", "tm21")[0]["warnings"])
