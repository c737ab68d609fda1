"""What the browser remembers. Streamlit can read cookies but not write them, so a script in the page does that."""

import json
from urllib.parse import quote, unquote

import streamlit as st


def own_name(name: str) -> str:
    """Browsers keep cookies by host name alone, so two servers on one computer would overwrite each other's."""
    return f"{name}_{st.get_option('server.port')}"


def read(name: str) -> str:
    """The value when this tab connected; empty if there was none."""
    value = st.context.cookies.get(own_name(name))
    return unquote(value) if isinstance(value, str) else ""


def writing(name: str, value: str, lifetime_s: int) -> str:
    """JavaScript that sets a cookie."""
    cookie = json.dumps(f"{own_name(name)}={quote(value, safe='')}; Max-Age={lifetime_s}; Path=/; SameSite=Lax")
    return f'document.cookie = {cookie} + (location.protocol === "https:" ? "; Secure" : "");'


def deleting(name: str, value: str) -> str:
    """JavaScript that removes a cookie, unless another tab has given it a new value."""
    held = json.dumps(f"{own_name(name)}={quote(value, safe='')}")
    return f'if (document.cookie.split("; ").includes({held})) {writing(name, "", 0)}'


def run(script: str) -> None:
    """Run JavaScript in the page, taking no room there."""
    st.html(f'<span class="lc-assets"></span><script>{{{script}}}</script>', unsafe_allow_javascript=True)
