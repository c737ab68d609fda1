"""Several batches at once: choose one to look at, and see them all a page at a time."""

import streamlit as st

from lampcore.core import formatting
from lampcore.core.batches import reader_warnings
from lampcore.core.errors import InputError
from lampcore.core.table import Column, Table
from lampcore.records.details import claim_words
from lampcore.records.incoming.importing import Proposal, news_sentence
from lampcore.records.incoming.uploads import contents_sentence
from lampcore.records.kinds import draft
from lampcore.store import Store
from lampcore.ui import show
from lampcore.ui.importing.items import Item, obstacle
from lampcore.ui.importing.session import ImportSession

_PAGE = 20
Proposals = dict[Item, Proposal | InputError]


def left_out(session: ImportSession) -> set[str]:
    """The keys of the items that are not to be saved."""
    return session.said.setdefault("left out", set())


def blocked(session: ImportSession, proposals: Proposals) -> list[Item]:
    """The items that are to be saved, but cannot be yet."""
    return [item for item, proposal in proposals.items() if item.key not in left_out(session) and obstacle(proposal)]


def pick_item(session: ImportSession, proposals: Proposals) -> Item:
    """The batch to look at: at first, one that needs attention."""
    by_key, waiting, out = {item.key: item for item in proposals}, blocked(session, proposals), left_out(session)
    key = f"{session.key}:shown"
    if st.session_state.get(key) not in by_key:
        st.session_state[key] = (waiting or list(proposals))[0].key
    with st.container(horizontal=True, vertical_alignment="bottom"):
        label = f"Showing one of {len(by_key):,} batches; all are listed below"
        item = by_key[st.selectbox(label, list(by_key), format_func=lambda k: by_key[k].label, key=key, width=380)]
        tick = f"{session.key}:{item.key}:include:{item.key in out}"
        st.checkbox(
            "Include it", item.key not in out, tick, on_change=out.symmetric_difference_update, args=([item.key],)
        )
        others = [other for other in waiting if other is not item]
        if others:
            st.button("Next that needs attention", on_click=st.session_state.update, args=({key: others[0].key},))
        if waiting:
            words = f"Leave out the {formatting.count(len(waiting), 'batch that needs', 'batches that need')} attention"
            st.button(words, on_click=out.update, args=([other.key for other in waiting],))
    return item


def all_batches(store: Store, session: ImportSession, proposals: Proposals) -> None:
    """Those that need attention come first, then those with warnings. Only the page that is shown is forecast."""
    waiting = set(blocked(session, proposals))
    items = sorted(proposals, key=lambda item: (item not in waiting, not _warnings(proposals[item])))
    pages, first = -(-len(items) // _PAGE), 0
    show.text(f"All {len(items):,} batches", bold=True)
    if pages > 1:
        first = _PAGE * (
            st.number_input(f"Page (of {pages})", 1, pages, key=f"{session.key}:page:{pages}", width=160) - 1
        )
    columns = (Column("Batch"), Column("Read"), *map(Column, ("Claim", "Result", "State")))
    rows = [_row(store, item, proposals[item], item.key in left_out(session)) for item in items[first : first + _PAGE]]
    show.table(Table("Batches", columns, rows), title=False, download=False)


def _warnings(proposal: Proposal | InputError) -> tuple[str, ...]:
    if isinstance(proposal, InputError):
        return ()
    return (
        *(proposal.merge.warnings if proposal.merge else ()),
        *proposal.warnings,
        *reader_warnings(proposal.incoming.batch),
    )


def _row(store: Store, item: Item, proposal: Proposal | InputError, is_left_out: bool) -> tuple[object, ...]:
    state, problem = "", obstacle(proposal)
    if is_left_out:
        state = "– Left out"
    elif problem:
        state = f"✗ {problem}"
    if isinstance(proposal, InputError):
        return item.label, "", None, "", state
    batch, result = proposal.batch, ""
    if not proposal.problem:
        summary = draft(store, batch).summary
        result = f"{summary.result} {summary.deciding.marked}" if summary.deciding else summary.result
    if not state:
        state = f"Goes into “{batch.name}”. {news_sentence(proposal)}" if proposal.merge else "New."
        state += "".join(f" Check: {warning}" for warning in _warnings(proposal)[:1])
    return (
        item.label if proposal.base else batch.name,
        contents_sentence(batch),
        claim_words(batch),
        result,
        state,
    )
