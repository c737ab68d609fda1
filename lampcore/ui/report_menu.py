"""The Report button."""

import streamlit as st

from lampcore.ui import show
from lampcore.ui.view import View


def report_menu(view: View, kind: str, name: str) -> None:
    """Downloads of the page's result as it stands. Call it once the result has been computed without a refusal."""

    def make(suffix: str) -> bytes:
        from lampcore.reports.files import report_bytes

        return report_bytes(view.store, kind, view.complete, suffix)

    with view.actions, st.popover("Report", icon=":material/description:"):
        show.download("PDF report", lambda: make(".pdf"), f"{name}.pdf", "report.pdf")
        show.download("Excel workbook", lambda: make(".xlsx"), f"{name}.xlsx", "report.xlsx")
