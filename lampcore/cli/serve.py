"""`lampcore serve`."""

import errno
import os
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import click

from lampcore.cli import common
from lampcore.core.access import EVERY_INTERFACE, WAIVER, is_loopback
from lampcore.core.errors import InputError
from lampcore.records.examples import prepare
from lampcore.store import Store, open_store


@click.command()
@click.option("--host", default="127.0.0.1", help="The address to listen on; 0.0.0.0 shares with the whole network.")
@click.option("--port", type=click.IntRange(1, 65535), default=8501, help="The port to listen on.")
@common.db_option
@click.option("--no-browser", is_flag=True, help="Do not open the dashboard in a browser.")
@click.option("--url", metavar="ADDRESS", help="The address that colleagues use, if a proxy stands in front.")
@click.option(
    "--secrets",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="The .toml file with the OIDC settings or the password, in place of .streamlit/secrets.toml.",
)
@click.option("--no-sign-in", is_flag=True, help="Share with no sign-in: whoever can connect may read and change all.")
def command(
    host: str, port: int, db: Path | None, no_browser: bool, url: str | None, secrets: Path | None, no_sign_in: bool
) -> None:
    """Run the dashboard. Sharing it needs LAMPCORE_PASSWORD or OIDC.

    LAMPCORE_VIEW_PASSWORD admits people who may only look and download.
    """
    from lampcore.ui.server import Dashboard

    host, store = host.strip().strip("[]") or EVERY_INTERFACE[0], open_store(db)
    os.environ["LAMPCORE_DB"] = str(store.path)
    if no_sign_in:
        os.environ[WAIVER] = "1"
    shared_name = _host_of(url) if url else host
    options = _options(host, port, shared_name, secrets)
    if url and urlsplit(url).path.strip("/"):
        options["server.baseUrlPath"] = urlsplit(url).path.strip("/")
    dashboard = Dashboard(options)
    sign_in = dashboard.sign_in()
    shared = not (is_loopback(host) and is_loopback(shared_name))
    if not sign_in and os.environ.get(WAIVER) != "1":
        # Otherwise a web site whose name points to this computer could read the dashboard through its user's browser.
        dashboard.options["server.allowedHosts"] = ["localhost", "127.0.0.1", host]
    _require_free(host, port)
    store.counts()
    prepare(store)

    def ready() -> None:
        own, public = ("127.0.0.1", socket.gethostname()) if host in EVERY_INTERFACE else (host, host)
        here, shared_at = (url or _address(name, port) + dashboard.base_path for name in (own, public))
        common.print_lines(_announcement(here, shared_at if shared else None, sign_in, store))
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(here,), daemon=True).start()

    with suppress(KeyboardInterrupt):
        dashboard.run(ready, shared=shared or bool(sign_in))


def _options(host: str, port: int, shared_name: str, secrets: Path | None) -> dict[str, Any]:
    options: dict[str, Any] = {"server.address": host, "server.port": port, "browser.serverAddress": shared_name}
    if secrets and secrets.suffix != ".toml":
        raise InputError(f"The name of the secrets file must end in .toml, and {secrets.name} does not.")
    return options | ({"secrets.files": [str(secrets.resolve())]} if secrets else {})


def _announcement(here: str, shared_at: str | None, sign_in: str | None, store: Store) -> list[str]:
    nobody = "none, so whoever can connect may read and change everything" if shared_at else "none"
    lines = [
        f"lampcore is running at {here}",
        f"Address to share: {shared_at}" if shared_at else "Only this computer can open it. To share it, see --help.",
        f"Sign-in: {sign_in or nobody}",
        f"Database: {store.path}",
    ]
    if sign_in and shared_at and shared_at.startswith("http:"):
        lines.append("Warning: without an HTTPS proxy, passwords and results cross the network unencrypted.")
    return [*lines, "Press Ctrl+C to stop."]


def _address(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _host_of(url: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname:
            return parts.hostname
    raise InputError(f"--url must be a whole address, such as https://lamps.example.com; “{url}” is not.")


def _require_free(host: str, port: int) -> None:
    """Streamlit would only log a line, or end in a traceback."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name != "nt":
                # As the server does, so that a restart need not wait for old connections to lapse.
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            cause = (
                f"Port {port} is in use, perhaps by a lampcore that is already running. Stop that, or choose another"
            )
        elif code == errno.EACCES:
            cause = f"Port {port} is reserved on this computer. Choose another"
        else:
            raise InputError(
                f"“{host}” is not an address of this computer. Give --host one that is, without a port, or 0.0.0.0."
            ) from None
        raise InputError(f"{cause} with --port.") from None
