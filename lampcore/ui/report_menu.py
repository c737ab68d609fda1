"""The Report button."""

import re

import streamlit as st

from lampcore.core.pins import BATCH, REVISION, SAVED, Pin
from lampcore.core.settings import Settings
from lampcore.records.reporting.report_links import REPORTS_PAGE, TO_ISSUE, Link, issued_link
from lampcore.store import ReportQuery
from lampcore.ui import rights, show
from lampcore.ui.view import View

_MOST_LISTED = 3


def report_button(view: View, name: str) -> None:
    """Drafts of the view as it stands, issuing, and the record's issued reports. Call it once there is a result."""

    def make(suffix: str) -> bytes:
        from lampcore.records.reporting.drafts import draft_bytes

        return draft_bytes(view.store, Link(view.page, view.complete), suffix)

    pin = _record(view)
    issued = view.store.reports.listed(ReportQuery(record_id=pin.id), _MOST_LISTED + 1) if pin else []
    standing = [report for report in issued if pin in report.records and not report.replaced_by]
    with view.actions:
        if standing:
            show.link(standing[0].number, REPORTS_PAGE, issued_link(standing[0].number).params, icon="verified")
        with st.popover("Report", icon=":material/description:"):
            stem = f"{file_stem(name)} (draft)"
            show.download("PDF report (draft)", lambda: make(".pdf"), f"{stem}.pdf", "report.pdf")
            show.download("Excel workbook", lambda: make(".xlsx"), f"{stem}.xlsx", "report.xlsx")
            if view.page != "overview" and rights.may_write():
                here = str(Link(view.page, view.complete))
                show.link("Issue it under a number", REPORTS_PAGE, {TO_ISSUE.key: here}, icon="approval")
            for report in issued[:_MOST_LISTED]:
                label = f"{report.number} (replaced)" if report.replaced_by else report.number
                show.link(label, REPORTS_PAGE, issued_link(report.number).params, icon="verified")
            if pin and len(issued) > _MOST_LISTED:
                show.link("All its reports", REPORTS_PAGE, {BATCH.key: pin.id})


def file_stem(name: str) -> str:
    """A name that every system takes for a file."""
    return " ".join(re.sub(r"[^\w.()+-]", " ", name).split())[:120] or "report"


def _record(view: View) -> Pin | None:
    """The saved plan or design, else the batch, that the view is of."""
    shown = Settings(view.complete)
    if SAVED.key in view.used:
        return shown.get(SAVED)
    if BATCH.key in view.used and view.page != "plan":
        return Pin(shown.get(BATCH), shown.get(REVISION))
    return None
