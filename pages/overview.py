"""Overview: what fails, what is marginal, and what is due a reading."""

from dataclasses import replace

import streamlit as st

from lampcore.records import overview_settings as settings
from lampcore.records.examples import examples_shown
from lampcore.records.kinds import LISTED, refresh_summaries
from lampcore.records.overview import entries_table, morning_sentence
from lampcore.records.own_rules import elsewhere
from lampcore.store import Query
from lampcore.ui import show
from lampcore.ui.overview import entry_list, lab_settings
from lampcore.ui.page import NothingToShow, page, subject

with page("overview", settings.FIELDS) as view:
    store, first_page = view.store, [settings.PAGE]
    # A backup may have been put in place since the dashboard started.
    refresh_summaries(store)
    subject(view, store.preference("lab_name"))
    with view.actions:
        show.link("Import a file", "import", icon="upload")
    with st.sidebar:
        search = view.text(settings.SEARCH, resets=first_page, placeholder="Name, product, maker or id")
        type_ = view.choice(settings.TYPE, resets=first_page, placeholder="All types")
        sort = view.choice(settings.SORT, resets=first_page)
        archived = view.flag(settings.ARCHIVED, resets=first_page)
        # Once the lab has records of its own, examples that fail would be false alarms.
        new_lab = not store.counts(Query(LISTED, archived=None, examples=False))["all"]
        examples = examples_shown(store) and view.flag(settings.EXAMPLES, new_lab, resets=first_page)
        lab_settings(view)

    query = Query(LISTED, search, type=type_, archived=archived, examples=examples, sort=sort)
    counts = store.counts(query)
    if not counts["all"] and new_lab and not examples:
        raise NothingToShow(
            "The lab has no records of its own yet. Import a spreadsheet of lamp readings to get a forecast."
        )
    if not counts["all"]:
        show.answer("Nothing matches.", detail="Change the search or the filters.")
    else:
        if new_lab:
            show.answer("These are examples. Open one, or import your own file.")
        else:
            counted = "The examples are counted too. " if examples else ""
            show.answer(morning_sentence(counts), detail=counted + elsewhere(store))
        labels = {status: f"{words} ({counts[status]:,})" for status, words in settings.STATUS.options.items()}
        status = view.choice(replace(settings.STATUS, options=labels), resets=first_page, buttons=True)
        query = replace(query, status=None if status == "all" else status)
        if counts[status]:
            entry_list(view, query, counts[status])
            show.downloads(lambda: entries_table(store.entries(query)), "Overview")
        else:
            show.text("No record has this status.")
