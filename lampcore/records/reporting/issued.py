"""Issued reports in words and as a table."""

from collections.abc import Sequence

from lampcore.core.table import Column, Table, facts
from lampcore.records.reporting.report_links import issued_link
from lampcore.reports.provenance import day
from lampcore.store import IssuedReport, Store

_HEADINGS = (
    *("Number", "Issued", "Report", "Subject", "Customer", "Job number", "Authorised by", "Result"),
    *("Replaces", "Reason", "Replaced by", "SHA-256", "Link"),
)


def issued_table(reports: Sequence[IssuedReport]) -> Table:
    """The register of reports."""
    rows = [
        (
            *(r.number, day(r.issued_at), r.title, r.subject, r.customer, r.job_number, r.approver, r.answer),
            *(r.replaces, r.reason, r.replaced_by, r.sha256, str(issued_link(r.number))),
        )
        for r in reports
    ]
    return Table("Issued reports", [Column(heading) for heading in _HEADINGS], rows)


def issued_facts(report: IssuedReport) -> Table:
    """Who got one report, and from whom."""
    return facts(
        "Report",
        [
            ("Report", report.title),
            ("Customer", report.customer),
            ("Job number", report.job_number or None),
            ("Issued", day(report.issued_at)),
            ("Authorised by", report.approver),
            ("Replaces", f"{report.replaces}: {report.reason}" if report.replaces else None),
            ("SHA-256 of the PDF", report.sha256),
        ],
    )


def later_revisions(store: Store, report: IssuedReport) -> list[str]:
    """A sentence for each of its records that has been changed since."""
    sentences = []
    for record_id, used in report.records:
        latest = store.history(record_id)[-1]
        if latest.number != used:
            sentences.append(
                f"This report rests on revision {used} of “{latest.name}”. "
                f"Its latest is revision {latest.number} ({latest.reason})."
            )
    return sentences
