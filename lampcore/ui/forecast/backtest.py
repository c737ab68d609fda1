"""The Earlier forecasts tab: how the forecast moved as the test went on, and how an earlier one fared."""

import streamlit as st

from lampcore.features.decay.charts.backtest import backtest_chart, error_chart, history_chart
from lampcore.features.decay.model import backtest
from lampcore.features.decay.settings import SPLIT
from lampcore.features.decay.tables.backtest import backtest_table, history_table
from lampcore.features.decay.text.backtest import backtest_warnings, describe_backtest, describe_history
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def draw(view: View, analysis: Analysis) -> None:
    """The life against the length of the test, then the check against later readings."""
    batch, result = analysis.record.decay, analysis.required_forecast()
    with st.spinner("Forecasting again from each earlier round"):
        stages = backtest.history(batch, result)
    show.text(describe_history(stages, result.symbol, analysis.declared_h), bold=True)
    if len(stages) == 1:
        return
    figure = history_chart(stages, result.symbol, analysis.declared_h)
    show.chart(figure, "Life by length of test", history_table(stages, result.symbol))

    st.divider()
    reading, control = st.columns([3, 1], vertical_alignment="center")
    with control:
        split_h = view.number(SPLIT, backtest.default_split_h(result))
    check = backtest.backtest(batch, result, split_h)
    with reading:
        show.text(describe_backtest(check), bold=True)
    show.warnings(backtest_warnings(check))
    show.chart(backtest_chart(check), "The earlier forecast and the later readings")
    show.chart(error_chart(check), "Errors of the earlier forecast")
    show.table(backtest_table(check))
