"""The case study of Ikuzwe, Xia and Ye (ICAE 2019): Eskom's residential rollout in South Africa."""

from dataclasses import dataclass, replace

from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.maintenance_plan import MaintenancePlan
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.survival import Ageing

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
PROJECT = Installation(lamps=207_693, years=10, hours_per_day=10, old_watts=50, new_watts=10, price=57, currency="ZAR")

CAVEAT = (
    "The paper's figures come from a population model that cannot be rebuilt from its text, so they are context "
    "only: the difference does not show that either plan is better. Its stated saving of 58.6 % does not follow from "
    "its own figures, which give 74.5 %."
)


@dataclass(frozen=True)
class Published:
    """One of the paper's results. It gives no energy for its second weight."""

    energy_weight: float
    replaced: int
    energy_saved_kwh: float | None


PUBLISHED = (Published(0.5, 143_456, 282.2e6), Published(0.7, 145_532, None))


def is_paper_case(plan: MaintenancePlan) -> bool:
    """Whether this is the paper's installation with its lamps and constraints, at any weight."""
    project = replace(plan.project, energy_weight=0.5, electricity_price=None, currency=PROJECT.currency)
    return project == PROJECT and plan.ageing == Ageing(DISTRIBUTION)


def context(plan: MaintenancePlan) -> str:
    """What the paper reports for this very plan, or a reminder that other lamps are in its installation."""
    if plan.project.lamps == PROJECT.lamps and plan.ageing.distribution != DISTRIBUTION:
        return "The number of lamps is still the paper's example: enter your own installation."
    for published in PUBLISHED:
        if is_paper_case(plan) and published.energy_weight == plan.project.energy_weight:
            return f"The paper, with another population model, replaces {published.replaced:,}."
    return ""
