"""Choose several stored records. The link pins each at its revision."""

import streamlit as st

from lampcore.core import formatting
from lampcore.core.pins import Pin, parse_pin
from lampcore.records.pin_lists import PinList, pins_of
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.batches import distinct_labels, offered_entries
from lampcore.ui.view import View


def hold_records(view: View, setting: PinList, records: list[Record]) -> None:
    """Keep the list as it is, so that a colleague's import or edit never changes the page under the reader."""
    view.set(setting, pins_of(records))


def pick_records(view: View, setting: PinList, kind: str, records: list[Record], most: int) -> None:
    """A box that holds `records`, and offers the others of their kind."""
    entries = offered_entries(view.store, kind, setting.key)
    chosen = [str(pin) for pin in pins_of(records)]
    taken = {record.revision.id for record in records}
    offered = [record.revision for record in records] + [e.revision for e in entries if e.revision.id not in taken]
    revisions = {str(Pin(revision.id, revision.number)): revision for revision in offered}
    names = distinct_labels(revisions, entries)
    key = f"{view.page}:{setting.key}"
    if st.session_state.get(key) != chosen:
        st.session_state[key] = chosen
    st.multiselect(
        setting.label,
        list(revisions),
        format_func=names.__getitem__,
        key=key,
        help=setting.help,
        max_selections=most,
        placeholder="Choose, or type a name",
        on_change=lambda: view.set(setting, tuple(map(parse_pin, st.session_state[key]))),
    )


def newer_notice(view: View, setting: PinList, records: list[Record]) -> None:
    """Say which of the records are archived or have a newer revision."""
    archived = [record.revision.name for record in records if record.latest.archived]
    if archived:
        show.info(f"Archived, and shown because the link asks for it: {formatting.listing(archived)}.")
    stale = [r.revision.name for r in records if r.latest.number > r.revision.number and not r.latest.archived]
    if stale:
        newest = tuple(dict.fromkeys(Pin(record.latest.id, record.latest.number) for record in records))
        with st.container(horizontal=True, vertical_alignment="center"):
            show.info(f"There is a newer revision of {formatting.listing(stale)}.")
            st.button("Use the newest", key=f"newest:{setting.key}", on_click=view.set, args=(setting, newest))
