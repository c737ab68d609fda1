"""Say what became of a lamp: in one step beside the result, or on the Record tab."""

from collections.abc import Sequence

import streamlit as st

from lampcore.core import formatting
from lampcore.core.errors import InputError
from lampcore.core.pins import Pin
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.curve import mean_curve
from lampcore.records.edits.editing import Edit
from lampcore.records.edits.settling import Outcome, Settlement, failure_times, recorded_fates, settled, unsettled
from lampcore.store import Record
from lampcore.ui import markup, people, rights, show
from lampcore.ui.page import messages
from lampcore.ui.record.saving import offer, save_now
from lampcore.ui.view import View

_OUTCOMES: dict[Outcome, str] = {"failed": "Failed", "withdrawn": "Withdrawn"}
_WITHDRAWN_HELP = "Withdrawn: taken off while lit, broken by accident or started late. It never counts as dead."
#: Where the session keeps the revision that it has just saved beside the result, which one press undoes.
_JUST_SETTLED = "just settled"
_NAME_BOX = "settling"


def settle_lamps(view: View, record: Record) -> None:
    """A small button while some lamp's readings just stop, and Undo after it was used. Otherwise nothing."""
    if record.latest != record.revision or not rights.may_write():
        return
    waiting, undoable = _waiting(record), st.session_state.get(_JUST_SETTLED) == record.pin
    if not waiting and not undoable:
        return
    key = f"settle:{record.pin}"
    with st.container(horizontal=True, vertical_alignment="center"):
        if waiting:
            which = waiting[0] if len(waiting) == 1 else formatting.count(len(waiting), "lamp")
            with st.popover(markup.plain(f"Say what became of {which}"), icon=":material/help:"), messages():
                settlement = _ask(record, waiting, key, waiting if len(waiting) == 1 else ())
                people.ask_name(_NAME_BOX)
                if st.button("Save", f"{key}:save", type="primary"):
                    saved = save_now(view, record, _edit(record, settlement), people.author(_NAME_BOX))
                    st.session_state[_JUST_SETTLED] = Pin(saved.id, saved.number)
                    st.rerun()
        if undoable:
            _undo(view, record, key)


def draw(view: View, record: Record) -> None:
    """Any lamp can be recorded as failed or withdrawn, and either can be taken back."""
    batch, key = record.decay, f"fates:{record.pin}"
    fates = recorded_fates(batch)
    if fates:
        table = Table("Lamps' fates", (Column("Lamp"), Column("On record")), list(fates.items()))
        show.table(table, title=False, download=False)
    if fates and st.toggle("Take one back", key=f"{key}:back"):
        _take_back(view, record, list(fates), key)
        return
    settlement = _ask(record, batch.readings.lamps, key, ())
    offer(view, record, lambda base: _edit(base, settlement))


def _waiting(record: Record) -> tuple[str, ...]:
    """The lamps that are unaccounted for, or that a half-entered round waits for."""
    try:
        fates = mean_curve(record.decay).fates
    except InputError:
        return ()
    return (*fates.named("unaccounted"), *fates.to_come)


def _ask(record: Record, lamps: Sequence[str], key: str, chosen: Sequence[str]) -> Settlement:
    """Neither outcome is chosen beforehand: the one that is easier to press must not decide a verdict."""
    picked = st.multiselect("Lamps", lamps, list(chosen), key=f"{key}:lamps", placeholder="Choose", width=420)
    outcome = st.radio(
        "What happened",
        list(_OUTCOMES),
        None,
        _OUTCOMES.__getitem__,
        f"{key}:outcome",
        _WITHDRAWN_HELP,
        horizontal=True,
    )
    hours, reason = None, ""
    if outcome == "failed":
        hours = st.number_input(
            "Failed at (h)", value=None, format="%.10g", key=f"{key}:hours", placeholder="Not known", width=200
        )
    elif outcome == "withdrawn":
        dead = failure_times(record.decay).keys() & set(picked)
        label = "Why its failure is not the product's" if dead else "Reason"
        reason = st.text_input(label, key=f"{key}:reason", max_chars=300, placeholder="Named in the report", width=420)
    return Settlement(tuple(picked), outcome, hours, reason)


def _edit(base: Record, settlement: Settlement) -> Edit:
    content, words = settled(base.decay, settlement)
    return Edit(content, (words,))


def _undo(view: View, record: Record, key: str) -> None:
    revision = record.revision
    with st.container(width="content"):
        show.small(f"{revision.reason}.")
    if st.button("Undo", f"{key}:undo", type="tertiary", icon=":material/undo:"):
        with messages():
            before = view.store.load(revision.id, revision.number - 1).content
            save_now(view, record, Edit(before, (f"Undid revision {revision.number}",)), revision.author)
            st.rerun()


def _take_back(view: View, record: Record, lamps: Sequence[str], key: str) -> None:
    with st.container(horizontal=True):
        lamp = st.selectbox("Lamp", lamps, key=f"{key}:which", width=200)
        why = st.text_input("Reason", key=f"{key}:why", max_chars=300, placeholder="Kept in the history")

    def edit(base: Record) -> Edit:
        content, words = unsettled(base.decay, lamp)
        return Edit(content, (words,), why)

    offer(view, record, edit, why)
