"""The Record tab."""

from collections.abc import Callable

import streamlit as st

from lampcore.core.batches import DecayBatch
from lampcore.records.earlier_releases import reread_notice
from lampcore.records.incoming.rereading import reread
from lampcore.store import Query, Record, SavedSettings
from lampcore.ui import rights
from lampcore.ui.page import messages
from lampcore.ui.record import adding, correcting, details, history, settling
from lampcore.ui.view import View

_HISTORY, _ADD, _READ_AGAIN = "History", "Add readings", "Read the file again"


def record_tab(view: View, record: Record) -> None:
    """The history of a record of any kind, and the ways to make its next revision."""
    if not rights.may_write(explain="change this record"):
        with messages():
            history.draw(view, record)
        return
    archiving = "Restore" if record.revision.archived else "Archive"
    tasks: dict[str, Callable[[View, Record], None]] = {_HISTORY: history.draw}
    if isinstance(record.content, SavedSettings):
        tasks["Rename"] = details.draw
    else:
        if reread(view.store, record):
            tasks[_READ_AGAIN] = adding.draw_reread
        tasks |= {_ADD: adding.draw, "Correct or exclude": correcting.draw}
        if isinstance(record.content, DecayBatch) and not record.content.readings.averaged:
            tasks["Failed or withdrawn"] = settling.draw
        tasks["Name and details"] = details.draw
    tasks[archiving] = details.draw_archiving
    # Saving moves the page to the next revision, whose new control opens on the history.
    key = f"record:{record.revision.id}.{record.revision.number}"
    task = st.segmented_control(
        "Task",
        list(tasks),
        default=_first_task(view, record),
        required=True,
        key=key,
        label_visibility="collapsed",
        persist_state="page",
    )
    with st.container(key="record-task"), messages():
        tasks[task or _HISTORY](view, record)


def _first_task(view: View, record: Record) -> str:
    """What the Overview asks of this record, if anything."""
    if reread_notice(view.store, record):
        return _READ_AGAIN
    due = view.store.entries(Query(("decay",), record.revision.id, status="due"))
    return _ADD if any(entry.revision == record.revision for entry in due) else _HISTORY
