"""The lab's own rules on a page: choose, add and archive them."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from lampcore.core.errors import InputError, LampcoreError
from lampcore.core.pins import Pin
from lampcore.core.rule_sets import MOST_RULES, RULES
from lampcore.features.conformity import settings as link
from lampcore.features.conformity.rules.own import LONGEST_NAME, OwnRule
from lampcore.records.own_rules import archive_rule, save_rule
from lampcore.records.pin_lists import pins_of
from lampcore.records.rule_sets import KIND, lab_rules
from lampcore.store import Record
from lampcore.ui import people, rights, show
from lampcore.ui.pin_lists import newer_notice, pick_records
from lampcore.ui.view import View

#: For each kind, the label, an example and the step of its two numbers.
_NUMBERS = {
    "life": (("Level (% of initial flux)", "80 for L80", 1.0), ("Life of at least (h)", "Such as 50000", 1000.0)),
    "factor": (("At least (% of initial flux)", "Such as 94.1", 1.0), ("Measured at (h)", "Such as 6000", 1000.0)),
    "colour": (("Mean shift of at most (Δu′v′)", "Such as 0.007", 0.001), ("Measured at (h)", "Such as 6000", 1000.0)),
}


def menu(view: View, rules: Sequence[Record]) -> None:
    """The Own rules button beside the title. `rules` are those that the page shows."""
    with view.actions, st.popover("Own rules", icon=":material/rule:"):
        if rules or lab_rules(view.store).own:
            pick_records(view, RULES, KIND, list(rules), MOST_RULES)
        if rights.may_write(explain="change the lab's rules"):
            editor(view, pins_of(rules))
    newer_notice(view, RULES, list(rules))


def editor(view: View, shown: tuple[Pin, ...] | None = None) -> None:
    """Add a rule, or archive one. The change also reaches the rules that a page has `shown`."""
    adding, archiving = st.tabs(["Add a rule", "Archive a rule"])
    with adding:
        _add(view, shown)
    with archiving:
        _archive(view, shown)


def _add(view: View, shown: tuple[Pin, ...] | None) -> None:
    options, state = link.KIND.options, st.session_state
    look: dict[str, Any] = {"horizontal": True, "label_visibility": "collapsed"}
    kind = st.radio(link.KIND.label, options, format_func=options.__getitem__, key="rule-kind", **look)

    def save() -> None:
        if state["rule-percent"] is None or state["rule-hours"] is None:
            raise InputError("Give both of the rule's numbers.")
        name, set_name = state["rule-name"].strip(), (state["rule-set"] or "").strip()
        rule = OwnRule(name, state["rule-kind"], state["rule-percent"], state["rule-hours"], set_name)
        saved = save_rule(view.store, rule, people.author("rule"))
        if shown is not None:
            view.set(RULES, (*shown, Pin(saved.id, saved.number))[-MOST_RULES:])
        state.update({"rule-name": "", "rule-percent": None, "rule-hours": None})
        st.toast("The rule is saved.", icon=":material/check:")

    with st.form("add-rule", border=False):
        st.text_input("Name", max_chars=LONGEST_NAME, placeholder="As its badge will say", key="rule-name")
        for column, key, (label, example, step) in zip(
            st.columns(2), ("rule-percent", "rule-hours"), _NUMBERS[kind], strict=True
        ):
            column.number_input(label, value=None, step=step, format="%.10g", placeholder=example, key=key)
        st.selectbox(
            "Set",
            list(dict.fromkeys(rule.set_name for _, rule in lab_rules(view.store).own if rule.set_name)),
            index=None,
            key="rule-set",
            help="Type a customer's or a programme's name for a new set. It judges the batches that it is chosen for.",
            placeholder="None: for every flux test",
            accept_new_options=True,
        )
        people.ask_name("rule")
        submit("Save for the whole lab", save)


def _archive(view: View, shown: tuple[Pin, ...] | None) -> None:
    words = {}
    for pin, rule in lab_rules(view.store).own:
        name = f"{rule.name} ({rule.set_name})" if rule.set_name else rule.name
        words[pin.id] = f"{name}: {rule.requirement}"
    if not words:
        show.small("No rule is saved yet.")
        return

    def archive() -> None:
        picked = st.session_state["rule-archived"]
        if picked is None:
            raise InputError("Choose the rule to archive.")
        archive_rule(view.store, picked, people.author("archive-rule"))
        if shown is not None:
            view.set(RULES, tuple(pin for pin in shown if pin.id != picked))
        st.session_state["rule-archived"] = None

    with st.form("archive-rule", border=False):
        st.selectbox("Rule", words, None, words.__getitem__, "rule-archived", placeholder="Choose a rule")
        show.small("Links that already show it keep their verdict. To change a rule, archive it and add it anew.")
        people.ask_name("archive-rule")
        submit("Archive", archive)


def submit(label: str, act: Callable[[], None]) -> None:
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
