"""Choose files, paste cells, or fetch a template."""

import streamlit as st

from lampcore.records.incoming.templates import TEMPLATES
from lampcore.store import Source
from lampcore.ui import show
from lampcore.ui.importing.session import ImportSession

FILE, PASTE, TYPE = "File", "Paste cells", "Type a round"


def choose_sources(session: ImportSession, several: bool, typing: bool = False) -> tuple[str, dict[str, Source]]:
    """The way that the user chose, and what came that way, by its id."""
    ways = [FILE, PASTE, TYPE] if typing else [FILE, PASTE]
    sources = {}
    with st.container(horizontal=True, vertical_alignment="center"):
        way = st.segmented_control(
            "Readings from",
            ways,
            default=FILE,
            required=True,
            key=f"{session.key}:way",
            persist_state="page",
            label_visibility="collapsed",
        )
        if way == FILE:
            label, key = "Spreadsheet, CSV or PDF file", f"{session.key}:files"
            chosen = st.file_uploader(label, accept_multiple_files=several, key=key, label_visibility="collapsed")
            files = chosen if isinstance(chosen, list) else [chosen] if chosen else []
            sources = {file.file_id: Source(file.name, file.getvalue()) for file in files}
    if way == PASTE:
        with st.form(f"{session.key}:paste", border=False):
            cells = st.text_area("Copy the cells with their headings in your spreadsheet, and paste them here")
            st.form_submit_button("Read the cells")
        if cells.strip():
            pasted = Source("Pasted cells.txt", cells.encode("utf-8", "replace"))
            sources = {pasted.sha256: pasted}
    return way or FILE, session.hold(sources)


def introduction() -> None:
    """What an empty Import page says."""
    show.answer(
        "Drop in the spreadsheet that you already keep.",
        detail="Excel, OpenDocument, CSV or text, in most layouts and languages, or an LM-80 report as a PDF: flux "
        "against burning hours, or switching cycles to failure. You see the forecast before anything is saved.",
    )
    st.space("small")
    show.text("No spreadsheet yet? Start from a template, and replace its made-up numbers.", bold=True)
    with st.container(horizontal=True):
        for purpose, table in TEMPLATES.items():
            with st.container(border=True, width=290, height="stretch", gap="xsmall"):
                show.text(table.title, bold=True)
                show.small(f"{purpose}.")
                show.downloads(table, f"{table.title} template")
