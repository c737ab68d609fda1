"""The settings of a test to failure, for its link, flags and controls, and a saved calibration as parameters."""

import json
from dataclasses import astuple
from typing import Any

from lampcore.core.batches import SwitchingDetails
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.pins import BATCH, REVISION, TAB, Pin, parse_pin
from lampcore.core.rule_sets import RULE_SETS
from lampcore.core.settings import Choice, Coded, Field, Flag, Number
from lampcore.features.decay.settings import DECLARED
from lampcore.features.switching.model.calibration import PATENT, Pair
from lampcore.features.switching.verdicts import MINIMUM_FRACTION, USUAL_B

ESTIMATE = Choice(
    "estimate",
    "Judge by",
    "balanced",
    options={"balanced": "Life in normal use", "published": "Life ignoring starts"},
    help="The life in normal use allows for the wear of 8 starts a day. The other leaves it out.",
)
#: Revisions never change, so a link to one keeps its numbers when the calibration is saved again.
CALIBRATION: Coded[Pin | None] = Coded(
    "calibration",
    "Calibration",
    None,
    decode=parse_pin,
    encode=str,
    help="Hours per start from your own paired tests of a lamp design. Make one under the Calibration tab.",
)
HOURS_PER_START = Number(
    "hours_per_start",
    "Hours per start",
    PATENT.hours_per_start,
    above=0,
    step=0.01,
    help="The hours of burning that one start wears away. 0.96 was found on 20 W lamps without cathode preheating.",
)
DECLARED_B = Number(
    "declared_b",
    "Share failed at that life, B (%)",
    USUAL_B,
    above=0,
    below=100,
    step=10,
    help="10 for a claim of B10, which is judged by counting the lamps that failed. At 50 the mean life is judged.",
)
ON_MINUTES: Number[float | None] = Number(
    "on_minutes",
    "Minutes on",
    None,
    above=0,
    step=1,
    help="How long the test lights the lamps at each start. Left out: 1 for a test in cycles, 180 for one in hours.",
)
OFF_MINUTES: Number[float | None] = Number(
    "off_minutes", "Minutes off", None, above=0, step=1, help="How long the lamps rest between starts. Left out: 3."
)
FRACTION = Number(
    "cycle_fraction",
    "Cycles required per declared hour",
    MINIMUM_FRACTION,
    above=0,
    step=0.1,
    help="For the minimum cycles badge. At 0.5, a claim of 12,000 h needs a mean of 6,000 cycles.",
)
PREHEATED = Choice(
    "preheated",
    "Cathode preheating",
    "unknown",
    options={"unknown": "Not known", "no": "No", "yes": "Yes"},
    help="Lamps that warm their cathodes before striking lose less at each start, and need their own calibration.",
)
WATTS: Number[float | None] = Number(
    "watts", "Lamp power (W)", None, above=0, step=1, help="Used only for the energy that the test saved."
)
HOURS_PER_DAY = Number(
    "hours_per_day",
    "Hours lit a day",
    24.0,
    above=0,
    high=24,
    step=1,
    help="Shared among the day's starts. The standard test burns round the clock; it changes no verdict.",
)
#: Opens the page's form for a new batch, and changes no result.
ADD = Flag("add", "Add a batch", False)

#: A batch's `preheated` for each value of PREHEATED.
PREHEATING = {"unknown": None, "no": False, "yes": True}

#: Those that the command takes as they stand. It has a pair of flags for PREHEATED, and a file for CALIBRATION.
FLAGS: tuple[Field[Any], ...] = (
    DECLARED,
    DECLARED_B,
    ON_MINUTES,
    OFF_MINUTES,
    HOURS_PER_START,
    ESTIMATE,
    FRACTION,
    WATTS,
    DECISION_RULE,
)
FIELDS: tuple[Field[Any], ...] = (BATCH, REVISION, *FLAGS, RULE_SETS, CALIBRATION, PREHEATED, HOURS_PER_DAY)
PAGE_FIELDS: tuple[Field[Any], ...] = (*FIELDS, TAB, ADD)
#: Those that belong to one batch, and so do not carry over to another.
PER_BATCH: tuple[Field[Any], ...] = (
    DECLARED,
    DECLARED_B,
    ON_MINUTES,
    OFF_MINUTES,
    CALIBRATION,
    HOURS_PER_START,
    PREHEATED,
    WATTS,
    RULE_SETS,
    DECISION_RULE,
)


def own_hours_per_start(details: SwitchingDetails) -> float:
    """The value of HOURS_PER_START where it is not set."""
    if details.hours_per_start is None:
        return HOURS_PER_START.default
    return details.hours_per_start


def preheating_of(preheated: bool | None) -> str:
    """The value of PREHEATED for a batch's `preheated`."""
    return next(key for key, value in PREHEATING.items() if value is preheated)


def pairs_params(pairs: tuple[Pair, ...]) -> dict[str, str]:
    """What the store keeps of a calibration: its pairs, from which the rest follows."""
    rows = [(pair.name, pair.life_h, pair.cycles) if pair.in_usual_regimes else astuple(pair) for pair in pairs]
    return {"pairs": json.dumps(rows, ensure_ascii=False)}


def pairs_from(params: dict[str, str]) -> tuple[Pair, ...]:
    """The reverse of `pairs_params`."""
    return tuple(Pair(*row) for row in json.loads(params["pairs"]))
