"""The maintenance plan, whole: the one result that the page, the command and the report print."""

from dataclasses import dataclass, replace

from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.maintenance import cautions
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.feasibility import NoScheduleError
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.optimise import TIME_LIMIT_S, Solution, optimise
from lampcore.features.maintenance.model.policies import Policy, simple_policies
from lampcore.features.maintenance.model.population import Outcome, hourly_energy_kwh, survival_by_period
from lampcore.features.maintenance.model.survival import DEFAULT_LEVEL, Ageing, BurnOut
from lampcore.features.maintenance.rate_source import Measurements, RateSource, source_of


@dataclass(frozen=True, eq=False)
class MaintenancePlan:
    """The optimal schedule, what it rests on, and the simple policies beside it."""

    source: RateSource
    ageing: Ageing
    solution: Solution
    policies: tuple[Policy, ...]
    #: None where that share of the lamps never fails.
    median_life_h: float | None
    b10_life_h: float | None
    hourly_energy_kwh: float
    warnings: tuple[str, ...]

    @property
    def outcome(self) -> Outcome:
        """The optimal schedule's lamps, cost and energy."""
        return self.solution.outcome

    @property
    def installation(self) -> Installation:
        """What was asked."""
        return self.outcome.installation

    @property
    def all_policies(self) -> tuple[Policy, ...]:
        """This plan, then the simple policies."""
        return (Policy("optimal", self.outcome), *self.policies)

    def policy(self, key: str) -> Policy:
        """The policy with this key."""
        return next(policy for policy in self.all_policies if policy.key == key)

    @property
    def is_published_case(self) -> bool:
        """Whether this is the installation of [Ikuzwe] with its lamps and constraints, at any weight."""
        case = published_case.INSTALLATION
        installation = replace(
            self.installation, energy_weight=case.energy_weight, electricity_price=None, currency=case.currency
        )
        return installation == case and self.ageing == Ageing(published_case.DISTRIBUTION)


class ImpossiblePlanError(InputError):
    """No plan meets the request. It holds the remedies of its NoScheduleError, and what is known of the lamps."""

    def __init__(self, installation: Installation, source: RateSource, ageing: Ageing, cause: NoScheduleError) -> None:
        super().__init__(cautions.describe_impossible(installation, cause))
        self.installation, self.source, self.ageing = installation, source, ageing
        self.warnings = (*cautions.about_deaths(source.deaths, ageing.burn_out), *source.warnings)
        self.smallest_budget, self.highest_floor = cause.smallest_budget, cause.highest_floor


def analyse(
    measurements: Measurements | None, settings: Settings, time_limit_s: float = TIME_LIMIT_S
) -> MaintenancePlan:
    """The best plan for the installation that the settings describe. Raises ImpossiblePlanError if there is none.

    The measurements give the decay rates, and the defaults for the wattage and the failure level. Without any, the
    settings hold the rates' distribution.
    """
    defaults = link.lamp_defaults(measurements.details if measurements else None)
    installation = link.installation_of(settings, defaults)
    level = settings.get(link.LEVEL, defaults[link.LEVEL])
    source = source_of(measurements, settings, level)
    burn_out = link.burn_out_of(settings, source.place is not None, source.deaths.burn_out if source.deaths else None)
    return make_plan(installation, source, level, burn_out, time_limit_s)


def make_plan(
    installation: Installation,
    source: RateSource,
    level: float = DEFAULT_LEVEL,
    burn_out: BurnOut | None = None,
    time_limit_s: float = TIME_LIMIT_S,
) -> MaintenancePlan:
    """Plan for lamps that fail below `level` percent, or raise ImpossiblePlanError with what would work."""
    ageing = Ageing(source.distribution, level, burn_out)
    survival = survival_by_period(installation, ageing)
    try:
        solution = optimise(installation, survival, time_limit_s)
    except NoScheduleError as cause:
        raise ImpossiblePlanError(installation, source, ageing, cause) from None
    policies = simple_policies(installation, survival)
    group = next(policy for policy in policies if policy.key == "group")
    median_h = ageing.life_h(0.5)
    hourly_kwh = hourly_energy_kwh(solution.outcome, ageing)
    warnings = (
        *cautions.about_deaths(source.deaths, burn_out),
        *source.warnings,
        *cautions.about_life(installation, source.test_h, median_h),
        *cautions.about_period(solution.outcome, hourly_kwh),
        *cautions.about_search(solution, group, time_limit_s),
    )
    return MaintenancePlan(source, ageing, solution, policies, median_h, ageing.life_h(0.1), hourly_kwh, warnings)
