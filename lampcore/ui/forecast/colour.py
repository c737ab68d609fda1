"""The Colour tab: colour shift, CCT and efficacy."""

import streamlit as st

from lampcore.core.batches import DecayBatch
from lampcore.core.pins import TAB
from lampcore.features.colour import text
from lampcore.features.colour.analyse import analyse
from lampcore.features.colour.charts import colour_charts
from lampcore.features.colour.tables import lamps_table, rounds_table
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def offered(view: View, batch: DecayBatch) -> bool:
    """For a batch with such readings; and while the tab is open, so that it outlasts a change of batch."""
    return bool(batch.series) or view.params.get(TAB.key) == "colour"


def draw(view: View, analysis: Analysis) -> None:
    """The sentences, the charts two abreast, and the means of each round."""
    colour = analyse(analysis.batch, view, analysis.curve)
    said = text.sentences(colour)
    if not said:
        show.info(text.NO_COLOUR)
        show.warnings(colour.warnings)
        return
    show.text(said[0], bold=True)
    if said[1:]:
        show.text(" ".join(said[1:]))
    if colour.shift:
        show.small(text.MEANING)
    show.warnings(colour.warnings)
    charts = colour_charts(colour, to_scale=True)
    for start in range(0, len(charts), 2):
        pair = charts[start : start + 2]
        for column, chart in zip(st.columns(len(pair)), pair, strict=True):
            with column:
                show.chart(chart.figure, chart.caption)
    show.table(rounds_table(colour), download=False)
    show.small("The downloads give every lamp's values.")
    show.downloads(lambda: lamps_table(colour), "Colour and efficacy")
