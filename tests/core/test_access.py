import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lampcore.core import access
from lampcore.core.access import PASS_LIFETIME_S, Passes, Password, is_loopback, server_key
from lampcore.core.errors import InputError

KEY = bytes(range(32))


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
    assert Password("café Й").matches(typed) is right


def test_wrong_attempts_double_the_wait_and_a_right_one_does_not_clear_it():
    clock = Clock()
    matches = Password("right", clock, clock.sleep).matches
    assert [clock.wait_for(matches, "wrong") for _ in range(8)] == [0, 0.5, 1, 2, 4, 8, 10, 10]
    assert [clock.wait_for(matches, typed) for typed in ("right", "right", "wrong", "wrong")] == [10, 0, 0, 10]
    clock.sleep(601)
    assert [clock.wait_for(matches, "wrong") for _ in range(2)] == [0, 0.5]


def test_attempts_from_many_sessions_at_once_are_no_faster():
    clock = Clock()
    password, start = Password("right", clock, clock.sleep), clock.now
    with ThreadPoolExecutor(8) as pool:
        assert not any(pool.map(password.matches, ["wrong"] * 8))
    assert clock.now - start == 35.5


def test_an_attempt_that_cannot_get_its_turn_is_told_so(monkeypatch):
    monkeypatch.setattr(access, "_LONGEST_QUEUE_S", 0.01)
    waiting, done = threading.Event(), threading.Event()
    password = Password("right", sleep=lambda _: (waiting.set(), done.wait(10)))
    with ThreadPoolExecutor(1) as pool:
        pool.submit(password.matches, "wrong")
        waiting.wait(10)
        with pytest.raises(InputError, match="not checked"):
            password.matches("right")
        done.set()


def test_a_pass_holds_until_it_expires_or_is_withdrawn():
    clock = Clock()
    passes = Passes(KEY, "password", clock)
    mine, yours = passes.issue(), passes.issue()
    passes.withdraw(mine)
    clock.sleep(PASS_LIFETIME_S - 1)
    assert (passes.valid(mine), passes.valid(yours)) == (False, True)
    clock.sleep(1)
    assert not passes.valid(yours)


def test_a_pass_outlives_a_restart_but_not_a_new_password_or_key(database):
    token = Passes(server_key(database), "password").issue()
    assert Passes(server_key(database), "password").valid(token)
    assert not Passes(server_key(database), "changed").valid(token)
    assert os.name == "nt" or database.with_name("sign-in.key").stat().st_mode & 0o077 == 0
    database.with_name("sign-in.key").write_bytes(b"")
    assert not Passes(server_key(database), "password").valid(token)


def test_a_damaged_pass_is_void():
    passes = Passes(KEY, "password")
    token = passes.issue()
    changed = [token[:at] + ("2" if sign != "2" else "3") + token[at + 1 :] for at, sign in enumerate(token)]
    assert not any(map(passes.valid, [*changed, "", token[:-1], f"{token}\n", "пропуск"]))


def test_a_key_that_cannot_be_kept_is_still_random(tmp_path):
    (tmp_path / "sign-in.key").mkdir()
    assert server_key(tmp_path / "lab.duckdb") != server_key(tmp_path / "lab.duckdb")


def test_only_this_computers_own_names_are_loopback():
    assert all(map(is_loopback, ["127.0.0.1", "127.8.0.1", "::1", "LocalHost"]))
    assert not any(map(is_loopback, ["0.0.0.0", "::", "", "0", "192.0.2.1", "127.0.0.1.example", "lab-pc"]))
