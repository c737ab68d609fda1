"""Which sign-in this server has. A set-up that is broken is refused, never taken for "no sign-in"."""

import os
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from lampcore.core import formatting
from lampcore.core.access import Passes, Password, is_loopback, server_key
from lampcore.core.errors import InputError
from lampcore.core.paths import database_path

PASS_COOKIE = "lampcore_pass"
#: The environment variable that is "1" where the dashboard is knowingly shared with no sign-in.
WAIVER = "LAMPCORE_NO_SIGN_IN"
_OIDC_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SHORTEST_COOKIE_SECRET = 16
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class SignIn:
    """Shared by all sessions. Without a `password`, people sign in with the company's OIDC provider."""

    passes: Passes
    password: Password | None


def configured() -> SignIn | None:
    """The sign-in that is set up. None only where the server is not shared, or sign-in is waived."""
    # Reading the secrets also puts a LAMPCORE_PASSWORD that stands in them into the environment.
    oidc = _oidc_settings()
    password = os.environ.get("LAMPCORE_PASSWORD", "").strip()
    if password and oidc:
        raise InputError("Both LAMPCORE_PASSWORD and an [auth] section in secrets.toml are set. Keep one of them.")
    if password or oidc:
        with _ONE_AT_A_TIME:
            return _sign_in(database_path(), password, str(oidc.get("cookie_secret")))
    hosts = (st.get_option("server.address"), st.get_option("browser.serverAddress"))
    shared = [host for host in hosts if host and not is_loopback(host)]
    if shared and os.environ.get(WAIVER) != "1":
        raise InputError(
            f"At {shared[0]}, everybody on the network could read and change the lab's records. Set LAMPCORE_PASSWORD "
            "or set up OIDC. To share with no sign-in all the same, add --no-sign-in to lampcore serve."
        )
    return None


@cache
def _sign_in(database: Path, password: str, cookie_secret: str) -> SignIn:
    return SignIn(Passes(server_key(database), password or cookie_secret), Password(password) if password else None)


def _oidc_settings() -> Mapping[str, Any]:
    try:
        section = st.secrets.to_dict().get("auth")
    except (StreamlitSecretNotFoundError, OSError, UnicodeError) as error:
        if getattr(error, "error_id", None) == "no-secrets-found":
            return {}
        # The parser's own message can quote the file, and this one is shown before sign-in.
        raise InputError("secrets.toml cannot be read. It must be TOML in UTF-8, with its values in quotes.") from None
    if section is None:
        return {}
    missing = [key for key in _OIDC_KEYS if not (isinstance(section, Mapping) and section.get(key))]
    if missing:
        raise InputError(
            f"The [auth] section of secrets.toml lacks {formatting.listing(missing)}. Complete or remove it."
        )
    if len(str(section["cookie_secret"])) < _SHORTEST_COOKIE_SECRET:
        raise InputError(f"cookie_secret in secrets.toml must be at least {_SHORTEST_COOKIE_SECRET} random characters.")
    return section
