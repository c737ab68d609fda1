"""The sections of a report that say how sure its life is. A test too short for one gets the reason in its place."""

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.report import Chart, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.decay.charts.backtest import backtest_chart, history_chart
from lampcore.features.decay.charts.curve_models import models_chart
from lampcore.features.decay.charts.forecast_range import fan_chart, fan_end_h
from lampcore.features.decay.charts.lamp_lives import lives_chart
from lampcore.features.decay.model.backtest import backtest, history
from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.model.forecast_range import ForecastRange, default_hour_h, range_at
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.settings import AT, CURVES_ON, SPLIT
from lampcore.features.decay.tables.backtest import backtest_table, history_table
from lampcore.features.decay.tables.curve_models import formulas_table, ranking_table
from lampcore.features.decay.tables.forecast_range import range_table
from lampcore.features.decay.tables.lamp_lives import lives_table
from lampcore.features.decay.text import share_rule
from lampcore.features.decay.text.backtest import backtest_warnings, describe_backtest, describe_history
from lampcore.features.decay.text.curve_models import (
    BEST_FIT_CAUTION,
    curve_model_warnings,
    describe_curve_models,
    describe_left_out,
)
from lampcore.features.decay.text.forecast_range import describe_bands, describe_range, range_warnings
from lampcore.features.decay.text.lamp_lives import describe_lives, describe_shares, lamp_life_warnings
from lampcore.features.decay.text.life_range import describe_interval, describe_life_range, explain_life_range

#: What these sections read, beside the settings of the analysis.
FIELDS = (AT, CURVES_ON, SPLIT)


def uncertainty_section(result: Forecast, settings: Settings) -> Section:
    """The life range, the statistical interval and the flux at one hour. The report's main chart draws the range."""
    estimate = _estimate(result, settings)
    life_range = f"{describe_life_range(result)} {explain_life_range(result)}".strip()
    cautions = [warning for warning in range_warnings(result, estimate.hours) if warning not in life_range]
    flux = " ".join([describe_range(result, estimate), *cautions])
    return Section("Uncertainty", [life_range, describe_interval(result), flux])


def fan_section(result: Forecast, declared_h: float | None, settings: Settings) -> Section:
    """`uncertainty_section`, with the chart of both bands and its figures."""
    estimate = _estimate(result, settings)
    figures = range_table(result, estimate.hours, fan_end_h(result, estimate, declared_h))
    chart = Chart(fan_chart(result, estimate, declared_h), describe_bands(result))
    words = uncertainty_section(result, settings)
    return Section(words.heading, [*words.parts, chart, figures])


def _estimate(result: Forecast, settings: Settings) -> ForecastRange:
    at_h = settings.get(AT)
    return range_at(result, default_hour_h(result) if at_h is None else at_h)


def lamps_section(result: Forecast, declared_h: float | None, claimed_percent: float) -> Section:
    """B10 and B50, the chart that they are read from, and every lamp."""
    heading = "Each lamp's life"
    if result.curve.averaged:
        return Section(heading, ["The readings are those of an averaged curve, so no lamp has a life of its own."])
    lives = lamp_lives(result, claimed_percent)
    words = [describe_lives(lives, result), *lamp_life_warnings(lives, result)]
    if claimed_percent != 50:
        words.append(share_rule(claimed_percent))
    chart = Chart(lives_chart(lives, result, declared_h), describe_shares(lives, result.level))
    return Section(heading, [*words, chart, lives_table(lives, result)])


def history_section(batch: DecayBatch, result: Forecast, declared_h: float | None) -> Section:
    """The life that the test gave after each round."""
    stages = history(batch, result)
    parts: list[str | Chart | Table] = [describe_history(stages, result.symbol, declared_h)]
    if len(stages) > 1:
        caption = "The life that the test would have given, had it stopped at each round."
        parts += [
            Chart(history_chart(stages, result.symbol, declared_h), caption),
            history_table(stages, result.symbol),
        ]
    return Section("Earlier forecasts", parts)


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
        formulas_table(comparison),
    ]
    return Section(heading, parts)


def backtest_section(batch: DecayBatch, result: Forecast, settings: Settings) -> Section:
    """The forecast from the first part of the test, against the readings that followed."""
    heading = "An earlier forecast against the later readings"
    try:
        check = backtest(batch, result, settings.get(SPLIT))
    except InputError as refusal:
        return Section(heading, [str(refusal)])
    chart = Chart(backtest_chart(check), "The earlier forecast, and the readings that followed.")
    return Section(heading, [describe_backtest(check), *backtest_warnings(check), chart, backtest_table(check)])
