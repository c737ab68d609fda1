"""The settings that one of the lab's own rules is saved as."""

from collections.abc import Mapping
from typing import cast

from lampcore.core.settings import Choice, Number, Settings, Text
from lampcore.features.conformity.rules.own import Kind, OwnRule

KIND = Choice(
    "kind",
    "Kind of rule",
    "life",
    options={"life": "Minimum life", "factor": "Minimum flux", "colour": "Maximum colour shift"},
)
PERCENT = Number("percent", "Flux (% of initial)", 70.0)
SHIFT = Number("shift", "Colour shift", 0.007)
HOURS = Number("hours", "Hours (h)", 25_000.0)
SET_NAME = Text("set", "Set", "")


def rule_params(rule: OwnRule) -> dict[str, str]:
    """What the store keeps of a rule, besides its name."""
    figure = SHIFT if rule.kind == "colour" else PERCENT
    return Settings.of(
        {KIND: rule.kind, figure: rule.figure, HOURS: rule.hours, SET_NAME: rule.set_name or None}
    ).params


def rule_from(name: str, params: Mapping[str, str]) -> OwnRule:
    """The reverse of `rule_params`."""
    saved = Settings(dict(params))
    kind = cast(Kind, saved.get(KIND))
    return OwnRule(name, kind, saved.get(SHIFT if kind == "colour" else PERCENT), saved.get(HOURS), saved.get(SET_NAME))
