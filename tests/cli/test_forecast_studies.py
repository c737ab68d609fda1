"""`lampcore forecast`: the life range, the ranking of curves and the back-test."""

import pytest

from lampcore import api
from tests.cli.kit import answer

UV, LED = "data/uv-paper.csv", "data/led-paper.csv"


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
