"""Set lampcore up in .venv and start it. Needs only Python 3.11 or later.

python run.py [FLAGS]        open the dashboard; FLAGS go to `lampcore serve`
python run.py test [FLAGS]   run the tests; FLAGS go to pytest
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def step(what: str, remedy: str, *command: object) -> None:
    """Run one step of the set-up, and end with a remedy if it fails."""
    print(f"{what}...", flush=True)
    if subprocess.call([str(part) for part in command], cwd=ROOT):
        sys.exit(f"{what} failed. {remedy}")


def install(*lists: str) -> None:
    """Install each list of requirements that is new or has changed since it was installed."""
    if not (PYTHON.exists() and (PYTHON.parent / f"pip{PYTHON.suffix}").exists()):
        step("Creating .venv", "On Debian or Ubuntu, install python3-venv.", sys.executable, "-m", "venv", VENV)
    stamps = {VENV / f"{name}.sha256": hashlib.sha256((ROOT / name).read_bytes()).hexdigest() for name in lists}
    if any(not stamp.exists() or stamp.read_text() != digest for stamp, digest in stamps.items()):
        wanted = [part for name in lists for part in ("-r", name)]
        pip = (PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check")
        what = "Installing what lampcore needs, which takes a few minutes once"
        step(what, "Check the internet connection, then run this again.", *pip, *wanted, "--editable", ".")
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
