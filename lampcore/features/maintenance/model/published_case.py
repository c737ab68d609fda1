"""The case study of [Ikuzwe]: Eskom's residential rollout in South Africa."""

from dataclasses import dataclass

from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.rate_distribution import RateDistribution

DISTRIBUTION = RateDistribution("gev", (1.386e-5, 4.001e-6, -0.286))
#: Starting values for typing: the paper's GEV, and each other family with nearly its mean and spread.
EXAMPLE_PARAMETERS = {
    "gev": DISTRIBUTION.parameters,
    "lognormal": (1.47e-5, 0.27),
    "weibull": (1.68e-5, 4.3),
    "gamma": (1.08e-6, 14.1),
    "normal": (1.53e-5, 4.0e-6),
}
#: The price is the paper's maintenance cost over its replacements: 8,176,992 / 143,456.
INSTALLATION = Installation(
    lamps=207_693, years=10, hours_per_day=10, old_watts=50, new_watts=10, price=57, currency="ZAR"
)


@dataclass(frozen=True)
class Published:
    """One of the paper's results. It gives no energy for its second weight."""

    energy_weight: float
    replaced: int
    energy_saved_kwh: float | None


PUBLISHED = (Published(0.5, 143_456, 282.2e6), Published(0.7, 145_532, None))
