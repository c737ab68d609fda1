"""The web server of `lampcore serve`: Streamlit's own, with downloads and uploads behind the sign-in."""

import logging
import os
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.middleware import Middleware
from streamlit.web import bootstrap

from lampcore.core import formatting
from lampcore.core.errors import InputError
from lampcore.core.paths import APP_ROOT
from lampcore.ui import server_checks, server_guards
from lampcore.ui.head_start import HeadStart, warm_up
from lampcore.ui.sign_in_setup import base_path, configured

#: Headless, Streamlit asks nothing at the terminal and changes no files of the user's.
_ALWAYS = {"server.headless": True, "browser.gatherUsageStats": False, "logger.hideWelcomeMessage": True}
_TESTED_STREAMLIT = "1.69.0"
#: The cookies of a company sign-in can exceed the 8 kB that a WebSocket's handshake usually allows a line.
_LONGEST_HEADER_BYTES = 32 * 1024
_CONFIG_LOG = logging.getLogger("streamlit.config")


class Dashboard:
    """One for each process. `options` are Streamlit's, and go on top of the dashboard's own config.toml."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options | _ALWAYS
        self._on_ready: Callable[[], None] = lambda: None
        self._shared = False
        self._lapsed: list[str] = []
        layers = [Middleware(HeadStart), Middleware(server_guards.FilesNeedPass), Middleware(server_guards.OwnCookies)]
        self._app = st.App(APP_ROOT / "app.py", lifespan=self._lifespan, middleware=layers)
        bootstrap.load_config_options(self.options)
        self.base_path = base_path()

    def sign_in(self) -> str | None:
        """The sign-in in words, or None. Refuses a shared address that has none, and a set-up that is broken."""
        found = configured()
        return found.description if found else None

    def run(self, on_ready: Callable[[], None], shared: bool) -> None:
        """Serve until the process is stopped. A server that is `shared` does not start unless every guard holds."""
        self._on_ready, self._shared = on_ready, shared
        os.environ.setdefault("WEBSOCKETS_MAX_LINE_LENGTH", str(_LONGEST_HEADER_BYTES))
        warm_up()
        # Streamlit looks for config.toml beside the program that was started.
        sys.argv = [str(APP_ROOT / "app.py")]
        if not server_guards.stop_address_lookups():
            self._lapsed.append("keep Streamlit from asking an outside service for this computer's address")
        # Streamlit reads its options again here, before it listens, so what has changed needs no restart.
        _CONFIG_LOG.addFilter(_is_no_call_to_restart)
        try:
            self._app.run(config=self.options)
        except SystemExit:
            if self._shared and self._lapsed:
                raise InputError(f"The dashboard is not shared. {self._lapse()}") from None
            raise

    @asynccontextmanager
    async def _lifespan(self, _app: object) -> AsyncIterator[None]:
        _CONFIG_LOG.removeFilter(_is_no_call_to_restart)
        self._lapsed += await server_checks.lapsed_guards(self._app)
        if self._lapsed and self._shared:
            # The web server stops at any error here, and would print its traceback.
            logging.getLogger("uvicorn.error").disabled = True
            raise InputError(self._lapse())
        if self._lapsed:
            print(f"Warning: {self._lapse()}", file=sys.stderr)
        self._on_ready()
        yield

    def _lapse(self) -> str:
        return (
            f"With Streamlit {st.__version__}, lampcore cannot {formatting.listing(self._lapsed)}. "
            f"Upgrade lampcore, or run: pip install streamlit=={_TESTED_STREAMLIT}"
        )


def _is_no_call_to_restart(record: logging.LogRecord) -> bool:
    return "please restart streamlit" not in record.getMessage()
