"""The Uncertainty tab: the life range, the statistical interval, and the fan chart with a plain reading of it."""

import streamlit as st

from lampcore.features.decay.charts.forecast_range import fan_chart, fan_end_h
from lampcore.features.decay.model.forecast_range import default_hour_h, range_at
from lampcore.features.decay.settings import AT
from lampcore.features.decay.tables.forecast_range import range_table
from lampcore.features.decay.text.forecast_range import describe_bands, describe_range, range_warnings
from lampcore.features.decay.text.life_range import describe_interval, describe_life_range, explain_life_range
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def draw(view: View, analysis: Analysis) -> None:
    """The statistical interval, the flux at one hour within the whole fan, then what the range rests on."""
    result = analysis.required_forecast()
    explanation = explain_life_range(result)
    show.text(describe_interval(result))

    default_h = default_hour_h(result)
    reading, control = st.columns([3, 1], vertical_alignment="center")
    with control:
        at_h = view.number(AT, default_h)
    estimate = range_at(result, default_h if at_h is None else at_h)
    with reading:
        show.text(describe_range(result, estimate), bold=True)
    show.warnings([warning for warning in range_warnings(result, estimate.hours) if warning not in explanation])
    end_h = fan_end_h(result, estimate, analysis.declared_h)
    figure = fan_chart(result, estimate, analysis.declared_h)
    show.chart(figure, "Fan chart", lambda: range_table(result, estimate.hours, end_h))
    show.text(describe_life_range(result), bold=True)
    if explanation:
        show.text(explanation)
    show.small(describe_bands(result))
