"""A stored flux test, analysed with the settings of a link."""

from dataclasses import dataclass

from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.records.rule_sets import lab_rules, own_rules_for
from lampcore.store import Record, Store


@dataclass(frozen=True, eq=False)
class Analysis(conformity.ConformityAnalysis):
    """A test's analysis with the stored revision that it rests on."""

    record: Record
    #: The stored rules behind `own`.
    rules: tuple[Record, ...]


def analyse_record(store: Store, record: Record, settings: Settings) -> Analysis:
    """All its verdicts: by its sets, and by the lab's own rules."""
    rules = own_rules_for(store, record.decay, settings)
    analysis = conformity.analyse(record.decay, settings, list(rules.values()), lab_rules(store).usual)
    return Analysis(**vars(analysis), record=record, rules=tuple(store.load(*pin) for pin in rules))
