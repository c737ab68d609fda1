"""Which sign-in this server has. A set-up that is broken is refused, never taken for "no sign-in"."""

import os
import re
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from lampcore.core import formatting
from lampcore.core.access import WAIVER, Passes, Passwords, Role, is_loopback, server_key
from lampcore.core.errors import InputError
from lampcore.core.paths import database_path
from lampcore.ui import secrets_file

PASS_COOKIE = "lampcore_pass"
_PASSWORD_KEYS = {Role.WRITER: "LAMPCORE_PASSWORD", Role.VIEWER: "LAMPCORE_VIEW_PASSWORD"}
_OIDC_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_WRITERS = "writers"
#: A key that is meant to keep some people from writing.
_ABOUT_ROLES = re.compile(r"\w*writers?|write|viewers?|(lampcore|view)\w*password", re.IGNORECASE)
_SHORTEST_COOKIE_SECRET = 16
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class SignIn:
    """Shared by all sessions. Without `passwords`, people sign in with the company's OIDC provider."""

    description: str
    passes: Passes
    passwords: Passwords | None = None
    #: The OIDC accounts that may write; None if all may.
    writers: frozenset[str] | None = None
    #: Whether the provider sends people back to an HTTPS address.
    https: bool = False


#: Each database's sign-in, once found, stays for the life of the process, so that no change to a file removes it.
_found: dict[Path, SignIn] = {}


def configured() -> SignIn | None:
    """The sign-in that is set up. None only where the server is not shared, or sign-in is waived."""
    with _ONE_AT_A_TIME:
        sign_in = _found.get(database_path()) or _set_up()
    if sign_in:
        return sign_in
    hosts = (st.get_option("server.address"), st.get_option("browser.serverAddress"))
    shared = [host for host in hosts if host and not is_loopback(host)]
    if shared and os.environ.get(WAIVER) != "1":
        raise InputError(
            f"At {shared[0]}, everybody on the network could read and change the lab's records. Set LAMPCORE_PASSWORD "
            "or set up OIDC. To share with no sign-in all the same, add --no-sign-in to lampcore serve."
        )
    return None


def base_path() -> str:
    """What `server.baseUrlPath` puts before every address of the dashboard, such as /lamps."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"/{base}" if base else ""


def _set_up() -> SignIn | None:
    secrets = secrets_file.read()
    passwords, oidc = _passwords(secrets), _oidc_settings(secrets)
    if passwords and oidc:
        raise InputError("Both LAMPCORE_PASSWORD and an [auth] section in secrets.toml are set. Keep one of them.")
    _require_roles_in_place(secrets)
    if secrets:
        secrets_file.hand_over(secrets)
    if not passwords and not oidc:
        return None
    database = database_path()
    key = server_key(database)
    _found[database] = _by_password(key, passwords) if passwords else _by_provider(key, oidc)
    return _found[database]


def _by_password(key: bytes, passwords: Mapping[Role, str]) -> SignIn:
    viewers = ", and another for viewers" if Role.VIEWER in passwords else ""
    return SignIn(f"the shared password{viewers}", Passes(key, passwords), Passwords(passwords))


def _by_provider(key: bytes, oidc: Mapping[str, Any]) -> SignIn:
    writers = frozenset(account.strip() for account in oidc[_WRITERS]) if _WRITERS in oidc else None
    return SignIn(
        f"company accounts (OIDC), of which {'all' if writers is None else len(writers)} may change records",
        Passes(key, {Role.VIEWER: str(oidc["cookie_secret"])}),
        writers=writers,
        https=oidc["redirect_uri"].strip().lower().startswith("https:"),
    )


def _passwords(secrets: Mapping[str, Any]) -> dict[Role, str]:
    passwords = {}
    for role, key in _PASSWORD_KEYS.items():
        value = secrets.get(key, os.environ.get(key, ""))
        if type(value) not in (str, int, float):
            raise InputError(f"{key} in secrets.toml must be one text in quotes.")
        if str(value).strip():
            passwords[role] = str(value)
    if Role.VIEWER in passwords and Role.WRITER not in passwords:
        raise InputError(
            "LAMPCORE_VIEW_PASSWORD needs a LAMPCORE_PASSWORD beside it, for those who may change records. "
            f"With company accounts, list those as {_WRITERS} under [auth] instead."
        )
    return passwords


def _oidc_settings(secrets: Mapping[str, Any]) -> Mapping[str, Any]:
    section = secrets.get("auth")
    if section is None:
        return {}
    missing = [key for key in _OIDC_KEYS if not (isinstance(section, Mapping) and section.get(key))]
    if missing:
        raise InputError(
            f"The [auth] section of secrets.toml lacks {formatting.listing(missing)}. Complete or remove it."
        )
    if len(str(section["cookie_secret"])) < _SHORTEST_COOKIE_SECRET:
        raise InputError(f"cookie_secret in secrets.toml must be at least {_SHORTEST_COOKIE_SECRET} random characters.")
    ending = f"{base_path()}/oauth2callback"
    if not re.fullmatch(rf"(?i:https?)://\S+{re.escape(ending)}/?", str(section["redirect_uri"]).strip()):
        raise InputError(f"redirect_uri in secrets.toml must be a whole address that ends in {ending}.")
    writers = section.get(_WRITERS, [])
    if not isinstance(writers, list) or not all(isinstance(account, str) for account in writers):
        raise InputError(f'{_WRITERS} in secrets.toml must be a list, such as ["manager@example.com"].')
    return section


def _require_roles_in_place(secrets: Mapping[str, Any]) -> None:
    """A list of writers that is misspelt, or stands in another section, would leave everybody free to write."""
    known = {f"auth.{_WRITERS}", *_PASSWORD_KEYS.values()}
    for name in _dotted_names(secrets):
        if name not in known and _ABOUT_ROLES.fullmatch(name.rpartition(".")[2]):
            raise InputError(
                f"secrets.toml sets {name}, which lampcore does not know. Put {_WRITERS} under [auth], and "
                f"{formatting.listing(list(_PASSWORD_KEYS.values()))} above any section."
            )


def _dotted_names(section: Mapping[str, Any]) -> list[str]:
    names = list(section)
    for key, value in section.items():
        if isinstance(value, Mapping):
            names += [f"{key}.{name}" for name in _dotted_names(value)]
    return names
