"""The figures behind the fan chart."""

import math

import numpy as np

from lampcore.core.table import Column, Table
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.forecast_range import calibrated_to_h, fan_at
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.tables.curve import HOURS


def range_table(result: Forecast, at_h: float, end_h: float) -> Table:
    """Both bands at round hours from the end of the test to `end_h`, and at `at_h`."""
    test_h = result.curve.test_h
    step_h = 10 ** math.floor(math.log10(end_h / 5))
    round_h = step_h * np.arange(math.floor(test_h / step_h) + 1, math.floor(end_h / step_h) + 1)
    fan = fan_at(result, np.unique([test_h, *round_h, at_h]))
    projected = exponential(result.alpha_per_h, result.b, fan.hours)
    factors = {
        "Standard projection": projected,
        "Statistical band, low": fan.inner_low,
        "Statistical band, high": fan.inner_high,
        "Best estimate": fan.factor,
        "Forecast range, low": fan.low,
        "Forecast range, high": fan.high,
    }
    standing = np.select(
        [fan.hours <= test_h, fan.hours <= calibrated_to_h(result)], ["measured", "calibrated"], "rough guide"
    )
    rows = zip(fan.hours.tolist(), *(100 * np.array(list(factors.values()))).tolist(), standing.tolist(), strict=True)
    columns = (HOURS, *(Column(f"{heading} (%)", ".2f") for heading in factors), Column("Standing"))
    return Table(
        "Forecast range",
        columns,
        list(rows),
        "The statistical band is 90 %, and so is the forecast range where it is calibrated.",
    )
