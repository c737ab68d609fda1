"""From several flux tests and their settings to a comparison."""

from collections.abc import Sequence

from lampcore.core.batches import DecayBatch
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import RULE_SETS, chosen_sets
from lampcore.core.settings import Settings
from lampcore.features.compare.model import Compared, Comparison
from lampcore.features.compare.settings import LEVEL, METHOD, UNTIL
from lampcore.features.compare.text import comparison_warnings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.decay.text.life_range import pass_note


def analyse(
    batches: Sequence[DecayBatch], settings: Settings, own_rules: Sequence[OwnRule] = (), usual_sets: Sequence[str] = ()
) -> Comparison:
    """Each batch at one level, against its own claim, and by its own method and rules unless others are set.

    A batch that cannot be analysed keeps its row.
    """
    level = settings.get(LEVEL)
    for_each = Settings.of({LEVEL: level, METHOD: settings.get(METHOD), UNTIL: settings.get(UNTIL)})
    if settings.given(RULE_SETS):
        for_each.params[RULE_SETS.key] = RULE_SETS.write(settings.get(RULE_SETS))
        # If all batches have the same sets, the link names them, and so outlasts a change of the usual ones.
        sets = {chosen_sets(for_each, batch.details.rule_sets, usual_sets) for batch in batches}
        if len(sets) == 1:
            settings.show(RULE_SETS, sets.pop())
    if settings.given(DECISION_RULE):
        for_each.params[DECISION_RULE.key] = settings.get(DECISION_RULE)
    rows = tuple(_row(batch, for_each, own_rules, usual_sets) for batch in batches)
    return Comparison(rows, level, tuple(own_rules), comparison_warnings(rows))


def _row(batch: DecayBatch, settings: Settings, own_rules: Sequence[OwnRule], usual_sets: Sequence[str]) -> Compared:
    try:
        test = conformity.analyse(batch, settings, own_rules, usual_sets)
    except InputError as refusal:
        return Compared(batch, None, None, str(refusal))
    check = test.check(DECLARED_LIFE)
    remark = f"{check.summary} {pass_note(test.evidence.forecast, test.evidence.claim, check)}".strip()
    return Compared(
        batch, test.curve, test.forecast, test.no_forecast, test.standard, test.own, test.verdict_warnings, remark
    )
