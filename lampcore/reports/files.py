"""A report as a file."""

from datetime import UTC, datetime

from lampcore.errors import InputError
from lampcore.reports.provenance import provenance_of
from lampcore.reports.report import build_report
from lampcore.store import Store

SUFFIXES = (".pdf", ".xlsx")


def report_bytes(store: Store, kind: str, params: dict[str, str], suffix: str) -> bytes:
    """The report on what a link's parameters show, as a `.pdf` or an `.xlsx`."""
    if suffix not in SUFFIXES:
        raise InputError(f"A report is written as {' or '.join(SUFFIXES)}. Give the file one of these endings.")
    report = build_report(store, kind, params)
    provenance = provenance_of(store, report, datetime.now(UTC))
    if suffix == ".pdf":
        from lampcore.reports.pdf import pdf_bytes

        return pdf_bytes(report, provenance)
    from lampcore.reports.workbook import workbook_bytes

    return workbook_bytes(report, provenance)
