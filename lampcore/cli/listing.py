"""`lampcore list`."""

from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.records.current_links import current_link
from lampcore.records.kinds import LISTED, link_to, refresh_summaries
from lampcore.store import Query, Revision, open_store


@click.command()
@click.option("--all", "everything", is_flag=True, help="Include the examples and what is archived.")
@common.db_option
@common.json_option
def command(everything: bool, db: Path | None, as_json: bool) -> None:
    """The stored batches, plans and designs."""
    store = open_store(db)
    refresh_summaries(store)
    query = Query(LISTED, archived=None if everything else False, examples=everything, sort="oldest")
    entries = store.entries(query) if store.path.exists() else []
    linked = [(entry, current_link(store, entry.revision, entry.params)) for entry in entries]
    if as_json:
        common.print_json([revision_json(entry.revision) | {"link": link} for entry, link in linked])
        return
    for entry, link in linked:
        common.print_lines([revision_line(entry.revision), entry.summary.result, link])
    if not entries:
        common.print_lines([f"Nothing is stored in {store.path}."])


def revision_json(revision: Revision) -> dict[str, Any]:
    """A stored revision as other programs read it."""
    return {
        "id": revision.id,
        "batch": revision.name,
        "revision": revision.number,
        "readings": revision.readings,
        "link": link_to(revision),
        "kind": revision.kind,
        "archived": revision.archived,
        "example": revision.example,
    }


def revision_line(revision: Revision) -> str:
    """A stored revision on one line."""
    archived = ", archived" if revision.archived else ""
    return f"{revision.id}  {revision.name} (revision {revision.number}{archived})"
