"""The list of issued reports, and one of them."""

from html import escape

import streamlit as st

from lampcore.core import formatting
from lampcore.core.pins import BATCH
from lampcore.records.examples import examples_shown
from lampcore.records.reporting import report_links as link
from lampcore.records.reporting.issued import issued_facts, issued_table, later_revisions
from lampcore.reports.provenance import day
from lampcore.store import IssuedReport, ReportQuery
from lampcore.ui import markup, rights, show
from lampcore.ui.lab_form import lab_form
from lampcore.ui.page import subject
from lampcore.ui.pager import ROWS_PER_PAGE, Pager
from lampcore.ui.report_menu import file_stem
from lampcore.ui.view import View


def report_list(view: View) -> None:
    """One page of the reports that the search finds, newest first."""
    store = view.store
    if rights.may_write():
        with view.actions, st.popover("Letterhead", icon=":material/badge:"):
            lab_form(store)
    search = view.text(link.SEARCH, resets=[link.PAGE], placeholder="Number, batch, customer or job", width=420)
    query = ReportQuery(search, view.get(BATCH), examples_shown(store))
    if query.record_id:
        subject(view, store.load(query.record_id).revision.name)
        with view.actions:
            show.link("All reports", link.REPORTS_PAGE)
    total = store.reports.count(query)
    how = "To issue one, open a batch and press Report."
    if not total:
        show.answer("No report matches." if search else "No report has been issued yet.", detail=how)
        return
    show.answer(f"{formatting.count(total, 'issued report')}{' found' if search else ''}.", detail=how)
    pager = Pager(view, link.PAGE, total)
    with st.container(key="entries", gap=None):
        for report in store.reports.listed(query, ROWS_PER_PAGE, pager.offset):
            _row(report)
    pager.buttons()
    show.downloads(lambda: issued_table(store.reports.listed(query)), "Issued reports")


def one_report(view: View, number: str) -> None:
    """What it says, its files, and whether it still stands."""
    store = view.store
    with view.actions:
        show.link("All reports", link.REPORTS_PAGE)
    report = store.reports.load(number)
    subject(view, f"{report.number} (replaced)" if report.replaced_by else report.number)
    if report.replaced_by:
        later = store.reports.load(report.replaced_by)
        show.warnings([f"This report was replaced by {later.number} on {day(later.issued_at)}. Reason: {later.reason}"])
        show.link(f"Open {later.number}", link.REPORTS_PAGE, link.issued_link(later.number).params)
    elif report.example:
        show.info("This is an example. Its lab, its customer and its lamps are synthetic.")
    else:
        show.warnings(later_revisions(store, report))
    show.text(report.subject, bold=True)
    show.answer(report.answer)
    stem, reported = file_stem(report.number), link.parse_link(report.view)
    with st.container(horizontal=True, vertical_alignment="center"):
        show.download("PDF as issued", lambda: store.reports.pdf(report), f"{stem}.pdf", "issued.pdf")
        if not report.example:
            show.download("Workbook", lambda: store.reports.workbook(report) or b"", f"{stem}.xlsx", "issued.xlsx")
        show.link("Open the view that it reports", reported.page, reported.params)
    show.table(issued_facts(report), title=False, download=False)
    if report.replaces:
        show.link(f"Open {report.replaces}", link.REPORTS_PAGE, link.issued_link(report.replaces).params)
    if not report.replaced_by and not report.example:
        show.small(
            "An issued report never changes. To correct it, correct the batch, and issue a report that replaces it."
        )


def _row(report: IssuedReport) -> None:
    about = ["Example" if report.example else "", day(report.issued_at), report.customer, report.job_number]
    name, result = st.columns([2, 3], vertical_alignment="center")
    with name.container(gap=None):
        show.link(report.number, link.REPORTS_PAGE, link.issued_link(report.number).params, icon="")
        show.small(" · ".join(filter(None, about)))
    replaced = markup.badge_html("not-applicable", f"Replaced by {report.replaced_by}") if report.replaced_by else ""
    result.html(
        f'<p class="lc-text">{escape(report.subject)} {replaced}</p><p class="lc-small">{escape(report.answer)}</p>'
    )
