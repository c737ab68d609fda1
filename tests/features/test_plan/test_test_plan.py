import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from lampcore.features.decay.model.methods import METHODS
from lampcore.features.decay.settings import DECLARED, METHOD
from lampcore.features.test_plan.analyse import plan_new_test
from lampcore.features.test_plan.model.test_plan import plan_test
from lampcore.features.test_plan.text import plan_answer, plan_warnings
from tests.support import curve_batch


@pytest.mark.parametrize(
    ("method", "declared_h", "sentence"),
    [
        ("iec62612", 40_000, "To show 40,000 h, test 10 lamps for 10,000 h."),
        ("iec62612", 15_000, "To show 15,000 h, test 10 lamps for 6,000 h."),
        ("tm21", 50_000, "To show 50,000 h, test 20 lamps for 8,334 h, or 10 lamps for 9,091 h."),
        ("tm21-2011", 33_000, "To show 33,000 h, test 10 lamps for 6,000 h."),
        ("uv", 8000, "To show 8,000 h, test 10 lamps for 2,500 h."),
        ("uv", 12_000, "To show 12,000 h, test 10 lamps for 3,000 h."),
    ],
)
def test_hours_and_lamps(method, declared_h, sentence):
    assert plan_answer(plan_test(declared_h, METHODS[method], 70)) == sentence


@given(st.sampled_from(list(METHODS)), st.floats(1000, 150_000), st.none() | st.floats(100, 1000))
def test_good_lamps_tested_to_the_plan_pass_and_would_not_an_hour_sooner(method, declared_h, every_h):
    def verdict(hours, lamps):
        batch = curve_batch(hours, np.exp(-1e-7 * hours), units_tested=lamps)
        return analyse(batch, Settings.of({DECLARED: declared_h, METHOD: method})).check("declared-life").verdict

    for option in plan_test(declared_h, METHODS[method], 70, every_h=every_h).options:
        hours = np.array(option.reading_hours)
        assert verdict(hours, option.lamps) == "pass"
        if method != "uv" and option.test_h > 6000:
            assert verdict(np.append(hours[:-1], hours[-1] - 1), option.lamps) == "inconclusive"


def test_an_led_lamp_schedule_includes_the_eu_reading():
    assert 3000 in plan_test(25_000, METHODS["iec62612"], 70, every_h=700).options[0].reading_hours


def test_a_claim_beyond_tm21s_least_decay_rate_is_pointed_out():
    """L90: 12,000 h + ln(1 / 0.9) / 2e-6 = 64,680 h."""
    assert "only 64,700 h" in plan_warnings(plan_test(72_000, METHODS["tm21"], 90))[-1]
    assert len(plan_warnings(plan_test(72_000, METHODS["tm21"], 70))) == 1


@pytest.mark.parametrize(
    "bad",
    [{"declared": v} for v in (0, 100, -1, math.nan, 1e12)]
    + [{"every": v} for v in (0, 2000, math.nan)]
    + [{"declared_level": 0.7}],
)
def test_refusals(bad):
    with pytest.raises(InputError):
        plan_new_test(Settings({"declared": "40000"} | {key: str(value) for key, value in bad.items()}))
