"""Correct a stored value, leave readings out, and take that back."""

import streamlit as st

from lampcore.core.batches import DecayBatch, SwitchingBatch
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.suspect_readings import find_doubts
from lampcore.records.edits.editing import Edit
from lampcore.records.edits.fixes import fixed, fixed_lamp, outcome_words, place, taken_back
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.importing.fixing import ask_fix
from lampcore.ui.record.saving import offer
from lampcore.ui.view import View


def draw(view: View, record: Record) -> None:
    """One change at a time, each with its reason."""
    key = f"correct:{record.revision.id}.{record.revision.number}"
    batch = record.content
    if isinstance(batch, SwitchingBatch):
        _lamp(view, record, batch, key)
        return
    batch = record.decay
    if batch.exclusions:
        rows = [(place(left.lamp, left.hours), left.reason) for left in batch.exclusions]
        show.table(Table("Exclusions", (Column("Left out"), Column("Reason")), rows), title=False, download=False)
    if batch.exclusions and st.toggle("Take an exclusion back", key=f"{key}:back"):
        _take_back(view, record, batch, key)
        return
    fix = ask_fix(batch, key, next(iter(find_doubts(batch)), None))

    def edit(base: Record) -> Edit:
        content, words = fixed(base.decay, fix)
        return Edit(content, (words,))

    offer(view, record, edit, fix.reason)


def _take_back(view: View, record: Record, batch: DecayBatch, key: str) -> None:
    with st.container(horizontal=True):
        listed = {place(left.lamp, left.hours): left for left in batch.exclusions}
        exclusion = listed[st.selectbox("Count again", list(listed), key=f"{key}:which", width=300)]
        why = st.text_input("Reason", key=f"{key}:why", max_chars=300, placeholder="Kept in the history")

    def edit(base: Record) -> Edit:
        content, words = taken_back(base.decay, exclusion)
        return Edit(content, (words,), why)

    offer(view, record, edit, why)


def _lamp(view: View, record: Record, batch: SwitchingBatch, key: str) -> None:
    rows, unit = batch.lifetimes, batch.details.unit
    if not len(rows):
        show.text("Only this batch's mean is known. Correct it under “Name and details”.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        listed = [
            f"{lamp}: {outcome_words(time, failed, unit)}"
            for lamp, time, failed in zip(rows.lamps, rows.time, rows.failed, strict=True)
        ]
        at = st.selectbox("Lamp", range(len(rows)), 0, listed.__getitem__, f"{key}:lamp", width=280)
        time = st.number_input(
            unit.capitalize(), value=float(rows.time[at]), format="%.10g", key=f"{key}:{at}", width=170
        )
        failed = st.checkbox("Failed", bool(rows.failed[at]), f"{key}:{at}:failed")
        why = st.text_input("Reason", key=f"{key}:why", max_chars=300, placeholder="Kept in the history")

    def edit(base: Record) -> Edit:
        content, words = fixed_lamp(base.switching, rows.lamps[at], time, failed)
        return Edit(content, (words,), why)

    offer(view, record, edit, why)
