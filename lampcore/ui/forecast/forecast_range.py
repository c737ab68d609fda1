"""The Uncertainty tab: the fan chart, and a plain reading of it."""

import streamlit as st

from lampcore.core.settings import Number
from lampcore.features.decay.charts.forecast_range import fan_chart, fan_end_h
from lampcore.features.decay.model.forecast_range import (
    LATEST_HOUR_H,
    default_hour_h,
    describe_bands,
    describe_range,
    range_at,
)
from lampcore.features.decay.tables.forecast_range import outlook_table
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View

AT: Number[float | None] = Number(
    "at",
    "Flux at (h)",
    None,
    low=0,
    high=LATEST_HOUR_H,
    step=1000,
    help="The burning time for which the mean flux is forecast. Leave empty for twice the length of the test.",
)
FIELDS = (AT,)


def draw(view: View, analysis: Analysis) -> None:
    """The outlook at one hour, within the whole fan."""
    result = analysis.required_forecast()
    usual_h = default_hour_h(result)
    reading, control = st.columns([3, 1], vertical_alignment="center")
    with control:
        outlook = range_at(result, usual_h if (at_h := view.number(AT, usual_h)) is None else at_h)
    with reading:
        show.text(describe_range(result, outlook), bold=True)
    show.warnings(outlook.warnings)
    end_h = fan_end_h(result, outlook, analysis.declared_h)
    figure = fan_chart(result, outlook, analysis.declared_h)
    show.chart(figure, "Fan chart", lambda: outlook_table(result, outlook.hours, end_h))
    for sentence in describe_bands(result):
        show.text(sentence)
