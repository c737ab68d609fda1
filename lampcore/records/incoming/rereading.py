"""A batch that was stored in format 1, read again from its own file: its claim's share, deaths, counts and colour."""

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from lampcore.core.errors import InputError
from lampcore.records.details import Batch
from lampcore.records.kinds import draft
from lampcore.records.rule_sets import LabRules, lab_rules
from lampcore.store import Record, Revision, Source, Store, Summary

if TYPE_CHECKING:
    from lampcore.records.incoming.importing import Proposal

#: A page does not wait for a larger batch's file to be read again.
_MOST_READINGS = 100_000


class Reread(NamedTuple):
    """What saving the file again would do, keeping every stored value, and the summary that it would give."""

    proposal: "Proposal"
    summary: Summary


def first_format_source(store: Store, record: Record) -> Revision | None:
    """The revision that brought the record's latest file, if that was saved in format 1."""
    with_files = [revision for revision in store.history(record.revision.id) if revision.source_sha256]
    if not with_files:
        return None
    judgements = store.judgements(with_files[-1:])[with_files[-1]]
    return with_files[-1] if not judgements or judgements[0].of_format_1 else None


def reread(store: Store, record: Record) -> Reread | None:
    """None unless this is the latest revision of such a batch, and its file has more to give."""
    revision = record.revision
    if revision != record.latest or revision.example or revision.readings > _MOST_READINGS:
        return None
    came_with = first_format_source(store, record) if isinstance(record.content, Batch) else None
    return _reread(store, revision, came_with, lab_rules(store)) if came_with else None


@lru_cache(maxsize=32)
def _reread(store: Store, revision: Revision, came_with: Revision, _rules: LabRules) -> Reread | None:
    """A file that needed the user's overrides may be read otherwise without them, and is then left alone."""
    from lampcore.readers import NO_OPTIONS
    from lampcore.records.incoming.importing import ImportChoices, propose
    from lampcore.records.incoming.stored_versions import continues
    from lampcore.records.incoming.uploads import Incoming, read_upload

    record = store.load(revision.id, revision.number)
    assert isinstance(record.content, Batch) and came_with.source_name and came_with.source_sha256
    try:
        upload = read_upload(Source(came_with.source_name, store.source(came_with.source_sha256)), NO_OPTIONS)
        own = [each for each in upload.batches if isinstance(each, Incoming) and continues(each.batch, record.content)]
        if len(own) != 1:
            return None
        proposal = propose(own[0], ImportChoices(on_change="keep"), record)
    except InputError:
        return None
    if not proposal.done or proposal.problem:
        return None
    return Reread(proposal, draft(store, proposal.batch).summary)
