"""The Working tab: the formula, the constants and each point's deviation."""

import streamlit as st

from lampcore.features.decay.tables.curve import constants_table, working_table
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.view import View


def draw(_view: View, analysis: Analysis) -> None:
    """Enough to repeat the calculation by hand."""
    result = analysis.required_forecast()
    show.text(
        "Each lamp is divided by its initial reading, and the surviving lamps are averaged to the factor Φ. "
        "A straight line is fitted to its logarithm by least squares, and followed down to the level p."
    )
    st.latex(r"\ln \Phi(t) = \ln B - \alpha\,t \qquad\qquad L_p = \frac{\ln(B/p)}{\alpha}")
    show.table(constants_table(result), download=False)
    show.table(working_table(result))
    show.small(f"Rules from {result.method.source}. lampcore claims no certification.")
