"""The dashboard's pages. A page's address is its file name."""

import streamlit as st
from streamlit.navigation.page import Page

from lampcore.paths import APP_ROOT

TITLES = {
    "overview": "Overview",
    "import": "Import",
    "forecast": "Life forecast",
    "conformity": "Conformity",
    "compare": "Compare",
    "switching": "Switching test",
    "plan": "Maintenance plan",
    "flashtube": "Flashtube",
    "methods": "Methods",
}


def page_named(name: str) -> Page:
    """One of TITLES, for `st.page_link` and `st.switch_page`."""
    return st.Page(APP_ROOT / "pages" / f"{name}.py", title=TITLES[name], url_path=name, default=name == "overview")


def all_pages() -> list[Page]:
    """In the order of the menu."""
    return [page_named(name) for name in TITLES if (APP_ROOT / "pages" / f"{name}.py").exists()]
