"""What the rules judge: a batch's curve, its forecast if there is one, and the maker's claim."""

from dataclasses import dataclass

from lampcore.core.batches import DecayBatch, LampType
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.curve import Curve, mean_curve
from lampcore.features.decay.model.methods import Method, lamp_type_of, method_named
from lampcore.features.decay.model.projection import Forecast, project, require_level


@dataclass(frozen=True, eq=False)
class Evidence:
    """A test as the rules see it. Without a `forecast`, `no_forecast` says why; some rules still apply."""

    batch: DecayBatch
    lamp_type: LampType
    method: Method
    curve: Curve
    #: In percent: the level that `declared_h` refers to.
    level: float
    declared_h: float | None
    forecast: Forecast | None
    no_forecast: str = ""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the forecast, which include the curve's."""
        return (self.forecast or self.curve).warnings

    @property
    def half_failed_by_h(self) -> float:
        """The hour by which half of the lamps were known to have failed; infinite if they have not."""
        return self.curve.fates.share_dead_by_h(50)


def gather(
    batch: DecayBatch,
    declared_h: float | None,
    method: str,
    *,
    level: float | None = None,
    units: int | None = None,
    from_h: float | None = None,
    until_h: float | None = None,
) -> Evidence:
    """A batch's curve, and its forecast at the level of the claim.

    Args:
        batch: The measurements.
        declared_h: The claim; None for the batch's own.
        method: A key of `METHODS`.
        level: In percent, the level that the claim refers to; None for the batch's own.
        units: The surviving lamps behind an averaged curve.
        from_h: Start the fit here, not where the method says.
        until_h: Ignore the rounds that began later.
    """
    declared_h = batch.details.declared_life_h if declared_h is None else declared_h
    level = batch.details.declared_level if level is None else level
    require_positive("The declared life", declared_h)
    require_level(level)
    rules, curve = method_named(method), mean_curve(batch, until_h, units)
    lamp_type = lamp_type_of(batch.details, method)
    try:
        result = project(batch, curve, rules, level, from_h)
    except InputError as refusal:
        return Evidence(batch, lamp_type, rules, curve, level, declared_h, None, str(refusal))
    return Evidence(batch, lamp_type, rules, curve, level, declared_h, result)
