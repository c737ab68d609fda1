"""Issue the example anew, and picture its first page: `python -m tests.reports.issue_example`. Needs pdftoppm."""

import json
import subprocess
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from lampcore.records.examples import add_examples
from lampcore.records.lab import change_lab
from lampcore.records.reporting.example_report import ENTRY, PDF
from lampcore.records.reporting.issuing import Request, requested_draft, sealed
from lampcore.records.reporting.particulars import Job
from lampcore.records.reporting.report_links import record_link
from lampcore.reports.provenance import Issue
from lampcore.store import Store
from tests.support import ROOT

KEPT = ("number", "issued_at", "title", "subject", "answer", "customer", "job_number", "approver", "view", "sha256")
REQUEST = Request(
    "The lab's manager (example)", Job("Example customer (synthetic)", "2025-01-06", "2026-06-30"), "eu-cycling"
)


def main():
    with TemporaryDirectory() as folder:
        store = Store(Path(folder, "lab.duckdb"))
        add_examples(store)
        change_lab(store, "Example Lighting Laboratory", "A synthetic example: no such lab, customer or lamps exist")
        draft = requested_draft(store, record_link(store, store.load("synthetic-led", 1)), REQUEST)
        provenance = replace(draft.provenance, issue=Issue("EXAMPLE", REQUEST.approver))
        report, pdf, _ = sealed(replace(draft, provenance=provenance))
        PDF.write_bytes(pdf)
        entry = {key: str(getattr(report, key)) for key in KEPT} | {"records": report.records}
        ENTRY.write_text(json.dumps(entry, indent=2, ensure_ascii=False) + "\n", "utf-8")
        subprocess.run(["pdftoppm", "-png", "-r", "80", "-singlefile", PDF, Path(folder, "page")], check=True)
        Image.open(Path(folder, "page.png")).quantize(256).save(ROOT / "docs" / "report.png", optimize=True)


if __name__ == "__main__":
    main()
