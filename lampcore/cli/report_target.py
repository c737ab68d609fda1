"""What `lampcore report` and `lampcore issue` are given: an id, a link or an issued report's number."""

from lampcore.core.errors import InputError
from lampcore.core.pins import BATCH, REVISION
from lampcore.records.reporting.report_links import Link, is_link, issued_link, parse_link, record_link
from lampcore.store import Store

#: Their links hold every input.
_NEED_NO_RECORD = ("plan", "flashtube")


def link_of(store: Store, written: str, revision: int | None = None) -> Link:
    """An id wins over a number of the same spelling, and a number over a page's name."""
    if not store.path.exists():
        if is_link(written) and parse_link(written).kind in _NEED_NO_RECORD:
            return _at_revision(parse_link(written), revision)
        raise InputError(f"There is no database at {store.path}. Import a file first, or name the database with --db.")
    try:
        store.history(written)
    except InputError as no_record:
        issued = store.reports.find(written)
        if issued:
            return _at_revision(issued_link(issued.number), revision)
        if is_link(written):
            return _at_revision(parse_link(written), revision)
        raise InputError(f"{no_record} No issued report has it as its number either.") from None
    return record_link(store, store.load(written, revision))


def unknown_in(written: str, link: Link) -> str:
    """What is to be said of settings that a link was written with, and that no report reads; else empty."""
    from lampcore.cli.link_settings import unknown_settings

    return unknown_settings(link) if "?" in written and not link.number else ""


def _at_revision(link: Link, revision: int | None) -> Link:
    if revision is None:
        return link
    if link.number or REVISION.key in link.params or BATCH.key not in link.params:
        raise InputError("--rev goes with an id, or with a link that names a batch and no revision. Leave it out.")
    return Link(link.page, link.params | {REVISION.key: str(revision)})
