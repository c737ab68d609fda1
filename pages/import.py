"""Import: from the lab's spreadsheet to a stored batch, with the result shown before anything is saved."""

import streamlit as st

from lampcore.core.errors import InputError
from lampcore.ui.importing import many, reading, saving
from lampcore.ui.importing.form import batch_form
from lampcore.ui.importing.items import items_of, proposal_for
from lampcore.ui.importing.preview import preview
from lampcore.ui.importing.session import desk_for
from lampcore.ui.importing.sources import choose_sources, introduction
from lampcore.ui.page import page

with page("import") as view:
    store, desk = view.store, desk_for(saving.TASK)
    _, sources = choose_sources(desk, several=True)
    if sources:
        with st.container(), st.spinner("Working out the results…"):
            items = items_of(store, desk, sources)
            proposals = {item: proposal_for(desk, item) for item in items}
        item = many.pick_item(desk, proposals) if len(items) > 1 else items[0]

        result, form = st.columns([2.2, 1], gap="medium")
        with result:
            if isinstance(item.upload, InputError):
                reading.refusal(desk, item.file, item.source, item.upload)
            else:
                preview(store, desk, item.file, item.key, proposals[item], item.upload.read.warnings)
        if len(items) > 1 or not isinstance(item.incoming, InputError):
            with form, st.container(border=True):
                batch_form(desk, item, items)
                saving.save_button(store, desk, proposals)
        reading.how_it_was_read(desk, item.file, item.source, item.upload, isinstance(item.incoming, InputError))
        if len(items) > 1:
            many.all_batches(store, desk, proposals)
    elif not saving.just_saved(desk):
        introduction()
