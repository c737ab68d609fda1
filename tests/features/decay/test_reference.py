"""Published and independently computed results. docs/validation/decay.md sets them beside ours."""

import csv
from collections import defaultdict

import numpy as np
import pytest

from lampcore.features.decay.model.fit import life_to_level_h
from tests.papers import LED_FACTOR_COLUMN, LED_LOGARITHM_COLUMN, led_paper, uv_paper
from tests.support import curve_batch, forecast


def test_led_paper_at_6000_h():
    """Baghirov and others; to the last printed digit."""
    result = forecast(led_paper(), until_h=6000)
    assert result.alpha_per_h == pytest.approx(1.29889e-5, abs=0.5e-10)
    assert result.b == pytest.approx(0.9968712, abs=0.5e-7)
    assert result.life_h == pytest.approx(27_218.7, abs=0.05)
    assert (result.limit_h, result.reportable, result.reported) == (24_000, True, "L70(6k) > 24,000 h")


@pytest.mark.parametrize(
    ("later", "from_h", "life_h"),
    [
        (LED_LOGARITHM_COLUMN, None, 36_832),
        (LED_LOGARITHM_COLUMN, 6000, 36_662),
        (LED_FACTOR_COLUMN, None, 40_849),
        (LED_FACTOR_COLUMN, 6000, 40_515),
    ],
)
def test_led_paper_at_10000_h(later, from_h, life_h):
    """Recomputed from each of the paper's two columns; to half an hour."""
    result = forecast(led_paper(later), from_h=from_h)
    assert result.life_h == pytest.approx(life_h, abs=0.5)
    assert (result.fit.hours[0], result.fit.hours[-1]) == (from_h or 5000, 10_000)


@pytest.mark.parametrize(
    ("level", "life_h", "tolerance_h"), [(60, 12_467.9, 0.05), (70, 8256.15, 0.005), (80, 4607.75, 0.005)]
)
def test_uv_papers_constants_give_its_lives(level, life_h, tolerance_h):
    """Semenov and others; to the last printed digit."""
    assert life_to_level_h(3.66e-5, 0.9469585, level / 100) == pytest.approx(life_h, abs=tolerance_h)


@pytest.mark.parametrize(("level", "life_h"), [(60, 10_964.6), (70, 7548.1), (80, 4588.5)])
def test_uv_fit_to_3000_h(level, life_h):
    """Recomputed from the table of Semenov and others; to the last digit given."""
    result = forecast(uv_paper(), "uv", level, until_h=3000)
    assert result.alpha_per_h == pytest.approx(4.511916e-5, abs=0.5e-11)
    assert result.b == pytest.approx(0.984016, abs=0.5e-6)
    assert result.life_h == pytest.approx(life_h, abs=0.05)
    assert (result.fit.hours[0], result.limit_h, result.reportable) == (500, None, True)


def test_uv_fit_predicts_the_later_readings_within_1_14_percent():
    later = uv_paper().readings
    errors = forecast(uv_paper(), "uv", until_h=3000).fit.at(later.hours) / later.flux - 1
    assert 100 * np.abs(errors[later.hours > 3000]).max() == pytest.approx(1.14, abs=0.005)


def test_tm21_matches_all_97_fits_of_the_pnnl_calculator(shared_data):
    """Jianchuan Tan's TM-21-21 calculator on real LM-80 curves; alpha and B to 1e-6 relative."""
    curves = defaultdict(list)
    for row in _rows(shared_data / "lm80" / "curves.csv"):
        curves[row["dataset"], row["condition"]].append((float(row["hours"]), float(row["flux_rel"])))
    references = _rows(shared_data / "lm80" / "reference-fits.csv")
    assert len(references) == 97
    for row in references:
        batch = curve_batch(*zip(*curves[row["dataset"], row["condition"]], strict=True))
        result = forecast(batch, "tm21", 80, units=int(float(row["units_surviving"])))
        ours = (result.alpha_per_h, result.b, result.fit.hours[0], len(result.fit.hours), result.limit_h)
        theirs = [float(row[key]) for key in ("alpha", "B", "fit_from_h", "fit_points", "limit_h")]
        assert ours == pytest.approx(theirs, rel=1e-6, abs=0), row


def _rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))
