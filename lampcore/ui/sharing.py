"""The Copy link button, and what it says when the address that it copies leads only to this computer."""

from html import escape

import streamlit as st

from lampcore.core.access import EVERY_INTERFACE, is_loopback

_NOT_SHARED = (
    "Colleagues cannot open this link: the dashboard can be reached only from this computer.\n\n"
    "Send them the PDF from Report instead. To share the dashboard itself, set a password in LAMPCORE_PASSWORD and "
    "start it with “python run.py --host 0.0.0.0” or “lampcore serve --host 0.0.0.0”."
)
_OPENED_LOCALLY = (
    "Colleagues cannot open this link: its address means “this computer” to whoever opens it.\n\n"
    "The dashboard is shared, so open it at {where} and copy the link there."
)


def copy_button_html() -> str:
    """Only the browser knows the address, so shell.js decides whether the note is shown."""
    return f'<button type="button" class="lc-copy" data-only-here="{escape(_only_here())}">Copy link</button>'


def _only_here() -> str:
    listens_on, known_as = st.get_option("server.address"), st.get_option("browser.serverAddress")
    if known_as and known_as not in EVERY_INTERFACE and not is_loopback(known_as):
        return _OPENED_LOCALLY.format(where=known_as)
    if listens_on and is_loopback(listens_on):
        return _NOT_SHARED
    return _OPENED_LOCALLY.format(where="this computer’s name on the network")
