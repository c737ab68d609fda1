"""Run a page without a browser."""

import html
import re
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import parse_qsl

from streamlit.components.v2 import manifest_scanner
from streamlit.runtime.pages_manager import PagesManager
from streamlit.testing.v1 import AppTest, app_test, local_script_runner

from lampcore.core.paths import database_path
from lampcore.records.examples import add_examples
from lampcore.store import Store
from tests.support import ROOT

# Streamlit reads the metadata of every installed package for each AppTest, which takes longer than any page.
manifest_scanner.scan_component_manifests = cache(manifest_scanner.scan_component_manifests)
# AppTest starts every run as a cold server does, and the restart through app.py would drop a click. The browser tests
# cover the cold server. Given a subclass, AppTest resets only that.
app_test.PagesManager = type("WarmPagesManager", (PagesManager,), {})
PagesManager.uses_pages_directory = False
# AppTest polls for the end of a run every millisecond, which takes the interpreter from the page.
_wait_for_run = local_script_runner.require_widgets_deltas


def _join_run(runner, timeout):
    runner._script_thread.join(timeout)
    _wait_for_run(runner, 1)


local_script_runner.require_widgets_deltas = _join_run


@cache
def _database_with_examples():
    with TemporaryDirectory() as folder:
        add_examples(store := Store(Path(folder) / "lab.duckdb"))
        return store.path.read_bytes()


def open_link(link, first_start=False):
    """The page at a link such as `forecast?batch=led-paper`, having run once."""
    if not first_start and not database_path().exists():
        database_path().write_bytes(_database_with_examples())
    name, _, query = link.partition("?")
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    # A page's address is its file name, so it can be chosen before the first run.
    app.switch_page(f"pages/{name}.py")
    app.query_params = dict(parse_qsl(query))
    return run(app)


def run(app_or_widget):
    """Run again, such as `run(app.button[0].click())`; an exception in the page fails the test."""
    app = app_or_widget.run()
    assert not app.exception, [(found.value, found.stack_trace) for found in app.exception]
    return app


def words(app):
    """The page's text and messages, without markup."""
    bodies = [element.proto.body for element in app.get("html") if "lc-assets" not in element.proto.body]
    shown = [html.unescape(re.sub(r"<[^>]+>", " ", body)) for body in bodies]
    for kind in (app.markdown, app.info, app.warning, app.error, app.success):
        shown += [re.sub(r"\\(.)", r"\1", element.value).replace("\u2060", "") for element in kind]
    return " ".join(" ".join(shown).split())


def address(app):
    """The parameters in the address bar."""
    return {key: value[-1] if isinstance(value, list) else value for key, value in app.query_params.items()}
