"""Everything in the store as plain CSV files, with the source files and the issued reports as they are."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from lampcore.core.batches import DecayBatch, SwitchingBatch
from lampcore.core.checks import verdict_label
from lampcore.core.errors import InputError
from lampcore.core.files import write_whole
from lampcore.core.table import Column, Table, csv_bytes
from lampcore.records.current_links import current_link
from lampcore.records.details import DETAILS
from lampcore.records.export.export_table import measurements_table
from lampcore.records.kinds import refresh_summaries
from lampcore.records.lab import lab_of
from lampcore.records.reporting.issued import issued_table
from lampcore.store import Content, Query, Revision, SavedSettings, Store

#: The database is let go after this many revisions, so that the dashboard can go on.
_AT_A_TIME = 200
_HEADINGS = {
    "records": "id,kind,name,revision,archived,example,type,result,life_h,badges,link",
    "revisions": "id,revision,name,saved_at,author,reason,archived,readings,data_file,"
    "source_file,source_name,source_sha256",
    "details": "id,revision,detail,value",
    "exclusions": "id,revision,lamp,hours,reason",
    "settings": "id,revision,setting,value",
    "reading-notes": "id,revision,kind,text",
}


@dataclass(frozen=True)
class Exported:
    """How much was written."""

    records: int
    revisions: int
    sources: int
    reports: int


def export(store: Store, folder: Path) -> Exported:
    """Write into a new or empty folder. `records.csv` comes last, so an export that has it is complete."""
    if not store.path.exists():
        raise InputError(f"There is no database at {store.path}, so there is nothing to export.")
    refresh_summaries(store)
    entries = store.entries(Query(archived=None, sort="oldest"))
    latest = {entry.revision.id: entry.revision.number for entry in entries}
    revisions = [revision for revision in store.revisions() if revision.number <= latest.get(revision.id, 0)]
    rows: dict[str, list[Sequence[Any]]] = {name: [] for name in _HEADINGS}
    for entry in entries:
        r, summary = entry.revision, entry.summary
        badges = "; ".join(f"{b.title}: {verdict_label(b.verdict, b.marginal)}" for b in summary.badges)
        about = (r.id, r.kind, r.name, r.number, r.archived, r.example)
        rows["records"].append(
            (*about, summary.type, summary.result, summary.life_h, badges, current_link(store, r, entry.params))
        )
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} exists already and is not an empty folder. Name a new one.")
    sources: dict[str, str] = {}
    for revision, content in _with_contents(store, revisions):
        sha256 = revision.source_sha256
        if sha256 and sha256 not in sources:
            sources[sha256] = _write(folder, _source_path(revision), store.source(sha256))
        _add_revision(folder, rows, revision, content, sources.get(sha256 or ""))
    reports = _write_reports(store, folder)
    _write_lab(store, folder)
    for name in reversed(_HEADINGS):
        _write(folder, f"{name}.csv", csv_bytes(_table(_HEADINGS[name].split(","), rows[name])))
    return Exported(len(entries), len(revisions), len(sources), reports)


def _write_reports(store: Store, folder: Path) -> int:
    """The issued reports byte for byte, and their list. The checksum keeps apart numbers that give one file name."""
    reports = store.reports.listed()[::-1]
    listed, rows = issued_table(reports), []
    for report, row in zip(reports, listed.rows, strict=True):
        name = re.sub(r"[^\w.-]+", "_", report.number)
        stem, workbook = f"reports/{name}-{report.sha256[:8]}", store.reports.workbook(report)
        pdf_file = _write(folder, f"{stem}.pdf", store.reports.pdf(report))
        workbook_file = _write(folder, f"{stem}.xlsx", workbook) if workbook else None
        rows.append((*row, " ".join(map(str, report.records)), report.example, pdf_file, workbook_file))
    headings = [column.heading.lower().replace(" ", "_").replace("-", "") for column in listed.columns]
    _write(folder, "reports.csv", csv_bytes(_table([*headings, "records", "example", "file", "workbook"], rows)))
    return len(reports)


def _write_lab(store: Store, folder: Path) -> None:
    lab = lab_of(store)
    logo = _write(folder, f"logo.{lab.logo_format}", lab.logo) if lab.logo else None
    rows = [("name", lab.name), ("address", lab.address), ("numbering", lab.numbering), ("logo", logo)]
    _write(folder, "lab.csv", csv_bytes(_table(("setting", "value"), rows)))


def _with_contents(store: Store, revisions: Sequence[Revision]) -> Iterator[tuple[Revision, Content]]:
    for start in range(0, len(revisions), _AT_A_TIME):
        some = revisions[start : start + _AT_A_TIME]
        yield from zip(some, store.contents_of(some), strict=True)


def _add_revision(
    folder: Path, rows: dict[str, list[Sequence[Any]]], revision: Revision, content: Content, source_file: str | None
) -> None:
    pin, data_file = (revision.id, revision.number), None
    if isinstance(content, SavedSettings):
        rows["settings"] += [(*pin, key, _setting(value)) for key, value in content.params.items()]
    else:
        rows["details"] += [(*pin, key, value) for key, value in _given_details(content).items()]
        rows["reading-notes"] += [(*pin, note.kind, note.text) for note in content.reading_notes]
        if isinstance(content, DecayBatch):
            rows["exclusions"] += [(*pin, left.lamp, left.hours, left.reason) for left in content.exclusions]
        place = "readings" if isinstance(content, DecayBatch) else "lifetimes"
        data_file = _write(
            folder, f"{place}/{revision.id}.{revision.number}.csv", csv_bytes(measurements_table(content))
        )
    saved = (revision.name, revision.saved_at.isoformat(timespec="seconds"), revision.author, revision.reason)
    files = (data_file, source_file, revision.source_name, revision.source_sha256)
    rows["revisions"].append((*pin, *saved, revision.archived, revision.readings, *files))


def _given_details(batch: DecayBatch | SwitchingBatch) -> dict[str, Any]:
    """The details that have a value. A default counts as one only for a detail that users see."""
    given = {}
    for field in fields(batch.details):
        value = getattr(batch.details, field.name)
        if value not in (None, "", ()) and (field.name in DETAILS or value != field.default):
            given[field.name] = ",".join(value) if isinstance(value, tuple) else value
    if isinstance(batch, DecayBatch):
        given["eu_cycling"] = batch.details.eu_cycling
    return given


def _setting(written: str) -> str | float:
    """A negative number goes as a number, since text that starts with a minus sign would get an apostrophe."""
    return float(written) if re.fullmatch(r"-\d+(\.\d+)?(e-?\d+)?", written) else written


def _source_path(revision: Revision) -> str:
    """The checksum keeps apart files of one name, and names that Windows reserves."""
    name = re.sub(r"[^\w.()+ -]+", "_", revision.source_name or "")[-60:].rstrip(". ")
    return f"sources/{(revision.source_sha256 or '')[:12]}-{name}"


def _table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> Table:
    return Table("Readings", [Column(heading) for heading in headings], rows)


def _write(folder: Path, relative: str, content: bytes) -> str:
    try:
        write_whole(folder / relative, content)
    except InputError as refusal:
        raise InputError(f"The export is not complete, so delete what it left in {folder}. {refusal}") from None
    return relative
