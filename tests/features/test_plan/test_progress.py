from datetime import date

import numpy as np
import pytest

from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.test_plan.analyse import analyse
from lampcore.features.test_plan.charts import plan_chart
from lampcore.features.test_plan.text import progress_answer
from tests.benchmarks.planning_outlook import outcomes
from tests.support import curve_batch, lamps_batch, validated
from tests.support_in_situ import exact_condition, lm80_batches

#: Baghirov, Basova, Guba and Kozhushko's batch, the last four from the paper's logarithms.
PAPER = curve_batch(
    range(0, 10_001, 1000),
    [1, 0.98643, 0.96866, 0.95804, 0.94873, 0.93046, 0.92451, 0.91302, 0.90393, 0.89763, 0.89137],
    units_tested=10,
)


def planned(batch, **settings):
    return analyse(batch, Settings({key: str(value) for key, value in settings.items() if value is not None}))


def running(hours, declared_h=40_000, method="iec62612", alpha_per_h=5e-6, level=70, **details):
    batch = curve_batch(hours, np.exp(-alpha_per_h * np.array(hours)), **details)
    return planned(batch, declared=declared_h, method=method, declared_level=level)


def test_the_papers_batch_at_6000_h_needs_10000_h_and_is_unlikely_to_pass():
    progress = planned(PAPER, declared=40_000, until=6000, hours_per_day=20, read_on=date(2026, 1, 1))
    assert (
        progress_answer(progress)
        == "4,000 h are left: the test must run to 10,000 h to show the declared 40,000 h (L70B50)."
    )
    assert (progress.outlook, progress.reading_hours) == ("unlikely", (7000, 8000, 9000, 10_000))
    assert (progress.due_on(7000), progress.due_on(10_000)) == (date(2026, 2, 20), date(2026, 7, 20))


@pytest.mark.parametrize(
    ("until_h", "declared_h", "outlook"),
    [
        (None, 40_000, "failed"),
        (6000, 20_000, "passed"),
        (6000, 27_000, "open"),
        (5000, 15_000, "likely"),
        (2000, 40_000, "too-early"),
    ],
)
def test_outlooks(until_h, declared_h, outlook):
    progress = planned(PAPER, declared=declared_h, until=until_h)
    assert progress.outlook == outlook
    assert (progress.hours_left == 0) == (outlook in ("passed", "failed")) == (not progress.reading_hours)


@pytest.mark.parametrize(
    ("hours", "next_h"),
    [
        ([0], 1000),
        ([100], 1000),
        ([0, 1008, 2016, 3024], 4000),
        ([0, 500, 1000, 1500], 2000),
        ([0, 1000, 2000, 3000, 4300], 5300),
        ([0, 2000, 4000, 6000], 7000),
        ([*range(0, 9001, 1000), 9990], 10_000),
    ],
)
def test_the_next_reading_keeps_the_tests_own_rhythm(hours, next_h):
    progress = running(hours)
    assert (progress.reading_hours[0], progress.needed_h) == (next_h, 10_000)


def test_a_missed_round_must_leave_tm21s_window():
    progress = running([0, 1000, 2000, 3000, 5000, 6000], 30_000, "tm21", units_tested=25)
    assert progress.needed_h == 10_000
    assert "without a gap" in progress.warnings[0]


def test_the_lamp_count_sets_tm21s_hours():
    def plan(**details):
        return running(range(0, 6001, 1000), 55_000, "tm21", **details)

    assert plan(units_tested=25).needed_h == 9167 and not plan(units_tested=25).warnings
    assert plan(units_tested=20, failures=1).needed_h == 10_000
    assert "lowers the projection limit" in plan(units_tested=20).warnings[0]
    assert "unreportable" in plan(units_tested=10).warnings[0]
    assert plan().needed_h == 10_000 and "not given" in plan().warnings[0]
    too_few = plan(units_tested=9)
    assert (too_few.outlook, too_few.needed_h, too_few.hours_left) == ("unlikely", None, None)


def test_tm21s_least_decay_rate_can_rule_a_pass_out_without_any_decay():
    progress = running(range(0, 6001, 1000), 72_000, "tm21", alpha_per_h=0, level=90, units_tested=25)
    assert progress.outlook == "unlikely" and "64,700 h" in progress.reason


def test_a_test_whose_lamps_all_failed_is_over():
    assert planned(lamps_batch([0, 1000], [[100, np.nan]] * 3), declared=20_000).outlook == "failed"


def test_refusals():
    with pytest.raises(InputError, match="declared life"):
        planned(PAPER, declared=None)
    with pytest.raises(InputError, match="at least 1 and up to 24"):
        planned(PAPER, declared=40_000, hours_per_day=25)


def test_the_outlook_on_real_curves_is_as_documented(shared_data):
    """The last row of the table in docs/validation/in-situ.md."""
    batches = [batch for group in lm80_batches(shared_data).values() for batch in group]
    counts = outcomes(batches, "tm21", 6000)
    assert [counts[o, v] for o in ("unlikely", "likely") for v in ("pass", "fail")] == [1, 42, 94, 4]


def test_the_plan_chart_marks_where_the_limit_meets_the_claim():
    progress = planned(exact_condition(55, 700), declared=72_000, method="tm21")
    needed = validated(plan_chart(progress)).data[-1]
    assert (needed.x, needed.y) == ((12_000,), (72_000,))
