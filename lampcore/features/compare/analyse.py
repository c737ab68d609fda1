"""From several flux tests and their settings to a comparison."""

from collections.abc import Sequence

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.compare.model import Compared, Comparison
from lampcore.features.compare.settings import LEVEL, METHOD, UNTIL
from lampcore.features.compare.text import comparison_warnings
from lampcore.features.conformity import analyse as conformity
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.decay.text.life_range import pass_note


def analyse(batches: Sequence[DecayBatch], settings: Settings, own_rules: Sequence[OwnRule] = ()) -> Comparison:
    """Each batch at one level, against its own claim, and by its own method unless one is set.

    A batch that cannot be analysed keeps its row.
    """
    level = settings.get(LEVEL)
    for_each = Settings.of({LEVEL: level, METHOD: settings.get(METHOD), UNTIL: settings.get(UNTIL)})
    rows = tuple(_row(batch, for_each, own_rules) for batch in batches)
    return Comparison(rows, level, tuple(own_rules), comparison_warnings(rows))


def _row(batch: DecayBatch, settings: Settings, own_rules: Sequence[OwnRule]) -> Compared:
    try:
        test = conformity.analyse(batch, settings, own_rules)
    except InputError as refusal:
        return Compared(batch, None, None, str(refusal))
    check = test.check(DECLARED_LIFE)
    remark = f"{check.summary} {pass_note(test.evidence.forecast, test.evidence.claim, check)}".strip()
    return Compared(
        batch, test.curve, test.forecast, test.no_forecast, test.standard, test.own, test.verdict_warnings, remark
    )
