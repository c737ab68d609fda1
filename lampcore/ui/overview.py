"""The Overview's list, and the settings that belong to the whole lab."""

from html import escape

import streamlit as st

from lampcore.records import overview_settings as settings
from lampcore.records.earlier_releases import moved_verdicts
from lampcore.records.examples import HIDE_EXAMPLES, examples_shown
from lampcore.records.kinds import KINDS, link_params
from lampcore.records.overview import due_words
from lampcore.store import Entry, Query
from lampcore.ui import markup, show
from lampcore.ui.page import messages
from lampcore.ui.view import View

ROWS_PER_PAGE = 20


def entry_list(view: View, query: Query, total: int) -> None:
    """One page of the records, each a link."""
    pages = -(-total // ROWS_PER_PAGE)
    number = min(view.get(settings.PAGE), pages)
    entries = view.store.entries(query, ROWS_PER_PAGE, (number - 1) * ROWS_PER_PAGE)
    moved = moved_verdicts(view.store, entries)
    with st.container(key="entries", gap=None):
        for entry in entries:
            _row(entry, moved.get(entry.revision, ""))
    if pages > 1:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Previous", disabled=number == 1, on_click=view.set, args=(settings.PAGE, number - 1))
            st.button("Next", disabled=number == pages, on_click=view.set, args=(settings.PAGE, number + 1))
            show.small(f"Page {number:,} of {pages:,}")


def lab_settings(view: View) -> None:
    """What is the same for everybody who uses this database."""
    store = view.store
    with st.expander("Lab settings"), st.form("lab", border=False):
        name = st.text_input("Lab name", store.preference("lab_name"), max_chars=120, help="Printed on reports.")
        hidden = st.checkbox("Hide the examples", not examples_shown(store))
        if st.form_submit_button("Save for everyone"):
            with messages():
                store.set_preference("lab_name", name.strip())
                store.set_preference(HIDE_EXAMPLES, str(int(hidden)))
                st.rerun()


def _row(entry: Entry, moved: str) -> None:
    revision, summary = entry.revision, entry.summary
    about = ["Example"] if revision.example else []
    about += [summary.type, summary.about]
    if not revision.archived:
        about.append(due_words(summary.due_on))
    if not revision.example:
        about.append(f"revision {revision.number}, {revision.saved_at:%Y-%m-%d}, {revision.author}")
    name, result = st.columns([2, 3], vertical_alignment="center")
    with name.container(gap=None):
        show.link(revision.name, KINDS[revision.kind].page, link_params(revision, entry.params), icon="")
        show.small(" · ".join(filter(None, about)))
    was = f'<p class="lc-small">{escape(moved)}</p>' if moved else ""
    result.html(f'<p class="lc-text">{escape(summary.result)}</p>{markup.badges_html(summary.badges)}{was}')
