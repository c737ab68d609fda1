"""Rename a record, edit a batch's details, archive and restore."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lampcore.records.details import GROUPS, Batch, details_of
from lampcore.records.edits.editing import Edit, restated, shelved
from lampcore.records.rule_sets import LabRules, lab_rules
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.importing.inputs import claim_inputs, detail_input
from lampcore.ui.record.saving import offer
from lampcore.ui.view import View


def draw(view: View, record: Record) -> None:
    """Only the boxes that were changed count, so that a colleague's change to another one stands."""
    content, key = record.content, f"details:{record.revision.id}.{record.revision.number}"
    name = st.text_input("Name", content.name, key=f"{key}:name", persist_state="page")
    stated = _detail_inputs(content, key, lab_rules(view.store)) if isinstance(content, Batch) else {}
    why = st.text_input(
        "Reason (optional)", key=f"{key}:why", persist_state="page", max_chars=300, placeholder="Kept in the history"
    )

    def edit(base: Record) -> Edit:
        return replace(restated(base.content, None if name == content.name else name, stated), why=why)

    offer(view, record, edit)


def _detail_inputs(batch: Batch, key: str, lab: LabRules) -> dict[str, Any]:
    """The details that were changed. The claim and the first group are open, and the others folded."""
    own, stated = details_of(batch), {}

    def box(name: str, width: int | str = "stretch") -> None:
        entered = detail_input(name, own[name], f"{key}:{name}", lab, width=width, persist_state="page")
        if entered != own[name]:
            stated[name] = entered

    claim_inputs(batch, {name: st.session_state.get(f"{key}:{name}", value) for name, value in own.items()}, box)
    for at, (title, group) in enumerate(GROUPS.items()):
        names = [name for name in group if name in own]
        with st.expander(title) if at else st.container(), st.container(horizontal=True):
            for name in names:
                box(name, 476 if name in ("note", "equipment", "rule_sets") else 230)
    return stated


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
