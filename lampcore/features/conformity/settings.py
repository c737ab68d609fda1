"""The setting by which a link names the lab's own rules, and the settings that a saved rule consists of."""

from lampcore.core.pins import pin_list
from lampcore.core.settings import Choice, Number

MOST_RULES = 40
RULES = pin_list("rules", "Rules shown", MOST_RULES, "The link keeps the rules that are chosen here.")

KIND = Choice(
    "kind", "Kind of rule", "life", options={"life": "Minimum life", "factor": "Minimum flux at a given hour"}
)
PERCENT = Number("percent", "Flux (% of initial)", 70.0)
HOURS = Number("hours", "Hours (h)", 25_000.0)

FIELDS = (RULES,)
