"""Saving from the Record tab, where two people may be editing at once.

The controls belong to the revision that is shown, while their change is always worked out on the latest one. If that
is a colleague's, the page says so, and the Save button becomes another button: a press of the old one saves nothing.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import streamlit as st

from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.errors import ConflictError, InputError
from lampcore.core.pins import REVISION, SAVED, TAB, Pin
from lampcore.core.rule_sets import RULE_SETS, RULES
from lampcore.core.settings import Field
from lampcore.features.decay import settings
from lampcore.features.switching import settings as switching
from lampcore.records.details import Batch, details_of
from lampcore.records.edits.editing import Edit, save_edits
from lampcore.records.edits.fixes import require_reason
from lampcore.records.kinds import link_params
from lampcore.records.rule_sets import current
from lampcore.store import Record, Revision, SavedSettings
from lampcore.ui import people, show
from lampcore.ui.importing.preview import movement_of
from lampcore.ui.importing.session import clear_session
from lampcore.ui.page import messages
from lampcore.ui.view import View

#: The settings of a link that would hide a change to each detail.
_OVERRIDDEN_BY: dict[str, tuple[Field[Any], ...]] = {
    "declared_life_h": (settings.DECLARED,),
    "declared_level": (settings.LEVEL, settings.DECLARED_LEVEL),
    "declared_b": (settings.DECLARED_B, switching.DECLARED_B),
    "regime": (settings.REGIME,),
    "rule_sets": (RULE_SETS, RULES),
    "decision_rule": (DECISION_RULE,),
    "method": (settings.METHOD,),
    "lamp_type": (settings.METHOD,),
    "units_tested": (settings.UNITS,),
    "failures": (settings.UNITS,),
    "hours_per_start": (switching.HOURS_PER_START, switching.CALIBRATION),
    "on_minutes": (switching.ON_MINUTES,),
    "off_minutes": (switching.OFF_MINUTES,),
    "preheated": (switching.PREHEATED,),
    "watts": (switching.WATTS,),
}


def latest(view: View, record: Record) -> Record:
    """The revision that the next one must follow."""
    return record if record.latest == record.revision else view.store.load(record.revision.id, record.latest.number)


def offer(
    view: View, record: Record, make: Callable[[Record], Edit], reason: str | None = None, label: str = "Save"
) -> None:
    """Show what an edit would do, above its Save button. A `reason` that is passed must not be empty.

    Controls that are only half filled in are not complained of until the button is pressed.
    """
    base = latest(view, record)
    with st.container(), suppress(InputError):
        edit = make(base)
        if edit.done and edit.archived is None:
            show.text(f"{edit.reason}.")
            if isinstance(edit.content, Batch):
                movement_of(view.store, base.content, edit.content)

    def complete() -> Edit:
        edit = make(base)
        if reason is not None:
            require_reason(reason)
        return edit

    save_button(view, record, complete, label)


def save_button(view: View, record: Record, make: Callable[[], Edit], label: str = "Save") -> None:
    """`make` gives the edit of the latest revision."""
    base, shown = latest(view, record), record.revision
    newest = base.revision
    with st.container():
        if newest.number > shown.number:
            label = f"{label} on top of revision {newest.number}"
            told = (
                f"{newest.author} saved revision {newest.number} (“{newest.reason}”) after revision {shown.number}, "
                "which you are working on. Theirs is kept, and yours is not saved yet. Check your change, then save "
                "it on top of theirs."
            )
            show.warnings([told])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=300):
            people.ask_name("record")
        pressed = st.button(label, f"record:save:{shown.id}.{newest.number}", type="primary")
    if not pressed:
        return
    with messages():
        edit = make()
        if not edit.done:
            raise InputError("Nothing has changed, so there is nothing to save.")
        try:
            save_now(view, record, edit, people.author("record"), base)
        except ConflictError:
            st.rerun()
        clear_session()
        st.rerun()


def save_now(view: View, record: Record, edit: Edit, author: str, base: Record | None = None) -> Revision:
    """Save after `base`, or else after the revision that is shown, and move the link there. Rerun afterwards."""
    (saved,) = save_edits(view.store, [(base or record, edit)], author)
    _move_to(view, record, saved, edit)
    st.toast(f"Saved as revision {saved.number}.", icon=":material/check:")
    return saved


def _move_to(view: View, record: Record, saved: Revision, edit: Edit) -> None:
    before, after = record.content, edit.content
    if isinstance(before, Batch) and isinstance(after, Batch):
        old, new = details_of(before), details_of(after)
        changed = (name for name in _OVERRIDDEN_BY if old.get(name) != new.get(name))
        hiding = [setting for name in changed for setting in _OVERRIDDEN_BY[name]]
        view.set(REVISION, saved.number, hiding)
        if RULE_SETS in hiding:
            view.params.update(current(view.store).params)
    elif isinstance(after, SavedSettings) and after.params != record.settings.params:
        view.replace(link_params(saved, after.params) | {TAB.key: view.params.get(TAB.key, "")})
    else:
        view.set(SAVED, Pin(saved.id, saved.number))
