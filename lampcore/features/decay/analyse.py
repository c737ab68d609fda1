"""From a flux test and its settings to its curve and its life."""

from dataclasses import dataclass

from lampcore.core.batches import Claim, DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.decay import settings as link
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence, gather
from lampcore.features.decay.model.fates import Fates
from lampcore.features.decay.model.methods import default_method
from lampcore.features.decay.model.projection import Forecast


@dataclass(frozen=True, eq=False)
class DecayAnalysis:
    """`evidence` is at the level of the claim, and `forecast` at the `level` asked for, which is usually the same."""

    evidence: Evidence
    level: float
    forecast: Forecast | None

    @property
    def batch(self) -> DecayBatch:
        """The measurements."""
        return self.evidence.batch

    @property
    def curve(self) -> Curve:
        """The lamps and their mean, which a test has even when it is too young for a forecast."""
        return self.evidence.curve

    @property
    def fates(self) -> Fates:
        """What became of each lamp."""
        return self.curve.fates

    @property
    def no_forecast(self) -> str:
        """Why there is no `forecast`; empty if there is one."""
        return self.evidence.no_forecast

    @property
    def declared_h(self) -> float | None:
        """The declared life, if it refers to the level of `forecast`."""
        return self.evidence.declared_h if self.level == self.evidence.level else None

    @property
    def claim(self) -> Claim | None:
        """The claim in full, if it refers to the level of `forecast`."""
        return self.evidence.claim if self.level == self.evidence.level else None

    @property
    def claimed_percent(self) -> float:
        """The share of the lamps that `claim` speaks of; half if there is none."""
        return self.claim.b if self.claim else 50

    @property
    def warnings(self) -> tuple[str, ...]:
        """Those of the forecast, which include the curve's."""
        return (self.forecast or self.curve).warnings

    def required_forecast(self) -> Forecast:
        """The forecast, or a refusal that says why there is none."""
        if self.forecast is None:
            raise InputError(self.no_forecast)
        return self.forecast


def analyse(batch: DecayBatch, settings: Settings) -> DecayAnalysis:
    """A setting that is left out is the batch's own. Raises InputError if the readings give no curve."""
    method = settings.get(link.METHOD, default_method(batch.details))
    claim_level = link.declared_level(settings, batch.details)
    level = settings.get(link.LEVEL, claim_level)
    evidence = gather(
        batch,
        settings.get(link.DECLARED, batch.details.declared_life_h),
        method,
        level=claim_level,
        b=link.declared_b(settings, batch.details),
        regime=settings.get(link.REGIME),
        from_h=settings.get(link.FROM),
        until_h=settings.get(link.UNTIL),
        units=settings.get(link.UNITS),
    )
    at_level = evidence if level == claim_level else evidence.against(None, level)
    return DecayAnalysis(evidence, level, at_level.forecast)
