"""What `lampcore serve` adds to Streamlit's web server. Each guard leans on names that Streamlit may change."""

import sys

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lampcore.core.errors import InputError
from lampcore.ui import cookies
from lampcore.ui.sign_in_setup import PASS_COOKIE, base_path, configured

SIGN_IN_FIRST = "Sign in to the dashboard first."
#: Streamlit itself answers these to anybody who has the address.
_FILE_ROUTES = ("/media/", "/_stcore/upload_file/")
#: How the names of Streamlit's sign-in cookies begin. Its XSRF cookie admits nobody, and the page reads it by name.
_SIGN_IN_COOKIES = ("_streamlit_user", "_streamlit_session")
_ADDRESS_LOOKUPS = ("get_external_ip", "get_internal_ip")


class FilesNeedPass:
    """Downloads and uploads are for those who have signed in."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.guarded = tuple(base_path() + route for route in _FILE_ROUTES)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        closed = scope["type"] == "http" and scope["path"].startswith(self.guarded) and not _has_pass(scope)
        app = PlainTextResponse(SIGN_IN_FIRST, 403) if closed else self.app
        await app(scope, receive, send)


class OwnCookies:
    """Gives Streamlit's sign-in cookies this server's port in their names, and makes them Secure under HTTPS."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.prefix = cookie_prefix()
        sign_in = configured()
        self.https = bool(sign_in and sign_in.https)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] not in ("http", "websocket"):
            await self.app(scope, receive, send)
            return
        headers = MutableHeaders(scope=scope)
        brought = [cookie.strip() for line in headers.getlist("cookie") for cookie in line.split(";")]
        own = [cookie.removeprefix(self.prefix) for cookie in brought if not cookie.startswith(_SIGN_IN_COOKIES)]
        headers["cookie"] = "; ".join(own)
        https = self.https or scope.get("scheme") == "https" or headers.get("x-forwarded-proto") == "https"

        async def send_renamed(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [
                    (name, self._for_browser(value, https) if name == b"set-cookie" else value)
                    for name, value in message.get("headers", [])
                ]
            await send(message)

        await self.app(scope, receive, send_renamed)

    def _for_browser(self, header: bytes, https: bool) -> bytes:
        cookie = header.decode("latin-1")
        if cookie.startswith(_SIGN_IN_COOKIES):
            cookie = self.prefix + cookie
        if https and "; secure" not in cookie.lower():
            cookie += "; Secure"
        return cookie.encode("latin-1")


def cookie_prefix() -> str:
    """Short, since Streamlit fills a cookie to within about 50 bytes of what browsers allow."""
    return f"lc{st.get_option('server.port')}"


def stop_address_lookups() -> bool:
    """Faced with a page from another origin, Streamlit would ask an outside service for this computer's address.

    Returns whether that is stopped. The code is inspected, since trying it would make the very call.
    """
    try:
        from streamlit import net_util
        from streamlit.web.server.server_util import is_url_from_allowed_origins

        lookups = {id(getattr(net_util, name)) for name in _ADDRESS_LOOKUPS}
    except (ImportError, AttributeError):
        return False
    others = [module for name, module in sys.modules.items() if name.startswith("streamlit") and module is not net_util]
    copied = any(id(value) in lookups for module in others for value in vars(module).values())
    for name in _ADDRESS_LOOKUPS:
        setattr(net_util, name, lambda: None)
    return not copied and {"net_util", *_ADDRESS_LOOKUPS} <= set(is_url_from_allowed_origins.__code__.co_names)


def _has_pass(scope: Scope) -> bool:
    try:
        sign_in = configured()
    except InputError:
        return False
    token = HTTPConnection(scope).cookies.get(cookies.own_name(PASS_COOKIE), "")
    return sign_in is None or sign_in.passes.role_of(token) is not None
