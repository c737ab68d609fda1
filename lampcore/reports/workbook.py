"""A report as an Excel workbook: the results, every table with all its digits, and the data."""

from lampcore.core.check_table import checks_table
from lampcore.core.report import Report
from lampcore.core.table import Column, Table, facts, xlsx_bytes
from lampcore.reports.provenance import DRAFT, SOFTWARE, Provenance, day, moment
from lampcore.reports.wording import rules_applied

_TRAIL = ("Record", "Id", "Revision", "Saved", "By", "Reason", "Source file", "SHA-256")


def workbook_bytes(report: Report, provenance: Provenance) -> bytes:
    """A summary sheet, then a sheet for each table."""
    shown = [part for section in report.sections for part in section.parts if isinstance(part, Table)]
    verdicts = [checks_table(report.checks)] if report.checks else []
    trail = [_trail(provenance)] if provenance.trails else []
    changes = [provenance.issue.changes] if provenance.issue and provenance.issue.changes else []
    front = [_summary(report, provenance), *verdicts, *changes, *provenance.particulars]
    return xlsx_bytes([*front, *shown, *report.data, *trail])


def _summary(report: Report, provenance: Provenance) -> Table:
    paragraphs = [(s.heading, part) for s in report.sections for part in s.parts if isinstance(part, str)]
    issue = provenance.issue
    pairs = [
        ("Report number", issue.number if issue else DRAFT),
        ("Laboratory", provenance.lab.name),
        ("Address", ", ".join(provenance.lab.address.splitlines())),
        ("Report", report.title),
        ("Subject", report.subject),
        *provenance.job,
        ("Claim", report.claim),
        ("Result", report.answer),
        ("Method", report.method),
        *rules_applied(report),
        *(("Departure", departure) for departure in report.departures),
        *(("Warning", warning) for warning in report.warnings),
        *paragraphs,
        ("Scope", provenance.scope),
        ("Stored records", provenance.basis),
        ("Link", report.link),
        ("Made", moment(provenance.made_at)),
        ("Software", SOFTWARE),
    ]
    if issue:
        pairs += [
            ("Issued", day(provenance.made_at)),
            ("Authorised by", issue.approver),
            ("Replaces", issue.replacement),
        ]
    return facts("Summary", [pair for pair in pairs if pair[1]])


def _trail(provenance: Provenance) -> Table:
    rows = [
        (r.name, r.id, r.number, moment(r.saved_at), r.author, r.reason, r.source_name, r.source_sha256)
        for trail in provenance.trails
        for r in trail
    ]
    return Table("Revisions", [Column(heading) for heading in _TRAIL], rows)
