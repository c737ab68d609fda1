"""The Report button."""

import re

import streamlit as st

from lampcore.ui import show
from lampcore.ui.view import View


def report_menu(view: View, kind: str, name: str) -> None:
    """Downloads of the page's result as it stands. Call it once the result has been computed without a refusal."""

    def make(suffix: str) -> bytes:
        from lampcore.records.reporting import report_bytes

        return report_bytes(view.store, kind, view.complete, suffix)

    stem = " ".join(re.sub(r"[^\w.()+-]", " ", name).split())[:120] or "report"
    with view.actions, st.popover("Report", icon=":material/description:"):
        show.download("PDF report", lambda: make(".pdf"), f"{stem}.pdf", "report.pdf")
        show.download("Excel workbook", lambda: make(".xlsx"), f"{stem}.xlsx", "report.xlsx")
        if not view.store.preference("lab_name"):
            st.caption("To head reports with the lab's name, enter it on the Overview.")
