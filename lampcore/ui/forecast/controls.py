"""The sidebar that the Life forecast and Conformity pages share."""

import streamlit as st

from lampcore.features.decay import settings as link
from lampcore.features.decay.model.methods import default_method
from lampcore.store import Record
from lampcore.ui.view import View

#: The settings that belong to one batch, and so do not carry over to another.
PER_BATCH = (link.METHOD, link.LEVEL, link.FROM, link.UNTIL, link.DECLARED, link.UNITS)


def decay_controls(view: View, record: Record, level: bool = True) -> None:
    """The method, the claim and the readings that count."""
    batch = record.decay
    details = batch.details
    with st.sidebar:
        view.choice(link.METHOD, default_method(details))
        if level:
            view.number(link.LEVEL, details.declared_level)
        label = f"Declared L{details.declared_level:g} life (h)"
        view.number(link.DECLARED, details.declared_life_h, label=label, placeholder="Not given")
        view.number(link.FROM, placeholder="As the method says")
        view.number(link.UNTIL, placeholder="All readings")
        if batch.readings.averaged:
            known = details.units_tested and f"{details.units_tested - (details.failures or 0)}, as stored"
            view.number(link.UNITS, placeholder=known or "Not given")


def carried_over(view: View) -> dict[str, str]:
    """The link parameters that give the other of the two pages the same analysis."""
    return {key: value for key, value in view.complete.items() if key in {setting.key for setting in link.FIELDS}}
