"""The form that issues the report on a view. It shows the result as the report will give it."""

from datetime import date

import streamlit as st

from lampcore.core.batches import REGIMES, Regime
from lampcore.records.lab import coming_number
from lampcore.records.reporting import issuing
from lampcore.records.reporting.drafts import DraftReport, file_of
from lampcore.records.reporting.issuing import Request
from lampcore.records.reporting.particulars import Job
from lampcore.records.reporting.report_links import Link, issued_link
from lampcore.store import ReportQuery
from lampcore.ui import people, rights, show
from lampcore.ui.lab_form import lab_form
from lampcore.ui.page import messages, subject
from lampcore.ui.report_menu import file_stem
from lampcore.ui.view import View

_EARLIEST = date(1980, 1, 1)
_MOST_OFFERED = 200


def issue_form(view: View, link: Link) -> None:
    """It asks only for what the report needs, starting from what the batch records."""
    store = view.store
    subject(view, "Issue a report")
    if not rights.may_write(explain="issue reports"):
        return
    recorded = issuing.requested_draft(store, link, Request(""))
    lacking = issuing.lacking(recorded)
    with view.actions:
        show.link("Back", link.page, link.params, icon="arrow_back")
    result, form = st.columns([3, 2], gap="large")
    with form:
        if "lab_name" in lacking or "lab_address" in lacking:
            show.info("A report is headed by the lab's name and address. Enter them once, for all reports.")
            with st.container(border=True):
                lab_form(store)
        box = st.container(border=True)
    with box:
        request = _asked(view, recorded, "regime" in lacking)
    unchanged = request.job == recorded.job and not request.regime
    draft = recorded if unchanged else issuing.requested_draft(store, link, request)
    with result:
        _preview(draft)
    with box, messages():
        show.small(f"It will be report {coming_number(store)}. Once issued, it can be replaced but never changed.")
        if st.button("Issue the report", type="primary"):
            with st.spinner("Issuing…"):
                # At once, so that a second click finds no form.
                view.replace(issued_link(issuing.issue(store, link, request).number).params)
            st.rerun()


def _asked(view: View, recorded: DraftReport, needs_regime: bool) -> Request:
    job, key = recorded.job, f"issue:{recorded.report.link}"
    customer = st.text_input("Customer", job.customer, max_chars=issuing.LONGEST_NAME, key=f"{key}:customer")
    days = ["", ""]
    if recorded.batches:
        first, last = st.columns(2)
        with first:
            days[0] = _day("Test started on", job.started_on, key)
        with last:
            days[1] = _day("Test ended on", job.ended_on, key)
    regime: Regime | None = None
    if needs_regime:
        about = "The report states an EU rule, and is judged with the regime that you choose."
        regime = st.selectbox("Burning regime", list(REGIMES), None, REGIMES.__getitem__, f"{key}:regime", about)
    signed_in = people.signed_in_name()
    typed = st.text_input("Authorised by", signed_in, max_chars=issuing.LONGEST_NAME, disabled=bool(signed_in))
    replaces, reason = _replacing(view, recorded, key)
    return Request(signed_in or typed, Job(customer, *days), regime, replaces, reason)


def _day(label: str, recorded: str, key: str) -> str:
    known = date.fromisoformat(recorded) if recorded else None
    chosen = st.date_input(label, known, min(known or _EARLIEST, _EARLIEST), key=f"{key}:{label}", format="YYYY-MM-DD")
    return chosen.isoformat() if chosen else ""


def _replacing(view: View, recorded: DraftReport, key: str) -> tuple[str, str]:
    """The reports on the same records are offered first; any other number can be typed."""
    queries = [ReportQuery(record_id=pin.id, examples=False) for pin in recorded.report.records[:1]]
    listed = [view.store.reports.listed(query, _MOST_OFFERED) for query in (*queries, ReportQuery(examples=False))]
    standing = [[report.number for report in reports if not report.replaced_by] for reports in listed]
    if not standing[-1]:
        return "", ""
    if queries and standing[0]:
        show.small(f"Report {standing[0][0]} has been issued on this. If yours corrects it, choose it here.")
    numbers = list(dict.fromkeys(number for some in standing for number in some))
    replaces = st.selectbox(
        "Replaces", numbers, None, key=f"{key}:replaces", placeholder="No report", accept_new_options=True
    )
    if not replaces:
        return "", ""
    return replaces, st.text_input("Why it is replaced", max_chars=issuing.LONGEST_REASON, key=f"{key}:reason")


def _preview(draft: DraftReport) -> None:
    report = draft.report
    show.text(f"{report.title}: {report.subject}", bold=True)
    show.answer(report.answer)
    show.badges(report.checks)
    if report.departures:
        show.info(f"The report will say this on its first page. {' '.join(report.departures)}")
    show.warnings(report.warnings)
    filename = f"{file_stem(report.subject)} (draft).pdf"
    show.download("Read the draft first", lambda: file_of(report, draft.provenance, ".pdf"), filename, "draft.pdf")
