"""A stored flux test, analysed with the settings of a link."""

from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core.batches import LAMP_TYPES, DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.model.methods import default_method, lamp_type_of
from lampcore.features.test_plan.analyse import next_reading_on
from lampcore.records.own_rules import rule_of
from lampcore.records.rule_sets import current, judge, lab_rules, own_rules_for
from lampcore.store import Record, Store, Summary
from lampcore.store.model import Badge, badges_of


@dataclass(frozen=True, eq=False)
class Analysis(conformity.ConformityAnalysis):
    """A test's analysis with the stored revision that it rests on."""

    record: Record
    #: The stored rules behind `own`.
    rules: tuple[Record, ...] = ()


def analyse_record(store: Store, record: Record, settings: Settings) -> Analysis:
    """All its verdicts: by its sets, and by the lab's own rules."""
    rules = own_rules_for(store, record.decay, settings)
    analysis = conformity.analyse(record.decay, settings, list(rules.values()), lab_rules(store).usual)
    return Analysis(**vars(analysis), record=record, rules=tuple(store.load(*pin) for pin in rules))


def analyse(record: Record, settings: Settings, rules: Sequence[Record] = ()) -> Analysis:
    """`rules` are stored rules of the lab's own."""
    analysis = conformity.analyse(record.decay, settings, [rule_of(rule) for rule in rules])
    return Analysis(**vars(analysis), record=record)


def summarise(store: Store, batch: DecayBatch) -> Summary:
    """The batch's life and badges by its own method and claim."""
    lamp_type = LAMP_TYPES[lamp_type_of(batch.details, default_method(batch.details))]
    try:
        analysis = judge(store, batch, current(store))
    except InputError as refusal:
        return Summary(lamp_type, str(refusal), badges=(Badge("Readings", "inconclusive", False),), about=_about(batch))
    undecided = analysis.check(DECLARED_LIFE).verdict == "inconclusive" and len(analysis.curve.hours) > 0
    if analysis.forecast:
        reported, life_h = analysis.forecast.reported, analysis.forecast.life_h
    else:
        reported, life_h = "No forecast yet" if undecided else "No forecast", None
    due_on = next_reading_on(analysis) if undecided else None
    return Summary(lamp_type, reported, life_h, badges_of(analysis.checks), due_on, _about(batch))


def _about(batch: DecayBatch) -> str:
    details = batch.details
    condition = [
        f"{value:g} {unit}"
        for value, unit in ((details.case_temp_c, "°C"), (details.current_ma, "mA"))
        if value is not None
    ]
    return ", ".join(part for part in (details.product, *condition) if part and part not in batch.name)
