"""The Record tab."""

import streamlit as st

from lampcore.store import Record, SavedSettings
from lampcore.ui.page import messages
from lampcore.ui.record import adding, correcting, details, history
from lampcore.ui.view import View

_HISTORY = "History"


def record_tab(view: View, record: Record) -> None:
    """The history of a record of any kind, and the ways to make its next revision."""
    archiving = "Restore" if record.revision.archived else "Archive"
    tasks = {_HISTORY: history.draw, "Add readings": adding.draw, "Correct or exclude": correcting.draw}
    tasks |= {"Name and details": details.draw, archiving: details.draw_archiving}
    if isinstance(record.content, SavedSettings):
        tasks = {_HISTORY: history.draw, "Rename": details.draw, archiving: details.draw_archiving}
    # Saving moves the page to the next revision, whose new control opens on the history.
    key = f"record:{record.revision.id}.{record.revision.number}"
    task = st.segmented_control(
        "Task",
        list(tasks),
        default=_HISTORY,
        required=True,
        key=key,
        label_visibility="collapsed",
        persist_state="page",
    )
    with st.container(key="record-task"), messages():
        tasks[task or _HISTORY](view, record)
