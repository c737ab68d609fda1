"""The first tab: the decay curve and its projection."""

from lampcore.charts.decay import curve_chart, forecast_chart
from lampcore.records.decay import Analysis
from lampcore.tables.decay import curve_table
from lampcore.ui import show
from lampcore.ui.view import View

FIELDS = ()


def draw(_view: View, analysis: Analysis) -> None:
    """A test too young for a forecast still shows its readings."""
    curve, result = analysis.evidence.curve, analysis.forecast
    figure = forecast_chart(result, analysis.declared_h) if result else curve_chart(curve)
    show.chart(figure, "Decay curve", lambda: curve_table(curve))
