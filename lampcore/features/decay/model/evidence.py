"""What the rules judge: a batch's curve, its forecast if there is one, and the maker's claim."""

from dataclasses import dataclass, replace
from functools import cached_property

from lampcore.core.batches import Claim, DecayBatch, DecayDetails, LampType, Regime, reader_warnings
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
    #: In percent: the level and the share of the lamps that `declared_h` refers to.
    level: float
    b: float
    declared_h: float | None
    #: None if it is not stated.
    regime: Regime | None
    until_h: float | None
    forecast: Forecast | None
    no_forecast: str = ""

    @cached_property
    def claim(self) -> Claim | None:
        """The claim that is judged, in full."""
        if self.declared_h is None:
            return None
        return Claim(self.declared_h, self.level, self.b, self.batch.details.claimed_quantity)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the forecast, which include the curve's."""
        return (self.forecast or self.curve).warnings

    def against(self, hours: float | None, level: float, b: float = 50.0) -> "Evidence":
        """The same test and fit window, held against another claim."""
        result = self.forecast
        if result is not None and result.level != level:
            result = project(self.batch, self.curve, self.method, level, result.chosen_from_h)
        return replace(self, declared_h=hours, level=level, b=b, forecast=result)


def stated_regime(details: DecayDetails) -> Regime | None:
    """How the lamps were burnt, if the batch says. An LM-80 test burns continuously."""
    return details.regime or ("continuous" if details.lm80 else None)


def gather(
    batch: DecayBatch,
    declared_h: float | None,
    method: str,
    *,
    level: float | None = None,
    b: float | None = None,
    regime: Regime | None = None,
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
        b: In percent, the share of the lamps that it refers to; None for the batch's own.
        regime: How the lamps were burnt; None for the batch's own.
        units: The surviving lamps behind an averaged curve.
        from_h: Start the fit here, not where the method says.
        until_h: Ignore the rounds that began later.
    """
    declared_h = batch.details.declared_life_h if declared_h is None else declared_h
    level = batch.details.declared_level if level is None else level
    require_positive("The declared life", declared_h)
    require_level(level)
    rules, curve = method_named(method), mean_curve(batch, until_h, units)
    if batch.reading_notes:
        curve = replace(curve, warnings=tuple(dict.fromkeys([*curve.warnings, *reader_warnings(batch)])))
    try:
        result, no_forecast = project(batch, curve, rules, level, from_h), ""
    except InputError as refusal:
        result, no_forecast = None, str(refusal)
    return Evidence(
        batch=batch,
        lamp_type=lamp_type_of(batch.details, method),
        method=rules,
        curve=curve,
        level=level,
        b=batch.details.declared_b if b is None else b,
        declared_h=declared_h,
        regime=regime or stated_regime(batch.details),
        until_h=until_h,
        forecast=result,
        no_forecast=no_forecast,
    )
