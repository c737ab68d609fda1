"""The sidebar of the Switching test page."""

import streamlit as st

from lampcore.core.batches import SwitchingDetails
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.pins import REVISION, Pin
from lampcore.features.switching import settings as link
from lampcore.features.switching.analyse import regime_of, with_claim_and_regime
from lampcore.records.switching import Analysis, calibration_of, differs_from_stored, keep_settings, linked_calibration
from lampcore.store import Record
from lampcore.ui import people, rights, show
from lampcore.ui.batches import record_options
from lampcore.ui.page import messages
from lampcore.ui.rule_sets import rule_controls
from lampcore.ui.view import View

_NOT_SAVED = "-"


def sidebar(view: View, record: Record) -> None:
    """The claim and the regime, and outside the standard one what turns the test into a life."""
    details = record.switching.details
    with st.sidebar:
        view.number(link.DECLARED, details.declared_life_h, placeholder="Not given")
        if details.declared_b != link.DECLARED_B.default or view.given(link.DECLARED_B):
            view.number(link.DECLARED_B, details.declared_b)
        with st.expander("Rules", expanded=view.given(DECISION_RULE)):
            rule_controls(view, details)
        in_cycles = details.unit == "cycles"
        on, off = st.columns(2)
        with on:
            view.number(link.ON_MINUTES, details.on_minutes, placeholder="1" if in_cycles else "180")
        if regime_of(with_claim_and_regime(details, view)) is None:
            return
        with off:
            view.number(link.OFF_MINUTES, details.off_minutes, placeholder="3")
        if in_cycles:
            view.choice(link.ESTIMATE)
        _calibration(view, details)
        view.choice(link.PREHEATED, link.preheating_of(details.preheated))
        if in_cycles:
            view.number(link.FRACTION)
            view.number(link.WATTS, details.watts, placeholder="Not given")


def use_calibration(view: View, record_id: str, number: int | None = None) -> None:
    """Put a saved calibration in the link, at that revision or else at its latest."""
    pin = Pin(record_id, number or view.store.load(record_id).revision.number)
    view.set(link.CALIBRATION, pin, (link.HOURS_PER_START,))


def keep_menu(view: View, analysis: Analysis) -> None:
    """Offer to store settings that differ from the batch's own, since the Overview judges by those."""
    if not differs_from_stored(analysis) or not rights.may_write():
        return
    with (
        st.sidebar,
        st.popover("Keep these settings", icon=":material/save:", width="stretch"),
        st.form("keep", border=False),
    ):
        show.text("Store the claim, regime, hours per start, preheating and power with this batch, as a new revision.")
        people.ask_name("keep")
        if st.form_submit_button("Save with the batch", type="primary"):
            with messages():
                view.set(REVISION, keep_settings(view.store, analysis, people.author("keep")).number)
                st.rerun()


def _calibration(view: View, details: SwitchingDetails) -> None:
    saved = linked_calibration(view.store, view, details)
    own_hours_per_start = link.own_hours_per_start(details)

    def pick(record_id: str) -> None:
        if record_id == _NOT_SAVED:
            view.set(link.HOURS_PER_START, own_hours_per_start, (link.CALIBRATION,))
        else:
            use_calibration(view, record_id)

    options = record_options(view.store, "calibration", [saved.revision] if saved else [])
    if options:
        current = saved.revision.id if saved else _NOT_SAVED
        options = {_NOT_SAVED: "None: use the value below"} | options
        view.select(link.CALIBRATION.label, options, current, pick, help=link.CALIBRATION.help)
    if saved is None:
        view.number(link.HOURS_PER_START, own_hours_per_start)
        return
    show.small(f"{calibration_of(saved).hours_per_start:.4g} h per start, revision {saved.revision.number}")
    if saved.latest.number > saved.revision.number:
        st.button(f"Use its newer revision {saved.latest.number}", on_click=pick, args=(saved.revision.id,))
