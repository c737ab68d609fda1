"""A page's parts, grouped under the few questions that people ask."""

from collections.abc import Container, Mapping

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lampcore.core.pins import TAB
from lampcore.core.settings import Choice
from lampcore.ui.view import View

#: Each question's parts, by their value of `tab` in a link, with their words.
Groups = Mapping[str, Mapping[str, str]]


def without(groups: Groups, hidden: Container[str]) -> Groups:
    """The groups less some parts, and less the questions that this leaves empty."""
    kept = {
        question: {name: label for name, label in parts.items() if name not in hidden}
        for question, parts in groups.items()
    }
    return {question: parts for question, parts in kept.items() if parts}


def grouped_tabs(view: View, groups: Groups) -> tuple[str, DeltaGenerator]:
    """A tab for each question, with a row of buttons if it has several parts.

    Only the open part is returned, so only it is computed.
    """
    question_of = {name: question for question, parts in groups.items() for name in parts}
    current = view.get(Choice(TAB.key, TAB.label, next(iter(question_of)), options=question_of))
    question, key = question_of[current], f"{view.page}:question"
    if st.session_state.get(key) != question:
        st.session_state[key] = question

    def asked() -> None:
        view.set(TAB, next(iter(groups[st.session_state[key]])))

    tab = st.tabs(list(groups), key=key, on_change=asked)[list(groups).index(question)]
    if len(groups[question]) > 1:
        with tab:
            part = Choice(TAB.key, question, current, options=groups[question])
            view.choice(part, buttons=True, label_visibility="collapsed")
    return current, tab
