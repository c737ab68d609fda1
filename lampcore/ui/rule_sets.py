"""The controls for the rules: a view's sets and decision rule, and the lab's usual sets and own rules."""

import streamlit as st

from lampcore.core.batches import JobDetails
from lampcore.core.checks import DecisionRule
from lampcore.core.decision_rules import DECISION_RULE, chosen_decision_rule
from lampcore.core.rule_sets import DEFAULT_SETS, NO_SETS, RULE_SETS, RULES, chosen_sets
from lampcore.records.rule_sets import lab_rules, set_usual_sets
from lampcore.ui import own_rules, rights, show
from lampcore.ui.view import View


def rule_controls(view: View, details: JobDetails) -> None:
    """The sets and the decision rule to try. The revision holds the batch's own, so only a change enters the link."""
    lab = lab_rules(view.store)
    chosen = [key for key in chosen_sets(view, details.rule_sets, lab.usual) if key != NO_SETS]
    options = lab.options_with(chosen)
    key = f"{view.page}:{RULE_SETS.key}"
    if st.session_state.get(key) != chosen:
        st.session_state[key] = chosen
    st.multiselect(
        RULE_SETS.label,
        [name for name in options if name != NO_SETS],
        format_func=options.__getitem__,
        key=key,
        help=f"{RULE_SETS.help} A choice here is in the link; the batch's own sets are among its details.",
        placeholder=options[NO_SETS],
        select_all=False,
        on_change=lambda: view.set(RULE_SETS, tuple(st.session_state[key]) or (NO_SETS,), (RULES,)),
    )
    decision_control(view, chosen_decision_rule(view, details.decision_rule))


def decision_control(view: View, rule: DecisionRule) -> None:
    """The decision rule that applies. It enters the link only once it is changed."""
    view.choice(DECISION_RULE, rule)
    if not view.given(DECISION_RULE):
        view.used.pop(DECISION_RULE.key, None)


def lab_rules_form(view: View) -> None:
    """For the lab's settings: its usual sets, and its own rules."""
    lab = lab_rules(view.store)
    options, usual = lab.options_with(lab.usual), lab.usual or DEFAULT_SETS
    if not rights.may_write():
        show.text(f"Usual rule sets: {lab.titles(usual)}.")
        return
    key = f"usual-sets:{','.join(usual)}"

    def save() -> None:
        set_usual_sets(view.store, [name for name in st.session_state[key] if name in lab.options] or [NO_SETS])
        st.toast("The usual sets are saved.", icon=":material/check:")

    with st.form("usual-sets", border=False):
        st.multiselect(
            "Usual rule sets",
            [name for name in options if name != NO_SETS],
            [name for name in usual if name != NO_SETS],
            options.__getitem__,
            key,
            help="For every batch that has no sets of its own. Links that were sent keep their verdicts.",
            placeholder=options[NO_SETS],
            select_all=False,
        )
        own_rules.submit("Save the usual sets", save)
    with st.expander("The lab's own rules"):
        own_rules.editor(view)
