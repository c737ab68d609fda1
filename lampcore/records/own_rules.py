"""The lab's own rules in the store."""

from lampcore.core.errors import InputError
from lampcore.core.rule_sets import MOST_RULES, RULES
from lampcore.core.settings import Settings
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.conformity.settings import rule_from, rule_params
from lampcore.records.kinds import draft
from lampcore.records.pin_lists import linked_records
from lampcore.records.rule_sets import KIND, changing_rules, lab_rules
from lampcore.records.saving import save_settings
from lampcore.store import Record, Revision, SavedSettings, Store


def linked_rules(store: Store, settings: Settings) -> list[Record]:
    """For several batches at once: the rules that a link names; if it names none, all that are not archived."""

    def in_use() -> list[Record]:
        return [store.load(*pin) for pin, _ in lab_rules(store).own]

    return linked_records(store, settings, RULES, KIND, in_use)


def rule_of(record: Record) -> OwnRule:
    """The rule that a record holds."""
    return rule_from(record.revision.name, record.settings.params)


def save_rule(store: Store, rule: OwnRule, author: str) -> Revision:
    """Keep a rule under its name, which no rule in use may have."""
    if len(lab_rules(store).own) >= MOST_RULES:
        raise InputError(f"The lab has {MOST_RULES} rules in use, which is the most that a link holds. Archive one.")
    with changing_rules(store):
        return save_settings(store, SavedSettings(rule.name, KIND, rule_params(rule)), author)


def archive_rule(store: Store, rule_id: str, author: str) -> Revision:
    """Take a rule out of use. Links that name it keep their verdicts."""
    record = store.load(rule_id)
    if record.revision.archived:
        return record.revision
    with changing_rules(store):
        return store.revise(record, draft(store, record.settings), author, "Archived", archived=True)
