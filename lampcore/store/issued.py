"""Issued reports. They are only ever added: a correction is another report, which names the one that it replaces."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from lampcore.core.errors import InputError, StoreError
from lampcore.core.pins import Pin
from lampcore.store.database import Database


@dataclass(frozen=True)
class IssuedReport:
    """What the list of issued reports says of one. `issued_at` is in UTC, and `sha256` is the PDF's checksum."""

    number: str
    issued_at: datetime
    title: str
    subject: str
    answer: str
    customer: str
    job_number: str
    approver: str
    #: The link of the view that was reported.
    view: str
    sha256: str
    replaces: str | None = None
    #: Why it replaces that report.
    reason: str = ""
    example: bool = False
    #: What it states, by name, so that a replacement can say what has changed.
    facts: Mapping[str, str] = field(default_factory=dict)
    records: tuple[Pin, ...] = ()
    replaced_by: str | None = None


@dataclass(frozen=True)
class ReportQuery:
    """Which issued reports to list. An empty field does not filter."""

    #: Words that must all occur in the number, title, subject, customer, job number, approver or day of issue.
    search: str = ""
    #: A record that the report rests on.
    record_id: str = ""
    examples: bool = True


_STORED = (
    *("number", "issued_at", "title", "subject", "answer", "customer", "job_number", "approver", "view", "sha256"),
    *("replaces", "reason", "example", "facts"),
)
_SELECT = f"""
    SELECT {", ".join(f"r.{column}" for column in _STORED)},
        (SELECT list([id, revision::TEXT] ORDER BY rowid) FROM report_records WHERE report = r.number),
        (SELECT max(later.number) FROM reports later WHERE later.replaces = r.number)
    FROM reports r
"""
_WORDS = "lower(concat_ws(' ', r.number, title, subject, customer, job_number, approver, issued_at::DATE))"
_EVERYTHING = ReportQuery()


class IssuedReports:
    """The issued reports of one database. Numbers that differ only in case are the same number."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def find(self, number: str) -> IssuedReport | None:
        """The report with this number, if there is one."""
        rows = self._database.rows(f"{_SELECT} WHERE lower(r.number) = lower(?)", [number.strip()])
        return _report_from(rows[0]) if rows else None

    def load(self, number: str) -> IssuedReport:
        """As `find`, for a report that must exist."""
        report = self.find(number)
        if report is None:
            raise InputError(f"No report has been issued under the number “{number[:60]}”. Check how it is written.")
        return report

    def listed(self, query: ReportQuery = _EVERYTHING, limit: int | None = None, offset: int = 0) -> list[IssuedReport]:
        """The reports that a query asks for, newest first."""
        where, values = _where(query)
        sql = f"{_SELECT} WHERE {where} ORDER BY r.example, r.rowid DESC LIMIT ? OFFSET ?"
        return [_report_from(row) for row in self._database.rows(sql, [*values, limit, offset])]

    def count(self, query: ReportQuery = _EVERYTHING) -> int:
        """How many reports a query finds."""
        where, values = _where(query)
        return self._database.rows(f"SELECT count(*) FROM reports r WHERE {where}", values)[0][0]

    def numbers(self) -> list[str]:
        """Every number that is taken."""
        return [number for (number,) in self._database.rows("SELECT number FROM reports")]

    def on_latest_revisions(self) -> dict[str, str]:
        """By record id, the number of the newest report that stands on the record's latest revision."""
        sql = """
            SELECT s.id, arg_max(report, rr.rowid) FROM summaries s
            JOIN report_records rr ON rr.id = s.id AND rr.revision = s.number
            WHERE report NOT IN (SELECT replaces FROM reports WHERE replaces IS NOT NULL) GROUP BY s.id
        """
        return dict(self._database.rows(sql))

    def pdf(self, report: IssuedReport) -> bytes:
        """The PDF, byte for byte as it was issued."""
        content = self._file(report, "pdf")
        if content is None or hashlib.sha256(content).hexdigest() != report.sha256:
            raise StoreError(f"The stored PDF of report {report.number} fails its checksum. Restore a backup.")
        return content

    def workbook(self, report: IssuedReport) -> bytes | None:
        """The workbook that was made with the PDF. The example has none."""
        return self._file(report, "workbook")

    def add(self, report: IssuedReport, pdf: bytes, workbook: bytes | None) -> None:
        """Keep a report for good. Choose its number within the same `Store.together`."""
        values = vars(report) | {"issued_at": report.issued_at.replace(tzinfo=None), "facts": json.dumps(report.facts)}
        with self._database.writing() as connection:
            if self.find(report.number):
                raise StoreError(f"The number {report.number} is taken, so nothing was issued.")
            row = [*(values[column] for column in _STORED), pdf, workbook]
            connection.execute(f"INSERT INTO reports VALUES ({', '.join('?' * len(row))})", row)
            for pin in report.records:
                connection.execute("INSERT INTO report_records VALUES (?, ?, ?)", [report.number, *pin])

    def _file(self, report: IssuedReport, column: str) -> bytes | None:
        with self._database.reading() as connection:
            sql = f"SELECT {column} FROM reports WHERE number = ?"
            return connection.execute(sql, [report.number]).fetchall()[0][0]


def _where(query: ReportQuery) -> tuple[str, list[str]]:
    values = query.search.split()
    conditions = ["true", *(f"contains({_WORDS}, lower(?))" for _ in values)]
    if query.record_id:
        conditions.append("r.number IN (SELECT report FROM report_records WHERE id = ?)")
        values.append(query.record_id)
    if not query.examples:
        conditions.append("NOT r.example")
    return " AND ".join(conditions), values


def _report_from(row: Sequence[Any]) -> IssuedReport:
    *stored, pins, replaced_by = row
    values = dict(zip(_STORED, stored, strict=True))
    values["issued_at"] = values["issued_at"].replace(tzinfo=UTC)
    values["facts"] = json.loads(values["facts"])
    records = tuple(Pin(record_id, int(revision)) for record_id, revision in pins or ())
    return IssuedReport(**values, records=records, replaced_by=replaced_by)
