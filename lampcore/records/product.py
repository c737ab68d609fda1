"""Stored batches of one product, interpolated with the settings of a link."""

from collections.abc import Sequence
from dataclasses import replace

from lampcore.core.settings import Settings
from lampcore.features.decay.settings import UNITS
from lampcore.features.product import settings as link
from lampcore.features.product.analyse import ProductAnalysis, analyse
from lampcore.records.pin_lists import distinct_names, linked_records, pins_of
from lampcore.store import Query, Record, Revision, Store


def same_product(store: Store, record: Record) -> list[Record]:
    """A batch and the others of its product, or of its file if it names none, that state a temperature."""
    revision, details = record.revision, record.decay.details
    found = [record]
    if details.product or (revision.source_sha256 and details.case_temp_c is not None):
        for entry in store.entries(
            Query(("decay",), product=details.product, examples=revision.example, sort="oldest")
        ):
            other = entry.revision
            related = details.product or other.source_sha256 == revision.source_sha256
            if related and other.id != revision.id and len(found) < link.MOST_CONDITIONS:
                sibling = store.load(other.id, other.number)
                theirs = sibling.decay.details
                # Two makers can use one product name.
                if theirs.product == details.product and len({details.maker, theirs.maker} - {None}) < 2:
                    found.append(sibling)
    placed = [each for each in found if each.decay.details.case_temp_c is not None]
    return sorted(placed, key=lambda each: (each.decay.details.case_temp_c, each.decay.details.current_ma or 0))


def landing_params(store: Store, saved: Sequence[Revision]) -> dict[str, str] | None:
    """The product page's link for batches that were just saved; None unless they are conditions of one product."""
    if not saved or any(revision.kind != "decay" for revision in saved):
        return None
    records = same_product(store, store.load(saved[0].id))
    places = {(record.decay.details.case_temp_c, record.decay.details.current_ma) for record in records}
    if len(places) < 2 or not {revision.id for revision in saved} <= {record.revision.id for record in records}:
        return None
    return Settings.of({link.CONDITIONS: pins_of(records)}).params


def linked_conditions(store: Store, settings: Settings, record: Record) -> list[Record]:
    """The batches that the link names as test conditions, else those of the batch's own product."""
    return linked_records(store, settings, link.CONDITIONS, "decay", lambda: same_product(store, record))


def analyse_records(records: list[Record], own: Record, settings: Settings) -> ProductAnalysis:
    """The product as seen from the page's own batch, for which alone the link's count of lamps holds."""
    units = settings.get(UNITS)
    batches = []
    for record, name in zip(records, distinct_names(records), strict=True):
        details = record.decay.details
        if units is not None and record.revision.id == own.revision.id:
            details = replace(details, units_tested=units + (details.failures or 0))
        batches.append(replace(record.decay, name=name, details=details))
    return analyse(batches, settings, own.decay)
