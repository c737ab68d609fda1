"""Whether the visitor may change the records, and the store that holds every page to that."""

import time
from functools import cache
from typing import Any

import streamlit as st

from lampcore.core.access import PASS_LIFETIME_S, Role, is_listed
from lampcore.core.errors import InputError, StoreError
from lampcore.store import Store
from lampcore.ui.sign_in_setup import configured

#: Where the session keeps its pass.
PASS = "pass"


def may_write(explain: str = "") -> bool:
    """For hiding what a viewer cannot use. With `explain`, such as "import files", a viewer is told here why."""
    writer = _is_writer()
    if explain and not writer:
        st.caption(f":material/visibility: You are signed in to look and download, so you cannot {explain}.")
    return writer


def require_writer() -> None:
    """Refuse a viewer, and anybody whose sign-in has ended."""
    if not _is_writer():
        raise StoreError("Your sign-in does not allow changes, so nothing was saved.")


@cache
def for_pages(store: Store) -> Store:
    """The store that pages are given. It asks at the moment of each change, and not when the page is drawn.

    Callbacks and fragments run without the sign-in screen, perhaps long after the page. A deferred download runs
    outside any session, so it has no pass and changes nothing.
    """
    return store.guarded(require_writer)


def known_to_provider() -> bool:
    """Streamlit would remember a person for 30 days, long after their account may have been closed."""
    issued_at: Any = st.user.get("iat", 0)
    return bool(st.user.get("is_logged_in")) and time.time() - float(issued_at) < PASS_LIFETIME_S


def _is_writer() -> bool:
    try:
        sign_in = configured()
    except InputError:
        return False
    if sign_in is None:
        return True
    role = sign_in.passes.role_of(st.session_state.get(PASS, ""))
    if sign_in.passwords:
        return role is Role.WRITER
    if role is None or not known_to_provider():
        return False
    return sign_in.writers is None or is_listed(st.user, sign_in.writers)
