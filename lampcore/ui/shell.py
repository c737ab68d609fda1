"""What surrounds every page: the menu, the styles and sign-in."""

from contextvars import ContextVar
from functools import cache
from importlib.resources import files

import streamlit as st

from lampcore.ui.navigation import all_pages

_inside_app = ContextVar("inside_app", default=False)


def run_dashboard() -> None:
    """Draw the page that the address names."""
    st.set_page_config(layout="wide", page_icon="💡")
    current = st.navigation(all_pages(), position="top")
    st.set_page_config(page_title=f"{current.title} · lampcore")
    st.html(_assets(), unsafe_allow_javascript=True)
    token = _inside_app.set(True)
    try:
        current.run()
    finally:
        _inside_app.reset(token)


def require_dashboard() -> None:
    """Start again through app.py if Streamlit ran a page without it.

    With a folder named pages/, Streamlit does so until it has seen `st.navigation`: that is, on the first request to
    a server that has just started. The page would otherwise be shown with no menu and no sign-in.
    """
    if not _inside_app.get():
        st.navigation(all_pages(), position="hidden")
        st.rerun()


@cache
def _assets() -> str:
    style, script = (files("lampcore.ui").joinpath(name).read_text("utf-8") for name in ("shell.css", "shell.js"))
    return f'<span class="lc-assets"></span><style>{style}</style><script>{script}</script>'
