"""Import: from the lab's spreadsheet to a stored batch, with the result shown before anything is saved."""

import streamlit as st

from lampcore.core.errors import InputError
from lampcore.ui import rights
from lampcore.ui.importing import many, reading, saving
from lampcore.ui.importing.form import batch_form
from lampcore.ui.importing.items import items_of, proposal_for
from lampcore.ui.importing.preview import preview
from lampcore.ui.importing.session import session_for
from lampcore.ui.importing.sources import choose_sources, introduction
from lampcore.ui.page import page

with page("import") as view:
    store, session = view.store, session_for(saving.TASK)
    if not rights.may_write(explain="import files"):
        st.stop()
    _, sources = choose_sources(session, several=True)
    if sources:
        with st.container(), st.spinner("Working out the results…"):
            items = items_of(store, session, sources)
            proposals = {item: proposal_for(session, item) for item in items}
        result, form = st.columns([1.55, 1], gap="medium")
        with result:
            item = many.pick_item(session, proposals) if len(items) > 1 else items[0]
            if isinstance(item.upload, InputError):
                reading.refusal(session, item.file, item.source, item.upload)
            else:
                preview(store, session, item.file, item.key, proposals[item], item.upload.read.warnings)
        if len(items) > 1 or not isinstance(item.incoming, InputError):
            with form, st.container(border=True, gap="xsmall"):
                batch_form(store, session, item, items)
                saving.save_button(store, session, proposals)
        reading.how_it_was_read(session, item.file, item.source, item.upload, reading.is_refusal(item.incoming))
        if len(items) > 1:
            many.all_batches(store, session, proposals)
    elif not saving.just_saved(store, session):
        introduction()
