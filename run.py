"""Set lampcore up in .venv and start it. Needs only Python 3.11 or later.

python run.py [FLAGS]        open the dashboard; FLAGS go to `lampcore serve`
python run.py test [FLAGS]   run the tests; FLAGS go to pytest
"""

import hashlib
import os
import platform
import re
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
#: The oldest for which pypdfium2 has a wheel.
OLDEST_MACOS = 13


def step(what: str, remedy: Callable[[str], str], *command: object) -> None:
    """Run one step of the set-up. If it fails, end with the remedy for what it printed."""
    print(f"{what}...", flush=True)
    done = subprocess.run(list(map(str, command)), cwd=ROOT, stderr=subprocess.PIPE, text=True, errors="replace")
    sys.stderr.write(done.stderr)
    if done.returncode:
        sys.exit(f"The set-up failed. {remedy(done.stderr)}")


def venv_remedy(_errors: str) -> str:
    """Why .venv could not be made."""
    return "The folder must be writable. On Debian or Ubuntu, install python3-venv."


def pip_remedy(errors: str) -> str:
    """The cause of pip's errors. Without a connection it also reports a missing package, so that is judged last."""
    if re.search(r"Errno 28\b|WinError 112\b", errors):
        return "The disk is full. Free about 2 GB, then run this again."
    if re.search(r"Errno 13\b|WinError (5|32)\b", errors):
        return "A file in .venv cannot be written. Stop any lampcore that is running, and check the folder's rights."
    if "CERTIFICATE_VERIFY_FAILED" in errors:
        return "The package server's certificate is not trusted. Ask IT for the company's, and name it in PIP_CERT."
    if re.search(r"Retry\(total=0|Max retries exceeded|exceptions\.ReadTimeoutError|HTTP error", errors):
        return "The package server cannot be reached. Check the internet connection or the proxy, then run this again."
    missing = re.search(r"No matching distribution found for ([\w.-]+)", errors)
    if missing:
        return f"There is no ready-made {missing[1]} for {this_python()}. {other_python()}"
    return "The cause stands in pip's message above."


def this_python() -> str:
    """Such as "Python 3.13 on win-arm64"."""
    return f"Python {sysconfig.get_python_version()} on {sysconfig.get_platform()}"


def other_python() -> str:
    """What to use in place of a Python for which a package has no wheel."""
    again = "delete the folder .venv, and run this again with it."
    if sysconfig.get_platform() in ("win-arm64", "win32"):
        return f"Install the 64-bit (x64) Python, which also runs on Windows 11 on ARM, {again}"
    macos = platform.mac_ver()[0]
    if macos and int(macos.split(".")[0]) < OLDEST_MACOS:
        return f"lampcore needs macOS {OLDEST_MACOS} or later."
    return f"Unless your company's package server withholds it, install a 64-bit Python from 3.11 to 3.14, {again}"


def install(*lists: str) -> None:
    """Install each list of requirements that is new or has changed since it was installed."""
    if not (PYTHON.exists() and (PYTHON.parent / f"pip{PYTHON.suffix}").exists()):
        step("Creating .venv", venv_remedy, sys.executable, "-m", "venv", VENV)
    stamps = {VENV / f"{name}.sha256": hashlib.sha256((ROOT / name).read_bytes()).hexdigest() for name in lists}
    if any(not stamp.exists() or stamp.read_text() != digest for stamp, digest in stamps.items()):
        wanted = [part for name in lists for part in ("-r", name)]
        pip = (PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check")
        what = "Installing what lampcore needs, which takes a few minutes once"
        # Without a wheel pip would start a compiler, and fail with pages of its errors.
        step(what, pip_remedy, *pip, "--only-binary=:all:", *wanted, "--editable", ".")
        for stamp, digest in stamps.items():
            stamp.write_text(digest)


def main(arguments: list[str]) -> int:
    """Set up, then serve or test."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"lampcore needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("requirements.txt", "requirements-dev.txt")
        in_parallel = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]
        return subprocess.call([str(PYTHON), "-m", "pytest", *in_parallel, *arguments[1:]], cwd=ROOT)
    install("requirements.txt")
    command = [str(PYTHON), "-m", "lampcore", "serve", *arguments]
    if os.name != "nt":
        # The server takes this process's place, so that whatever stops this one stops the server.
        os.execv(PYTHON, command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
