"""The sidebar that the Life forecast and Conformity pages share."""

import streamlit as st

from lampcore.features.decay import settings as link
from lampcore.features.decay.model.methods import default_method
from lampcore.store import Record
from lampcore.ui.view import View


def decay_controls(view: View, record: Record, level: bool = True) -> None:
    """The method, the claim and the readings that count."""
    batch = record.decay
    details = batch.details
    claim_level = link.declared_level(view, details)
    with st.sidebar:
        view.choice(link.METHOD, default_method(details))
        if level:
            view.number(link.LEVEL, claim_level)
        label = f"Declared L{claim_level:g} life (h)"
        view.number(link.DECLARED, details.declared_life_h, label=label, placeholder="Not given")
        if view.given(link.DECLARED_LEVEL):
            view.number(link.DECLARED_LEVEL)
        view.number(link.FROM, placeholder="As the method says")
        view.number(link.UNTIL, placeholder="All readings")
        if batch.readings.averaged:
            known = details.units_tested and f"{details.units_tested - (details.failures or 0)}, as stored"
            view.number(link.UNITS, placeholder=known or "Not given")


def carried_over(view: View) -> dict[str, str]:
    """The link parameters that give the other of the two pages the same analysis."""
    return {key: value for key, value in view.complete.items() if key in {setting.key for setting in link.FIELDS}}
