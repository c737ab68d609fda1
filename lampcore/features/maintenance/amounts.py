"""How money, energy, shares, periods, policies and parameters are written in a plan."""

from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.features.maintenance.model.distributions import DISTRIBUTIONS
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.policies import Policy
from lampcore.features.maintenance.model.population import Outcome
from lampcore.features.maintenance.model.rate_distribution import RateDistribution

_POLICY_TITLES = {"optimal": "This plan", "nothing": "Do nothing", "each-failure": "Replace each failure"}


def money(amount: float, currency: str) -> str:
    """`7,301,586 ZAR`, with cents only where there are any."""
    return f"{f'{amount:,.2f}'.removesuffix('.00')} {currency}".strip()


def energy_unit(largest_kwh: float) -> tuple[str, float]:
    """The unit in which energies up to this read well, and its size in kWh."""
    return ("MWh", 1000.0) if largest_kwh >= 1e6 else ("kWh", 1.0)


def energy(kwh: float) -> str:
    """`277,134 MWh`."""
    unit, size_kwh = energy_unit(kwh)
    return f"{kwh / size_kwh:,.{0 if kwh >= 100 else 1}f} {unit}"


def share(fraction: float) -> str:
    """A setting as it was given: `70 %`, `72.5 %`."""
    return f"{100 * fraction:.10g} %"


def share_against(fraction: float, required: float) -> str:
    """`69.97 %`: with more digits where rounding would hide that it is below the requirement."""
    short = fraction < required - 1e-9
    return formatting.percent(fraction, formatting.decimals_apart(100 * fraction, 100 * required, 1) if short else 1)


def period(installation: Installation, number: int) -> str:
    """`year 5`, or `month 3 of year 5`, for a period counted from 1."""
    year, within = divmod(number - 1, installation.periods_per_year)
    if installation.periods_per_year == 1:
        return f"year {year + 1}"
    return f"{installation.period_name} {within + 1} of year {year + 1}"


def speed(rate_factor: float) -> str:
    """`As fitted`, `25 % faster`."""
    return "As fitted" if rate_factor == 1 else f"{formatting.percent(rate_factor - 1, 0)} faster"


def with_unit(heading: str, unit: str) -> str:
    """`Cost (ZAR)`, or `Cost` where no currency is given."""
    return f"{heading} ({unit})" if unit else heading


def policy(named: Policy) -> str:
    """`Do nothing`, `Replace all every 5 years`."""
    if named.interval is None:
        return _POLICY_TITLES[named.key]
    interval = formatting.count(named.interval, named.outcome.installation.period_name)
    return f"Replace all every {interval.removeprefix('1 ')}"


def named_outcomes(policies: Sequence[Policy]) -> list[tuple[str, Outcome]]:
    """Each policy's outcome under its name."""
    return [(policy(named), named.outcome) for named in policies]


def parameters(distribution: RateDistribution) -> str:
    """`location 1.386e-05 per h, scale 4.001e-06 per h, shape -0.286`."""
    written = []
    for parameter in DISTRIBUTIONS[distribution.family].parameters:
        unit = " per h" if parameter.per_hour else ""
        written.append(f"{parameter.name} {distribution.named[parameter.name]:.4g}{unit}")
    return ", ".join(written)
