"""The lab's own rules on a page: choose, add and archive them."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from lampcore.core.errors import InputError, LampcoreError
from lampcore.core.pins import Pin
from lampcore.core.rule_sets import MOST_RULES, RULES
from lampcore.features.conformity import settings as link
from lampcore.features.conformity.rules.own import LONGEST_NAME, OwnRule
from lampcore.records.own_rules import archive_rule, linked_rules, rule_of, save_rule
from lampcore.records.pin_lists import pins_of
from lampcore.records.rule_sets import KIND
from lampcore.store import Query, Record
from lampcore.ui import people, show
from lampcore.ui.pin_lists import hold_records, newer_notice, pick_records
from lampcore.ui.view import View

FIELDS = (RULES,)
#: The label and an example for each of a rule's two numbers.
_LIFE = (("Level (% of initial flux)", "80 for L80"), ("Life of at least (h)", "Such as 50000"))
_FACTOR = (("At least (% of initial flux)", "Such as 94.1"), ("Measured at (h)", "Such as 6000"))


def rules_menu(view: View) -> list[Record]:
    """The Rules button beside the title. Returns the rules that the link shows."""
    rules = linked_rules(view.store, view)
    hold_records(view, RULES, rules)
    in_use = [entry.revision for entry in view.store.entries(Query((KIND,), sort="name"))]
    with view.actions, st.popover("Own rules", icon=":material/rule:"):
        if in_use or rules:
            pick_records(view, RULES, KIND, rules, MOST_RULES)
        adding, archiving = st.tabs(["Add a rule", "Archive a rule"])
        with adding:
            _add(view, rules)
        with archiving:
            if in_use:
                _archive(view, rules, [view.store.load(revision.id, revision.number) for revision in in_use])
            else:
                show.small("No rule is saved yet.")
    newer_notice(view, RULES, rules)
    return rules


def _add(view: View, shown: list[Record]) -> None:
    options, state = link.KIND.options, st.session_state
    look: dict[str, Any] = {"horizontal": True, "label_visibility": "collapsed"}
    life = st.radio(link.KIND.label, options, format_func=options.__getitem__, key="rule-kind", **look) == "life"

    def save() -> None:
        if state["rule-percent"] is None or state["rule-hours"] is None:
            raise InputError("Give both the percentage and the hours.")
        rule = OwnRule(state["rule-name"].strip(), state["rule-kind"], state["rule-percent"], state["rule-hours"])
        saved = save_rule(view.store, rule, people.author("rule"))
        view.set(RULES, (*pins_of(shown), Pin(saved.id, saved.number))[-MOST_RULES:])
        state.update({"rule-name": "", "rule-percent": None, "rule-hours": None})
        st.toast("The rule is saved.", icon=":material/check:")

    with st.form("add-rule", border=False):
        st.text_input("Name", max_chars=LONGEST_NAME, placeholder="Customer or programme", key="rule-name")
        for column, key, step, (label, example) in zip(
            st.columns(2), ("rule-percent", "rule-hours"), (1.0, 1000.0), _LIFE if life else _FACTOR, strict=True
        ):
            column.number_input(label, value=None, step=step, format="%.10g", placeholder=example, key=key)
        people.ask_name("rule")
        _submit("Save for the whole lab", save)


def _archive(view: View, shown: list[Record], in_use: list[Record]) -> None:
    words = {record.revision.id: f"{record.revision.name}: {rule_of(record).requirement}" for record in in_use}

    def archive() -> None:
        picked = st.session_state["rule-archived"]
        if picked is None:
            raise InputError("Choose the rule to archive.")
        archive_rule(view.store, picked, people.author("archive-rule"))
        view.set(RULES, tuple(pin for pin in pins_of(shown) if pin.id != picked))
        st.session_state["rule-archived"] = None

    with st.form("archive-rule", border=False):
        st.selectbox("Rule", words, None, words.__getitem__, "rule-archived", placeholder="Choose a rule")
        show.small("Links that already show it keep their verdict. To change a rule, archive it and add it anew.")
        people.ask_name("archive-rule")
        _submit("Archive", archive)


def _submit(label: str, act: Callable[[], None]) -> None:
    """A form's button. `act` runs before the page is drawn again, and its refusal is shown beside the button."""
    key = f"refused:{label}"

    def pressed() -> None:
        try:
            act()
        except LampcoreError as refusal:
            st.session_state[key] = str(refusal)

    refused = st.session_state.pop(key, None)
    if refused:
        show.error(refused)
    st.form_submit_button(label, on_click=pressed, type="primary")
