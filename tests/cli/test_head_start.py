"""The server prepares what a link to a forecast needs before it is asked for."""

import ast
from importlib.util import find_spec

from lampcore.ui.head_start import PRELOADED
from tests.support import ROOT


def imports_of(path):
    """The files of the lampcore modules that a file imports at its top level."""
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("lampcore"):
            for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names)):
                yield from file_of(name)


def file_of(module):
    stem = ROOT / module.replace(".", "/")
    return [path for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()]


def reached_from(paths):
    found, waiting = set(), list(paths)
    while waiting:
        path = waiting.pop()
        if path not in found:
            found.add(path)
            waiting.extend(imports_of(path))
    return found


def test_the_preloaded_modules_exist_and_bring_in_all_that_the_page_imports():
    assert all(find_spec(module) for module in PRELOADED)
    preloaded = reached_from(path for module in PRELOADED for path in file_of(module))
    needed = set(imports_of(ROOT / "pages" / "forecast.py"))
    assert needed and {path for path in needed - preloaded if path.name != "__init__.py"} == set()
