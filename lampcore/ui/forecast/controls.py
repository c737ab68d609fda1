"""The sidebar that the Life forecast and Conformity pages share."""

from typing import Any

import streamlit as st

from lampcore.core.batches import REGIMES, Claim, DecayDetails
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.rule_sets import RULES
from lampcore.core.settings import Field
from lampcore.features.decay import settings as link
from lampcore.features.decay.model.evidence import stated_regime
from lampcore.features.decay.model.methods import default_method
from lampcore.store import Record
from lampcore.ui.rule_sets import rule_controls
from lampcore.ui.view import View


def decay_controls(view: View, record: Record, level: bool = True) -> None:
    """The method, the claim, the rules and the readings that count. A page with no `level` has the rules in sight."""
    batch = record.decay
    details = batch.details
    claim_level = link.declared_level(view, details)
    with st.sidebar:
        view.choice(link.METHOD, default_method(details))
        if level:
            view.number(link.LEVEL, claim_level)
        label = f"Declared {_symbol(view, details)} life (h)"
        view.number(link.DECLARED, details.declared_life_h, label=label, placeholder="Not given")
        if not level:
            rule_controls(view, details)
        terms: tuple[Field[Any], ...] = (link.DECLARED_LEVEL, link.DECLARED_B, link.REGIME)
        with st.expander("Claim's terms and regime", expanded=any(map(view.given, terms))):
            view.number(link.DECLARED_LEVEL, details.declared_level)
            view.number(link.DECLARED_B, details.declared_b)
            regime = stated_regime(details)
            view.choice(link.REGIME, placeholder=REGIMES[regime] if regime else "Not stated")
        for setting in terms:
            if not view.given(setting):
                # The revision holds the batch's own, so the link has no need of it.
                view.used.pop(setting.key, None)
        if level:
            with st.expander("Rules", expanded=view.given(DECISION_RULE)):
                rule_controls(view, details)
        if not view.given(RULES):
            # So that a rule which the lab adds later does not appear in a copied link.
            view.show(RULES, ())
        view.number(link.FROM, placeholder="As the method says")
        view.number(link.UNTIL, placeholder="All readings")
        if batch.readings.averaged:
            known = details.units_tested and f"{details.units_tested - (details.failures or 0)}, as stored"
            view.number(link.UNITS, placeholder=known or "Not given")


def _symbol(view: View, details: DecayDetails) -> str:
    return Claim(0, link.declared_level(view, details), link.declared_b(view, details), details.claimed_quantity).symbol


def carried_over(view: View) -> dict[str, str]:
    """The link parameters that give the other of the two pages the same analysis."""
    return {key: value for key, value in view.complete.items() if key in {setting.key for setting in link.FIELDS}}
