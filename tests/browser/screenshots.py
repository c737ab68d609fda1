"""Screenshots of links: `python -m tests.browser.screenshots FOLDER LINK... [--dark] [--width 820] [--db FILE]`."""

import argparse
import re
from pathlib import Path

from tests.browser.kit import Server, chromium, new_page, settle

# Without a graphics card, animations take the processor from the page that is being waited for.
STILL = """addEventListener("DOMContentLoaded", () => document.head.insertAdjacentHTML("beforeend",
  "<style>* { animation: none !important; transition: none !important; }</style>"))"""

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("links", nargs="+")
    parser.add_argument("--db", type=Path)
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--width", type=int, default=1366)
    parser.add_argument("--height", type=int, default=768)
    asked = parser.parse_args()
    asked.folder.mkdir(parents=True, exist_ok=True)
    with Server(asked.db or asked.folder / "lab.duckdb") as server, chromium() as browser:
        page = new_page(browser, asked.width, asked.height, asked.dark)
        page.add_init_script(STILL)
        for link in asked.links:
            page.goto(f"{server.url}/{link}")
            settle(page)
            page.wait_for_timeout(1500)
            name = re.sub(r"\W+", "-", link)[:70] or "overview"
            theme = "-dark" if asked.dark else ""
            path = asked.folder / f"{name}-{asked.width}{theme}.png"
            page.screenshot(path=path)
            print(path, page.url)
    if "Traceback" in server.output:
        print(server.output)
