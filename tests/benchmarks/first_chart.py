"""A shared link against a bare one-chart Streamlit page, in Chromium: `python -m tests.benchmarks.first_chart`.

Every visit is by a new browser profile. Cold is the first request to a server, sent as soon as it answers.
"""

import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from tests.benchmarks.labs import filled_store
from tests.browser.kit import SERVE, STREAMLIT_RUN, Server, chromium, new_page
from tests.support import ROOT

BARE = """
import plotly.graph_objects as go
import streamlit as st
st.plotly_chart(go.Figure(go.Scatter(x=[0, 1, 2], y=[3, 2, 1])))
"""
BARE_FLAGS = ["--server.address=127.0.0.1", "--browser.gatherUsageStats=false", "--server.fileWatcherType=none"]
REPEATS = 7


def seconds_to_chart(browser, url):
    page = new_page(browser)
    # Lets the last profile finish closing, which would compete for the processor.
    time.sleep(0.5)
    started = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.wait_for_function("document.querySelector('.js-plotly-plot .scatterlayer .trace')", polling=20)
    taken = time.perf_counter() - started
    page.context.close()
    return taken


if __name__ == "__main__":
    times = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        store, ids = filled_store(Path(folder) / "lab.duckdb", 100)
        Path(folder, "app.py").write_text(BARE, "utf-8")
        link = f"forecast?batch={ids[50]}&rev=1"
        apps = {
            "bare page": ([*STREAMLIT_RUN[:-1], *BARE_FLAGS, STREAMLIT_RUN[-1]], folder, ""),
            "lampcore serve": (SERVE, ROOT, link),
            "streamlit run app.py": (STREAMLIT_RUN, ROOT, link),
        }
        for _ in range(int(sys.argv[1]) if sys.argv[1:] else REPEATS):
            for name, (command, cwd, path) in apps.items():
                launched = time.perf_counter()
                with Server(store.path, command, cwd=cwd) as server:
                    times[name, "start-up"].append(time.perf_counter() - launched)
                    for state in ("cold", "warm", "warm"):
                        times[name, state].append(seconds_to_chart(browser, f"{server.url}/{path}"))
    for (name, state), taken in times.items():
        print(f"{name:22}{state:10}{median(taken):6.2f} s {median(taken) / median(times['bare page', state]):6.2f} x")
    print("Target: 1.2 x, cold and warm.")
