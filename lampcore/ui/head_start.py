"""Get a link's first chart on screen sooner. Most of that wait is the browser preparing Plotly's 4.7 MB of code.

This leans on the names of Streamlit's files. If they change, it stands aside, and only the speed is lost.
"""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from importlib.resources import files

import numpy as np
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from lampcore.core import theme
from lampcore.ui.navigation import TITLES
from lampcore.ui.sign_in_setup import base_path

#: What a forecast needs.
PRELOADED = (
    "lampcore.records.forecast_settings",
    "lampcore.ui.shell",
    "lampcore.ui.forecast.controls",
    "lampcore.ui.forecast.lamps",
    "lampcore.ui.forecast.tabs",
    "lampcore.ui.record.tab",
    "lampcore.ui.report_menu",
    "PIL.ImageFile",
    "scipy.special",
    "streamlit.emojis",
    "streamlit.material_icon_names",
)
#: Chromium's explicit compile hint: the code is compiled beside the page's own work, not piecemeal while it runs.
COMPILE_HINT = b"//# allFunctionsCalledOnLoad\n"
#: Streamlit would first look for its server under the page's own address, and fetch Plotly only on meeting a chart.
#: The second script runs after Streamlit's own, which it would otherwise slow down.
_SCRIPTS = """<script>window.__streamlit = { BACKEND_BASE_URL: new URL(".", location.href).href };</script>
<script type="module">
document.head.append(Object.assign(document.createElement("link"), { rel: "modulepreload", href: "%s" }));
</script>
"""


def warm_up() -> None:
    """Do before the server listens what the first visitor would wait for."""
    for module in PRELOADED:
        with suppress(ModuleNotFoundError):
            import_module(module)
    # Plotly loads its classes on first use.
    theme.figure([theme.line("", np.zeros(1), [0], theme.BLUE)], {}, {}).to_json()
    # Streamlit's first element inspects the stack, for which Python looks up every module's file, once.
    inspect.stack()


class HeadStart:
    """Answers for each page's empty shell and for Plotly's code, which Streamlit too gives to anybody."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.answers = {f"{base_path()}/{path}": answer for path, answer in _answers().items()}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_ours = scope["type"] == "http" and scope["method"] == "GET" and scope["path"] in self.answers
        app = self.answers[scope["path"]]() if is_ours else self.app
        await app(scope, receive, send)


def _answers() -> dict[str, Callable[[], Response]]:
    static = files("streamlit") / "static"
    try:
        (plotly,) = (file for file in (static / "static" / "js").iterdir() if file.name.startswith("PlotlyChart."))
        shell = (static / "index.html").read_text("utf-8")
    except (OSError, ValueError):
        return {}
    path = f"static/js/{plotly.name}"
    shell = shell.replace("</head>", f"{_SCRIPTS % path}</head>")
    page = partial(HTMLResponse, shell, headers={"Cache-Control": "no-cache"})
    # The name holds a hash of the content.
    for_good = {"Cache-Control": "public, immutable, max-age=31536000"}
    code = partial(Response, COMPILE_HINT + plotly.read_bytes(), headers=for_good, media_type="text/javascript")
    return {**dict.fromkeys(TITLES, page), path: code}
