"""The forecast after each round, and an earlier forecast against the readings that followed."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.backtest import Backtest, Stage
from lampcore.features.decay.tables.curve import HOURS


def history_table(stages: tuple[Stage, ...], symbol: str) -> Table:
    """What would have been reported, had the test stopped then."""
    headings = ("Length of the test", f"Calculated {symbol}", "Statistical interval, low", "Statistical interval, high")
    rows = [
        (
            stage.test_h,
            "no decay seen" if stage.life_h is None else stage.life_h,
            *stage.life_interval_h,
            stage.reported,
        )
        for stage in stages
    ]
    columns = (*(Column(f"{heading} (h)", ",.0f") for heading in headings), Column("Reported"))
    return Table("Life by length of test", columns, rows)


def backtest_table(check: Backtest) -> Table:
    """Each later reading against the earlier projection and forecast range."""
    columns = (
        HOURS,
        Column("Measured (%)", ".2f"),
        Column("Projected (%)", ".2f"),
        Column("Relative error (%)", "+.2f"),
        Column("Forecast range, low (%)", ".2f"),
        Column("Forecast range, high (%)", ".2f"),
        Column("In the range"),
    )
    percents = 100 * np.array([check.measured, check.projected, check.relative_error, check.low, check.high])
    rows = list(zip(check.hours.tolist(), *percents.tolist(), check.in_range.tolist(), strict=True))
    note = (
        f"Projected from the first {formatting.hours(check.earlier.curve.test_h)}. The relative error is measured less "
        "projected, divided by measured: below zero, the forecast was too hopeful."
    )
    return Table("Check against later readings", columns, rows, note)
