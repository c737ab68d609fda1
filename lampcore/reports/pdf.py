"""A report as a PDF/A, set by typst. The layout is report.typ; all text reaches it as JSON data, never as source."""

import json
from collections.abc import Sequence
from dataclasses import replace
from importlib.resources import files
from typing import Any

from lampcore.core import formatting
from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_WORDS
from lampcore.core.report import Chart, Report, Section
from lampcore.core.table import Column, Table
from lampcore.reports.drawing import svg_of
from lampcore.reports.fonts import ARCHIVAL, lettering_for
from lampcore.reports.pdf_tables import badge_data, table_data, table_pieces
from lampcore.reports.provenance import DRAFT, SOFTWARE, Provenance, day, moment
from lampcore.reports.wording import rules_applied
from lampcore.store import Revision


def pdf_bytes(report: Report, provenance: Provenance) -> bytes:
    """The item, the answer, the verdicts and the chart first; then the working; then who stands for it."""
    import typst

    content = _content(report, provenance)
    lettering = lettering_for(json.dumps(content, ensure_ascii=False))
    content = _mapped(content, lettering.printable) | {"coded": bool(lettering.lacking)}
    sources = {
        "main.typ": files("lampcore.reports").joinpath("report.typ").read_bytes(),
        "report.json": json.dumps(content).encode("ascii"),
        # typst takes only text files from memory.
        "logo.json": json.dumps(list(provenance.lab.logo or b"")).encode("ascii"),
    }
    made_at = int(provenance.made_at.timestamp())
    return typst.compile(sources, font_paths=lettering.fonts, pdf_standards=[ARCHIVAL], timestamp=made_at)  # type: ignore[call-overload]


def _content(report: Report, provenance: Provenance) -> dict[str, Any]:
    lab, issue = provenance.lab, provenance.issue
    chart, sections = _first_chart(report.sections)
    front = [Section("The item and the test", provenance.particulars)]
    if issue and issue.changes:
        front.insert(0, Section(issue.changes.title, [issue.changes]))
    revisions = [revision for trail in provenance.trails for revision in trail]
    sources = dict.fromkeys((r.source_name, r.source_sha256) for r in revisions if r.source_sha256)
    facts = [*provenance.job, ("Claim", report.claim), ("Method", report.method)]
    return {
        "lab": lab.name,
        "address": lab.address,
        "draft": issue is None,
        "number": issue.number if issue else DRAFT,
        "approver": issue.approver if issue else "",
        "replacement": issue.replacement if issue else "",
        "day": day(provenance.made_at),
        "title": report.title,
        "subject": report.subject,
        "facts": [list(fact) for fact in facts if fact[1]],
        "answer": report.answer,
        "departures": list(report.departures),
        "checks": [_check(check) for check in report.checks],
        "rules": [list(rule) for rule in rules_applied(report)],
        "chart": _pieces(chart, "") if chart else [],
        "warnings": list(report.warnings),
        "sections": [section for section in map(_section, [*front, *sections]) if section["parts"]],
        "trails": [_trails(revisions)] if revisions else [],
        "sources": [list(source) for source in sources],
        "scope": provenance.scope,
        "software": SOFTWARE,
    }


def _first_chart(sections: Sequence[Section]) -> tuple[Chart | None, Sequence[Section]]:
    """The chart for the first page, and the sections without it."""
    if not sections or not sections[0].parts or not isinstance(sections[0].parts[0], Chart):
        return None, sections
    return sections[0].parts[0], [replace(sections[0], parts=sections[0].parts[1:]), *sections[1:]]


def _section(section: Section) -> dict[str, Any]:
    return {"heading": section.heading, "parts": [p for part in section.parts for p in _pieces(part, section.heading)]}


def _check(check: Check) -> dict[str, Any]:
    comparison = formatting.capital(check.comparison)
    words = {"title": check.title, "comparison": comparison, "reason": check.reason, "source": check.source.rstrip(".")}
    applies = check.verdict != "not-applicable"
    return words | {"badge": badge_data(check), "applies": applies, "rule": DECISION_WORDS[check.decision_rule].lower()}


def _trails(revisions: Sequence[Revision]) -> dict[str, Any]:
    columns = [Column(heading) for heading in ("Record", "Saved", "Reason", "Source file")]
    rows = [
        (f"{r.name}\n{r.id}, revision {r.number}", f"{moment(r.saved_at)}\n{r.author}", r.reason, r.source_name)
        for r in revisions
    ]
    return table_data(Table("", columns, rows)) | {"widths": [30, 20, 23, 27]}


def _pieces(part: str | Chart | Table, heading: str) -> list[dict[str, Any]]:
    if isinstance(part, Chart):
        return [{"kind": "chart", "svg": svg_of(part.figure), "caption": part.caption}]
    if isinstance(part, Table):
        return table_pieces(replace(part, title="") if part.title == heading else part)
    return [{"kind": "text", "text": part}] if part else []


def _mapped(value: Any, change: Any) -> Any:
    """`change` applied to every text of a JSON value."""
    if isinstance(value, dict):
        return {key: _mapped(item, change) for key, item in value.items()}
    if isinstance(value, list):
        return [_mapped(item, change) for item in value]
    return change(value) if isinstance(value, str) else value
