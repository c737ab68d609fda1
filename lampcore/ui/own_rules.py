"""The lab's own rules on a page: choose, add and archive them."""

from typing import cast

import streamlit as st

from lampcore.conformity.own_rules import LONGEST_NAME, Kind, OwnRule
from lampcore.errors import InputError
from lampcore.links import own_rules as link
from lampcore.links.stored import Pin
from lampcore.records.compare_pins import pins_of
from lampcore.records.own_rules import KIND, archive_rule, linked_rules, rule_of, save_rule
from lampcore.store import Query, Record
from lampcore.ui import people, show
from lampcore.ui.compare_pins import hold_records, newer_notice, pick_records
from lampcore.ui.page import messages
from lampcore.ui.view import View

FIELDS = link.FIELDS


def rules_menu(view: View) -> list[Record]:
    """The Rules button beside the title. Returns the rules that the link shows."""
    rules = linked_rules(view.store, view)
    hold_records(view, link.RULES, rules)
    in_use = [entry.revision for entry in view.store.entries(Query((KIND,), sort="name"))]
    with view.actions, st.popover("Own rules", icon=":material/rule:"):
        if in_use or rules:
            pick_records(view, link.RULES, KIND, rules, link.MOST_RULES)
        adding, archiving = st.tabs(["Add a rule", "Archive a rule"])
        with adding:
            _add(view, rules)
        with archiving:
            if in_use:
                _archive(view, rules, [view.store.load(revision.id, revision.number) for revision in in_use])
            else:
                show.small("No rule is saved yet.")
    newer_notice(view, link.RULES, rules)
    return rules


def _add(view: View, shown: list[Record]) -> None:
    # A new form after each saved rule starts empty, while a refused one keeps what was typed.
    form = st.session_state.get("rules-saved", 0)
    options = link.KIND.options
    kind = st.radio(link.KIND.label, options, format_func=options.__getitem__, horizontal=True, key="rule-kind")
    life = kind == "life"
    with st.form(f"rule:{form}", border=False):
        name = st.text_input(
            "Name", max_chars=LONGEST_NAME, placeholder="Customer or programme", key=f"rule-name:{form}"
        )
        left, right = st.columns(2)
        percent = left.number_input(
            "Life ends at (% of initial flux)" if life else "At least (% of initial flux)",
            value=None,
            step=1.0,
            format="%.10g",
            placeholder="80 for L80" if life else "Such as 94.1",
            key=f"rule-percent:{form}",
        )
        hours = right.number_input(
            "Life of at least (h)" if life else "Measured at (h)",
            value=None,
            step=1000.0,
            format="%.10g",
            placeholder="Such as 50000" if life else "Such as 6000",
            key=f"rule-hours:{form}",
        )
        people.ask_name("rule")
        if st.form_submit_button("Save for the whole lab", type="primary"):
            with messages():
                if percent is None or hours is None:
                    raise InputError("Give both the percentage and the hours.")
                saved = save_rule(
                    view.store, OwnRule(name.strip(), cast(Kind, kind), percent, hours), people.author("rule")
                )
                view.set(link.RULES, (*pins_of(shown), Pin(saved.id, saved.number))[-link.MOST_RULES :])
                st.session_state["rules-saved"] = form + 1
                st.rerun()


def _archive(view: View, shown: list[Record], in_use: list[Record]) -> None:
    words = {record.revision.id: f"{record.revision.name}: {rule_of(record).requirement}" for record in in_use}
    with st.form("archive-rule", border=False):
        picked = st.selectbox("Rule", words, None, words.__getitem__, placeholder="Choose a rule")
        show.small("Links that already show it keep their verdict. To change a rule, archive it and add it anew.")
        people.ask_name("archive-rule")
        if st.form_submit_button("Archive"):
            with messages():
                if picked is None:
                    raise InputError("Choose the rule to archive.")
                archive_rule(view.store, picked, people.author("archive-rule"))
                view.set(link.RULES, tuple(pin for pin in pins_of(shown) if pin.id != picked))
                st.rerun()
