"""The settings of the Life forecast page's tab for test planning."""

from lampcore.core.settings import Number
from lampcore.features.test_plan.model.test_plan import LONGEST_STEP_H, SHORTEST_STEP_H

EVERY: Number[float | None] = Number(
    "every",
    "Read every (h)",
    None,
    low=SHORTEST_STEP_H,
    high=LONGEST_STEP_H,
    step=250,
    help="Leave empty to keep this test's own step.",
)
HOURS_PER_DAY = Number(
    "hours_per_day",
    "Burning hours a day",
    24.0,
    low=1,
    high=24,
    help="24 for lamps that stay on; 20 for the EU cycle of 150 min on and 30 min off.",
)

FIELDS = (EVERY, HOURS_PER_DAY)
