"""`lampcore serve`."""

import os
from pathlib import Path

import click

from lampcore.cli import common
from lampcore.paths import APP_ROOT, database_path


@click.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8501)
@common.db_option
@click.option("--no-browser", is_flag=True, help="Do not open the dashboard in a browser.")
def command(port: int, db: Path | None, no_browser: bool) -> None:
    """Run the dashboard."""
    from streamlit.web import cli

    os.environ["LAMPCORE_DB"] = str(database_path(db))
    cli.main(["run", str(APP_ROOT / "app.py"), f"--server.port={port}", f"--server.headless={no_browser}"])
