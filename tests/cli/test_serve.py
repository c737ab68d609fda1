"""Nothing here serves: the server is replaced or refuses to start, and the port is tried only on 127.0.0.1."""

import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest
import streamlit as st
from streamlit import config, net_util

from lampcore.cli import serve
from lampcore.ui import server, server_guards
from lampcore.ui.sign_in_setup import configured
from tests.browser.kit import free_port
from tests.cli.kit import lampcore, refusal
from tests.support import ROOT

OIDC = """[auth]
redirect_uri = "http://127.0.0.1:1/oauth2callback"
cookie_secret = "long enough to be a secret"
client_id = "lampcore"
client_secret = "secret"
server_metadata_url = "http://127.0.0.1:1/metadata"
"""


@pytest.fixture(autouse=True)
def started(monkeypatch, tmp_path):
    """Streamlit's options at each start. All that `serve` changes in its process is put back."""
    starts, require_free = [], serve._require_free
    for owner, name in ((sys, "argv"), (net_util, "get_external_ip"), (net_util, "get_internal_ip")):
        monkeypatch.setattr(owner, name, getattr(owner, name))
    monkeypatch.setattr(config, "_config_options", config.get_config_options())
    monkeypatch.setattr(config, "_main_script_path", None)
    monkeypatch.setenv("LAMPCORE_NO_SIGN_IN", "")
    monkeypatch.setenv("LAMPCORE_PASSWORD", "")
    monkeypatch.setenv("LAMPCORE_VIEW_PASSWORD", "")
    monkeypatch.setenv("WEBSOCKETS_MAX_LINE_LENGTH", "8192")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(serve, "_require_free", lambda host, port: host == "127.0.0.1" and require_free(host, port))
    monkeypatch.setattr(socket, "gethostname", lambda: "lab-pc")
    monkeypatch.setattr(st, "secrets", type(st.secrets)())
    real_run = server.Dashboard.run

    def run(dashboard, on_ready, shared):
        dashboard._app = SimpleNamespace(run=lambda config: starts.append(config))
        real_run(dashboard, on_ready, shared)
        on_ready()

    monkeypatch.setattr(server.Dashboard, "run", run)
    return starts


def flags(tmp_path, secrets="", encoding="utf-8"):
    (path := tmp_path / "secrets.toml").write_text(secrets, encoding)
    return "serve", "--no-browser", "--port", free_port(), "--secrets", path


def test_by_default_only_this_computer_is_served_with_the_dashboards_own_config(tmp_path, started, database):
    printed = lampcore(*flags(tmp_path)).stdout
    assert f"running at http://127.0.0.1:{started[0]['server.port']}" in printed
    assert "Only this computer" in printed and str(database) in printed
    assert set(started[0]["server.allowedHosts"]) == {"localhost", "127.0.0.1"}
    assert st.get_option("server.address") == "127.0.0.1"
    assert (st.get_option("browser.gatherUsageStats"), st.get_option("client.showErrorDetails")) == (False, "none")
    assert net_util.get_external_ip.__module__ == net_util.get_internal_ip.__module__ == server_guards.__name__


@pytest.mark.parametrize(
    "sharing",
    [("--host", "0.0.0.0"), ("--host", "::"), ("--host", ""), ("--host", "lab-pc"), ("--url", "https://a.test")],
)
def test_sharing_without_sign_in_is_refused(tmp_path, started, monkeypatch, sharing):
    monkeypatch.setenv("LAMPCORE_PASSWORD", "  ")
    message = refusal(*flags(tmp_path), *sharing)
    assert "LAMPCORE_PASSWORD" in message and "--no-sign-in" in message
    assert not started


@pytest.mark.parametrize(
    ("password", "secrets", "waiver", "words"),
    [
        ("secret", "", (), "the shared password"),
        ("", 'LAMPCORE_PASSWORD = "secret"', (), "the shared password"),
        ("secret", 'LAMPCORE_VIEW_PASSWORD = "look"', (), "the shared password, and another for viewers"),
        ("", OIDC, (), "company accounts (OIDC), of which all may change"),
        ("", f'{OIDC}writers = ["a@lab.test", "b@lab.test"]', (), "company accounts (OIDC), of which 2 may change"),
        ("", f"{OIDC}writers = []", (), "company accounts (OIDC), of which 0 may change"),
        ("", "", ("--no-sign-in",), "none, so whoever can connect"),
        ("secret", "", ("--no-sign-in",), "the shared password"),
    ],
)
def test_sharing_with_sign_in_or_a_waiver_prints_the_address(tmp_path, started, password, secrets, waiver, words):
    os.environ["LAMPCORE_PASSWORD"] = password
    printed = lampcore(*flags(tmp_path, secrets), "--host", "0.0.0.0", *waiver).stdout
    assert f"Address to share: http://lab-pc:{started[0]['server.port']}" in printed
    assert f"Sign-in: {words}" in printed
    assert started[0]["server.address"] == "0.0.0.0"


def test_behind_a_proxy_its_address_is_shared(tmp_path, started, monkeypatch):
    monkeypatch.setenv("LAMPCORE_PASSWORD", "secret")
    printed = lampcore(*flags(tmp_path), "--url", "https://lamps.test").stdout
    assert "Address to share: https://lamps.test" in printed and "Warning" not in printed
    assert (started[0]["server.address"], started[0]["browser.serverAddress"]) == ("127.0.0.1", "lamps.test")
    assert "whole address" in refusal(*flags(tmp_path), "--url", "lamps.test")


@pytest.mark.parametrize(
    ("secrets", "encoding", "cause"),
    [
        ("[auth]\nclient_secret = hunter2", "utf-8", "cannot be read"),
        ('LAMPCORE_PASSWORD = "hunter2 пароль"', "cp1251", "cannot be read"),
        ('LAMPCORE_PASSWORD = ["hunter2"]', "utf-8", "one text in quotes"),
        ('[lab]\nLAMPCORE_PASSWORD = "hunter2"', "utf-8", "above any section"),
        ('LAMPCORE_VIEW_PASSWORD = "hunter2"', "utf-8", "needs a LAMPCORE_PASSWORD"),
        ('LAMPCORE_PASSWORD = "hunter2"\nLAMPCORE_VIEW_PASSWORD = "hunter2 "', "utf-8", "Choose another"),
        (f'LAMPCORE_VIEW_PASSWORD = "hunter2"\n{OIDC}', "utf-8", "list those as writers"),
        (f'writers = ["a@lab.test"]\n{OIDC}', "utf-8", "Put writers under [auth]"),
        (f'{OIDC}writer = ["a@lab.test"]', "utf-8", "sets auth.writer,"),
        (f'{OIDC}writers = "a@lab.test"', "utf-8", "must be a list"),
        (OIDC.replace("http://127.0.0.1:1/oauth", "lamps.test/oauth"), "utf-8", "whole address"),
        (OIDC.replace("client_id", "client"), "utf-8", "lacks client_id"),
        (OIDC.replace("long enough to be a secret", "xxx"), "utf-8", "at least 16"),
        (f'LAMPCORE_PASSWORD = "hunter2"\n{OIDC}', "utf-8", "Keep one"),
    ],
)
def test_a_broken_sign_in_is_never_taken_for_none(tmp_path, started, secrets, encoding, cause):
    message = refusal(*flags(tmp_path, secrets, encoding))
    assert cause in message and "hunter2" not in message
    assert not started


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_secrets_are_read_once_with_any_byte_order_mark(tmp_path, encoding):
    secrets = OIDC.replace("http://127.0.0.1:1/oauth", "HTTPS://Lamps.Test:443/Lab/oauth")
    assert "Sign-in: company accounts" in lampcore(*flags(tmp_path, secrets, encoding)).stdout
    (tmp_path / "secrets.toml").write_text("")
    assert configured().https
    assert st.secrets.auth.redirect_uri == "https://lamps.test/Lab/oauth2callback"


def test_a_base_path_is_part_of_every_address(tmp_path, started):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit" / "config.toml").write_text('server.baseUrlPath = "lamps/"')
    assert "ends in /lamps/oauth2callback" in refusal(*flags(tmp_path, OIDC))
    printed = lampcore(*flags(tmp_path)).stdout
    assert f"running at http://127.0.0.1:{started[0]['server.port']}/lamps\n" in printed
    lampcore(*flags(tmp_path), "--url", "http://localhost/lab/lamps/")
    assert started[1]["server.baseUrlPath"] == "lab/lamps"


RENAMED_BY_AN_UPGRADE = """
from streamlit import net_util
from streamlit.web.server import server_util
from lampcore.cli import main
from lampcore.ui import server_guards

server_guards._FILE_ROUTES, server_guards._SIGN_IN_COOKIES = ("/old-media/",), ("_old_user",)
server_util.get_external_ip = net_util.get_external_ip
main()
"""


def test_a_server_whose_guards_have_lapsed_is_not_shared(tmp_path):
    command = [sys.executable, "-c", RENAMED_BY_AN_UPGRADE, *map(str, flags(tmp_path, OIDC))]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (2, "")
    assert "not shared" in done.stderr and "Traceback" not in done.stderr
    assert all(duty in done.stderr for duty in ("outside service", "downloads", "uploads", "cookies"))


def test_a_busy_port_is_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert f"Port {port} is in use" in refusal(*flags(tmp_path), "--port", port)


def test_an_unusable_database_is_explained_and_left_alone(tmp_path, started):
    (path := tmp_path / "notes.duckdb").write_bytes(b"not a database" * 1000)
    assert "left untouched" in refusal(*flags(tmp_path), "--db", path)
    assert path.read_bytes() == b"not a database" * 1000
    assert not started
