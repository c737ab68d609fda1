"""The answer, and the tabs that explain it."""

import streamlit as st

from lampcore.features.flashtube import tables, text
from lampcore.features.flashtube.analyse import Assessment
from lampcore.features.flashtube.charts import design as charts
from lampcore.ui import markup, show
from lampcore.ui.view import View


def answer(result: Assessment) -> None:
    """The life, the rate, the three checks with their values, and the warnings that bear on them."""
    show.answer(text.headline(result))
    if result.workable:
        show.text(f"{text.odds(result)} {text.disagreement(result, briefly=True)}")
    if result.design.rescale:
        show.text(text.rescaling(result))
    badges = (markup.badge_html(c.verdict, f"{c.title}: {c.label.lower()}. {c.comparison}") for c in result.checks)
    st.html(f'<div class="lc-badges">{"".join(badges)}</div>')
    # Apart, so that the design's faults never fold away what is wrong with the model.
    show.warnings(result.design_warnings)
    show.warnings(_caveats(result))


def models_tab(_view: View, result: Assessment) -> None:
    """The five models on one scale, and their errors against an observed rate."""
    show.text(text.disagreement(result))
    show.chart(charts.models_chart(result), "Failure rate by each model")
    show.text(
        text.nearest_to_observed(result) or "To check the models, enter failures that you have seen in the sidebar."
    )
    show.table(tables.models_table(result), title=False, download=False)
    show.downloads(tables.models_table(result, rounded=False), "Failure rate by each model")
    said = (*result.design_warnings, *_caveats(result))
    show.warnings([warning for warning in result.warnings if warning not in said])


def circuit_tab(_view: View, result: Assessment) -> None:
    """The circuit and its current pulse."""
    show.text(text.circuit(result))
    show.chart(charts.pulse_chart(result), "Current pulse", lambda: tables.pulse_table(result))
    show.table(tables.circuit_table(result))


def working_tab(_view: View, result: Assessment) -> None:
    """The reasons for the verdicts, each step and every input."""
    show.cards(result.checks)
    show.table(tables.working_table(result))
    show.table(tables.inputs_table(result.design))
    show.link("The formulas and their sources", "methods", {"topic": "flashtube"})


def _caveats(result: Assessment) -> list[str]:
    """Those of the models that the answer names."""
    return list(dict.fromkeys((*result.answer.caveats, *result.leading.caveats)))
