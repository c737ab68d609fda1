"""Issue a report: give it the lab's next number, and keep its bytes for good."""

import hashlib
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Regime
from lampcore.core.decision_rules import DECISION_WORDS
from lampcore.core.errors import InputError
from lampcore.core.report import Report
from lampcore.core.rule_sets import EU
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.evidence import stated_regime
from lampcore.features.decay.settings import REGIME
from lampcore.records.lab import coming_number
from lampcore.records.reporting.drafts import DraftReport, draft_of, file_of
from lampcore.records.reporting.particulars import Job, check_days
from lampcore.records.reporting.report_links import Link
from lampcore.reports.provenance import Issue, Provenance, day
from lampcore.store import IssuedReport, Store

LONGEST_NAME = 200
LONGEST_REASON = 500

#: What an issued report may lack, by a key that each front end can give its own remedy for.
NEEDED = {
    "lab_name": "the lab's name",
    "lab_address": "the lab's address",
    "customer": "the customer",
    "started": "the day the test started",
    "ended": "the day the test ended",
    "regime": "the burning regime",
    "approver": "the name of who authorises it",
    "reason": "the reason for replacing",
}


class IncompleteError(InputError):
    """A report lacks what it needs to be issued. `missing` holds keys of NEEDED."""

    def __init__(self, missing: list[str], remedies: dict[str, str] | None = None) -> None:
        self.missing = missing
        named = [f"{NEEDED[key]} ({remedies[key]})" if remedies else NEEDED[key] for key in missing]
        super().__init__(f"Nothing was issued. The report still needs {formatting.listing(named, len(NEEDED))}.")


@dataclass(frozen=True)
class Request:
    """What the person who issues a report states. What is left out comes from the batch, which is never changed."""

    approver: str
    job: Job = field(default_factory=Job)
    regime: Regime | None = None
    replaces: str = ""
    reason: str = ""


def requested_draft(store: Store, link: Link, request: Request) -> DraftReport:
    """The report as it would be issued. The regime goes into its link, which so gives the same verdicts again."""
    if link.kind == "overview":
        raise InputError("The Overview is a list, and cannot be issued as a report. Open a batch, and issue that.")
    regime = {REGIME.key: request.regime} if request.regime and link.kind in ("decay", "compare") else {}
    return draft_of(store, Link(link.page, link.params | regime), request.job)


def lacking(draft: DraftReport) -> list[str]:
    """The keys of what neither the lab's settings nor the batches nor the request have supplied."""
    lab, job, tested = draft.provenance.lab, draft.job, bool(draft.batches)
    unstated = any(isinstance(batch, DecayBatch) and not stated_regime(batch.details) for batch in draft.batches)
    lacks = {
        "lab_name": not lab.name,
        "lab_address": not lab.address,
        "customer": not job.customer,
        "started": tested and not job.started_on,
        "ended": tested and not job.ended_on,
        "regime": unstated and not draft.regime and any(check.rule in EU.rules for check in draft.report.stated_checks),
    }
    return [key for key, lacked in lacks.items() if lacked]


def issue(store: Store, link: Link, request: Request) -> IssuedReport:
    """All or nothing. The number is confirmed and the files are kept under one lock, so no number is given twice."""
    approver, reason = " ".join(request.approver.split()), " ".join(request.reason.split())
    draft = requested_draft(store, link, request)
    missing = lacking(draft)
    if not approver:
        missing.append("approver")
    if request.replaces and not reason:
        missing.append("reason")
    if missing:
        raise IncompleteError(missing)
    if reason and not request.replaces:
        raise InputError("A reason is given, but not the number of the report that is replaced. Give both, or neither.")
    check_days(draft.job)
    _check_lengths(approver, draft.job.customer, reason)
    return _numbered(store, draft, approver, request.replaces, reason)


def _numbered(store: Store, draft: DraftReport, approver: str, replaces: str, reason: str) -> IssuedReport:
    """Setting a long PDF takes seconds. So the others wait for it only if one of them took the number meanwhile."""

    def files() -> tuple[IssuedReport, bytes, bytes]:
        issued_at = datetime.now(UTC)
        stamp = Issue(coming_number(store, issued_at), approver)
        provenance = replace(draft.provenance, made_at=issued_at, issue=stamp)
        return sealed(replace(draft, provenance=provenance), _replaceable(store, replaces), reason)

    report, pdf, workbook = files()
    with store.together():
        _replaceable(store, replaces)
        if report.number != coming_number(store):
            report, pdf, workbook = files()
        store.reports.add(report, pdf, workbook)
    return report


def sealed(draft: DraftReport, old: IssuedReport | None = None, reason: str = "") -> tuple[IssuedReport, bytes, bytes]:
    """A draft that has its number, as its entry in the list, its PDF and its workbook."""
    report, provenance = draft.report, draft.provenance
    assert provenance.issue
    number, approver, facts = provenance.issue.number, provenance.issue.approver, _facts(report, provenance)
    if old:
        replacement = f"This report replaces report {old.number} of {day(old.issued_at)}. Reason: {reason}"
        provenance = replace(provenance, issue=Issue(number, approver, replacement, _changes(old, facts, provenance)))
    pdf = file_of(report, provenance, ".pdf")
    entry = IssuedReport(
        number=number,
        issued_at=provenance.made_at,
        title=report.title,
        subject=report.subject,
        answer=report.answer,
        customer=draft.job.customer,
        job_number=facts.get("Job number", ""),
        approver=approver,
        view=report.link,
        sha256=hashlib.sha256(pdf).hexdigest(),
        replaces=old.number if old else None,
        reason=reason,
        facts=facts,
        records=tuple(report.records),
    )
    return entry, pdf, file_of(report, provenance, ".xlsx")


def _check_lengths(approver: str, customer: str, reason: str) -> None:
    limits = (
        ("approver", approver, LONGEST_NAME),
        ("customer", customer, LONGEST_NAME),
        ("reason", reason, LONGEST_REASON),
    )
    for key, words, longest in limits:
        if len(words) > longest:
            raise InputError(f"{formatting.capital(NEEDED[key])} may have at most {longest} characters. Shorten it.")


def _replaceable(store: Store, number: str) -> IssuedReport | None:
    if not number:
        return None
    old = store.reports.load(number)
    if old.example:
        raise InputError(f"Report {old.number} is an example, and cannot be replaced. Issue a report of its own.")
    if old.replaced_by:
        raise InputError(f"Report {old.number} has been replaced by {old.replaced_by} already. Replace that one.")
    return old


def _facts(report: Report, provenance: Provenance) -> dict[str, str]:
    lab = provenance.lab
    pairs = [
        ("Laboratory", ", ".join([lab.name, *lab.address.splitlines()])),
        ("Subject", report.subject),
        *provenance.job,
        ("Claim", report.claim),
        ("Method", report.method),
        ("Decision rules", ", ".join(dict.fromkeys(DECISION_WORDS[c.decision_rule] for c in report.stated_checks))),
        ("Set for the report", " ".join(report.departures)),
        ("Result", report.answer),
        *((f"Verdict: {c.title}", "; ".join(filter(None, [c.label, c.comparison]))) for c in report.checks),
        *((str(name), str(value)) for table in provenance.particulars for name, value in table.rows),
        ("Authorised by", provenance.issue.approver if provenance.issue else ""),
    ]
    return {name: value for name, value in pairs if value}


def _changes(old: IssuedReport, facts: dict[str, str], provenance: Provenance) -> Table:
    """Each statement that differs, and each revision of the data that was saved in between."""
    rows = [(name, old.facts.get(name, "–"), facts.get(name, "–")) for name in {**facts, **old.facts}]
    rows = [row for row in rows if row[1] != row[2]]
    used = dict(old.records)
    for trail in provenance.trails:
        latest, before = trail[-1], used.get(trail[-1].id)
        if before != latest.number:
            since = "; ".join(revision.reason for revision in trail[before or len(trail) :])
            now = f"Revision {latest.number}: {since}" if since else f"Revision {latest.number}"
            rows.append((f"Data of “{latest.name}”", f"Revision {before}" if before else "–", now))
    columns = (Column("What"), Column(f"In {old.number}"), Column("In this report"))
    return Table("What has changed", columns, rows or [("Data, result and verdicts", "As given there", "Unchanged")])
