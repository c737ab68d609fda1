"""From a flux test and its settings to its curve and its life."""

from dataclasses import dataclass

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence, gather
from lampcore.features.decay.model.fates import Fates
from lampcore.features.decay.model.methods import default_method
from lampcore.features.decay.model.projection import Forecast, project
from lampcore.features.decay.settings import DECLARED, FROM, LEVEL, METHOD, UNITS, UNTIL, declared_level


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
    method = settings.get(METHOD, default_method(batch.details))
    claim_level = declared_level(settings, batch.details)
    level = settings.get(LEVEL, claim_level)
    declared_h = settings.get(DECLARED, batch.details.declared_life_h)
    from_h, until_h, units = settings.get(FROM), settings.get(UNTIL), settings.get(UNITS)
    evidence = gather(batch, declared_h, method, level=claim_level, units=units, from_h=from_h, until_h=until_h)
    forecast = evidence.forecast
    if forecast is not None and level != claim_level:
        forecast = project(batch, evidence.curve, evidence.method, level, from_h)
    return DecayAnalysis(evidence, level, forecast)
