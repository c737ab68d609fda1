"""Who is saving: the person whom the company's sign-in names, or else a name that is asked for once."""

import streamlit as st

from lampcore.core.errors import InputError
from lampcore.ui import cookies, markup, rights

_COOKIE = "lampcore_name"
_REMEMBERED_S = 365 * 24 * 3600
_LONGEST_NAME = 80


def ask_name(key: str) -> None:
    """Put this above a Save button: it asks for a name unless one is known. A lab's computer is often shared."""
    if not rights.may_write(explain="save") or signed_in_name():
        return
    known = _known()
    if known:
        with st.expander(markup.plain(f"Saving as {known}")):
            st.text_input("Somebody else? Enter your name", key=_box(key), max_chars=_LONGEST_NAME)
    else:
        about = "Kept with what you save. This browser remembers it."
        st.text_input("Your name", key=_box(key), max_chars=_LONGEST_NAME, help=about)


def author(key: str) -> str:
    """The person who pressed that Save button."""
    rights.require_writer()
    name = signed_in_name()
    if name:
        return name
    name = _tidy(st.session_state.get(_box(key), "")) or _known()
    if not name:
        raise InputError("Enter your name, so that the record shows who saved this.")
    st.session_state["author"] = name
    return name


def signed_in_name() -> str:
    """The name that OIDC gives, with the e-mail address, since two people can share a name. Empty without OIDC."""
    if not st.user.get("is_logged_in"):
        return ""
    name, account = st.user.get("name"), st.user.get("email") or st.user.get("preferred_username") or st.user.get("sub")
    return " ".join((f"{name} ({account})" if name and account and name != account else str(name or account)).split())


def forget() -> None:
    """Ask the next person for their own name."""
    st.session_state["forgotten author"] = _known()
    st.session_state["author"] = ""


def remembering() -> str:
    """JavaScript that brings the browser's memory of the name up to date."""
    name = st.session_state.get("author")
    if name:
        return cookies.writing(_COOKIE, name, _REMEMBERED_S)
    forgotten = st.session_state.get("forgotten author")
    return cookies.deleting(_COOKIE, forgotten) if forgotten else ""


def _known() -> str:
    return st.session_state.get("author", _tidy(cookies.read(_COOKIE)))


def _box(key: str) -> str:
    """A box of its own for each known name, so that a name typed earlier never overrides a later one."""
    known = _known()
    return f"name:{key}:{known}" if known else f"name:{key}"


def _tidy(name: str) -> str:
    return " ".join("".join(sign if sign.isprintable() else " " for sign in name).split())[:_LONGEST_NAME]
