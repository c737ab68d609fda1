"""The settings of a flux test's analysis."""

from lampcore.core.batches import LEAST_DECLARED_H, REGIMES, DecayDetails, Regime
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.pins import BATCH, REVISION
from lampcore.core.rule_sets import RULE_SETS, RULES
from lampcore.core.settings import Choice, Number, Settings
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H
from lampcore.features.decay.model.methods import DEFAULT_METHOD, METHODS
from lampcore.features.decay.model.projection import DEFAULT_LEVEL

METHOD = Choice(
    "method",
    "Method",
    DEFAULT_METHOD,
    options={key: method.title for key, method in METHODS.items()},
    help="The standard decides which readings are fitted and how far the result may be projected.",
)
LEVEL = Number(
    "level",
    "Level (% of initial flux)",
    DEFAULT_LEVEL,
    above=1,
    below=100,
    step=5,
    help="L70 is the time until the mean output falls to 70 % of its initial value.",
)
FROM: Number[float | None] = Number(
    "from", "Fit from (h)", None, low=0, step=500, help="Leave empty to start the fit where the method says."
)
UNTIL: Number[float | None] = Number(
    "until", "Readings up to (h)", None, above=0, step=500, help="See the result as it stood earlier in the test."
)
DECLARED: Number[float | None] = Number(
    "declared",
    "Declared life (h)",
    None,
    above=LEAST_DECLARED_H,
    step=1000,
    help="The maker's claim. A value tried here is in the link, and does not change the stored batch.",
)
DECLARED_LEVEL = Number(
    "declared_level",
    "Declared level (%)",
    DEFAULT_LEVEL,
    above=1,
    below=100,
    step=5,
    help="The level that the declared life refers to: 80 for a claim of L80.",
)
DECLARED_B = Number(
    "declared_b",
    "Declared share B (%)",
    50.0,
    low=1,
    below=100,
    step=10,
    help="The share of the lamps that may be below that level by then: 10 for a claim of B10.",
)
REGIME: Choice[Regime | None] = Choice(
    "regime",
    "Burning regime",
    None,
    options={str(regime): words for regime, words in REGIMES.items()},
    help="How the lamps were burnt. The EU rules need the cycle of 150 min on and 30 min off.",
)
UNITS: Number[int | None] = Number(
    "units", "Surviving lamps", None, low=1, whole=True, help="The number of lamps behind this averaged curve."
)
AT: Number[float | None] = Number(
    "at",
    "Flux at (h)",
    None,
    low=0,
    high=LATEST_HOUR_H,
    step=1000,
    help="The burning time for which the mean flux is forecast. Leave empty for twice the length of the test.",
)
SPLIT: Number[float | None] = Number(
    "split",
    "Split at (h)",
    None,
    above=0,
    step=1000,
    help="Readings up to this hour make the forecast, and the later ones check it. Leave empty for half the test.",
)
CURVES_ON = Choice(
    "curves_on",
    "Fit to",
    "window",
    options={"window": "Fit window", "all": "Whole test"},
    help="The fit window holds the readings that the standard uses. The whole test also shows an early drop or rise.",
)

#: What the life and its verdicts rest on. Each belongs to one batch, and so does not carry over to another.
ANALYSIS_FIELDS = (
    METHOD,
    LEVEL,
    FROM,
    UNTIL,
    DECLARED,
    DECLARED_LEVEL,
    DECLARED_B,
    REGIME,
    UNITS,
    RULE_SETS,
    DECISION_RULE,
    RULES,
)
FIELDS = (BATCH, REVISION, *ANALYSIS_FIELDS)


def declared_level(settings: Settings, details: DecayDetails) -> float:
    """The claim's level. It enters the complete link only where it is set, since the revision holds the batch's own."""
    return settings.get(DECLARED_LEVEL) if settings.given(DECLARED_LEVEL) else details.declared_level


def declared_b(settings: Settings, details: DecayDetails) -> float:
    """The claim's share of the lamps, which enters the link as its level does."""
    return settings.get(DECLARED_B) if settings.given(DECLARED_B) else details.declared_b
