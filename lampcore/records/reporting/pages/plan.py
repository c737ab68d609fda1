"""The report on the maintenance plan of a link."""

from dataclasses import replace

from lampcore.core.pins import SAVED, TAB
from lampcore.core.report import Report
from lampcore.core.settings import Settings, address
from lampcore.features.maintenance.report import report as plan_report
from lampcore.records.linked import saved_as
from lampcore.records.plan import linked_plan
from lampcore.store import Store


def report(store: Store, settings: Settings) -> Report:
    """It is named after the saved plan, else after the batch."""
    linked = linked_plan(store, settings.params)
    saved = saved_as(store, settings, linked.params)
    if saved is None:
        settings.used.pop(SAVED.key, None)
    records = [record for record in (saved, linked.batch) if record]
    return replace(
        plan_report(linked.plan, records[0].revision.name if records else None, settings.get(TAB)),
        records=[record.pin for record in records],
        link=address("plan", linked.params | settings.used),
    )
