"""Choose a stored batch."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from lampcore.core.pins import BATCH, REVISION
from lampcore.core.rule_sets import RULE_SETS
from lampcore.core.settings import Field
from lampcore.records.earlier_releases import moved_notice, reread_notice
from lampcore.records.examples import examples_shown
from lampcore.records.linked import linked_batch
from lampcore.records.rule_sets import current
from lampcore.store import Entry, Query, Record, Revision, Store
from lampcore.ui import show
from lampcore.ui.page import NothingToShow, subject
from lampcore.ui.view import View

#: A list holds the newest of the records; beyond this many, a search box finds the others.
_MOST_LISTED = 200


def offered_entries(store: Store, kind: str, key: str) -> list[Entry]:
    """The records for a list, newest first, drawing a search box if there are too many to list."""
    query = Query((kind,), examples=examples_shown(store))
    entries = store.entries(query, _MOST_LISTED)
    if len(entries) < _MOST_LISTED:
        return entries
    words = st.text_input("Find an older one", placeholder="Name, product or id", key=f"find:{key}")
    return store.entries(replace(query, search=words), _MOST_LISTED)


def record_options(store: Store, kind: str, always: Iterable[Revision] = ()) -> dict[str, str]:
    """The ids of `offered_entries`, with distinct names."""
    entries = offered_entries(store, kind, kind)
    listed = {entry.revision.id: entry.revision for entry in entries} | {revision.id: revision for revision in always}
    return distinct_labels(listed, entries)


def distinct_labels(revisions: Mapping[str, Revision], entries: Iterable[Entry]) -> dict[str, str]:
    """Words for a list, by the same keys: the name, any product and condition, and the key where two are alike."""
    about = {entry.revision.id: entry.summary.about for entry in entries}
    names = {key: " · ".join(filter(None, (record_name(r), about.get(r.id)))) for key, r in revisions.items()}
    uses = Counter(names.values())
    return {key: f"{name} [{key}]" if uses[name] > 1 else name for key, name in names.items()}


def record_name(revision: Revision) -> str:
    """The name, marking an example as one."""
    return f"{revision.name} (example)" if revision.example else revision.name


def pick_batch(view: View, kind: str, resets: Sequence[Field[Any]] = ()) -> Record:
    """The link's batch, else the last one looked at, else the newest, with a list in the sidebar to change it."""
    default_id = ""
    rules = current(view.store).params if RULE_SETS in resets else {}

    def choose(batch_id: str) -> None:
        view.set(BATCH, batch_id, (REVISION, *resets))
        view.params.update(rules)

    if not view.params:
        view.params.update(rules)
    if not view.params.get(BATCH.key):
        newest = view.store.entries(Query((kind,), examples=examples_shown(view.store)), _MOST_LISTED)
        if not newest:
            raise NothingToShow("No batch is stored for this page yet. Import your measurements to begin.")
        last = st.session_state.get(f"last:{kind}", "")
        default_id = last if any(entry.revision.id == last for entry in newest) else newest[0].revision.id
    record = linked_batch(view.store, view, kind, default_id)
    revision = record.revision
    # Pinned, so that a colleague's import or edit never changes the page under the reader.
    view.set(BATCH, revision.id)
    view.set(REVISION, revision.number)
    view.show(BATCH, revision.id)
    view.show(REVISION, revision.number)
    st.session_state[f"last:{kind}"] = revision.id
    with st.sidebar:
        options = record_options(view.store, kind, [revision])
        view.select("Batch", options, revision.id, choose)
    subject(view, f"{record_name(revision)}, revision {revision.number}")
    revision_notice(view, record)
    rule_notice(view, record)
    return record


def revision_notice(view: View, record: Record) -> None:
    """Say that a batch is archived, or has a newer revision."""
    latest = record.latest
    if latest.number > record.revision.number:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.info(
                f"This is revision {record.revision.number}. There is a newer one: {latest.author} saved revision "
                f"{latest.number} on {latest.saved_at:%Y-%m-%d} (“{latest.reason}”)."
            )
            st.button("Show the newest", on_click=view.set, args=(REVISION, None))
    elif latest.archived:
        show.info("This batch is archived. It can be restored on its Record tab.")


def rule_notice(view: View, record: Record) -> None:
    """Say that a batch's verdicts have moved since it was saved, or would if its file were read again."""
    moved, more = moved_notice(view.store, record), reread_notice(view.store, record)
    if moved:
        show.info(moved)
    if more:
        show.warnings([f"{more} That is done on its Record tab."])
