import pytest

from tests.cli.kit import answer, lampcore, refusal
from tests.support import CASES, ROOT

PAPER = ROOT / "data" / "led-paper.csv"


def test_a_new_test():
    options = answer("test-plan", "--declared", 50_000, "--method", "tm21")["options"]
    assert [(o["lamps"], o["test_h"], o["days"]) for o in options] == [(20, 8334, 348), (10, 9091, 379)]
    assert "10 lamps for 10,000 h" in lampcore("test-plan", "--declared", 40_000).stdout


def test_a_running_test():
    flags = (PAPER, "--declared", 40_000, "--until", 6000, "--hours-per-day", 20, "--read-on", "2026-01-01")
    (result,) = answer("test-plan", *flags)
    assert (result["needed_h"], result["hours_left"], result["outlook"]) == (10_000, 4000, "unlikely")
    assert result["next_reading"] == {"hours": 7000, "days": 50, "date": "2026-02-20"}
    assert "due at 7,000 h, on 2026-02-20" in lampcore("test-plan", *flags).stdout


def test_a_decided_test_has_no_next_reading():
    (result,) = answer("test-plan", PAPER, "--declared", 40_000)
    assert (result["outlook"], result["hours_left"], result["next_reading"]) == ("failed", 0, None)


@pytest.mark.parametrize(
    ("flags", "claim"),
    [
        (("--declared", 23_000), (23_000, 80)),
        (("--declared", 23_000, "--level", 70), (23_000, 70)),
        (("--declared", 23_000, "--level", 70, "--declared-level", 90), (23_000, 90)),
    ],
)
def test_the_claims_level_is_the_files_unless_a_flag_sets_it(flags, claim):
    (result,) = answer("test-plan", CASES / "claim-at-another-level.csv", *flags)
    assert (result["declared_h"], result["level"]) == claim


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "--declared"),
        ((PAPER,), "declared life"),
        (("--declared", "inf"), "above 100"),
        (("--declared", "25.000"), "above 100"),
        ((PAPER, "--declared", 40_000, "--read-on", "2 March"), "a date such as"),
        (("--declared", 40_000, "--every", 0), "at least 100 and up to 1,000"),
        (("--declared", 40_000, "--hours-per-day", 0), "at least 1 and up to 24"),
        (("--declared", 40_000, "--until", 3000), "running test"),
    ],
)
def test_refusals(flags, words):
    assert words in refusal("test-plan", *flags)
