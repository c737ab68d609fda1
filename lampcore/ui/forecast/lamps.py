"""What the Life forecast and Conformity pages say of the lamps and of their file."""

import streamlit as st

from lampcore.features.decay.text.fates import at_a_glance
from lampcore.records.decay import Analysis
from lampcore.ui import show
from lampcore.ui.record.settling import settle_lamps
from lampcore.ui.view import View


def lamps_line(view: View, analysis: Analysis) -> None:
    """What became of the lamps, at a glance, and the control that settles those in doubt."""
    with st.container(horizontal=True, vertical_alignment="center"):
        if analysis.fates.total:
            with st.container(width="content"):
                show.text(f"Lamps: {at_a_glance(analysis.fates)}.")
        settle_lamps(view, analysis.record)


def reading_notes(analysis: Analysis) -> None:
    """What the reader assumed or skipped, folded away. What it warned of is among the analysis's warnings."""
    notes = [note for note in analysis.batch.reading_notes if note.kind != "warning"]
    if notes:
        with st.expander("How the file was read"):
            for note in notes:
                show.small(f"Skipped: {note.text}" if note.kind == "skipped" else note.text)
