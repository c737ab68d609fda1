"""`lampcore export`."""

from dataclasses import asdict
from pathlib import Path

import click

from lampcore.cli import common
from lampcore.core import formatting
from lampcore.records.export.exporting import export
from lampcore.store import open_store


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
@common.db_option
@common.json_option
def command(folder: Path, db: Path | None, as_json: bool) -> None:
    """Write everything that is stored to FOLDER, as plain CSV files, source files and issued reports."""
    written = export(open_store(db), folder)
    if as_json:
        common.print_json({"folder": str(folder.resolve())} | asdict(written))
    else:
        counts = {"record": written.records, "revision": written.revisions, "source file": written.sources}
        if written.reports:
            counts["issued report"] = written.reports
        listed = formatting.listing([formatting.count(n, noun) for noun, n in counts.items()])
        common.print_lines([f"Exported {listed} to {folder}."])
