"""`lampcore backup`."""

import os
from pathlib import Path

import click

from lampcore.cli import common
from lampcore.core.errors import InputError
from lampcore.store import open_store


@click.command()
@common.file_argument
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
@common.db_option
@common.json_option
def command(file: Path, overwrite: bool, db: Path | None, as_json: bool) -> None:
    """Copy the whole database to FILE, even while the dashboard runs."""
    target = Path(os.path.realpath(file))
    if target.is_file() and not overwrite:
        raise InputError(f"{file} exists already. Name a new file, or add --overwrite.")
    store = open_store(db)
    store.backup(target)
    if as_json:
        common.print_json({"database": str(store.path), "backup": str(target)})
    else:
        common.print_lines([f"Backed up {store.path} to {file}."])
