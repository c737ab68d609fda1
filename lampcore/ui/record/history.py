"""Every revision: who, when, why, its link and its source file."""

from functools import partial

import streamlit as st

from lampcore.records.details import Batch
from lampcore.records.edits.history import history_table, reading_notes_table, saved_params
from lampcore.records.kinds import KINDS, link_params
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.view import View

_PAGE = 15


def draw(view: View, record: Record) -> None:
    """Newest first, a page at a time."""
    store, shown = view.store, record.revision
    revisions = store.history(shown.id)[::-1]
    pages = -(-len(revisions) // _PAGE)
    if pages > 1:
        first = _PAGE * (st.number_input(f"Page (of {pages})", 1, pages, width=160) - 1)
        revisions = revisions[first : first + _PAGE]
    with st.container(key="entries", gap=None):
        for revision, params in zip(revisions, saved_params(store, revisions), strict=True):
            number, why, source = st.columns([1, 4, 2], vertical_alignment="center")
            with number:
                if revision.number == shown.number:
                    show.text(f"Revision {revision.number}", bold=True)
                else:
                    show.link(
                        f"Revision {revision.number}", KINDS[revision.kind].page, link_params(revision, params), ""
                    )
            with why, st.container(gap=None):
                show.text(revision.reason)
                here = " · shown here" if revision.number == shown.number else ""
                show.small(f"{revision.author} · {revision.saved_at:%Y-%m-%d %H:%M} UTC{here}")
            if revision.source_name and revision.source_sha256:
                with source:
                    content = partial(store.source, revision.source_sha256)
                    show.download(revision.source_name, content, revision.source_name, f"source:{revision.number}")
    show.downloads(lambda: history_table(store, shown.id), f"{shown.name} history")
    if isinstance(record.content, Batch) and record.content.reading_notes:
        with st.expander(f"How the data of revision {shown.number} were read", icon=":material/description:"):
            show.table(reading_notes_table([record.content]), title=False, download=False)
