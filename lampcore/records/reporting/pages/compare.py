"""The report on the stored flux tests that a link compares."""

from dataclasses import replace

from lampcore.core.errors import InputError
from lampcore.core.report import Report
from lampcore.core.settings import Settings, address
from lampcore.features.compare import report as content
from lampcore.records.compare import compare_records, linked_batches
from lampcore.records.own_rules import linked_rules
from lampcore.records.pin_lists import pins_of
from lampcore.store import Store


def report(store: Store, settings: Settings) -> Report:
    """The batches and the lab's own rules are those that the page shows at that link."""
    records, rules = linked_batches(store, settings), linked_rules(store, settings)
    if not records:
        raise InputError("The link names no batches. Open the Compare page, choose them, and copy its link.")
    made = content.report(compare_records(store, records, rules, settings))
    return replace(made, records=pins_of([*records, *rules]), link=address("compare", settings.used))
