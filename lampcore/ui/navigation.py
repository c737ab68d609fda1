"""The dashboard's pages. A page's address is its file name."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

from lampcore.core.paths import APP_ROOT

TITLES = {
    "overview": "Overview",
    "import": "Import",
    "forecast": "Life forecast",
    "conformity": "Conformity",
    "product": "Product",
    "compare": "Compare",
    "switching": "Switching test",
    "plan": "Maintenance plan",
    "flashtube": "Flashtube",
    "reports": "Reports",
    "methods": "Methods",
}


def page_named(name: str) -> Page:
    """One of TITLES, for `st.page_link` and `st.switch_page`. The Overview is at the dashboard's own address."""
    home = name == "overview"
    return st.Page(_script(name), title=TITLES[name], url_path="home" if home else name, default=home)


def all_pages() -> list[Page]:
    """In the order of the menu. The Overview also answers to its file name, as every other page does."""
    by_name = st.Page(_script("overview"), title=TITLES["overview"], url_path="overview", visibility="hidden")
    return [*map(page_named, TITLES), by_name]


def _script(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"
