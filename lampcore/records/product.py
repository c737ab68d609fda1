"""Stored batches of one product, interpolated with the settings of a link."""

from collections.abc import Sequence
from dataclasses import replace

from lampcore.core import formatting
from lampcore.core.pins import BATCH
from lampcore.core.settings import Settings
from lampcore.features.decay.settings import UNITS
from lampcore.features.product import settings as link
from lampcore.features.product.analyse import ProductAnalysis, analyse
from lampcore.records.examples import examples_shown
from lampcore.records.linked import linked_batch
from lampcore.records.pin_lists import distinct_names, linked_records, pins_of
from lampcore.store import Entry, Query, Record, Revision, Store

#: Among how many of the newest flux tests the list of products is sought.
_SEARCHED = 1000


def listed_products(store: Store) -> list[list[Entry]]:
    """Each product's batches that state a temperature, newest product first. Without a name, a file is a product."""
    products: dict[tuple[str, bool], list[Entry]] = {}
    for entry in store.entries(Query(("decay",), examples=examples_shown(store)), _SEARCHED):
        if entry.family:
            products.setdefault((entry.product or entry.family, entry.revision.example), []).append(entry)
    return [entries for entries in products.values() if len(entries) > 1]


def same_product(store: Store, record: Record) -> list[Record]:
    """A batch and the others of its product, or of its file if it names none, that state a temperature."""
    revision, details = record.revision, record.decay.details
    found = [record]
    # A revision that corrects a reading or a detail has no file of its own.
    files = {each.source_sha256 for each in store.history(revision.id)} - {None}
    if details.product or (files and details.case_temp_c is not None):
        for entry in store.entries(
            Query(("decay",), product=details.product, examples=revision.example, sort="oldest")
        ):
            other = entry.revision
            related = details.product or entry.family in files or other.source_sha256 in files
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


def linked_own(store: Store, settings: Settings) -> Record | None:
    """The batch from which the link looks at its product, if it names one."""
    return linked_batch(store, settings, "decay") if settings.given(BATCH) else None


def linked_conditions(store: Store, settings: Settings, own: Record | None) -> list[Record]:
    """The batches that the link names as test conditions, else those of `own`'s product."""
    return linked_records(store, settings, link.CONDITIONS, "decay", lambda: same_product(store, own) if own else [])


def left_out_warnings(store: Store, records: list[Record]) -> list[str]:
    """Name the product's stored tests that are not among `records`, so that a bad one is never dropped quietly."""
    used = {record.revision.id for record in records}
    others = [other.revision.name for other in same_product(store, records[0]) if other.revision.id not in used]
    return [f"Not used, although stored for this product: {formatting.listing(others)}."] if others else []


def analyse_records(records: list[Record], own: Record | None, settings: Settings) -> ProductAnalysis:
    """The product, as seen from the batch `own` if there is one. The link's count of lamps holds for that alone."""
    units = settings.get(UNITS)
    batches = []
    for record, name in zip(records, distinct_names(records), strict=True):
        details = record.decay.details
        if units is not None and own and record.revision.id == own.revision.id:
            details = replace(details, units_tested=units + (details.failures or 0))
        batches.append(replace(record.decay, name=name, details=details))
    return analyse(batches, settings, own.decay if own else None, start_at_a_test=True)
