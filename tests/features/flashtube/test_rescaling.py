"""A model scaled to what was observed."""

from dataclasses import replace

import pytest
from scipy import stats

from lampcore.core.errors import InputError
from lampcore.features.flashtube import text
from lampcore.features.flashtube.analyse import assess
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.model.sensitivity import axis, sweep

SEEN = replace(EXAMPLE, observed_failures=2, observed_pulses=1e8, rescale=True)


@pytest.mark.parametrize("model", ["handbook", "revised", "full", "mil-217"])
def test_only_the_chosen_model_moves_and_its_sweep_follows(model):
    design = replace(SEEN, model=model)
    plain = replace(design, rescale=False)
    result, before = assess(design), assess(plain)
    assert result.answer.mean_pulses == pytest.approx(5e7)
    assert [key for key, estimate in result.estimates.items() if estimate.rate != before.estimates[key].rate] == [model]
    assert (result.operating_rate, result.member_rates) == (before.operating_rate, before.member_rates)
    along = axis(design, "energy_j", 10, 40, 3)
    assert sweep(design, along).result / sweep(plain, along).result == pytest.approx(2e-8 / before.answer.rate)


def test_the_interval_leaves_five_percent_of_the_poisson_counts_at_each_end():
    low, high = SEEN.observed_interval
    assert (stats.poisson.sf(1, low * 1e8), stats.poisson.cdf(2, high * 1e8)) == pytest.approx((0.05, 0.05))
    assert "a mean life of 15.9 million to 281 million pulses" in text.rescaling(assess(SEEN))
    as_rate = replace(SEEN, observed_pulses=None, observed_rate=2e-8)
    assert as_rate.observed_interval == pytest.approx((low, high), abs=0)
    assert "not known" in text.rescaling(assess(replace(as_rate, observed_failures=None)))


def test_a_test_without_a_failure_gives_only_a_limit():
    assert "over 33.4 million pulses" in text.headline(assess(replace(SEEN, observed_failures=0)))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"observed_failures": None}, "even if there were 0"),
        ({"observed_pulses": None}, "Give the pulses fired"),
        ({"observed_failures": None, "observed_pulses": None}, "Rescaling needs"),
        ({"observed_rate": 1e-8}, "Leave it out"),
        ({"observed_pulses": 1}, "not swapped"),
        ({"observed_failures": 1.5}, "whole number"),
        ({"model": "explosion"}, "cannot be rescaled"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        assess(replace(SEEN, **changes))
