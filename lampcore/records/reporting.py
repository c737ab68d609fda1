"""The report on what a link shows, and that report as a file."""

from datetime import UTC, datetime
from importlib import import_module

from lampcore.core.errors import InputError
from lampcore.core.report import Report
from lampcore.core.settings import Settings
from lampcore.reports.provenance import provenance_of
from lampcore.store import Store

SUFFIXES = (".pdf", ".xlsx")


def build_report(store: Store, kind: str, params: dict[str, str]) -> Report:
    """The report on what a link's parameters show, from the module of this package that is named after the kind."""
    return import_module(f"lampcore.records.{kind}_report").report(store, Settings(dict(params)))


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
