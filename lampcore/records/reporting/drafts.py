"""The report on what a link shows, and that report as a file."""

from dataclasses import dataclass, replace
from datetime import UTC, datetime
from importlib import import_module

from lampcore.core.batches import DecayBatch, ReadingNote, Regime
from lampcore.core.errors import InputError
from lampcore.core.report import MEASUREMENTS, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.conformity.report_tables import exclusions_table, recorded_table
from lampcore.features.decay.settings import REGIME
from lampcore.records.details import Batch
from lampcore.records.earlier_releases import rule_notices
from lampcore.records.edits.history import reading_notes_table
from lampcore.records.lab import lab_of
from lampcore.records.reporting import particulars
from lampcore.records.reporting.departures import departures
from lampcore.records.reporting.particulars import Job
from lampcore.records.reporting.report_links import Link, parse_link
from lampcore.reports.provenance import Provenance, record_notices
from lampcore.reports.wording import for_customer, without_advice
from lampcore.store import Record, Store

SUFFIXES = (".pdf", ".xlsx")
_AS_RECORDED = Job()


@dataclass(frozen=True, eq=False)
class DraftReport:
    """All that a report says before it has a number."""

    report: Report
    provenance: Provenance
    job: Job
    batches: tuple[Batch, ...]
    #: The regime that the view sets, and with which the batches were judged.
    regime: Regime | None


def build_report(store: Store, kind: str, params: dict[str, str]) -> Report:
    """The report on what a link's parameters show, from the module in `pages` that is named after the kind."""
    report = import_module(f"lampcore.records.reporting.pages.{kind}").report(store, Settings(dict(params)))
    batches, sections = _batches(_records(store, report)), list(report.sections)
    if kind != "plan" and all(section.heading != MEASUREMENTS for section in sections):
        tables = [table for batch in batches if isinstance(batch, DecayBatch) for table in _measurements(batch)]
        sections.append(Section(MEASUREMENTS, tables))
    notes = reading_notes_table([_notes_for_customer(batch) for batch in batches])
    sections.append(Section("How the data were read", [notes] if notes.rows else []))
    return replace(report, sections=[section for section in sections if section.parts])


def draft_of(store: Store, link: Link, stated: Job = _AS_RECORDED) -> DraftReport:
    """The report on the view at a page's address. The button, the commands and issuing all come through here."""
    report = build_report(store, link.kind, link.params)
    records = _records(store, report)
    batches = _batches(records)
    job = stated.over(particulars.recorded_job(batches))
    used = parse_link(report.link)
    regime = Settings(used.params).get(REGIME)
    notices = record_notices(records)
    notices += [f"“{r.revision.name}”: {notice}" for r in records for notice in rule_notices(store, r)]
    report = replace(
        report,
        records=[record.pin for record in records],
        warnings=[*notices, *particulars.calendar_warnings(job, batches), *report.warnings],
        departures=[*report.departures, *departures(store, used, batches), *particulars.job_departures(job, batches)],
    )
    provenance = Provenance(
        lab_of(store),
        datetime.now(UTC),
        # A reading of an earlier revision is still in the later ones, so the whole trail is given.
        tuple(tuple(store.history(r.revision.id)[: r.revision.number]) for r in records),
        particulars.job_facts(job, batches),
        particulars.particulars(batches, regime),
    )
    return DraftReport(for_customer(report), provenance, job, batches, regime)


def file_of(report: Report, provenance: Provenance, suffix: str) -> bytes:
    """A report as a `.pdf` or an `.xlsx`."""
    require_suffix(suffix)
    if suffix == ".pdf":
        from lampcore.reports.pdf import pdf_bytes

        return pdf_bytes(report, provenance)
    from lampcore.reports.workbook import workbook_bytes

    return workbook_bytes(report, provenance)


def draft_bytes(store: Store, link: Link, suffix: str, stated: Job = _AS_RECORDED) -> bytes:
    """The draft of a view's report, as a file."""
    draft = draft_of(store, link, stated)
    return file_of(draft.report, draft.provenance, suffix)


def require_suffix(suffix: str) -> None:
    """Refuse a kind of file that a report is not written as."""
    if suffix not in SUFFIXES:
        raise InputError(f"A report is written as {' or '.join(SUFFIXES)}. Give the file one of these endings.")


def _records(store: Store, report: Report) -> list[Record]:
    return [store.load(*pin) for pin in dict.fromkeys(report.records)]


def _batches(records: list[Record]) -> tuple[Batch, ...]:
    return tuple(record.content for record in records if isinstance(record.content, Batch))


def _measurements(batch: DecayBatch) -> list[Table]:
    """For a report on several tests, whose own sections give only their results."""
    tables = (recorded_table(batch), exclusions_table(batch))
    return [replace(table, title=f"{batch.name}: {table.title}") for table in tables if table.rows]


def _notes_for_customer(batch: Batch) -> Batch:
    notes = tuple(ReadingNote(note.kind, without_advice(note.text)) for note in batch.reading_notes)
    return replace(batch, reading_notes=notes)
