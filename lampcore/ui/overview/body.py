"""The Overview: the lab's morning, or only the list once a filter narrows it."""

from dataclasses import replace

import streamlit as st

from lampcore.core import formatting
from lampcore.records.earlier_releases import read_early_files
from lampcore.records.overview import settings
from lampcore.records.overview.listing import entries_table, is_new_lab
from lampcore.records.overview.morning import morning_of
from lampcore.store import Query
from lampcore.ui import show
from lampcore.ui.overview.links import Links
from lampcore.ui.overview.table import record_table
from lampcore.ui.overview.tasks import task_cards
from lampcore.ui.overview.timeline import timeline
from lampcore.ui.view import View

#: The statuses that are counted above the table.
_TALLIED = {
    "fail": ("fails", "fail"),
    "marginal": ("marginal", "marginal"),
    "inconclusive": ("inconclusive", "inconclusive"),
    "pass": ("passes", "pass"),
    "no-claim": ("with no claim", "with no claim"),
}
#: The seconds that an opening of the page, and a press of the button, spend on the files of an earlier release.
_UNASKED_S, _ASKED_S = 1.5, 120.0


def early_files_notice(view: View) -> None:
    """Read the files of batches that an earlier release stored, and say so while some remain."""
    with st.spinner("Reading the files of earlier batches…"):
        left = read_early_files(view.store, _ASKED_S if st.session_state.get("read early files") else _UNASKED_S)
    if left:
        batches = formatting.count(left, "batch", "batches")
        with st.container(horizontal=True, vertical_alignment="center"):
            show.info(
                f"The files of {batches} from an earlier release may say more than was stored. They are unchecked."
            )
            st.button("Check them", "read early files")


def lab_at_a_glance(view: View, query: Query, counts: dict[str, int]) -> None:
    """`counts` are of what `query` finds whatever its status, which is at least one record."""
    store, links = view.store, Links(view.store, view.params)
    everything = replace(query, status=None)
    total = counts[query.status or "all"]
    examples = ""
    if query.examples:
        new_lab = "These are examples. Open one, or import your own file."
        examples = new_lab if is_new_lab(store) else "The examples are counted too."
    if query.search or query.type or query.status or query.archived or view.get(settings.PAGE) > 1:
        show.answer(_found(query, total), detail=examples)
    else:
        morning = morning_of(store, everything, counts)
        show.answer(morning.sentence, detail=examples)
        task_cards(view, everything, morning, links)
        timeline(view, everything, morning, links)
    tallies = [
        links.status(formatting.count(counts[key], *forms), key) for key, forms in _TALLIED.items() if counts[key]
    ]
    if query.status:
        tallies.insert(0, links.status("All", "all"))
    heading = f'<h2 class="lc-heading">Records <span>{counts["all"]:,}</span></h2>'
    st.html(f'<div class="lc-headed">{heading}<p class="lc-small">{" · ".join(tallies)}</p></div>')
    if total:
        record_table(view, query, total, links)
        show.downloads(lambda: entries_table(store, store.entries(query)), "Overview")


def _found(query: Query, total: int) -> str:
    if not total:
        return "No record has this status."
    records = formatting.count(total, "archived record" if query.archived else "record")
    return f"{settings.STATUS.options[query.status]}: {records}." if query.status else f"{records}."
