"""Rename a record, edit a batch's details, archive and restore."""

from dataclasses import replace

import streamlit as st

from lampcore.records.details import Batch, details_of
from lampcore.records.editing import Edit, restated, shelved
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.importing.inputs import detail_input
from lampcore.ui.record.saving import offer
from lampcore.ui.view import View


def draw(view: View, record: Record) -> None:
    """Only the boxes that were changed count, so that a colleague's change to another one stands."""
    content, key = record.content, f"details:{record.revision.id}.{record.revision.number}"
    name = st.text_input("Name", content.name, key=f"{key}:name", persist_state="page")
    stated = {}
    with st.container(horizontal=True):
        for detail, value in details_of(content).items() if isinstance(content, Batch) else ():
            entered = detail_input(
                detail, value, f"{key}:{detail}", width=600 if detail == "note" else 230, persist_state="page"
            )
            if entered != value:
                stated[detail] = entered
    why = st.text_input(
        "Reason (optional)", key=f"{key}:why", persist_state="page", max_chars=300, placeholder="Kept in the history"
    )

    def edit(base: Record) -> Edit:
        return replace(restated(base.content, None if name == content.name else name, stated), why=why)

    offer(view, record, edit)


def draw_archiving(view: View, record: Record) -> None:
    """Nothing is ever deleted."""
    archive = not record.revision.archived
    show.text(
        "Archiving takes this off the Overview and out of the lists. Nothing is deleted: its links still work, and "
        "it can be restored here."
        if archive
        else "This is archived. Restoring puts it back on the Overview and in the lists."
    )
    key = f"archive:{record.revision.id}.{record.revision.number}"
    why = st.text_input("Reason (optional)", key=key, max_chars=300, placeholder="Kept in the history")
    offer(
        view, record, lambda base: replace(shelved(base, archive), why=why), label="Archive" if archive else "Restore"
    )
