"""The right results are those of the cases' README, to its 2 %."""

import pytest

from tests.cli.kit import answer, lampcore, refusal
from tests.support import CASES


@pytest.mark.parametrize(("hours", "mean", "largest"), [(6000, 0.00300, 0.00386), (7000, 0.00349, 0.00450)])
def test_a_lab_workbook(hours, mean, largest):
    (result,) = answer("colour", CASES / f"lab-workbook-{hours}h.xlsx")
    last = [result[key][-1] for key in ("hours", "mean_shift", "largest_shift")]
    assert last == pytest.approx([hours, mean, largest], rel=0.02)
    assert result["efficacy_lm_per_w"]["hours"] == result["cct_k"]["hours"] == result["hours"]


def test_an_lm80_report():
    results = answer("colour", CASES / "lm80-report.pdf")
    shifts = [result["mean_shift"][result["hours"].index(9000)] for result in results]
    assert shifts == pytest.approx([0.00182, 0.00361, 0.00541], rel=0.02)


def test_in_words_and_up_to_an_hour():
    printed = lampcore("colour", CASES / "lab-workbook-7000h.xlsx", "--until", 6000).stdout
    assert "After 6,000 h the mean colour shift is 0.0030" in printed and "lm/W" in printed


def test_a_file_without_colour_is_refused():
    assert "no readings of colour or power" in refusal("colour", CASES / "plain.csv")
