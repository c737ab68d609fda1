"""What the lab judges its batches by: its usual sets, and its own rules."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.pins import Pin
from lampcore.core.rule_sets import MOST_RULES, NO_SETS, RULE_SETS, RULES, USUAL_SETS, chosen_sets, set_title
from lampcore.core.settings import Settings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.conformity.settings import rule_from
from lampcore.records.linked import pinned
from lampcore.store import Query, Store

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

    def options_with(self, keys: Sequence[str]) -> dict[str, str]:
        """`options`, and any of these sets that is not among them."""
        options = self.options
        return options | {key: set_title(key) for key in keys if key not in options}

    def titles(self, keys: Sequence[str]) -> str:
        """These sets by name, with the lab's own as it wrote them."""
        options = self.options_with(keys)
        return formatting.listing([options[key] for key in keys])


def lab_rules(store: Store) -> LabRules:
    """The lab's rules today. They are read again only when the database has been written to."""
    try:
        written = store.path.stat()
    except OSError:
        return LabRules()
    return _read(store, written.st_mtime_ns, written.st_size)


@lru_cache(maxsize=8)
def _read(store: Store, _written_ns: int, _size: int) -> LabRules:
    own = tuple(
        (Pin(entry.revision.id, entry.revision.number), rule_from(entry.revision.name, entry.params))
        for entry in store.entries(Query((KIND,), sort="name"), MOST_RULES)
    )
    return LabRules(tuple(store.preference(_USUAL).split()), own)


def current(store: Store) -> Settings:
    """The settings under which a batch is judged as the lab judges it today."""
    return Settings({RULE_SETS.key: USUAL_SETS} if lab_rules(store).usual else {})


def own_rules_for(store: Store, batch: DecayBatch, settings: Settings) -> dict[Pin, OwnRule]:
    """The own rules that a link names; else those of the sets that apply, with those that are in no set."""
    if settings.given(RULES):
        records = [pinned(store, pin, KIND) for pin in settings.get(RULES) or ()]
        rules = {Pin(r.revision.id, r.revision.number): rule_from(r.revision.name, r.settings.params) for r in records}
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


@contextmanager
def changing_rules(store: Store) -> Iterator[None]:
    """A block that changes the lab's rules. The stored summaries expire with it, since their badges rest on those."""
    with store.together():
        yield
        store.expire_summaries()
    _read.cache_clear()


def set_usual_sets(store: Store, keys: Sequence[str]) -> None:
    """The sets of every batch that stores none. No keys return to the default ones."""
    require_known_sets(store, keys)
    with changing_rules(store):
        store.set_preference(_USUAL, " ".join(keys))
