"""The settings of the Compare page."""

from dataclasses import replace

from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.pins import TAB, pin_list
from lampcore.core.rule_sets import RULE_SETS, RULES
from lampcore.core.settings import Choice
from lampcore.features.decay import settings

MOST_BATCHES = 24
BATCHES = pin_list("batches", "Batches", MOST_BATCHES, "The link keeps each batch at the revision shown here.")
METHOD: Choice[str | None] = Choice(
    "method", "Method", None, options=settings.METHOD.options, help=settings.METHOD.help
)
LEVEL = settings.LEVEL
UNTIL = replace(settings.UNTIL, help="Compare tests of different lengths at the same age.")

FIELDS = (BATCHES, METHOD, LEVEL, UNTIL, RULE_SETS, DECISION_RULE, TAB, RULES)
