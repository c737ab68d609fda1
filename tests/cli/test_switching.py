import pytest

from tests.cli.kit import answer, lampcore, refusal
from tests.features.switching.builders import NIST_FAILED_H, NIST_RUNNING_H
from tests.support import ROOT

PATENT_BATCHES, PATENT_PAIRS = ROOT / "data/cfl-patent-batches.csv", ROOT / "data/cfl-patent-pairs.csv"
HALF_DONE = ROOT / "data/cfl-synthetic.csv"


@pytest.fixture
def written(tmp_path):
    def write(content):
        (path := tmp_path / "test.csv").write_text(content, "utf-8")
        return path

    return write


def verdicts(batch):
    return {check["rule"]: check["verdict"] for check in batch["checks"]}


def test_the_patents_means_give_its_table_2():
    batches = answer("switching", PATENT_BATCHES)
    assert [round(b["life_h"]) for b in batches] == [11109, 2155, 12021, 4868, 5125, 4574]
    assert [round(b["life_published_h"]) for b in batches] == [14413, 2796, 15597, 6316, 6650, 5935]
    assert [verdicts(b)["minimum-cycles"] for b in batches] == ["pass", "fail", "pass", "pass", "pass", "pass"]
    assert (batches[0]["mean_cycles"], batches[0]["weibull"], batches[0]["warnings"]) == (15014, None, [])


def test_the_flags_reach_the_result(written):
    path = written("lamp,cycles,failed\nA,5000,yes\nB,7000,yes\n")
    flags = [
        "--declared",
        3000,
        "--hours-per-start",
        0.5,
        "--estimate",
        "published",
        "--cycle-fraction",
        3,
        "--watts",
        10,
    ]
    (batch,) = answer("switching", path, *flags)
    assert (batch["life_published_h"], batch["life_h"]) == pytest.approx((3000, 6000 * (0.5 + 1 / 60) / (1 + 0.5 / 3)))
    assert verdicts(batch) == {"declared-life": "pass", "minimum-cycles": "fail"}
    assert batch["energy_saved_kwh"] == pytest.approx((2 * batch["life_h"] - 200) / 100)
    assert "preheat" in answer("switching", path, "--preheated")[0]["warnings"][0]
    assert answer("switching", path, "--pairs", PATENT_PAIRS)[0]["hours_per_start"] == pytest.approx(0.961, abs=5e-4)


def test_an_unfinished_test_says_whether_it_can_stop():
    (batch,) = answer("switching", HALF_DONE, "--declared", 10000)
    assert verdicts(batch) == {"declared-life": "inconclusive", "minimum-cycles": "pass"}
    assert batch["life_interval_h"][0] < 10000 < batch["life_interval_h"][1] and not batch["stop"]["can_stop"]
    assert "Can we stop now? Yes" in lampcore("switching", HALF_DONE, "--declared", 6000).stdout


def test_hours_to_failure_give_nists_fit(written):
    rows = [f"{hours},1" for hours in NIST_FAILED_H] + [f"{hours},0" for hours in NIST_RUNNING_H]
    (batch,) = answer("switching", written("\n".join(["hours,failed", *rows])), "--declared", 300)
    assert (round(batch["weibull"]["shape"], 4), round(batch["weibull"]["scale"], 3)) == (1.7208, 606.528)
    assert (batch["unit"], batch["mean_cycles"], batch["life_published_h"]) == ("hours", None, None)
    assert verdicts(batch) == {"declared-life": "pass", "minimum-cycles": "not-applicable"}


def test_a_bad_batch_is_refused_by_lamp_and_the_others_go_on(written):
    good, bad = answer("switching", written("batch,lamp,cycles,failed\nA,1,8000,0\nA,2,8000,0\nB,X7,-5,1\n"))
    assert (good["mean_cycles"], good["mean_cycles_interval"], good["lower_bound_only"]) == (None, [8000, None], True)
    assert "X7" in bad["refused"]
    assert "X7" in refusal("switching", written("lamp,cycles,failed\nX7,-5,1\nX8,900,1\n"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--declared", "nan"], "--declared"),
        (["--declared", "25.000"], "above 100"),
        (["--watts", "1e20"], "--watts"),
        (["--hours-per-start", 0], "--hours-per-start"),
        (["--cycle-fraction", -1], "--cycle-fraction"),
        (["--pairs", PATENT_PAIRS, "--hours-per-start", 1], "only one"),
        (["--pairs", HALF_DONE], "cfl-synthetic.csv: The table has no column of measured hours"),
    ],
)
def test_bad_flags_are_refused(flags, cause):
    assert cause in refusal("switching", PATENT_BATCHES, *flags)


def test_thousands_marked_in_two_ways_are_refused_and_a_tiny_count_is_flagged(tmp_path):
    (file := tmp_path / "typed.csv").write_text('lamp,cycles\nA,9000\nB,10.500\nC,"12,000"\nD,11000\n', "utf-8")
    assert '"10.500" in row 3, column B and "12,000" in row 4' in refusal("switching", file)
    file.write_text("lamp,cycles\nA,9000\nB,10500\nC,12\nD,11000\n", "utf-8")
    assert any(
        "shorter than most" in warning and "C" in warning for warning in answer("switching", file)[0]["warnings"]
    )
