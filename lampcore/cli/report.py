"""`lampcore report`."""

from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.console import complain
from lampcore.cli.report_target import link_of, unknown_in
from lampcore.core.errors import InputError
from lampcore.core.files import write_whole
from lampcore.records.reporting.report_links import Link
from lampcore.store import Store, open_store

#: A file's content, what `--json` says of it, and a few words on it.
_Written = tuple[bytes, dict[str, Any], str]


@click.command()
@click.argument("target", metavar="ID|LINK|NUMBER")
@click.option("--output", required=True, type=click.Path(path_type=Path), help="FILE.pdf or FILE.xlsx.")
@click.option("--rev", type=int, metavar="N", help="A revision other than the latest.")
@common.db_option
@common.json_option
def command(target: str, output: Path, rev: int | None, db: Path | None, as_json: bool) -> None:
    """Write the draft report on a stored record or on any page's link, or an issued report as it was issued.

    `lampcore list` shows the ids. Put a link in quotes.
    """
    from lampcore.records.reporting.drafts import require_suffix

    store, suffix = open_store(db), output.suffix.lower()
    link = link_of(store, target, rev)
    require_suffix(suffix)
    content, about, words = _issued(store, link.number, suffix) if link.number else _draft(store, link, suffix)
    write_whole(output, content)
    unknown = unknown_in(target, link)
    if unknown:
        complain(f"Warning: {unknown} The report ignores that.")
    if as_json:
        common.print_json(about | {"output": str(output.resolve())})
    else:
        common.print_lines([f"Wrote {output}: {words}."])


def _draft(store: Store, link: Link, suffix: str) -> _Written:
    from lampcore.records.reporting.drafts import draft_of, file_of

    draft = draft_of(store, link)
    report = draft.report
    record_id, revision = report.records[0] if report.records else (None, None)
    words = f"{report.subject}, revision {revision}" if len(report.records) == 1 else report.subject
    return file_of(report, draft.provenance, suffix), {"id": record_id, "revision": revision}, f"{words} (draft)"


def _issued(store: Store, number: str, suffix: str) -> _Written:
    report = store.reports.load(number)
    content = store.reports.pdf(report) if suffix == ".pdf" else store.reports.workbook(report)
    if content is None:
        raise InputError(f"Report {report.number} was issued as a PDF only. Give the file the ending .pdf.")
    words = f"report {report.number}, as issued"
    if report.replaced_by:
        words += f". It has been replaced by {report.replaced_by}"
    return content, {"number": report.number, "sha256": report.sha256, "replaced_by": report.replaced_by}, words
