"""The way between the Switching test page's results and its form for a new batch."""

import streamlit as st

from lampcore.core.pins import BATCH
from lampcore.features.switching.settings import ADD
from lampcore.records.examples import examples_shown
from lampcore.store import Query
from lampcore.ui import rights
from lampcore.ui.page import subject
from lampcore.ui.view import View


def wanted(view: View) -> bool:
    """Whether the page is to show the form: it was asked for, or there is no batch to show."""
    if view.params.get(ADD.key):
        return view.get(ADD)
    return not view.params.get(BATCH.key) and not _any_stored(view)


def button(view: View) -> None:
    """The way to the form, under the list of batches."""
    if rights.may_write():
        st.sidebar.button("Add a batch", icon=":material/add:", width="stretch", on_click=view.set, args=(ADD, True))


def draw(view: View) -> None:
    """The form. It is imported here so that a link to a result does not wait for the file readers."""
    from lampcore.ui.switching import new_batch

    subject(view, "add a batch")
    if _any_stored(view):
        view.actions.button("Cancel", on_click=view.set, args=(ADD, None))
    if rights.may_write(explain="add a batch"):
        new_batch.draw(view)


def _any_stored(view: View) -> bool:
    return bool(view.store.entries(Query(("switching",), examples=examples_shown(view.store)), 1))
