"""The report on what a link shows, and that report as a file."""

from dataclasses import replace
from datetime import UTC, datetime
from importlib import import_module

from lampcore.core.errors import InputError
from lampcore.core.report import Report, Section
from lampcore.core.settings import Settings
from lampcore.records.details import Batch
from lampcore.records.earlier_releases import rule_notices
from lampcore.records.history import reading_notes_table
from lampcore.reports.provenance import provenance_of
from lampcore.store import Record, Store

SUFFIXES = (".pdf", ".xlsx")


def build_report(store: Store, kind: str, params: dict[str, str]) -> Report:
    """The report on what a link's parameters show, from the module of this package that is named after the kind."""
    report = import_module(f"lampcore.records.{kind}_report").report(store, Settings(dict(params)))
    batches = [record.content for record in _records(store, report) if isinstance(record.content, Batch)]
    notes = reading_notes_table(batches)
    if not notes.rows:
        return report
    return replace(report, sections=[*report.sections, Section("How the data were read", [notes])])


def report_bytes(store: Store, kind: str, params: dict[str, str], suffix: str) -> bytes:
    """The report on what a link's parameters show, as a `.pdf` or an `.xlsx`."""
    if suffix not in SUFFIXES:
        raise InputError(f"A report is written as {' or '.join(SUFFIXES)}. Give the file one of these endings.")
    report = build_report(store, kind, params)
    notices = [f"“{r.revision.name}”: {notice}" for r in _records(store, report) for notice in rule_notices(store, r)]
    provenance = provenance_of(store, report, datetime.now(UTC), notices)
    if suffix == ".pdf":
        from lampcore.reports.pdf import pdf_bytes

        return pdf_bytes(report, provenance)
    from lampcore.reports.workbook import workbook_bytes

    return workbook_bytes(report, provenance)


def _records(store: Store, report: Report) -> list[Record]:
    return [store.load(*pin) for pin in dict.fromkeys(report.records)]
