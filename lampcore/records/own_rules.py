"""The lab's own rules in the store."""

from typing import cast

from lampcore.core.settings import Settings
from lampcore.features.conformity import settings as link
from lampcore.features.conformity.rules.own import Kind, OwnRule
from lampcore.records.kinds import draft
from lampcore.records.pin_lists import linked_records
from lampcore.records.saving import save_settings
from lampcore.store import Query, Record, Revision, SavedSettings, Store

KIND = "rule"


def linked_rules(store: Store, settings: Settings) -> list[Record]:
    """The rules that a link names; if it names none, all that are not archived."""

    def in_use() -> list[Record]:
        entries = store.entries(Query((KIND,), sort="name"), link.MOST_RULES)
        return [store.load(entry.revision.id, entry.revision.number) for entry in entries]

    return linked_records(store, settings, link.RULES, KIND, in_use)


def rule_of(record: Record) -> OwnRule:
    """The rule that a record holds."""
    saved = Settings(dict(record.settings.params))
    return OwnRule(
        record.revision.name, cast(Kind, saved.get(link.KIND)), saved.get(link.PERCENT), saved.get(link.HOURS)
    )


def save_rule(store: Store, rule: OwnRule, author: str) -> Revision:
    """Keep a rule under its name, which no rule in use may have."""
    params = {
        link.KIND.key: rule.kind,
        link.PERCENT.key: link.PERCENT.write(rule.percent),
        link.HOURS.key: link.HOURS.write(rule.hours),
    }
    return save_settings(store, SavedSettings(rule.name, KIND, params), author)


def archive_rule(store: Store, rule_id: str, author: str) -> Revision:
    """Take a rule out of use. Links that name it keep their verdicts."""
    record = store.load(rule_id)
    if record.revision.archived:
        return record.revision
    return store.revise(record, draft(store, record.settings), author, "Archived", archived=True)


def elsewhere(store: Store) -> str:
    """For a page that shows only the standard rules: a sentence if the lab has rules of its own."""
    if not store.counts(Query((KIND,)))["all"]:
        return ""
    return "The lab's own rules are not counted here; see Conformity or Compare."
