"""The settings of a test plan, besides those of the flux test itself."""

from datetime import date, datetime

from lampcore.core.settings import Coded, Number
from lampcore.features.test_plan.model.test_plan import LONGEST_STEP_H, SHORTEST_STEP_H


def _day(written: str) -> date:
    try:
        return datetime.strptime(written, "%Y-%m-%d").date()
    except ValueError:
        raise ValueError("a date such as 2026-03-02") from None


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
READ_ON: Coded[date | None] = Coded(
    "read_on", "Day of the latest reading", None, decode=_day, encode=str, help="As YYYY-MM-DD, if not the batch's own."
)

FIELDS = (EVERY, HOURS_PER_DAY, READ_ON)
