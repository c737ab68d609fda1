"""Stored batches of one product, interpolated with the settings of a link."""

from dataclasses import replace

from lampcore.core.batches import DecayBatch
from lampcore.core.settings import Settings
from lampcore.features.decay import settings as forecast
from lampcore.features.product import settings as link
from lampcore.features.product.model.conditions import EDITIONS, Conditions, conditions_of
from lampcore.features.product.model.interpolation import InSitu, in_situ
from lampcore.records.decay import Analysis
from lampcore.records.pin_lists import distinct_names, linked_records
from lampcore.store import Query, Record, Store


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


def linked_conditions(store: Store, settings: Settings, record: Record) -> list[Record]:
    """The batches that the link names as test conditions, else those of the batch's own product."""
    return linked_records(store, settings, link.CONDITIONS, "decay", lambda: same_product(store, record))


def default_edition(analysis: Analysis) -> str:
    """The page's method, if that is TM-21."""
    key = analysis.evidence.method.key
    return key if key in EDITIONS else EDITIONS[0]


def project_conditions(records: list[Record], analysis: Analysis, settings: Settings) -> Conditions:
    """At the page's level and up to its hour. Its count of lamps holds for its own batch alone."""
    units = settings.get(forecast.UNITS)

    def batch_of(record: Record, name: str) -> DecayBatch:
        details = record.decay.details
        if units is not None and record.revision.id == analysis.record.revision.id:
            details = replace(details, units_tested=units + (details.failures or 0))
        return replace(record.decay, name=name, details=details)

    batches = list(map(batch_of, records, distinct_names(records)))
    edition = settings.get(link.EDITION, default_edition(analysis))
    return conditions_of(batches, edition, analysis.level, until_h=settings.get(forecast.UNTIL))


def default_place(conditions: Conditions, record: Record) -> tuple[float, float | None]:
    """The temperature and current to start from: the batch's own, if it is one of the conditions."""
    details = record.decay.details
    stated = {(c.batch.details.case_temp_c, c.batch.details.current_ma): c for c in conditions.tested}
    own = stated.get((details.case_temp_c, details.current_ma), conditions.tested[0])
    return own.temp_c, own.current_ma


def interpolate(conditions: Conditions, record: Record, settings: Settings) -> InSitu:
    """The life at the link's temperature and current."""
    temp_c, current_ma = default_place(conditions, record)
    asked_c = settings.get(link.TEMP, temp_c)
    current_ma = settings.get(link.CURRENT, current_ma)
    return in_situ(conditions, temp_c if asked_c is None else asked_c, current_ma, settings.get(link.PACKAGE))
