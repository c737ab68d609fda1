"""The sections of a report that say how sure its life is. A test too short for one gets the reason in its place."""

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.report import Chart, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.decay.charts.backtest import backtest_chart
from lampcore.features.decay.charts.curve_models import models_chart
from lampcore.features.decay.model.backtest import backtest
from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.model.forecast_range import default_hour_h, range_at
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.settings import AT, CURVES_ON, SPLIT
from lampcore.features.decay.tables.backtest import backtest_table
from lampcore.features.decay.tables.curve_models import formulas_table, marks_table, ranking_table
from lampcore.features.decay.text.backtest import backtest_warnings, describe_backtest
from lampcore.features.decay.text.curve_models import (
    BEST_FIT_CAUTION,
    curve_model_warnings,
    describe_curve_models,
    describe_left_out,
)
from lampcore.features.decay.text.life_range import describe_interval, describe_life_range, explain_life_range
from lampcore.features.decay.text.uncertainty import describe_range

#: What these sections read, beside the settings of the analysis.
FIELDS = (AT, CURVES_ON, SPLIT)


def uncertainty_section(result: Forecast, settings: Settings) -> Section:
    """The life range, the statistical interval and the flux at one hour. The report's main chart draws the range."""
    at_h = settings.get(AT)
    estimate = range_at(result, default_hour_h(result) if at_h is None else at_h)
    life_range = f"{describe_life_range(result)} {explain_life_range(result)}".strip()
    return Section("Uncertainty", [life_range, describe_interval(result), describe_range(result, estimate)])


def curves_section(result: Forecast, declared_h: float | None, settings: Settings) -> Section:
    """Other curves than the exponential, ranked."""
    heading = "Other curves"
    try:
        comparison = compare_models(result, settings.get(CURVES_ON) == "all")
    except InputError as refusal:
        return Section(heading, [str(refusal)])
    parts: list[str | Chart | Table] = [
        describe_curve_models(comparison, result.symbol),
        *curve_model_warnings(comparison, result),
        Chart(models_chart(comparison, result, declared_h), BEST_FIT_CAUTION),
        ranking_table(comparison, result.symbol),
        *describe_left_out(comparison),
        marks_table(comparison),
        formulas_table(comparison),
    ]
    return Section(heading, parts)


def backtest_section(batch: DecayBatch, result: Forecast, settings: Settings) -> Section:
    """The forecast from the first part of the test, against the readings that followed."""
    heading = "Would we have known earlier?"
    try:
        check = backtest(batch, result, settings.get(SPLIT))
    except InputError as refusal:
        return Section(heading, [str(refusal)])
    chart = Chart(backtest_chart(check), "The earlier forecast, and the readings that followed.")
    return Section(heading, [describe_backtest(check), *backtest_warnings(check), chart, backtest_table(check)])
