import math
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.batches import Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.features.switching import text
from lampcore.features.switching.model.distribution import of_lamps
from lampcore.features.switching.model.estimate import Estimate
from tests.features.switching.builders import LIVES, analysed, batch, lifetimes, stopped_at_failure


def verdicts(result):
    return [check.verdict for check in result.checks]


def test_no_failures_give_the_cycles_survived_as_a_lower_bound():
    result = analysed(batch(running=[7000] * 10, declared_life_h=12000))
    assert (result.test.weibull, result.life_h.value) == (None, None)
    assert result.test.mean == Estimate(None, (7000, math.inf))
    assert verdicts(result) == ["inconclusive", "pass"]
    assert text.headline(result).startswith("Mean life is at least 5,100 h")


def test_one_failure_that_is_the_longest_time_has_no_fit():
    result = analysed(batch([9000], [4000, 6000, 9000]))
    assert result.test.weibull is None
    assert result.test.mean == Estimate(None, (7000, math.inf))
    assert "no maximum" in result.warnings[0]


def test_one_early_failure_gives_a_lower_bound_marked_as_such():
    result = analysed(batch([100], [5000] * 9))
    assert result.test.mean == Estimate(None, (4510, math.inf))
    assert "rests on one failure" in result.warnings[0]


@pytest.mark.parametrize("running", [[], [3000], [5000] * 7])
def test_failures_at_one_count_with_none_running_longer_give_the_mean_and_no_fit(running):
    result = analysed(batch([5000] * 3, running, declared_life_h=12000))
    assert (result.test.mean.value, result.test.weibull) == (5000, None)
    assert verdicts(result) == ["inconclusive" if running else "fail"] * 2


def test_failures_a_rounding_error_apart_have_no_fit():
    assert analysed(batch([5000, 5000 + 1e-9, 5000])).test.weibull is None


def test_five_early_failures_among_a_hundred_survivors_give_a_finite_fit():
    """scipy.stats.weibull_min.fit on the same censored data gives 1.21554 and 71.832."""
    fit = analysed(batch([1, 2, 3, 4, 5], [6] * 100)).test.weibull
    assert (fit.shape, fit.scale) == pytest.approx((1.21554, 71.832), rel=1e-5)
    far = analysed(batch([1, 2, 3, 4, 5], [1e6] * 100))
    assert 0 < far.test.weibull.shape < 1 and math.isfinite(far.life_h.value)
    assert "at least" in text.headline(far)


def test_early_faults_do_not_prove_a_long_life():
    result = analysed(batch([2, 5, 9, 14, 30], [1000] * 95, declared_life_h=6000))
    assert result.test.mean.value > 1e5
    assert (result.test.mean.bounds[0], result.test.median.bounds[0]) == pytest.approx((950.6, 1000))
    assert verdicts(result) == ["inconclusive", "inconclusive"]
    assert "early faults" in result.warnings[0]


def test_dead_on_arrival_is_named_and_not_fitted():
    result = analysed(batch([0, *LIVES], [0]))
    assert (result.test.mean.value, result.test.dead_on_arrival, result.test.lamps) == (14000, 1, 10)
    assert result.test.weibull == analysed(batch(LIVES)).test.weibull
    assert re.match(r'Dead on arrival.*"L01".*9.1 % lower', result.warnings[0])
    assert re.match(r'No cycles recorded.*"L12"', result.warnings[1])


@pytest.mark.parametrize("cycles", [-5, math.nan, math.inf, 1e300, 1e-300])
def test_impossible_cycles_are_refused_naming_the_lamp(cycles):
    with pytest.raises(InputError, match='lamp "L02"'):
        analysed(batch([4000, cycles, 6000]))


@pytest.mark.parametrize(
    ("details", "cause"),
    [
        ({}, "neither lamps nor a mean"),
        ({"mean": 0}, "mean cycles"),
        ({"mean": 9000, "declared_life_h": -1}, "declared life"),
        ({"mean": 9000, "declared_life_h": 100}, "above 100 h"),
        ({"mean": 9000, "hours_per_start": 0}, "Hours per start"),
        ({"mean": 9000, "watts": math.inf}, "wattage"),
        ({"failed": [0, 0]}, 'lamps "L01" and "L02"'),
    ],
)
def test_unusable_batches_are_refused(details, cause):
    with pytest.raises(InputError, match=cause):
        analysed(batch(**details))


def test_a_million_times_the_cycles_gives_the_same_shape():
    rows = stopped_at_failure(LIVES, 5)
    small, large = of_lamps(rows), of_lamps(replace(rows, time=rows.time * 1e6))
    assert large.weibull.shape == pytest.approx(small.weibull.shape, rel=1e-10)
    assert np.array(large.mean.bounds) / 1e6 == pytest.approx(small.mean.bounds, rel=1e-8)


def test_a_count_is_the_same_as_repeated_rows():
    counted = Lifetimes(("a", "b", "c"), np.array([5.0, 7, 9]), np.array([True, True, False]), np.array([2, 3, 5]))
    assert of_lamps(counted).mean == of_lamps(lifetimes([5, 5, 7, 7, 7], [9] * 5)).mean


ROW = st.tuples(st.integers(1, 30) | st.integers(1, 10**10), st.booleans(), st.sampled_from([1, 1, 1, 7, 10**6]))


@given(st.lists(ROW, min_size=1, max_size=8), st.sampled_from(["cycles", "hours"]))
def test_any_rows_give_ordered_bounds_and_plain_sentences(rows, unit):
    time, failed, count = zip(*rows, strict=True)
    given_rows = Lifetimes(("L",) * len(rows), np.array(time, float), np.array(failed), np.array(count))
    result = analysed(SwitchingBatch("Any", given_rows, SwitchingDetails(unit, declared_life_h=12000, watts=20)))
    test = result.test
    for estimate in filter(None, (result.life_h, result.published_h, test.mean, test.b10, test.median, test.shape)):
        low, high = estimate.bounds
        assert 0 <= low <= (low if estimate.value is None else estimate.value) <= high
        assert estimate.value is None or math.isfinite(estimate.value)
    said = [text.headline(result), result.stopping.answer, *result.warnings, *(c.reason for c in result.checks)]
    assert not re.search(r"\b(nan|inf|None)\b", " ".join(said))
