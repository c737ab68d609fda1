"""The installation that is to be maintained, and what is asked of its plan."""

import math
from dataclasses import dataclass

from lampcore.core.errors import InputError

DAYS_PER_YEAR = 365
PERIOD_NAMES = {1: "year", 2: "half-year", 4: "quarter", 12: "month"}
AFTER_ROUNDS, ALWAYS = "after-rounds", "always"
FLOOR_HOLDS = {AFTER_ROUNDS: "after each round of replacements", ALWAYS: "at all times"}
MOST_LAMPS = 1_000_000_000
MOST_YEARS = 50
MOST_WATTS = 1e6
MOST_MONEY = 1e15
LONGEST_CURRENCY = 12


@dataclass(frozen=True)
class Installation:
    """`lamps` new lamps of `new_watts` took the place of lamps of `old_watts`.

    `price` and `labour` are per lamp replaced, and `electricity_price` is per kWh. `floor` is the fraction that must
    be working, at the times that `floor_holds` names. Without a `budget`, every lamp can be paid for once.
    `energy_weight` runs from 0 (only cost counts) to 1 (only energy counts).
    """

    lamps: int
    years: float
    hours_per_day: float
    old_watts: float
    new_watts: float
    price: float
    energy_weight: float = 0.5
    floor: float = 0.7
    periods_per_year: int = 1
    budget: float | None = None
    labour: float = 0.0
    electricity_price: float | None = None
    currency: str = ""
    floor_holds: str = AFTER_ROUNDS

    def __post_init__(self) -> None:
        _within("The number of lamps", self.lamps, 1, MOST_LAMPS)
        _within("The daily burning hours", self.hours_per_day, 0.01, 24)
        _within("The old lamps' wattage", self.old_watts, 0.001, MOST_WATTS)
        _within("The new lamps' wattage", self.new_watts, 0.001, MOST_WATTS)
        _within("The lamp price", self.price, 0.001, MOST_MONEY)
        _within("The labour cost", self.labour, 0, MOST_MONEY)
        _within("The budget", self.budget, 0, MOST_MONEY * MOST_LAMPS)
        _within("The electricity price", self.electricity_price, 0, MOST_MONEY)
        _within("The energy weight", self.energy_weight, 0, 1)
        _within("The floor, a fraction such as 0.7,", self.floor, 0, 1)
        self._check_horizon()
        if self.floor_holds not in FLOOR_HOLDS:
            raise InputError(f'The floor holds {" or ".join(FLOOR_HOLDS)}, not "{self.floor_holds}".')
        if self.new_watts >= self.old_watts:
            raise InputError(
                f"New lamps of {self.new_watts:g} W save no energy over old lamps of {self.old_watts:g} W. "
                "Check that the two wattages are not swapped."
            )
        if len(self.currency) > LONGEST_CURRENCY or not self.currency.isprintable():
            raise InputError(f"The currency is a sign or a code of up to {LONGEST_CURRENCY} characters, such as EUR.")

    def _check_horizon(self) -> None:
        if self.periods_per_year not in PERIOD_NAMES:
            raise InputError(f"A year has 1, 2, 4 or 12 periods, not {self.periods_per_year}.")
        _within("The number of years", self.years, 0.08, MOST_YEARS)
        if self.periods < 1 or abs(self.years * self.periods_per_year - self.periods) > 1e-3:
            raise InputError(
                f"{self.years:g} years is not a whole number of {self.period_name}s. "
                "Change the number of years, or choose shorter periods."
            )

    @property
    def periods(self) -> int:
        """K, the number of periods that the plan covers."""
        return round(self.years * self.periods_per_year)

    @property
    def period_h(self) -> float:
        """The burning hours in one period."""
        return self.hours_per_day * DAYS_PER_YEAR / self.periods_per_year

    @property
    def period_name(self) -> str:
        """`year`, `half-year`, `quarter` or `month`."""
        return PERIOD_NAMES[self.periods_per_year]

    @property
    def saving_kwh(self) -> float:
        """What one working lamp saves in one period: (old watts - new watts) * burning hours / 1000."""
        return (self.old_watts - self.new_watts) * self.period_h / 1000

    @property
    def cost_per_lamp(self) -> float:
        """Of one replacement, fitted."""
        return self.price + self.labour

    @property
    def spending_limit(self) -> float:
        """The budget that applies."""
        return self.cost_per_lamp * self.lamps if self.budget is None else self.budget

    @property
    def affordable(self) -> int:
        """The replacements that the budget pays for. 0.3 pays for three at 0.1, whatever binary fractions say."""
        paid_for = self.spending_limit / self.cost_per_lamp * (1 + 1e-14)
        return math.floor(min(paid_for, self.lamps * self.periods))


def _within(what: str, value: float | None, lowest: float, highest: float) -> None:
    if value is None or lowest <= value <= highest:
        return
    span = f"{lowest:g} or more"
    if highest < MOST_MONEY or value > highest:
        span = f"from {lowest:g} to {highest:,.0f}"
    raise InputError(f"{what} must be {span}, not {value:,}.")
