"""What the lab judges its batches by: its usual sets, and its own rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.pins import Pin
from lampcore.core.rule_sets import MOST_RULES, NO_SETS, RULE_SETS, RULES, USUAL_SETS, chosen_sets, set_title
from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.conformity.settings import rule_from, rule_params
from lampcore.records.kinds import draft
from lampcore.records.linked import pinned
from lampcore.records.saving import save_settings
from lampcore.store import Query, Revision, SavedSettings, Store

KIND = "rule"
_USUAL = "usual_rule_sets"


@dataclass(frozen=True)
class LabRules:
    """`usual` is empty until the lab chooses. `own` are its rules that are not archived, by name."""

    usual: tuple[str, ...] = ()
    own: tuple[tuple[Pin, OwnRule], ...] = ()

    @property
    def options(self) -> dict[str, str]:
        """Every set that can be chosen, by key, with its name."""
        own = {rule.set_key: rule.set_name for _, rule in self.own if rule.set_key}
        return {**RULE_SETS.options, **own, NO_SETS: set_title(NO_SETS)}


def lab_rules(store: Store) -> LabRules:
    """The lab's rules today. They are read again only when the database has been written to."""
    if not store.path.exists():
        return LabRules()
    written = store.path.stat()
    return _read(store, written.st_mtime_ns, written.st_size)


@lru_cache(maxsize=8)
def _read(store: Store, _written_ns: int, _size: int) -> LabRules:
    own = tuple(
        (Pin(entry.revision.id, entry.revision.number), rule_from(entry.revision.name, entry.params or {}))
        for entry in store.entries(Query((KIND,), sort="name"))
    )
    return LabRules(tuple(store.preference(_USUAL).split()), own)


def current(store: Store) -> Settings:
    """The settings under which a batch is judged as the lab judges it today."""
    return Settings({RULE_SETS.key: USUAL_SETS} if lab_rules(store).usual else {})


def own_rules_for(store: Store, batch: DecayBatch, settings: Settings) -> dict[Pin, OwnRule]:
    """The own rules that a link names; else those of the sets that apply, with those that are in no set."""
    if settings.given(RULES):
        records = [pinned(store, pin, KIND) for pin in settings.get(RULES) or ()]
        rules = {
            Pin(r.revision.id, r.revision.number): rule_from(r.revision.name, r.settings.params) for r in records
        }
    else:
        lab = lab_rules(store)
        sets = chosen_sets(settings, batch.details.rule_sets, lab.usual)
        rules = {pin: rule for pin, rule in lab.own if not rule.set_key or rule.set_key in sets}
    if rules:
        settings.show(RULES, tuple(rules))
    return rules


def judge(store: Store, batch: DecayBatch, settings: Settings) -> conformity.ConformityAnalysis:
    """All the verdicts on a flux test: by its sets, and by the lab's own rules."""
    rules = own_rules_for(store, batch, settings)
    return conformity.analyse(batch, settings, list(rules.values()), lab_rules(store).usual)


def require_known_sets(store: Store, keys: Sequence[str]) -> None:
    """Refuse a set that is neither published nor the lab's."""
    options = lab_rules(store).options
    for key in keys:
        if key not in options:
            raise InputError(f"There is no rule set “{key}”. Choose from {', '.join(options)}.")


def set_usual_sets(store: Store, keys: Sequence[str]) -> None:
    """The sets of every batch that stores none. No keys return to the default ones."""
    require_known_sets(store, keys)
    with store.together():
        store.set_preference(_USUAL, " ".join(keys))
        store.expire_summaries()
    _read.cache_clear()


def save_rule(store: Store, rule: OwnRule, author: str) -> Revision:
    """Keep a rule under its name, which no rule in use may have."""
    if len(lab_rules(store).own) >= MOST_RULES:
        raise InputError(f"The lab has {MOST_RULES} rules in use, which is the most that a link holds. Archive one.")
    with store.together():
        saved = save_settings(store, SavedSettings(rule.name, KIND, rule_params(rule)), author)
        store.expire_summaries()
    _read.cache_clear()
    return saved


def archive_rule(store: Store, rule_id: str, author: str) -> Revision:
    """Take a rule out of use. Links that name it keep their verdicts."""
    record = store.load(rule_id)
    if record.revision.archived:
        return record.revision
    with store.together():
        archived = store.revise(record, draft(store, record.settings), author, "Archived", archived=True)
        store.expire_summaries()
    _read.cache_clear()
    return archived
