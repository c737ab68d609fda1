"""The report on the stored tests of one product that a link names."""

from dataclasses import replace

from lampcore.core.errors import InputError
from lampcore.core.report import Report
from lampcore.core.settings import Settings, address
from lampcore.features.product import report as content
from lampcore.records.pin_lists import pins_of
from lampcore.records.product import analyse_records, left_out_warnings, linked_conditions, linked_own
from lampcore.store import Record, Store


def report(store: Store, settings: Settings) -> Report:
    """Raises InputError where the link names no tests, or they give no life at its condition."""
    own = linked_own(store, settings)
    records = linked_conditions(store, settings, own)
    if not records:
        raise InputError("The link names no tests of a product. Open the Product page, choose them, and copy its link.")
    return report_on(store, records, own, settings)


def report_on(store: Store, records: list[Record], own: Record | None, settings: Settings) -> Report:
    """Stored tests of the product that `records` leaves out are named among the warnings."""
    made = content.report(analyse_records(records, own, settings))
    return replace(
        made,
        warnings=[*left_out_warnings(store, records), *made.warnings],
        records=pins_of(records),
        link=address("product", settings.used),
    )
