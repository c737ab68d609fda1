"""What needs doing: a card for each kind of task."""

from dataclasses import replace

import streamlit as st

from lampcore.core import formatting
from lampcore.records.overview.morning import TASKS, Morning, finish
from lampcore.store import Entry, Query
from lampcore.ui import markup, people, rights
from lampcore.ui.batches import distinct_labels
from lampcore.ui.overview.links import Links
from lampcore.ui.page import messages
from lampcore.ui.view import View

_MOST_FINISHED_AT_ONCE = 200


def task_cards(view: View, query: Query, morning: Morning, links: Links) -> None:
    """The most pressing of each task, and a link to the rest."""
    if not morning.tasks:
        return
    with st.container(key="tasks"):
        for status in morning.tasks:
            with st.container(key=f"task-{status}", gap="xxsmall"):
                st.html(_card(status, morning.counts[status], morning.first[status], links))
                if status in ("can-stop", "stalled") and rights.may_write():
                    _finishing(view, replace(query, status=status))


def _card(status: str, count: int, entries: list[Entry], links: Links) -> str:
    task, items = TASKS[status], ""
    for entry in entries:
        words = markup.text_html(" · ".join(filter(None, (task.words(entry).rstrip("."), entry.rack))))
        items += f'<li>{links.record(entry, _tab(status, entry))}<p class="lc-small">{words}</p></li>'
    if count > len(entries):
        items += f"<li>{links.status(f'All {count:,}', status)}</li>"
    return f'<h2 class="lc-heading">{task.title} <span>{count:,}</span></h2><ul class="lc-tasks">{items}</ul>'


def _tab(status: str, entry: Entry) -> str:
    """Where on the record's page the task is done."""
    if status == "due" or (status == "changed" and entry.file_says):
        return "record"
    if status in ("can-stop", "stalled") and entry.revision.kind == "decay":
        return "planning"
    return ""


def _finishing(view: View, query: Query) -> None:
    key = f"finish:{query.status}"
    box = st.popover("Mark as finished", type="tertiary", icon=":material/check:", key=key, on_change="rerun")
    if not box.open:
        return
    entries = view.store.entries(query, _MOST_FINISHED_AT_ONCE)
    # By revision, so that a test which a colleague has changed meanwhile is not finished unseen.
    revisions = {f"{entry.revision.id}.{entry.revision.number}": entry.revision for entry in entries}
    labels = distinct_labels(revisions, entries)
    with box, st.form(f"{key}:form", border=False, width=420), messages():
        only = list(labels) if len(labels) == 1 else []
        about = "A finished test leaves this list. Its Record tab can set it running again."
        chosen = st.multiselect("Tests that are off the rack", list(labels), only, labels.__getitem__, help=about)
        people.ask_name(key)
        if st.form_submit_button("Save", type="primary") and chosen:
            finish(view.store, [revisions[pin] for pin in chosen], people.author(key))
            st.toast(f"{formatting.count(len(chosen), 'test')} marked as finished.", icon=":material/check:")
            st.rerun()
