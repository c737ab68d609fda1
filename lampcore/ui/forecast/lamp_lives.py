"""The Each lamp tab: the lamps' own lives and their spread."""

from lampcore.features.decay.charts.lamp_lives import lives_chart
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.tables.lamp_lives import lives_table
from lampcore.features.decay.text import share_rule
from lampcore.features.decay.text.lamp_lives import describe_lives, describe_shares, lamp_life_warnings
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def draw(_view: View, analysis: Analysis) -> None:
    """B10 and B50, the chart that they are read from, and every lamp."""
    if analysis.evidence.curve.averaged:
        show.info("This batch is an averaged curve. To see each lamp's life, import the readings of each lamp.")
        return
    result = analysis.required_forecast()
    share = analysis.claimed_percent
    lives = lamp_lives(result, share)
    show.text(describe_lives(lives, result), bold=True)
    show.small(describe_shares(lives, result.level))
    if share != 50:
        show.small(share_rule(share))
    show.warnings(lamp_life_warnings(lives, result))
    show.chart(lives_chart(lives, result, analysis.declared_h), "Spread of the lamps' lives")
    show.table(lives_table(lives, result))
