"""The Each lamp tab: the lamps' own lives and their spread."""

from lampcore.features.decay.charts.lamp_lives import lives_chart
from lampcore.features.decay.model.lamp_lives import describe_lives, lamp_lives
from lampcore.features.decay.tables.lamp_lives import lives_table
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View

FIELDS = ()


def draw(_view: View, analysis: Analysis) -> None:
    """B10 and B50, the chart that they are read from, and every lamp."""
    if analysis.evidence.curve.averaged:
        show.info("This batch is an averaged curve. To see each lamp's life, import the readings of each lamp.")
        return
    result = analysis.required_forecast()
    lives = lamp_lives(result)
    show.text(describe_lives(lives, result), bold=True)
    terms = (
        f"B10 is the time by which a tenth of the surviving lamps are below {result.level:g} %, and B50 half of them."
    )
    show.small(terms + " F10 and F50 also count lamps that went dark." * bool(lives.with_failures))
    show.warnings(lives.warnings)
    show.chart(lives_chart(lives, result, analysis.declared_h), "Spread of the lamps' lives")
    show.table(lives_table(lives, result))
