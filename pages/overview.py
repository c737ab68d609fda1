"""Overview: what needs doing, which tests are running, and every record."""

from dataclasses import replace

import streamlit as st

from lampcore.records.kinds import refresh_summaries
from lampcore.records.overview import settings
from lampcore.records.overview.listing import is_new_lab, listed_query
from lampcore.ui import rights, show
from lampcore.ui.overview.body import early_files_notice, lab_at_a_glance
from lampcore.ui.overview.sidebar import filters, lab_settings
from lampcore.ui.page import NothingToShow, page, subject
from lampcore.ui.report_menu import report_button

with page("overview", settings.FIELDS) as view:
    store = view.store
    # A backup may have been put in place since the dashboard started.
    refresh_summaries(store)
    subject(view, store.preference("lab_name"))
    query = listed_query(store, view)
    with st.sidebar:
        filters(view, query)
    if rights.may_write():
        with view.actions:
            show.link("Import a file", "import", icon="upload")
        with st.sidebar:
            lab_settings(view)
    early_files_notice(view)

    counts = store.counts(replace(query, status=None))
    if counts["all"]:
        lab_at_a_glance(view, query, counts)
        report_button(view, "Overview")
    elif is_new_lab(store) and not query.examples:
        raise NothingToShow(
            "The lab has no records of its own yet. Import a spreadsheet of lamp readings to get a forecast."
        )
    else:
        show.answer("Nothing matches.", detail="Change the search or the filters.")
