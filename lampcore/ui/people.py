"""Who is saving."""

import streamlit as st

from lampcore.errors import InputError


def ask_name(key: str) -> None:
    """Put this above a Save button: it asks for a name unless one is known."""
    if not _known():
        st.text_input("Your name", key=f"name:{key}", max_chars=80, help="Kept with what you save. Asked once.")


def author(key: str) -> str:
    """The person who pressed that Save button."""
    name = _known() or st.session_state.get(f"name:{key}", "").strip()
    if not name:
        raise InputError("Enter your name, so that the record shows who saved this.")
    st.session_state["author"] = name
    return name


def _known() -> str:
    return st.session_state.get("author", "")
