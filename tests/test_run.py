"""run.py names the cause of a failed set-up. The messages are pip's, shortened."""

import sys

import pytest

import run

MISSING = "ERROR: No matching distribution found for pyarrow<27,>=26\n"
RETRY = "WARNING: Retrying (Retry(total={}, connect=None)) after connection broken by '{}': /simple/pyarrow/\n"


@pytest.mark.parametrize(
    ("errors", "system", "macos", "cause"),
    [
        (MISSING, "win-arm64", "", "on win-arm64. Install the 64-bit (x64) Python"),
        (MISSING, "macosx-10.9-universal2", "12.7.6", "needs macOS 13"),
        (MISSING, "macosx-10.9-universal2", "26.0", "Python from 3.11 to 3.14"),
        (RETRY.format(4, "ProtocolError") + MISSING, "linux-armv7l", "", "no ready-made pyarrow"),
        (RETRY.format(0, "NewConnectionError") + MISSING, "win-arm64", "", "internet connection"),
        (RETRY.format(0, "SSL: CERTIFICATE_VERIFY_FAILED") + MISSING, "win-amd64", "", "certificate"),
        ("ERROR: Could not install packages due to an OSError: [Errno 28]", "linux-x86_64", "", "disk is full"),
        ("ERROR: Could not install packages due to an OSError: [WinError 5]", "win-amd64", "", "cannot be written"),
        ("ERROR: ResolutionImpossible", "linux-x86_64", "", "pip's message"),
    ],
)
def test_a_failed_installation_names_its_cause(monkeypatch, errors, system, macos, cause):
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: system)
    monkeypatch.setattr(run.platform, "mac_ver", lambda: (macos,))
    with pytest.raises(SystemExit) as ended:
        run.step("Installing", run.pip_remedy, sys.executable, "-ISc", f"raise SystemExit({errors!r})")
    assert cause in ended.value.code
    assert ("internet" in ended.value.code) == ("internet" in cause)
