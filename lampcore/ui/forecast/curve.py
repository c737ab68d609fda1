"""The first tab: the decay curve and its projection."""

from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.tables.curve import curve_table
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.forecast.lamps import reading_notes
from lampcore.ui.view import View


def draw(_view: View, analysis: Analysis) -> None:
    """A test too young for a forecast still shows its readings."""
    curve, result = analysis.curve, analysis.forecast
    share = analysis.claimed_percent
    figure = forecast_chart(result, analysis.declared_h, share) if result else curve_chart(curve)
    show.chart(figure, "Decay curve", lambda: curve_table(curve))
    reading_notes(analysis)
