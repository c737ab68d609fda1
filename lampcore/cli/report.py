"""`lampcore report`."""

from pathlib import Path

import click

from lampcore.cli import common
from lampcore.core.errors import InputError
from lampcore.records.kinds import KINDS, link_params
from lampcore.store import SavedSettings, open_store


@click.command()
@click.argument("record_id", metavar="ID")
@click.option("--output", required=True, type=click.Path(path_type=Path), help="FILE.pdf or FILE.xlsx.")
@click.option("--rev", type=int, metavar="N", help="A revision other than the latest.")
@common.db_option
@common.json_option
def command(record_id: str, output: Path, rev: int | None, db: Path | None, as_json: bool) -> None:
    """Write the report on a stored batch, plan or design. `lampcore list` shows the ids."""
    from lampcore.records.reporting import report_bytes

    store = open_store(db)
    if not store.path.exists():
        raise InputError(f"There is no database at {store.path}. Import a file first, or name the database with --db.")
    record = store.load(record_id, rev)
    revision = record.revision
    if not KINDS[revision.kind].listed:
        what = KINDS[revision.kind].title.lower()
        raise InputError(f"“{revision.name}” is a {what}, which has no report. Name a batch, a plan or a design.")
    saved = record.content.params if isinstance(record.content, SavedSettings) else None
    content = report_bytes(store, revision.kind, link_params(revision, saved), output.suffix.lower())
    try:
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"{output} cannot be written: {error.strerror}. Close it if it is open, or name another file."
        ) from None
    if as_json:
        common.print_json({"id": revision.id, "revision": revision.number, "output": str(output.resolve())})
    else:
        common.print_lines([f"Wrote {output}: {revision.name}, revision {revision.number}."])
