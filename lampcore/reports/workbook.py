"""A report as an Excel workbook: the results, every table with all its digits, and the data."""

from lampcore.core.check_table import checks_table
from lampcore.core.report import Report
from lampcore.core.table import Column, Table, facts, xlsx_bytes
from lampcore.reports.provenance import SOFTWARE, Provenance, moment

_TRAIL = ("Record", "Id", "Revision", "Saved", "By", "Reason", "Source file", "SHA-256")


def workbook_bytes(report: Report, provenance: Provenance) -> bytes:
    """A summary sheet, then a sheet for each table."""
    shown = [part for section in report.sections for part in section.parts if isinstance(part, Table)]
    verdicts = [checks_table(report.checks)] if report.checks else []
    trail = [_trail(provenance)] if provenance.trails else []
    return xlsx_bytes([_summary(report, provenance), *verdicts, *shown, *report.data, *trail])


def _summary(report: Report, provenance: Provenance) -> Table:
    paragraphs = [(s.heading, part) for s in report.sections for part in s.parts if isinstance(part, str)]
    return facts(
        "Summary",
        [
            ("Laboratory", provenance.lab or None),
            ("Report", report.title),
            ("Subject", report.subject),
            ("Result", report.answer),
            ("Method", report.method),
            *(("Warning", warning) for warning in (*provenance.notices, *report.warnings)),
            *paragraphs,
            ("Stored records", provenance.basis),
            ("Link", report.link),
            ("Made", moment(provenance.made_at)),
            ("Software", SOFTWARE),
        ],
    )


def _trail(provenance: Provenance) -> Table:
    rows = [
        (r.name, r.id, r.number, moment(r.saved_at), r.author, r.reason, r.source_name, r.source_sha256)
        for trail in provenance.trails
        for r in trail
    ]
    return Table("Revisions", [Column(heading) for heading in _TRAIL], rows)
