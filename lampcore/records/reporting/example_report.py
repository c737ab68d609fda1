"""The issued example. Its PDF is shipped as it was issued, so the first start sets nothing."""

import json
from datetime import datetime

from lampcore.core.paths import APP_ROOT
from lampcore.core.pins import Pin
from lampcore.store import IssuedReport, Store

PDF = APP_ROOT / "data" / "example-report.pdf"
ENTRY = PDF.with_suffix(".json")


def add_example_report(store: Store) -> None:
    """Call it once the example batches are stored. Its number has no digit, so it is in no series."""
    entry = json.loads(ENTRY.read_text("utf-8"))
    if store.reports.find(entry["number"]):
        return
    entry |= {
        "issued_at": datetime.fromisoformat(entry["issued_at"]),
        "records": tuple(Pin(*p) for p in entry["records"]),
    }
    with store.together():
        if not store.reports.find(entry["number"]):
            store.reports.add(IssuedReport(**entry, example=True), PDF.read_bytes(), None)
