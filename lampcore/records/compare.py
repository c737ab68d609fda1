"""Stored batches, compared with the settings of a link."""

from dataclasses import replace

from lampcore.core.settings import Settings
from lampcore.features.compare import settings as link
from lampcore.features.compare.analyse import analyse
from lampcore.features.compare.model import Comparison
from lampcore.records.examples import examples_shown
from lampcore.records.own_rules import rule_of
from lampcore.records.pin_lists import distinct_names, linked_records
from lampcore.records.rule_sets import lab_rules
from lampcore.store import Query, Record, Store

#: How many batches the page opens on, and among how many of the newest it looks for them.
_AT_FIRST = 3
_SEARCHED = 50


def linked_batches(store: Store, settings: Settings) -> list[Record]:
    """The batches that the link names; else the newest of one lamp type, which are examples only if need be."""

    def newest() -> list[Record]:
        entries = store.entries(Query(("decay",), examples=examples_shown(store)), _SEARCHED)
        alike = [entry.revision for entry in entries if entry.summary.type == entries[0].summary.type]
        own = [revision for revision in alike if not revision.example]
        return [store.load(revision.id, revision.number) for revision in (own if len(own) > 1 else alike)[:_AT_FIRST]]

    return linked_records(store, settings, link.BATCHES, "decay", newest)


def compare_records(store: Store, records: list[Record], rules: list[Record], settings: Settings) -> Comparison:
    """Each batch against its own declared life, and against the lab's rules."""
    batches = [replace(record.decay, name=name) for record, name in zip(records, distinct_names(records), strict=True)]
    return analyse(batches, settings, [rule_of(rule) for rule in rules], lab_rules(store).usual)
