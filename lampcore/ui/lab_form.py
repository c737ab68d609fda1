"""The form for what heads and numbers the lab's reports."""

import streamlit as st

from lampcore.records.lab import LONGEST_ADDRESS, LONGEST_NAME, change_lab, coming_number, lab_of
from lampcore.records.reporting.numbering import LONGEST_PATTERN, PATTERN_HELP
from lampcore.reports.letterhead import LOGO_LIMITS
from lampcore.store import Source, Store
from lampcore.ui import rights, show
from lampcore.ui.page import messages


def lab_form(store: Store) -> None:
    """A whole form with its own Save button, for an expander, a popover or a dialog."""
    if not rights.may_write(explain="change the lab's details"):
        return
    lab = lab_of(store)
    with st.form("lab heading", border=False):
        name = st.text_input("Lab name", lab.name, max_chars=LONGEST_NAME)
        address = st.text_area("Address", lab.address, max_chars=LONGEST_ADDRESS)
        if lab.logo:
            st.html(f'<img src="{lab.logo_uri}" alt="The lab’s logo" style="max-height:48px;max-width:100%">')
        remove_logo = bool(lab.logo) and st.checkbox("Remove the logo")
        # A key for each logo empties the box once its file has been saved.
        upload = st.file_uploader(f"Logo: {LOGO_LIMITS}", key=f"logo:{hash(lab.logo)}", max_upload_size=2)
        numbering = st.text_input("Report numbers", lab.numbering, max_chars=LONGEST_PATTERN, help=PATTERN_HELP)
        show.small(f"The next report will be {coming_number(store)}.")
        if st.form_submit_button("Save the lab's details"):
            with messages():
                logo = Source(upload.name, upload.getvalue()) if upload else None
                change_lab(store, name, address, numbering, logo, remove_logo)
                st.rerun()
