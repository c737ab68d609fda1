"""Doubtful readings, and the controls that correct a reading or leave it out."""

from typing import Any

import numpy as np
import streamlit as st

from lampcore.core.batches import DecayBatch
from lampcore.features.decay.model.suspect_readings import Doubt, find_doubts
from lampcore.records.edits.fixes import Action, Fix, fixed, flux_words, readings_at, require_reason
from lampcore.records.incoming.importing import Proposal
from lampcore.ui import show
from lampcore.ui.importing.session import ImportSession
from lampcore.ui.page import messages

_ACTIONS: dict[Action, str] = {"correct": "Correct the value", "exclude": "Leave it out", "failed": "The lamp failed"}
#: More hours than this are typed, not picked from a list.
_MOST_HOURS = 2000


def doubts(session: ImportSession, key: str, proposal: Proposal) -> None:
    """Open while a doubt blocks saving, and otherwise folded away."""
    batch, fixes = proposal.batch, proposal.choices.fixes
    if not isinstance(batch, DecayBatch):
        return
    found = find_doubts(batch) if proposal.problem or proposal.warnings else ()
    if found and found[0].blocking:
        show.error(found[0].message)
        show.warnings([doubt.message for doubt in found[1:]])
        place = st.container(border=True)
    elif proposal.problem:
        show.error(proposal.problem)
        return
    else:
        place = st.expander("Correct a reading, or leave it out", icon=":material/edit:")
    with place, messages():
        doubt = found[0] if found else None
        fix = ask_fix(batch, f"{session.key}:{key}:fix:{len(fixes)}:{doubt and (doubt.lamp, doubt.hours)}", doubt)
        if st.button("Apply", f"{session.key}:{key}:apply"):
            fixed(batch, fix)
            require_reason(fix.reason)
            session.choose(key, fixes=(*fixes, fix))
            st.rerun()


def fixes_made(session: ImportSession, key: str, proposal: Proposal | None) -> None:
    """What the user has corrected so far, and a way back. It is there even when the fixes no longer fit the file."""
    fixes = session.choices_of(key).fixes
    if fixes:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.text(" ".join(f"{words}." for words in proposal.fixed) if proposal else "Readings were corrected.")
            st.button("Undo", f"{session.key}:{key}:unfix", on_click=lambda: session.choose(key, fixes=fixes[:-1]))


def ask_fix(batch: DecayBatch, key: str, doubt: Doubt | None = None) -> Fix:
    """What the controls say, which may not yet be complete. They start at the doubt."""
    readings = batch.readings
    actions = [action for action in _ACTIONS if action != "failed" or not readings.averaged]
    action = st.radio(
        "What to do", actions, 0, _ACTIONS.__getitem__, f"{key}:action", horizontal=True, label_visibility="collapsed"
    )
    many, lamp, value = action == "exclude", None, None
    with st.container(horizontal=True):
        if not readings.averaged:
            lamp = _pick("Lamp", list(readings.lamps), f"{key}:lamp", doubt and doubt.lamp, many, str)
        hours = np.unique(readings.hours[readings_at(batch, lamp, None)]).tolist()
        at_h = _pick("Hours", hours, f"{key}:hours", doubt and doubt.hours, many, "{:,.10g} h".format)
        if action == "correct":
            label, hint = "Right value (%)" if readings.relative else "Right value", ""
            if at_h is not None and (lamp is not None or readings.averaged):
                now = [flux_words(flux, readings.relative) for flux in readings.flux[readings_at(batch, lamp, at_h)]]
                hint = f"Now {' and '.join(now)}" if now else ""
            value = st.number_input(label, value=None, format="%.10g", key=f"{key}:value", placeholder=hint, width=170)
        reason = st.text_input("Reason", key=f"{key}:reason", max_chars=300, placeholder="Kept in the history")
    return Fix(action, lamp, at_h, reason, value)


def _pick(label: str, options: list[Any], key: str, first: Any, many: bool, words: Any) -> Any:
    """Where `many` can be meant, an empty box stands for all."""
    hint = "All" if many else "Choose"
    if label == "Hours" and len(options) > _MOST_HOURS:
        st.session_state.setdefault(key, first)
        return st.number_input(label, value=None, format="%.10g", key=key, placeholder=hint, width=150)
    st.session_state.setdefault(key, first if first in options else None)
    return st.selectbox(label, options, None, words, key, placeholder=hint, width=150)
