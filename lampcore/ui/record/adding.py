"""Add readings to a stored batch: from its grown spreadsheet, from only the new round, or by typing."""

import streamlit as st

from lampcore.core.batches import DecayBatch, RefusedBatch, reader_warnings
from lampcore.core.errors import InputError
from lampcore.records.details import Batch
from lampcore.records.edits.editing import Edit
from lampcore.records.edits.fixes import flux_words
from lampcore.records.incoming.importing import propose
from lampcore.records.incoming.rereading import reread
from lampcore.records.incoming.stored_versions import part_for
from lampcore.records.incoming.typed import latest_flux, typed_round
from lampcore.records.incoming.uploads import Incoming, Upload
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.importing import reading
from lampcore.ui.importing.preview import preview
from lampcore.ui.importing.session import ImportSession, session_for
from lampcore.ui.importing.sources import TYPE, choose_sources
from lampcore.ui.record.saving import latest, save_button
from lampcore.ui.view import View


def draw(view: View, record: Record) -> None:
    """What is new and what it does to the result are shown before saving."""
    session, stored = session_for(f"add:{record.revision.id}"), record.content
    assert isinstance(stored, Batch)
    way, sources = choose_sources(session, several=False, typing=isinstance(stored, DecayBatch))
    if way == TYPE:
        _offer(view, record, session, "typed", "typed", _typed(session, record.decay), ())
    elif not sources:
        show.small("Give the whole grown spreadsheet, or only what is new. Stored readings that it lacks are kept.")
    for file, source in sources.items():
        upload = session.read(file, source)
        with st.container():
            if isinstance(upload, InputError):
                reading.refusal(session, file, source, upload)
            else:
                at = _part(session, file, stored, upload)
                if at is not None:
                    item = upload.batches[at]
                    incoming = InputError(item.reason) if isinstance(item, RefusedBatch) else item
                    _offer(view, record, session, file, f"{file}:{at}", incoming, upload.read.warnings)
        reading.how_it_was_read(session, file, source, upload, reading.is_refusal(upload))


def draw_reread(view: View, record: Record) -> None:
    """The batch's own file, from which more is read than when it was stored."""
    again = reread(view.store, record)
    assert again
    incoming = again.proposal.incoming
    assert incoming.source
    show.small(f"“{incoming.source.filename}” is kept with this batch, and more is read from it than was stored.")
    session = session_for(f"reread:{record.revision.id}")
    _offer(view, record, session, "own", "own", incoming, reader_warnings(incoming.batch))


def _part(session: ImportSession, file: str, stored: Batch, upload: Upload) -> int | None:
    batches = upload.read.batches
    likely = session.once(("part", file), upload, lambda: part_for(stored, batches))
    if len(batches) == 1:
        return 0
    return st.selectbox(
        "Which of the file's batches is this one?", range(len(batches)), likely if isinstance(likely, int) else None,
        lambda at: batches[at].name, f"{session.key}:{file}:part:{len(batches)}", width=400,
    )  # fmt: skip


def _typed(session: ImportSession, stored: DecayBatch) -> Incoming | InputError | None:
    """None while nothing has been typed."""
    import pandas as pd

    readings = stored.readings
    heading = "New reading (%)" if readings.relative else "New reading"
    last = [flux_words(flux, readings.relative) for flux in latest_flux(readings)]
    hint = f"The last was {readings.hours.max():,.10g}"
    about = "Type each reading and press Enter, or paste a column. Write “failed” for a lamp that gives no light."
    with st.container(horizontal=True):
        with st.container(width=240):
            hours = st.number_input(
                "Burning hours (h)",
                value=None,
                format="%.10g",
                key=f"{session.key}:h",
                persist_state="page",
                placeholder=hint,
            )
            if readings.averaged:
                cells = [
                    st.text_input(
                        heading, key=f"{session.key}:mean", persist_state="page", placeholder=f"The last was {last[0]}"
                    )
                ]
            else:
                show.small(about)
            lamps = _typed_count(session, stored)
        if not readings.averaged:
            locked, key = ["Lamp", "Last reading"], f"{session.key}:round"
            if key not in st.session_state:
                # A grid forgets its edits while another tab is open, so it starts again from what was typed.
                session.said["grid"] = session.said.get("cells", [])
            started = session.said["grid"] if len(session.said["grid"]) == len(last) else ""
            table = pd.DataFrame({"Lamp": readings.lamps, "Last reading": last, heading: started})
            edited = st.data_editor(
                table, hide_index=True, disabled=locked, key=key, row_height=28, width=480, alt="New round"
            )
            cells = session.said["cells"] = [cell if isinstance(cell, str) else "" for cell in edited[heading]]
    if hours is None or not any(cells):
        return None
    return session.once("typed", (stored, hours, cells, lamps), lambda: typed_round(stored, hours, cells, lamps))


def _typed_count(session: ImportSession, stored: DecayBatch) -> int | None:
    counts = stored.round_counts
    if counts is None:
        return None
    label, hint = "Survivors" if counts.survivors else "Lamps read", f"The last was {counts.lamps[-1]:,}"
    return st.number_input(label, 0, value=None, key=f"{session.key}:count", persist_state="page", placeholder=hint)


def _offer(
    view: View,
    record: Record,
    session: ImportSession,
    file: str,
    key: str,
    incoming: Incoming | InputError | None,
    assumed: tuple[str, ...],
) -> None:
    base, choices = latest(view, record), session.choices_of(key)
    if isinstance(incoming, Incoming):
        proposal = session.once(
            "proposal", (incoming, choices, base.revision), lambda: propose(incoming, choices, base)
        )
    else:
        proposal = incoming or InputError("Enter the burning hours and at least one reading.")
    with st.container():
        if incoming:
            preview(view.store, session, file, key, proposal, assumed)

    def edit() -> Edit:
        if isinstance(proposal, InputError):
            raise proposal
        proposal.require_ready()
        return proposal.edit

    save_button(view, record, edit)
