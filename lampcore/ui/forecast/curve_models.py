"""The Other curves tab: how much the life depends on the shape that is assumed."""

import streamlit as st

from lampcore.features.decay.charts.curve_models import deviations_chart, models_chart
from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.settings import CURVES_ON
from lampcore.features.decay.tables.curve_models import fitted_table, formulas_table, marks_table, ranking_table
from lampcore.features.decay.text.curve_models import (
    BEST_FIT_CAUTION,
    curve_model_warnings,
    describe_curve_models,
    describe_left_out,
)
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def draw(view: View, analysis: Analysis) -> None:
    """The curves, their ranking and their deviations."""
    result = analysis.required_forecast()
    reading, control = st.columns([3, 1], vertical_alignment="center")
    with control:
        whole_test = view.choice(CURVES_ON) == "all"
    comparison = compare_models(result, whole_test)
    with reading:
        show.text(describe_curve_models(comparison, result.symbol), bold=True)
    show.warnings(curve_model_warnings(comparison, result))
    show.chart(models_chart(comparison, result, analysis.declared_h), "Other curves")
    show.table(ranking_table(comparison, result.symbol))
    for sentence in describe_left_out(comparison):
        show.info(sentence)
    show.small(BEST_FIT_CAUTION)
    with st.expander("Working"):
        show.text("Deviations: a curve that suits the readings scatters round zero, with no shape", bold=True)
        show.chart(deviations_chart(comparison), "Fitted values and deviations", lambda: fitted_table(comparison))
        show.table(marks_table(comparison))
        show.table(formulas_table(comparison))
