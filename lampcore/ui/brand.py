"""The app's mark, and the lab's logo in its place once there is one."""

from contextlib import suppress
from functools import cache
from importlib.resources import files

import streamlit as st

from lampcore.core.errors import StoreError
from lampcore.records.lab import lab_of
from lampcore.store import open_store


@cache
def mark() -> str:
    """As SVG, which also serves as the browser's icon."""
    return files("lampcore.ui").joinpath("mark.svg").read_text("utf-8")


def show_logo() -> None:
    """In the corner of every page. A database that cannot be opened is for the page itself to explain."""
    store, logo = open_store(), ""
    with suppress(StoreError):
        if store.preference("lab_logo"):
            logo = lab_of(store).logo_uri
    st.logo(logo or mark(), size="large")
