"""Who may see the dashboard: the shared password, and the signed pass that a browser keeps after signing in."""

import hashlib
import hmac
import ipaddress
import os
import re
import secrets
import threading
import time
import unicodedata
from collections.abc import Callable
from pathlib import Path

from lampcore.core.errors import InputError

PASS_LIFETIME_S = 7 * 24 * 3600
_FIRST_DELAY_S, _LONGEST_DELAY_S = 0.5, 10.0
#: Wrong passwords are forgotten once there has been none for this long.
_FORGIVEN_AFTER_S = 600.0
_LONGEST_QUEUE_S = 30.0
_KEY_BYTES = 32
_PASS = re.compile(r"(([0-9]{1,12})-[0-9a-f]{32})-([0-9a-f]{64})")


def is_loopback(host: str) -> bool:
    """Whether only this computer can reach an address. A name is not looked up, since its answer can change."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Password:
    """Checks one attempt at a time, from whichever session. Each wrong one doubles the wait for the next, up to 10 s.

    An attempt waits for its turn instead of being refused, so somebody else's mistakes do not lock a colleague out.
    """

    def __init__(
        self, password: str, clock: Callable[[], float] = time.monotonic, sleep: Callable[[float], None] = time.sleep
    ) -> None:
        self._digest = _digest(password)
        self._clock, self._sleep = clock, sleep
        self._turn = threading.Lock()
        self._delay_s, self._wrong_at = 0.0, -float("inf")

    def matches(self, typed: str) -> bool:
        """Compared in constant time, whatever the length."""
        if not self._turn.acquire(timeout=_LONGEST_QUEUE_S):
            raise InputError("Many wrong passwords are being tried, so yours was not checked. Try again in a minute.")
        try:
            since_s = self._clock() - self._wrong_at
            if since_s > _FORGIVEN_AFTER_S:
                self._delay_s = 0.0
            self._sleep(max(self._delay_s - since_s, 0.0))
            if hmac.compare_digest(_digest(typed), self._digest):
                return True
            self._delay_s = min(2 * self._delay_s or _FIRST_DELAY_S, _LONGEST_DELAY_S)
            self._wrong_at = self._clock()
            return False
        finally:
            self._turn.release()


class Passes:
    """Signed tokens that expire. A change of `secret` (the password) or of the server's key voids them all.

    With the key in the signature, a pass can neither be made from a guessed password nor be used to test guesses.
    """

    def __init__(self, key: bytes, secret: str, clock: Callable[[], float] = time.time) -> None:
        self._key = hmac.digest(key, _digest(secret), "sha256")
        self._clock = clock
        self._withdrawn: set[str] = set()

    def issue(self) -> str:
        """A new pass, in signs that a cookie may hold."""
        claim = f"{int(self._clock()) + PASS_LIFETIME_S}-{secrets.token_hex(16)}"
        return f"{claim}-{self._signature(claim)}"

    def valid(self, token: str) -> bool:
        """Whether this is a pass of ours that has neither expired nor been withdrawn."""
        match = _PASS.fullmatch(token)
        if not match or not hmac.compare_digest(match[3], self._signature(match[1])):
            return False
        return self._clock() < int(match[2]) and token not in self._withdrawn

    def withdraw(self, token: str) -> None:
        """Void a pass for as long as the server runs, which signs out every tab that shares it."""
        self._withdrawn.add(token)

    def _signature(self, claim: str) -> str:
        return hmac.digest(self._key, claim.encode("ascii"), "sha256").hex()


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
