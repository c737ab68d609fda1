import math

import pytest

from tests.cli.kit import answer, lampcore, refusal
from tests.support import CASES, ROOT
from tests.support_in_situ import EXAMPLE, EXAMPLE_ENERGY_EV, true_alpha_per_h


def test_the_pnnl_workbook_as_it_is(shared_data):
    """The third case of lm80/reference-interpolation.csv."""
    workbook = shared_data / "lm80" / "Data_E21.xlsx"
    result = answer("in-situ", workbook, "--temp-c", 70, "--current-ma", 450, "--level", 80, "--at", 35_000)
    assert result["life_h"] == pytest.approx(109_865.7, abs=0.1)
    assert result["at"] == {"hours": 35_000, "factor": pytest.approx(0.929218, abs=1e-6)}
    assert result["reported"] == "L80(10k) > 60,000 h"
    used = [(c["temp_c"], c["current_ma"]) for c in result["conditions"] if c["used"]]
    assert used == [(56.5, 350), (56.5, 550), (86.1, 350), (86.1, 550)]


def test_the_example_recovers_the_law_that_it_was_simulated_from():
    result = answer("in-situ", EXAMPLE, "--temp-c", 92, "--current-ma", 600)
    assert result["life_h"] == pytest.approx(math.log(1 / 0.7) / true_alpha_per_h(92, 600), rel=0.05)
    assert result["activation_energy_ev"] == pytest.approx(EXAMPLE_ENERGY_EV, abs=0.03)
    summary = lampcore("in-situ", EXAMPLE, "--temp-c", 92, "--current-ma", 600, "--at", 70_000).stdout
    assert "At 92 °C and 600 mA, L70 is" in summary and "past the limit of 60,000 h" in summary


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--temp-c", 110, "--current-ma", 600), "hottest test condition is 105 °C"),
        (("--temp-c", 85), "Give the in-situ drive current"),
        (("--temp-c", "nan"), "above -273.15"),
        (("--temp-c", 85, "--product", "Other"), "no product “Other”"),
        (("--temp-c", 85, "--at", -1), "--at"),
    ],
)
def test_refusals(flags, words):
    assert words in refusal("in-situ", EXAMPLE, *flags)


def test_a_file_without_temperatures_is_refused():
    assert "case temperature" in refusal("in-situ", ROOT / "data" / "led-paper.csv", "--temp-c", 85)


def test_two_products_are_never_mixed(tmp_path):
    rows = EXAMPLE.read_text("utf-8").splitlines()
    rows += [row.replace("Synthetic LED module", "Other synthetic") for row in rows[1:41]]
    (path := tmp_path / "two.csv").write_text("\n".join(rows), "utf-8")
    flags = (path, "--temp-c", 55, "--current-ma", 600)
    assert "--product" in refusal("in-situ", *flags)
    assert len(answer("in-situ", *flags, "--product", "Other synthetic")["conditions"]) == 2


def test_between_measured_lives():
    """The case's right result, to its 1 %."""
    result = answer("in-situ", CASES / "between-measured-lives.csv", "--temp-c", 70)
    assert result["life_h"] == pytest.approx(3158, rel=0.01)
    assert any("the lives themselves are interpolated" in warning for warning in result["warnings"])


def test_the_interval_the_range_and_the_claim():
    flags = (EXAMPLE, "--temp-c", 92, "--current-ma", 600)
    result = answer("in-situ", *flags)
    (low_h, high_h), (least_h, most_h) = result["life_interval_h"], result["life_range_h"]
    assert least_h < low_h < result["life_h"] < high_h < most_h
    assert (result["checks"], result["claim_met_c"]) == ([], None)
    claims = [(), ("--level", 80), ("--declared-level", 80), ("--declared-b", 10)]
    checks = [answer("in-situ", *flags, "--declared", 48_000, *claim)["checks"][0] for claim in claims]
    assert [(check["rule"], check["verdict"]) for check in checks] == [
        ("declared-life", verdict) for verdict in ("pass", "fail", "fail", "fail")
    ]
    hottest_c = answer("in-situ", *flags, "--declared", 48_000)["claim_met_c"][1]
    for temp_c, verdict in ((hottest_c, "pass"), (hottest_c + 0.1, "fail")):
        there = answer("in-situ", EXAMPLE, "--temp-c", temp_c, "--current-ma", 600, "--declared", 48_000)
        assert there["checks"][0]["verdict"] == verdict
