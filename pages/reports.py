"""Reports: what has the lab issued, and to whom?"""

from lampcore.records.reporting import report_links as link
from lampcore.ui.page import page
from lampcore.ui.reports.issued import one_report, report_list
from lampcore.ui.reports.issuing import issue_form

with page("reports", link.FIELDS) as view:
    if view.given(link.NUMBER):
        one_report(view, view.get(link.NUMBER))
    elif view.given(link.TO_ISSUE):
        issue_form(view, link.parse_link(view.get(link.TO_ISSUE)))
    else:
        report_list(view)
