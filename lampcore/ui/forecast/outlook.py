"""The Uncertainty tab: the fan chart, and a plain reading of it."""

import streamlit as st

from lampcore.charts.outlook import fan_chart, fan_end_h
from lampcore.decay.outlook import LATEST_HOUR_H, bands_reading, outlook_at, outlook_reading, usual_hour_h
from lampcore.links.fields import Number
from lampcore.records.decay import Analysis
from lampcore.tables.outlook import outlook_table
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
    usual_h = usual_hour_h(result)
    reading, control = st.columns([3, 1], vertical_alignment="center")
    with control:
        outlook = outlook_at(result, usual_h if (at_h := view.number(AT, usual_h)) is None else at_h)
    with reading:
        show.text(outlook_reading(result, outlook), bold=True)
    show.warnings(outlook.warnings)
    end_h = fan_end_h(result, outlook, analysis.declared_h)
    figure = fan_chart(result, outlook, analysis.declared_h)
    show.chart(figure, "Fan chart", lambda: outlook_table(result, outlook.hours, end_h))
    for sentence in bands_reading(result):
        show.text(sentence)
