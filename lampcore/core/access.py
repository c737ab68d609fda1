"""Who may see and change the records: the passwords, and the signed pass that a browser keeps after signing in."""

import hashlib
import hmac
import ipaddress
import os
import re
import secrets
import threading
import time
import unicodedata
from collections.abc import Callable, Collection, Mapping
from enum import StrEnum
from pathlib import Path
from typing import Any

from lampcore.core.errors import InputError

#: The addresses that stand for all of a computer's own.
EVERY_INTERFACE = ("0.0.0.0", "::")
#: The environment variable that is "1" where the dashboard is knowingly shared with no sign-in.
WAIVER = "LAMPCORE_NO_SIGN_IN"
PASS_LIFETIME_S = 7 * 24 * 3600
_FIRST_DELAY_S, _LONGEST_DELAY_S = 0.5, 10.0
#: Wrong passwords are forgotten once there has been none for this long.
_FORGIVEN_AFTER_S = 600.0
_LONGEST_QUEUE_S = 30.0
_KEY_BYTES = 32
_PASS = re.compile(r"(([0-9]{1,12})-[0-9a-f]{32})-([0-9a-f]{64})")


class Role(StrEnum):
    """A viewer may look and download. A writer may also change the records."""

    VIEWER = "viewer"
    WRITER = "writer"


def is_loopback(host: str) -> bool:
    """Whether only this computer can reach an address. A name is not looked up, since its answer can change."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Passwords:
    """Checks one attempt at a time, from whichever session. Each wrong one doubles the wait for the next, up to 10 s.

    An attempt waits for its turn instead of being refused, so somebody else's mistakes do not lock a colleague out.
    """

    def __init__(
        self,
        passwords: Mapping[Role, str],
        clock: Callable[[], float] = time.monotonic,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        self._digests = {role: _digest(password) for role, password in passwords.items()}
        if len(set(self._digests.values())) < len(passwords):
            raise InputError("The viewers' password is the same as the one that allows changes. Choose another.")
        self._clock, self._sleep = clock, sleep
        self._turn = threading.Lock()
        self._delay_s, self._wrong_at = 0.0, -float("inf")

    def role_of(self, typed: str) -> Role | None:
        """None for a wrong password. Compared in constant time, whatever the length."""
        if not self._turn.acquire(timeout=_LONGEST_QUEUE_S):
            raise InputError("Many wrong passwords are being tried, so yours was not checked. Try again in a minute.")
        try:
            since_s = self._clock() - self._wrong_at
            if since_s > _FORGIVEN_AFTER_S:
                self._delay_s = 0.0
            self._sleep(max(self._delay_s - since_s, 0.0))
            for role, digest in self._digests.items():
                if hmac.compare_digest(_digest(typed), digest):
                    return role
            self._delay_s = min(2 * self._delay_s or _FIRST_DELAY_S, _LONGEST_DELAY_S)
            self._wrong_at = self._clock()
            return None
        finally:
            self._turn.release()


class Passes:
    """Signed tokens that expire. A change of a role's secret (its password) voids that role's, a new `key` all.

    With the key in the signature, a pass can neither be made from a guessed password nor be used to test guesses.
    A pass does not state its role: only the signature tells it.
    """

    def __init__(self, key: bytes, secret_of: Mapping[Role, str], clock: Callable[[], float] = time.time) -> None:
        self._keys = {
            role: hmac.digest(key, role.encode() + _digest(secret), "sha256") for role, secret in secret_of.items()
        }
        self._clock = clock
        self._withdrawn: set[str] = set()

    def issue(self, role: Role) -> str:
        """A new pass, in signs that a cookie may hold."""
        claim = f"{int(self._clock()) + PASS_LIFETIME_S}-{secrets.token_hex(16)}"
        return f"{claim}-{self._signature(claim, role)}"

    def role_of(self, token: str) -> Role | None:
        """None unless this is a pass of ours that has neither expired nor been withdrawn."""
        match = _PASS.fullmatch(token)
        if not match or self._clock() >= int(match[2]) or token in self._withdrawn:
            return None
        for role in self._keys:
            if hmac.compare_digest(match[3], self._signature(match[1], role)):
                return role
        return None

    def withdraw(self, token: str) -> None:
        """Void a pass for as long as the server runs, which signs out every tab that shares it."""
        self._withdrawn.add(token)

    def _signature(self, claim: str, role: Role) -> str:
        return hmac.digest(self._keys[role], claim.encode("ascii"), "sha256").hex()


def is_listed(claims: Mapping[str, Any], accounts: Collection[str]) -> bool:
    """Whether a list names the person of these OIDC claims: by `sub`, or by e-mail address, else by user name.

    An address that the provider calls unverified could be anybody's, so it names nobody.
    """
    if claims.get("sub") in accounts:
        return True
    if claims.get("email") and str(claims.get("email_verified")).lower() == "false":
        return False
    account = str(claims.get("email") or claims.get("preferred_username") or "")
    # As bytes only A to Z are folded, so no other sign can pass for one of them.
    return bool(account) and account.encode().lower() in {listed.encode().lower() for listed in accounts}


def server_key(database: Path) -> bytes:
    """A random key kept beside the database, so that passes outlive a restart. Where it cannot be kept, they do not."""
    path, key = database.with_name("sign-in.key"), secrets.token_bytes(_KEY_BYTES)
    try:
        if path.is_file() and len(kept := path.read_bytes()) == _KEY_BYTES:
            return kept
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(key)
    except OSError:
        pass
    return key


def _digest(password: str) -> bytes:
    """Keyboards differ in how they compose accents, and pasting adds spaces."""
    return hashlib.sha256(unicodedata.normalize("NFC", password.strip()).encode("utf-8", "surrogatepass")).digest()
