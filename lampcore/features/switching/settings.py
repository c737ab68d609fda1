"""The settings of a test to failure, for its link, flags and controls, and a saved calibration as parameters."""

import json
from typing import Any

from lampcore.core.batches import SwitchingDetails
from lampcore.core.pins import BATCH, REVISION, Pin, parse_pin
from lampcore.core.settings import Choice, Coded, Field, Number
from lampcore.features.decay.settings import DECLARED
from lampcore.features.switching.model.calibration import PATENT, Pair
from lampcore.features.switching.verdicts import MINIMUM_FRACTION

ESTIMATE = Choice(
    "estimate",
    "Judge by",
    "balanced",
    options={"balanced": "Balanced estimate", "published": "Published estimate"},
    help="The balanced estimate allows for the 8 starts a day of ordinary service. The published one does not.",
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

#: A batch's `preheated` for each value of PREHEATED.
PREHEATING = {"unknown": None, "no": False, "yes": True}

FIELDS = (BATCH, REVISION, DECLARED, ESTIMATE, CALIBRATION, HOURS_PER_START, FRACTION, PREHEATED, WATTS, HOURS_PER_DAY)
#: Those that the command takes as they stand. It has a pair of flags for PREHEATED, and a file for CALIBRATION.
FLAGS: tuple[Field[Any], ...] = (DECLARED, HOURS_PER_START, ESTIMATE, FRACTION, WATTS)
#: Those that belong to one batch, and so do not carry over to another.
PER_BATCH = (DECLARED, CALIBRATION, HOURS_PER_START, PREHEATED, WATTS)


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
    return {"pairs": json.dumps([[pair.name, pair.life_h, pair.cycles] for pair in pairs], ensure_ascii=False)}


def pairs_from(params: dict[str, str]) -> tuple[Pair, ...]:
    """The reverse of `pairs_params`."""
    return tuple(Pair(*row) for row in json.loads(params["pairs"]))
