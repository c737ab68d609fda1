"""The distribution that a plan rests on, with what is known against it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, DecayDetails, Floats
from lampcore.core.settings import Field, LinkError, Settings
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.model.burn_out import Deaths
from lampcore.features.maintenance.model.goodness import goodness_of_fit, rank_distributions
from lampcore.features.maintenance.model.rate_distribution import RateDistribution, fit_distribution
from lampcore.features.maintenance.model.rates import LampRates
from lampcore.features.maintenance.model.survival import DEFAULT_LEVEL, BurnOut
from lampcore.features.maintenance.tested_lamps import lamp_rates

#: Below these, the third parameter and then even the spread are mostly chance (docs/validation/maintenance.md).
ENOUGH_FOR_THREE_PARAMETERS = 25
ENOUGH_FOR_TWO_PARAMETERS = 10


@dataclass(frozen=True, eq=False)
class Measurements:
    """Tested lamps: their flux readings, or rates that were fitted elsewhere.

    `place` says where they are kept, such as `Rack 3, revision 2`. `warnings` are the reader's.
    """

    lamps: DecayBatch | LampRates
    place: str
    warnings: tuple[str, ...] = ()

    @property
    def details(self) -> DecayDetails:
        """What the test states about its lamps."""
        return self.lamps.details if isinstance(self.lamps, DecayBatch) else DecayDetails()


@dataclass(frozen=True, eq=False)
class RateSource:
    """A distribution and the test it came from. Typed parameters have no `rates`, and no `place` of test."""

    distribution: RateDistribution
    rates: LampRates | None = None
    lamps_tested: int | None = None
    test_h: float | None = None
    warnings: tuple[str, ...] = ()
    place: str | None = None
    deaths: Deaths | None = None


def source_of(measurements: Measurements | None, settings: Settings, level: float) -> RateSource:
    """The distribution fitted to the measurements; without any, the one that the settings hold."""
    if settings.get(link.SOURCE, link.default_source(settings)) == "file":
        family = settings.get(link.FITTED_DISTRIBUTION)
        # Read even when the file is at hand, so that the complete link holds the fit.
        linked = _from_link(settings, settings.get(link.BEST_RANKED) if family == link.BEST else family)
        return from_measurements(measurements, family, level) if measurements else linked
    if measurements:
        return from_measurements(measurements, settings.get(link.FITTED_DISTRIBUTION), level)
    return from_parameters(link.distribution_of(settings, settings.get(link.DISTRIBUTION)))


def from_parameters(
    distribution: RateDistribution, lamps_tested: int | None = None, test_h: float | None = None
) -> RateSource:
    """A distribution fitted elsewhere, with the size of its test where that is known."""
    return RateSource(distribution, None, lamps_tested, test_h, tuple(_too_few(distribution, lamps_tested)))


def from_rates(rates: LampRates, family: str = "gev") -> RateSource:
    """Fit the family (or BEST) to measured rates, and warn where it does not describe them."""
    if family == link.BEST:
        family = rank_distributions(rates.rate_per_h).fits[0].distribution.family
    distribution = fit_distribution(rates.rate_per_h, family)
    warnings = [*rates.warnings, *_too_few(distribution, len(rates)), *_misfit(distribution, rates)]
    return RateSource(distribution, rates, len(rates), rates.test_h, tuple(warnings), deaths=rates.deaths)


def from_measurements(measurements: Measurements, family: str, level: float = DEFAULT_LEVEL) -> RateSource:
    """Fit the family to tested lamps, which fail below `level` percent."""
    lamps = measurements.lamps
    rates = lamp_rates(lamps, level) if isinstance(lamps, DecayBatch) else lamps
    rates = replace(rates, warnings=tuple(dict.fromkeys((*measurements.warnings, *rates.warnings))))
    return replace(from_rates(rates, family), place=measurements.place)


def file_params(source: RateSource, family: str) -> dict[str, str]:
    """What a link keeps of the `family` (or BEST) fitted to a file: enough for the same plan without the file."""
    fitted: dict[Field[Any], object] = {
        link.PARAMETERS[name]: value for name, value in source.distribution.named.items()
    }
    if family == link.BEST:
        fitted[link.BEST_RANKED] = source.distribution.family
    if source.deaths:
        deaths, burn_out = source.deaths, source.deaths.burn_out
        fitted |= dict(
            zip(link.DEATHS, (deaths.died, deaths.tested, burn_out.rated_life_h, burn_out.shape), strict=True)
        )
    kept = _too_few(source.distribution, source.lamps_tested)
    lost = len(source.warnings) - len(kept)
    return Settings.of(
        {**fitted, link.TESTED: source.lamps_tested, link.TEST_HOURS: source.test_h, link.FIT_WARNINGS: lost}
    ).params


def file_place(settings: Settings) -> str:
    """The file that a link names: `Rack 3 in the file racks.csv (SHA-256 8f3a…)`."""
    place = f"the file {settings.get(link.FILE)}"
    batch, checksum = settings.get(link.FILE_BATCH), settings.get(link.CHECKSUM)
    if batch:
        place = f"{batch} in {place}"
    if checksum:
        place += f" (SHA-256 {checksum}…)"
    return place


def given_rates(name: str, lamps: tuple[str, ...], rate_per_h: Floats) -> LampRates:
    """Rates that were fitted elsewhere."""
    return LampRates(name, lamps, rate_per_h, np.full(len(lamps), np.nan))


def _from_link(settings: Settings, family: str) -> RateSource:
    """The fit to a file, as `file_params` left it in a link."""
    missing = [setting.key for setting in link.example_parameters(family) if not settings.given(setting)]
    if missing:
        raise LinkError(
            f"The link lacks the {formatting.listing(missing)} that came from its file. Upload the file again."
        )
    distribution = link.distribution_of(settings, family)
    source = from_parameters(distribution, settings.get(link.TESTED), settings.get(link.TEST_HOURS))
    source = replace(source, place=file_place(settings))
    if any(settings.given(setting) for setting in link.DEATHS):
        if not all(settings.given(setting) for setting in link.DEATHS):
            raise LinkError("The link lacks part of the burn-out that came from its file. Upload the file again.")
        died, tested, life_h, shape = (settings.get(setting) for setting in link.DEATHS)
        source = replace(source, deaths=Deaths(died, tested, BurnOut("weibull", life_h, shape)))
    lost = settings.get(link.FIT_WARNINGS)
    if not lost:
        return source
    warning = (
        f"Fitting the file raised {formatting.count(lost, 'warning')}, which a link cannot hold. To see them, upload "
        "the file again; to keep them with the plan, import it as a batch."
    )
    return replace(source, warnings=(*source.warnings, warning))


def _too_few(distribution: RateDistribution, lamps: int | None) -> list[str]:
    if lamps is not None and len(distribution.parameters) == 3 and lamps < ENOUGH_FOR_THREE_PARAMETERS:
        return [
            f"With {formatting.count(lamps, 'lamp')} there are too few for the {distribution.title} distribution: "
            f"below {ENOUGH_FOR_THREE_PARAMETERS} its shape is largely chance. Compare the plan under a simpler one, "
            "such as the lognormal."
        ]
    if lamps is not None and lamps < ENOUGH_FOR_TWO_PARAMETERS:
        tested = formatting.count(lamps, "lamp")
        return [f"With {tested} there are too few to show how much lamps differ. The plan is rough."]
    return []


def _misfit(distribution: RateDistribution, rates: LampRates) -> list[str]:
    warnings = []
    rejected_by = goodness_of_fit(rates.rate_per_h, distribution.family).rejected_by
    if rejected_by:
        warnings.append(
            f"The {distribution.title} distribution does not fit these rates: it is rejected at the 5 % level by "
            f"{formatting.listing(rejected_by)}. Try the best-ranked distribution, or look for an odd lamp."
        )
    beyond = [rates.lamps[lamp] for lamp in np.flatnonzero(distribution.cdf(rates.rate_per_h) >= 1)]
    if beyond:
        warnings.append(
            f"The fitted {distribution.title} distribution gives no chance to decay as fast as was measured in "
            f"{formatting.listing(beyond)}, so the first failures will come sooner than "
            "planned. Choose another distribution."
        )
    return warnings
