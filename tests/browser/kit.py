"""A real server on 127.0.0.1 and a real Chromium, for tests, benchmarks and screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

from tests.support import ROOT

FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
FLAGS += ["--disable-component-update", "--disable-sync"]
TIMEOUT_MS = 60_000
SERVE = [sys.executable, "-m", "lampcore", "serve", "--no-browser", "--port"]
STREAMLIT_RUN = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port"]


def chromium_path(playwright):
    """The browser named in LAMPCORE_CHROMIUM, else one on the PATH, else Playwright's own; None without one."""
    names = [os.environ.get("LAMPCORE_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, filter(None, [*names, playwright.chromium.executable_path]))), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`with Server(database) as server` runs the dashboard at `server.url`. `command` ends with the port's flag."""

    def __init__(self, database, command=SERVE, env=None, cwd=ROOT, port=None, base=""):
        self.port = port or free_port()
        self.base, self.url = base, f"http://127.0.0.1:{self.port}{base}"
        self.command, self.cwd = [*command, str(self.port)], cwd
        inherited = {key: value for key, value in os.environ.items() if key != "LAMPCORE_PASSWORD"}
        self.env = inherited | {"LAMPCORE_DB": str(database), "PYTHONUNBUFFERED": "1"} | (env or {})

    def __enter__(self):
        descriptor, name = tempfile.mkstemp(".log")
        self.log = Path(name)
        self.process = subprocess.Popen(self.command, cwd=self.cwd, env=self.env, stdout=descriptor, stderr=descriptor)
        os.close(descriptor)
        deadline = time.monotonic() + TIMEOUT_MS / 1000
        while not self._healthy():
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.__exit__()
                raise RuntimeError(f"The server did not start:\n{self.output}")
            time.sleep(0.05)
        return self

    def __exit__(self, *_):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.output = self.log.read_text("utf-8", "replace")
        self.log.unlink()

    def _healthy(self):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=2)
        try:
            connection.request("GET", f"{self.base}/_stcore/health")
            return connection.getresponse().status == 200
        except OSError:
            return False
        finally:
            connection.close()


@contextmanager
def chromium():
    """A browser, or None where none is installed."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=TIMEOUT_MS)
    with sync_playwright() as playwright:
        path = chromium_path(playwright)
        yield playwright.chromium.launch(executable_path=path, args=FLAGS) if path else None


def new_page(browser, width=1366, height=768, dark=False):
    """A page in a browser profile of its own, as another person's would be."""
    context = browser.new_context(
        viewport={"width": width, "height": height},
        color_scheme="dark" if dark else "light",
        permissions=["clipboard-read", "clipboard-write"],
    )
    context.set_default_timeout(TIMEOUT_MS)
    return context.new_page()


def settle(page):
    """Wait until the script has run and everything it drew is on the screen."""
    page.wait_for_selector("[data-testid=stMainBlockContainer] [data-testid=stElementContainer]", state="attached")
    page.wait_for_timeout(300)
    page.wait_for_selector("[data-testid=stApp][data-test-script-state=notRunning]")
    page.wait_for_function("!document.querySelector('[data-testid=stSkeleton], [data-testid=stSpinner]')")


def copied_link(page):
    """Press "Copy link", and return what it put on the clipboard."""
    settle(page)
    page.get_by_role("button", name="Copy link").click()
    page.get_by_role("button", name="Copied").wait_for()
    return page.evaluate("navigator.clipboard.readText()")
