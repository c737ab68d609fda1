"""Installed outside the checkout, `lampcore serve` has its pages, examples, methods and report template."""

import subprocess
import sys

import pytest

from tests.browser.kit import Server
from tests.support import ROOT
from tests.viewer import Viewer


def python(*arguments, **settings):
    done = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, **settings)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def wheel(folder):
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(_folder):
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_serves(source, tmp_path, database):
    site = tmp_path / "site"
    python(
        "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index", "--target", site, source(tmp_path)
    )
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"lampcore", "bin"}
    command = next((site / "bin").glob("lampcore*"))
    installed = {"PYTHONPATH": str(site)}
    with (
        Server(database, [str(command), "serve", "--no-browser", "--port"], installed, tmp_path) as server,
        Viewer(server) as viewer,
    ):
        assert "L70 is 36,800" in viewer.open("forecast?batch=led-paper").html
        assert any("ordinary least squares" in element.markdown.body for element in viewer.open("methods").elements)
    assert server.output.startswith(f"lampcore is running at {server.url}")
    assert str(site) in python(
        "-c", "from lampcore.core.paths import APP_ROOT; print(APP_ROOT)", cwd=tmp_path, env=server.env
    )
    python("-m", "lampcore", "report", "led-paper", "--output", "report.pdf", cwd=tmp_path, env=server.env)
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
