"""The report on the stored test to failure that a link names."""

from dataclasses import replace

from lampcore.core.report import Report
from lampcore.core.settings import Settings, address
from lampcore.features.switching.report import report as report_on
from lampcore.records.linked import linked_batch
from lampcore.records.switching import analyse_record
from lampcore.store import Store


def report(store: Store, settings: Settings) -> Report:
    """The report on the batch and settings of a link."""
    record = linked_batch(store, settings, "switching")
    analysis = analyse_record(store, record, settings)
    content = report_on(analysis.result, settings)
    records = [used.pin for used in (record, analysis.calibration) if used]
    return replace(content, records=records, link=address("switching", settings.complete))
