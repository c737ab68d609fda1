"""Several flux tests side by side, and what their tests can say about which lasts longest."""

import math
from dataclasses import dataclass, replace

from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check, find_check
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.projection import Forecast


@dataclass(frozen=True, eq=False)
class Compared:
    """One batch. Without a `forecast`, `no_forecast` says why; without a `curve` there are no checks either."""

    batch: DecayBatch
    curve: Curve | None
    forecast: Forecast | None
    no_forecast: str
    #: At the level that the batch's own claim refers to.
    standard: tuple[Check, ...] = ()
    own: tuple[Check, ...] = ()
    verdict_warnings: tuple[str, ...] = ()
    #: What the life alone does not say of the verdict on the claim.
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Comparison:
    """Batches in the order given, each with its life to `level`, in percent."""

    rows: tuple[Compared, ...]
    level: float
    rules: tuple[OwnRule, ...]
    warnings: tuple[str, ...]

    @property
    def forecasts(self) -> list[Forecast]:
        """Of the batches that have one."""
        return [row.forecast for row in self.rows if row.forecast]

    @property
    def claims(self) -> list[Check]:
        """The verdict on each claim, titled with its batch's name."""
        checks = [(row.batch.name, find_check(row.standard, DECLARED_LIFE)) for row in self.rows if row.standard]
        return [replace(check, title=f"Claim of {name}") for name, check in checks if not check.no_claim]

    @property
    def contenders(self) -> list[Forecast]:
        """The batches that no other is shown to outlast."""
        best_low_h = max((shown_range_h(result)[0] for result in self.forecasts), default=0.0)
        return [result for result in self.forecasts if shown_range_h(result)[1] >= best_low_h]


def shown_range_h(result: Forecast) -> tuple[float, float]:
    """The 90 % interval, except that a life past the projection limit is known only to be more than that.

    Under a method without a limit, the advisable multiple of the test stands in. Nor is a batch shown to last beyond
    the hour at which half of its lamps would be dead, at the rate at which they failed or went unread.
    """
    low_h, high_h = result.life_interval_h
    limit_h = result.limit_h or (result.method.caution_multiplier or 4) * result.curve.test_h
    if (result.life_h or math.inf) > limit_h:
        high_h = math.inf
    fates = result.curve.fates
    high_h = min(high_h, fates.share_dead_by_h(50))
    half_lost_h = math.log(2) / fates.loss_rate_per_h if fates.loss_rate_per_h else math.inf
    return min(low_h, limit_h, half_lost_h, high_h), high_h
