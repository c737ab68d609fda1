"""Issuing and replacing, through the commands and beside other people. The batches are synthetic."""

import csv
import hashlib
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date

import duckdb
import numpy as np
import pytest

from lampcore.core.errors import InputError, StoreError
from lampcore.records.kinds import draft
from lampcore.records.lab import change_lab, coming_number
from lampcore.records.reporting import issuing
from lampcore.records.reporting.issuing import Request, issue
from lampcore.records.reporting.report_links import Link
from lampcore.store import ReportQuery, Store
from tests.cli.kit import answer, refusal
from tests.reports.kit import pdf_text, says, sheets
from tests.support import HOSTILE_NAME, ROOT, lamps_batch, stored

HOURS = np.arange(0, 7000, 1000)
FLUX = np.outer(np.linspace(900, 1100, 10), np.exp(-1e-5 * HOURS))
JOB = {"customer": "Замовник", "started_on": "2024-01-08", "ended_on": "2024-11-29", "regime": "eu-cycling"}
FIRST, SECOND = (f"TR-{date.today().year}-000{count}" for count in (1, 2))


def batch_in(store, **details):
    return stored(store, lamps_batch(HOURS, FLUX, lamp_type="led", declared_life_h=25_000, **details)).revision.id


@pytest.fixture
def lab(store):
    change_lab(store, "Lab", "1 Lamp Street\nLumen")
    return store


@pytest.fixture
def plain_files(monkeypatch):
    """The number in place of the files, which take most of the time."""
    monkeypatch.setattr(issuing, "file_of", lambda _, provenance, suffix: provenance.issue.number.encode())


def test_an_issued_report_is_kept_byte_for_byte_and_goes_into_backup_and_export(lab, tmp_path):
    batch, output = batch_in(lab, **JOB, job_number="J-17", equipment="Sphere, calibrated 2023"), tmp_path / "r.pdf"
    issued = answer("issue", batch, "--approver", HOSTILE_NAME)
    assert (issued["number"], issued["link"]) == (FIRST, f"reports?report={FIRST}")
    change_lab(lab, "Renamed")
    answer("backup", tmp_path / "copy.duckdb")
    for target in ((FIRST.lower(),), (issued["link"],), (FIRST, "--db", tmp_path / "copy.duckdb")):
        answer("report", *target, "--output", output)
        assert hashlib.sha256(output.read_bytes()).hexdigest() == issued["sha256"]
    words = pdf_text(output.read_bytes())
    says(words, "1 Lamp Street, Lumen", "Замовник", "J-17", "from 2024-01-08 to 2024-11-29", "Sphere, calibrated 2023")
    says(words, f"Authorised by {HOSTILE_NAME}", "150 min on, 30 min off", "End of report")
    assert "DRAFT" not in words and words.count(f"Report {FIRST} ·") == words.count("Page ")
    assert answer("export", tmp_path / "export")["reports"] == 1
    (row,) = csv.DictReader((tmp_path / "export" / "reports.csv").read_text("utf-8-sig").splitlines())
    assert (tmp_path / "export" / row["file"]).read_bytes() == output.read_bytes()
    assert (row["sha256"], row["records"]) == (issued["sha256"], f"{batch}.1")
    assert dict(sheets((tmp_path / "export" / row["workbook"]).read_bytes())["Summary"])["Report number"] == FIRST


def test_all_that_is_missing_is_named_at_once_and_takes_no_number(store):
    message = refusal("issue", batch_in(store), "--approver", " ", "--replaces", "X")
    for flag in ("--name", "--address", "--customer", "--started", "--ended", "--regime", "--approver", "--reason"):
        assert flag in message
    assert coming_number(store) == FIRST


def test_flags_fill_what_the_batch_lacks_and_are_judged_with(lab, plain_files):
    batch = batch_in(lab)
    flags = ("--approver", "A", "--customer", "C", "--started", "2024-01-08", "--ended", "2024-11-29")
    assert "regime" in refusal("issue", batch, *flags)
    cycled, steady = (
        lab.reports.load(answer("issue", batch, *flags, "--regime", regime)["number"])
        for regime in ("eu-cycling", "continuous")
    )
    assert cycled.facts["Verdict: EU survival"].startswith("Pass")
    assert not steady.facts["Verdict: EU survival"].startswith("Pass")
    assert "regime=continuous" in steady.view and "Set for the report" not in steady.facts
    assert len(lab.history(batch)) == 1


def test_a_report_with_no_eu_rule_needs_no_regime_and_one_with_no_test_no_days(lab, plain_files):
    uv = stored(lab, lamps_batch(HOURS, FLUX, lamp_type="uv", **JOB | {"regime": None})).revision.id
    assert answer("issue", uv, "--approver", "A")["number"] == FIRST
    assert answer("issue", "flashtube?energy_j=25", "--approver", "A", "--customer", "C")["number"] == SECOND
    assert "cannot be issued" in refusal("issue", "overview", "--approver", "A", "--customer", "C")
    assert "issued already" in refusal("issue", FIRST, "--approver", "A")


def test_a_report_that_contradicts_the_record_says_so(lab, plain_files):
    batch = batch_in(lab, **JOB | {"regime": "continuous"})
    link = f"forecast?batch={batch}&declared_level=80&from=2000"
    answer("issue", link, "--approver", "A", "--regime", "eu-cycling", "--ended", "2024-12-01")
    said = lab.reports.load(FIRST).facts["Set for the report"]
    says(said, "is L80B50 25,000 h", "record has “Burnt continuously”", "starts at 2,000 h", "record has 2024-11-29")


def test_impossible_days(lab):
    batch = batch_in(lab, **JOB)
    assert "cannot have ended" in refusal("issue", batch, "--approver", "A", "--ended", "2023-01-01")
    assert "in the future" in refusal("issue", batch, "--approver", "A", "--ended", "2999-01-01")
    assert "--ended" in refusal("issue", batch, "--approver", "A", "--ended", "2024-02-30")
    hurried = Request("A", issuing.Job(ended_on="2024-01-17"))
    warnings = issuing.requested_draft(lab, Link("forecast", {"batch": batch}), hurried).report.warnings
    assert "The readings reach 6,000 h, but the 10 days from 2024-01-08 to 2024-01-17 hold only 240 h." in warnings


def test_a_replacement_names_the_old_report_what_changed_and_why(lab):
    batch = batch_in(lab, **JOB)
    link = Link("forecast", {"batch": batch})
    old = issue(lab, link, Request("A"))
    assert lab.reports.on_latest_revisions() == {batch: FIRST}
    record = lab.load(batch)
    corrected = replace(record.decay, details=replace(record.decay.details, declared_life_h=50_000))
    lab.revise(record, draft(lab, corrected), "B", "Claim as on the box")
    assert lab.reports.on_latest_revisions() == {}
    new = issue(lab, link, Request("A", replaces=FIRST.lower(), reason="The claim was mistyped"))
    words = pdf_text(lab.reports.pdf(new))
    says(words, f"replaces report {FIRST}", "The claim was mistyped", "Claim L70B50 25,000 h L70B50 50,000 h")
    says(words, "Revision 2: Claim as on the box")
    assert lab.reports.load(FIRST) == replace(old, replaced_by=SECOND)
    assert hashlib.sha256(lab.reports.pdf(old)).hexdigest() == old.sha256
    for flags, cause in (
        (("--replaces", FIRST, "--reason", "R"), f"replaced by {SECOND} already"),
        (("--replaces", "TR-9", "--reason", "R"), "No report has been issued under"),
        (("--reason", "R"), "Give both"),
    ):
        assert cause in refusal("issue", batch, "--approver", "A", *flags)
    assert [report.number for report in lab.reports.listed(ReportQuery("замов 0002", batch))] == [SECOND]
    assert (lab.reports.count(), lab.reports.count(ReportQuery("%"))) == (2, 0)


def test_a_failure_half_way_leaves_nothing(lab, plain_files, monkeypatch):
    link, add = Link("forecast", {"batch": batch_in(lab, **JOB)}), lab.reports.add

    def add_and_fail(*files):
        add(*files)
        raise InputError("Stopped")

    monkeypatch.setattr(lab.reports, "add", add_and_fail)
    with pytest.raises(InputError, match="Stopped"):
        issue(lab, link, Request("A"))
    assert (lab.reports.count(), lab.reports.on_latest_revisions(), coming_number(lab)) == (0, {}, FIRST)


def test_a_changed_pdf_fails_its_checksum(lab, plain_files):
    report = issue(lab, Link("forecast", {"batch": batch_in(lab, **JOB)}), Request("A"))
    with duckdb.connect(lab.path) as connection:
        connection.execute("UPDATE reports SET pdf = 'other'")
    with pytest.raises(StoreError, match="fails its checksum"):
        lab.reports.pdf(report)


OTHER_PROCESS = """
import sys, time
from lampcore.records.reporting import issuing
from lampcore.records.reporting.report_links import Link
from lampcore.store import open_store

issuing.file_of = lambda _, provenance, suffix: time.sleep(0.02) or provenance.issue.number.encode()
arguments = open_store(), Link("forecast", {"batch": sys.argv[1]}), issuing.Request("Other")
issuing.requested_draft(*arguments)
print("ready", flush=True)
for _ in range(3):
    print(issuing.issue(*arguments).number)
"""


def test_threads_and_another_process_never_get_one_number_twice(lab, plain_files):
    batch = batch_in(lab, **JOB)

    def one(_):
        return issue(Store(lab.path), Link("forecast", {"batch": batch}), Request("A")).number

    with subprocess.Popen([sys.executable, "-c", OTHER_PROCESS, batch], cwd=ROOT, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline().strip() == b"ready"
        with ThreadPoolExecutor(4) as threads:
            numbers = list(threads.map(one, range(4)))
        numbers += other.stdout.read().decode().split()
    assert sorted(numbers) == [f"{FIRST[:-1]}{count}" for count in range(1, 8)]
    assert all(lab.reports.pdf(report) == report.number.encode() for report in lab.reports.listed())
