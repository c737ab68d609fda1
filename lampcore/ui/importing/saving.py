"""The Import page's Save button, and where it leads."""

import streamlit as st

from lampcore.core import formatting
from lampcore.core.errors import ConflictError, InputError
from lampcore.records.current_links import current_params
from lampcore.records.incoming.importing import Imported, Proposal, save_proposals
from lampcore.records.kinds import KINDS
from lampcore.records.product import landing_params
from lampcore.store import Store
from lampcore.ui import people, show
from lampcore.ui.importing.items import MATCHES, obstacle
from lampcore.ui.importing.many import Proposals, blocked, left_out
from lampcore.ui.importing.session import ImportSession, clear_session, session_for
from lampcore.ui.navigation import page_named
from lampcore.ui.page import messages

TASK = "import"
_MOST_LINKS = 20
_OUTCOMES = {"new": "saved as new", "revised": "added to", "unchanged": "stored already"}


def save_button(store: Store, session: ImportSession, proposals: Proposals) -> None:
    """One batch lands on its own page, and the conditions of one product on theirs; other batches are listed."""
    chosen = [proposal for item, proposal in proposals.items() if item.key not in left_out(session)]
    label = "Save" if len(proposals) == 1 else f"Save {formatting.count(len(chosen), 'batch', 'batches')}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container():
            people.ask_name(TASK)
        pressed = st.button(label, f"{session.key}:save", type="primary", width="stretch")
    conflict = session.said.pop("conflict", "")
    if conflict:
        show.error(conflict)
    if not pressed:
        show.small("Nothing is saved until you press this.")
        return
    with messages():
        waiting = blocked(session, proposals)
        if waiting:
            which = f"Correct “{waiting[0].label}” or leave it out: " if len(proposals) > 1 else ""
            raise InputError(f"Not saved yet. {which}{obstacle(proposals[waiting[0]])}")
        if not chosen:
            raise InputError("Every batch is left out. Include at least one.")
        _save(store, session, [proposal for proposal in chosen if isinstance(proposal, Proposal)])


def just_saved(store: Store, session: ImportSession) -> bool:
    """List what the last press of Save stored, if it was several batches."""
    saved: list[Imported] = session.said.pop("saved", [])
    if not saved:
        return False
    counts = {words: sum(item.outcome == outcome for item in saved) for outcome, words in _OUTCOMES.items()}
    show.answer(
        formatting.listing([f"{formatting.count(n, 'batch', 'batches')} {words}" for words, n in counts.items() if n])
        + "."
    )
    with st.container(gap=None):
        for revision in (item.revision for item in saved[:_MOST_LINKS]):
            show.link(revision.name, KINDS[revision.kind].page, current_params(store, revision))
    show.link("See them all on the Overview", "overview", icon="list")
    return True


def _save(store: Store, session: ImportSession, proposals: list[Proposal]) -> None:
    author = people.author(TASK)
    try:
        with st.spinner("Saving…"):
            saved = save_proposals(store, proposals, author)
    except ConflictError as conflict:
        session.forget(MATCHES)
        session.said["conflict"] = (
            f"{conflict} The page now shows your file on top of theirs. Check it, and save again."
        )
        st.rerun()
    clear_session()
    if len(saved) > 1:
        product = landing_params(store, [item.revision for item in saved])
        if product:
            st.switch_page(page_named("product"), query_params=product)
        session_for(TASK).said["saved"] = saved
        st.rerun()
    revision = saved[0].revision
    st.switch_page(page_named(KINDS[revision.kind].page), query_params=current_params(store, revision))
