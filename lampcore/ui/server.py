"""The web server of `lampcore serve`: Streamlit's own, with downloads and uploads behind the sign-in."""

import logging
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from importlib import import_module
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit import net_util
from streamlit.web import bootstrap

from lampcore.core import theme
from lampcore.core.errors import InputError
from lampcore.core.paths import APP_ROOT
from lampcore.ui.sign_in_setup import PASS_COOKIE, configured

#: Streamlit itself answers these to anybody who has the address.
_FILE_ROUTES = ("media/", "_stcore/upload_file/")
#: Headless, Streamlit asks nothing at the terminal and changes no files of the user's.
_ALWAYS = {"server.headless": True, "browser.gatherUsageStats": False, "logger.hideWelcomeMessage": True}
#: What a forecast needs. It is imported before the server listens, so that the first visitor does not wait for it.
_PRELOADED = (
    "lampcore.ui.shell",
    "lampcore.ui.forecast.controls",
    "lampcore.ui.forecast.lamps",
    "lampcore.ui.forecast.tabs",
    "lampcore.ui.record.tab",
    "lampcore.ui.report_menu",
    "scipy.special",
    "streamlit.emojis",
)
_CONFIG_LOG = logging.getLogger("streamlit.config")


class Dashboard:
    """One for each process. `options` are Streamlit's, and go on top of the dashboard's own config.toml."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options | _ALWAYS
        self._on_ready: Callable[[], None] = lambda: None
        self._app = st.App(APP_ROOT / "app.py", lifespan=self._lifespan, middleware=[Middleware(_FilesNeedPass)])
        bootstrap.load_config_options(self.options)

    def sign_in(self) -> str | None:
        """The sign-in in words, or None. Refuses a shared address that has none, and a set-up that is broken."""
        found = configured()
        if found is None:
            return None
        return "the shared password" if found.password else "company accounts (OIDC)"

    def run(self, on_ready: Callable[[], None]) -> None:
        """Serve until the process is stopped."""
        self._on_ready = on_ready
        for module in _PRELOADED:
            import_module(module)
        # Plotly loads its classes on first use.
        theme.figure([theme.line("", [0], [0], theme.BLUE)], {}, {}).to_json()
        # Streamlit looks for config.toml beside the program that was started.
        sys.argv = [str(APP_ROOT / "app.py")]
        # Faced with a page from another origin, Streamlit would ask an outside service for this computer's address.
        net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
        # Streamlit reads its options again here, before it listens, so what has changed needs no restart.
        _CONFIG_LOG.addFilter(_is_no_call_to_restart)
        self._app.run(config=self.options)

    @asynccontextmanager
    async def _lifespan(self, _app: object) -> AsyncIterator[None]:
        _CONFIG_LOG.removeFilter(_is_no_call_to_restart)
        self._on_ready()
        yield


def _is_no_call_to_restart(record: logging.LogRecord) -> bool:
    return "please restart streamlit" not in record.getMessage()


class _FilesNeedPass:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        base = st.get_option("server.baseUrlPath").strip("/")
        self.guarded = tuple(f"/{base}/{route}" if base else f"/{route}" for route in _FILE_ROUTES)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        closed = scope["type"] == "http" and scope["path"].startswith(self.guarded) and not _has_pass(scope)
        app = PlainTextResponse("Sign in to the dashboard first.", 403) if closed else self.app
        await app(scope, receive, send)


def _has_pass(scope: Scope) -> bool:
    try:
        sign_in = configured()
    except InputError:
        return False
    return sign_in is None or sign_in.passes.valid(HTTPConnection(scope).cookies.get(PASS_COOKIE, ""))
