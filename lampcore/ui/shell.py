"""What surrounds every page: the menu, the styles and sign-in."""

from contextvars import ContextVar
from functools import cache
from importlib.resources import files

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import Page

from lampcore.core.errors import InputError
from lampcore.ui import brand, cookies, people, sign_in
from lampcore.ui.navigation import all_pages
from lampcore.ui.sign_in_setup import SignIn, configured

_inside_app = ContextVar("inside_app", default=False)


def run_dashboard() -> None:
    """Draw the page that the address names, or the sign-in screen in its place."""
    st.set_page_config(layout="wide", page_icon=brand.mark())
    try:
        gate = configured()
    except InputError as broken:
        _frame(menu=False)
        sign_in.refusal(str(broken))
        return
    if gate and not sign_in.admitted(gate):
        _frame(menu=False)
        sign_in.screen(gate)
        return
    current = _frame(menu=True)
    brand.show_logo()
    memory = st.empty()
    remembered = _remember(memory, gate)
    if gate:
        sign_in.account_menu(gate)
    token = _inside_app.set(True)
    try:
        current.run()
    finally:
        _inside_app.reset(token)
    _remember(memory, gate, remembered)


def require_dashboard() -> None:
    """Start again through app.py if Streamlit ran a page without it.

    With a folder named pages/, Streamlit does so until it has seen `st.navigation`: that is, on the first request to
    a server that has just started. The page would otherwise be shown with no menu and no sign-in.
    """
    if not _inside_app.get():
        st.navigation(all_pages(), position="hidden")
        st.rerun()


def _frame(menu: bool) -> Page:
    """Even with no menu, Streamlit must know the pages, or it would drop the address of the link that was opened."""
    current = st.navigation(all_pages(), position="top" if menu else "hidden")
    st.set_page_config(page_title=f"{current.title if menu else 'Sign in'} · lampcore")
    st.html(_assets(), unsafe_allow_javascript=True)
    return current


def _remember(place: DeltaGenerator, gate: SignIn | None, already: str | None = None) -> str:
    """Have the browser keep its pass and the name. The page can change the name, and can stop before its end."""
    script = people.remembering() + (sign_in.remembering(gate) if gate else "")
    if script != already:
        with place:
            cookies.run(script)
    return script


@cache
def _assets() -> str:
    *styles, script = (
        files("lampcore.ui").joinpath(name).read_text("utf-8")
        for name in ("shell.css", "overview.css", "sign_in.css", "shell.js")
    )
    return f'<span class="lc-assets"></span><style>{"".join(styles)}</style><script>{script}</script>'
