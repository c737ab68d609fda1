"""Save a page's settings by name, and open them again."""

from contextlib import suppress

import streamlit as st

from lampcore.core.errors import ConflictError, InputError
from lampcore.core.pins import SAVED, Pin
from lampcore.records.kinds import link_params
from lampcore.records.saving import save_settings
from lampcore.store import Record, SavedSettings
from lampcore.ui import people, rights, show
from lampcore.ui.batches import record_options
from lampcore.ui.page import messages, subject
from lampcore.ui.view import View


def open_saved(view: View, kind: str, label: str) -> Record | None:
    """A list of what is saved, if anything is. Returns the revision that the page's settings came from."""
    record = None
    pin = view.get(SAVED)
    if pin:
        # The settings are all in the link, so it also works where that record is not stored.
        with suppress(InputError):
            record = view.store.load(*pin)
    record = record if record and record.revision.kind == kind else None

    def load(record_id: str) -> None:
        picked = view.store.load(record_id)
        view.replace(link_params(picked.revision, picked.settings.params))

    options = record_options(view.store, kind, [record.revision] if record else [])
    if options:
        view.select(label, options, record.revision.id if record else None, load, placeholder="Open…")
    return record


def save_menu(view: View, kind: str, params: dict[str, str], base: Record | None) -> None:
    """The Save button beside the title. `params` are the settings that make the result; `base` is from `open_saved`."""
    if base:
        changed = "" if base.settings.params == params else ", with unsaved changes"
        newer = f" (revision {base.latest.number} is newer)" if base.latest.number > base.revision.number else ""
        subject(view, f"{base.revision.name}, revision {base.revision.number}{changed}{newer}")
    if not rights.may_write():
        return
    with view.actions, st.popover("Save", icon=":material/save:"), st.form(f"save:{kind}", border=False):
        name = st.text_input("Save as", base.revision.name if base else "", max_chars=120)
        people.ask_name(kind)
        if st.form_submit_button("Save", type="primary"):
            with messages():
                try:
                    revision = save_settings(view.store, SavedSettings(name, kind, params), people.author(kind), base)
                except ConflictError as conflict:
                    show.error(f"{conflict} Save yours under another name, or open theirs from the list.")
                    return
                view.set(SAVED, Pin(revision.id, revision.number))
                st.toast(f"Saved as revision {revision.number}.", icon=":material/check:")
                st.rerun()
