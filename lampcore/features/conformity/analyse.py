"""From a flux test and its settings to its life and its verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check, find_check
from lampcore.core.settings import Settings
from lampcore.features.conformity.rules.own import OwnRule, own_check
from lampcore.features.conformity.rules.sets import standard_checks
from lampcore.features.decay import analyse as decay


@dataclass(frozen=True, eq=False)
class ConformityAnalysis(decay.DecayAnalysis):
    """A test's life with its verdicts. These rest on `evidence`, so the level asked for never changes them."""

    standard: tuple[Check, ...]
    #: One for each of the lab's own rules, in the order given.
    own: tuple[Check, ...]

    @property
    def checks(self) -> tuple[Check, ...]:
        """The standard rules' verdicts, then those of the lab's own."""
        return (*self.standard, *self.own)

    def check(self, rule: str) -> Check:
        """A standard rule's verdict by its key, such as `declared-life`."""
        return find_check(self.standard, rule)


def analyse(batch: DecayBatch, settings: Settings, own_rules: Sequence[OwnRule] = ()) -> ConformityAnalysis:
    """The decay analysis, held against the standard rules and `own_rules`."""
    life = decay.analyse(batch, settings)
    own = tuple(own_check(rule, life.evidence) for rule in own_rules)
    return ConformityAnalysis(**vars(life), standard=standard_checks(life.evidence), own=own)
