"""From a flux test and its settings to its life and its verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass

from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check, DecisionRule, find_check
from lampcore.core.decision_rules import chosen_decision_rule
from lampcore.core.rule_sets import EU, RULE_SETS, chosen_sets
from lampcore.core.settings import Settings
from lampcore.features.conformity import text
from lampcore.features.conformity.rules.choices import judge_openly
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.conformity.rules.own import OwnRule, own_check
from lampcore.features.conformity.rules.sets import standard_checks
from lampcore.features.decay import analyse as decay
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.text import basis


@dataclass(frozen=True, eq=False)
class ConformityAnalysis(decay.DecayAnalysis):
    """A test's life with its verdicts. These rest on `evidence`, so the level asked for never changes them."""

    standard: tuple[Check, ...]
    #: One for each of the lab's own rules, in the order given.
    own: tuple[Check, ...]
    own_rules: tuple[OwnRule, ...]
    #: The keys of the rule sets that were applied.
    sets: tuple[str, ...]
    #: False where those are the default ones, because neither the batch nor the settings name any.
    sets_chosen: bool
    decision_rule: DecisionRule
    #: On passes that rest on what a user left out or overrode, and on sets that could not be applied.
    verdict_warnings: tuple[str, ...]

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those on the verdicts, then those of the forecast."""
        return (*self.verdict_warnings, *super().warnings)

    @property
    def basis(self) -> str:
        """The small print under the headline: the life of the mean curve, or why there is none."""
        if self.forecast is None:
            return self.no_forecast
        return basis(self.forecast, named=bool(self.claim and self.check(DECLARED_LIFE).summary))

    @property
    def headline(self) -> str:
        """The answer in a sentence, which agrees with the verdict on the declared life."""
        return text.headline(self.forecast, self.claim, self.check(DECLARED_LIFE))

    @property
    def checks(self) -> tuple[Check, ...]:
        """The standard rules' verdicts, then those of the lab's own."""
        return (*self.standard, *self.own)

    @property
    def asked_for(self) -> tuple[Check, ...]:
        """The checks that get a badge away from their reasons.

        The EU rules can never decide an LM-80 test, which burns continuously, so there they have one only if chosen.
        """
        if self.sets_chosen or not self.batch.details.lm80 or self.evidence.regime == "eu-cycling":
            return self.checks
        return tuple(check for check in self.checks if check.rule not in EU.rules)

    def check(self, rule: str) -> Check:
        """A standard rule's verdict by its key, such as `declared-life`."""
        return find_check(self.standard, rule)


def analyse(
    batch: DecayBatch, settings: Settings, own_rules: Sequence[OwnRule] = (), usual_sets: Sequence[str] = ()
) -> ConformityAnalysis:
    """The decay analysis, held against the declared life, the sets that apply and `own_rules`."""
    life = decay.analyse(batch, settings)
    sets = chosen_sets(settings, batch.details.rule_sets, usual_sets)
    decision_rule = chosen_decision_rule(settings, batch.details.decision_rule)

    def judge(evidence: Evidence) -> tuple[Check, ...]:
        own = (own_check(rule, evidence, decision_rule) for rule in own_rules)
        return (*standard_checks(evidence, sets, decision_rule), *own)

    checks, warnings = judge_openly(life.evidence, judge)
    standard = len(checks) - len(own_rules)
    return ConformityAnalysis(
        **vars(life),
        standard=checks[:standard],
        own=checks[standard:],
        own_rules=tuple(own_rules),
        sets=sets,
        sets_chosen=settings.given(RULE_SETS) or bool(batch.details.rule_sets),
        decision_rule=decision_rule,
        verdict_warnings=(*warnings, *text.unjudged_sets(sets, own_rules)),
    )
