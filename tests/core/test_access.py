import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lampcore.core import access
from lampcore.core.access import PASS_LIFETIME_S, Passes, Passwords, Role, is_listed, is_loopback, server_key
from lampcore.core.errors import InputError

KEY = bytes(range(32))
BOTH = {Role.WRITER: "right", Role.VIEWER: "look"}


class Clock:
    """Time that passes only in sleeping."""

    def __init__(self):
        self.now = 1_000_000.0

    def __call__(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds

    def wait_for(self, attempt, typed):
        before = self.now
        attempt(typed)
        return self.now - before


@pytest.mark.parametrize(
    ("typed", "right"),
    [("cafe\u0301 Й", True), (" café Й\n", True), ("café й", False), ("café", False), ("", False), ("\ud800", False)],
)
def test_the_password_is_matched_whole_however_it_was_composed(typed, right):
    assert Passwords({Role.WRITER: "café Й"}).role_of(typed) is (Role.WRITER if right else None)


def test_wrong_attempts_double_the_wait_and_a_right_one_does_not_clear_it():
    clock = Clock()
    matches = Passwords(BOTH, clock, clock.sleep).role_of
    assert [clock.wait_for(matches, "wrong") for _ in range(8)] == [0, 0.5, 1, 2, 4, 8, 10, 10]
    assert [clock.wait_for(matches, typed) for typed in ("look", "right", "wrong", "wrong")] == [10, 0, 0, 10]
    clock.sleep(601)
    assert [clock.wait_for(matches, "wrong") for _ in range(2)] == [0, 0.5]


def test_attempts_from_many_sessions_at_once_are_no_faster():
    clock = Clock()
    password, start = Passwords(BOTH, clock, clock.sleep), clock.now
    with ThreadPoolExecutor(8) as pool:
        assert not any(pool.map(password.role_of, ["wrong"] * 8))
    assert clock.now - start == 35.5


def test_an_attempt_that_cannot_get_its_turn_is_told_so(monkeypatch):
    monkeypatch.setattr(access, "_LONGEST_QUEUE_S", 0.01)
    waiting, done = threading.Event(), threading.Event()
    password = Passwords(BOTH, sleep=lambda _: (waiting.set(), done.wait(10)))
    with ThreadPoolExecutor(1) as pool:
        pool.submit(password.role_of, "wrong")
        waiting.wait(10)
        with pytest.raises(InputError, match="not checked"):
            password.role_of("right")
        done.set()


def test_a_pass_holds_until_it_expires_or_is_withdrawn():
    clock = Clock()
    passes = Passes(KEY, BOTH, clock)
    mine, yours = passes.issue(Role.WRITER), passes.issue(Role.WRITER)
    passes.withdraw(mine)
    clock.sleep(PASS_LIFETIME_S - 1)
    assert (passes.role_of(mine), passes.role_of(yours)) == (None, Role.WRITER)
    clock.sleep(1)
    assert not passes.role_of(yours)


def test_a_pass_outlives_a_restart_but_not_a_new_password_or_key(database):
    token = Passes(server_key(database), BOTH).issue(Role.WRITER)
    assert Passes(server_key(database), BOTH).role_of(token)
    assert not Passes(server_key(database), BOTH | {Role.WRITER: "changed"}).role_of(token)
    assert os.name == "nt" or database.with_name("sign-in.key").stat().st_mode & 0o077 == 0
    database.with_name("sign-in.key").write_bytes(b"")
    assert not Passes(server_key(database), BOTH).role_of(token)


def test_each_password_and_its_pass_give_their_own_role():
    assert [Passwords(BOTH).role_of(typed) for typed in ("right", "look")] == [Role.WRITER, Role.VIEWER]
    writer, viewer = (Passes(KEY, BOTH).issue(role) for role in BOTH)
    assert [Passes(KEY, BOTH).role_of(token) for token in (writer, viewer)] == [Role.WRITER, Role.VIEWER]
    for changed in ({Role.WRITER: "right"}, BOTH | {Role.VIEWER: "changed"}):
        assert [Passes(KEY, changed).role_of(token) for token in (writer, viewer)] == [Role.WRITER, None]
    assert Passes(KEY, {Role.WRITER: "look"}).role_of(viewer) is None


@pytest.mark.parametrize(
    ("claims", "listed"),
    [
        ({"email": "KIM@lab.test"}, True),
        ({"email": "kim@lab.test", "email_verified": True}, True),
        ({"preferred_username": "kim@lab.test"}, True),
        ({"sub": "Id-7", "email": "other@lab.test", "email_verified": False}, True),
        ({"sub": "id-7"}, False),
        ({"email": "kim@lab.test", "email_verified": False}, False),
        ({"email": "kim@lab.test", "email_verified": "false"}, False),
        ({"email": "other@lab.test", "preferred_username": "kim@lab.test"}, False),
        ({"email": "\N{KELVIN SIGN}im@lab.test"}, False),
        ({"name": "kim@lab.test"}, False),
    ],
)
def test_an_account_is_listed_only_by_what_the_provider_vouches_for(claims, listed):
    assert is_listed(claims, {"Kim@lab.test", "Id-7", ""}) is listed


def test_a_damaged_pass_is_void():
    passes = Passes(KEY, BOTH)
    token = passes.issue(Role.WRITER)
    changed = [token[:at] + ("2" if sign != "2" else "3") + token[at + 1 :] for at, sign in enumerate(token)]
    assert not any(map(passes.role_of, [*changed, "", token[:-1], f"{token}\n", "пропуск"]))


def test_a_key_that_cannot_be_kept_is_still_random(tmp_path):
    (tmp_path / "sign-in.key").mkdir()
    assert server_key(tmp_path / "lab.duckdb") != server_key(tmp_path / "lab.duckdb")


def test_only_this_computers_own_names_are_loopback():
    assert all(map(is_loopback, ["127.0.0.1", "127.8.0.1", "::1", "LocalHost"]))
    assert not any(map(is_loopback, ["0.0.0.0", "::", "", "0", "192.0.2.1", "127.0.0.1.example", "lab-pc"]))
