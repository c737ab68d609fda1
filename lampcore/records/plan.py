"""A maintenance plan from the settings of a link."""

from dataclasses import dataclass, replace

from lampcore.core import formatting
from lampcore.core.batches import DecayDetails
from lampcore.core.pins import BATCH
from lampcore.core.settings import LinkError, Number, Settings
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.distributions import FAMILIES
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.maintenance_plan import MaintenancePlan, make_plan
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.rate_source import RateSource, from_parameters, from_rates
from lampcore.features.maintenance.model.rates import lamp_rates
from lampcore.features.maintenance.model.survival import Ageing, BurnOut
from lampcore.records.linked import linked_batch
from lampcore.store import Record, SavedSettings, Store, Summary


@dataclass(frozen=True, eq=False)
class Request:
    """What a link asks for. `params` is every setting behind it, and `origin` says where the rates come from."""

    project: Installation
    evidence: RateSource
    ageing: Ageing
    origin: str
    batch: Record | None
    params: dict[str, str]

    def plan(self) -> MaintenancePlan:
        """Solve it."""
        return make_plan(self.project, self.evidence, self.ageing.level, self.ageing.burn_out)


def default_source(settings: Settings) -> str:
    """A link that names a batch or a file need not also say that the rates come from it."""
    return "batch" if settings.params.get(BATCH.key) else "file" if settings.params.get(link.FILE.key) else "typed"


def example_parameters(family: str) -> dict[Number[float], float]:
    """The settings that hold a family's parameters, with their defaults."""
    settings = [link.PARAMETERS[parameter.name] for parameter in FAMILIES[family].parameters]
    return dict(zip(settings, published_case.EXAMPLE_PARAMETERS[family], strict=True))


def lamp_defaults(batch: Record | None) -> dict[Number[float], float]:
    """A batch's own wattage and level, with an old lamp in the paper's proportion to it."""
    details = batch.decay.details if batch else DecayDetails()
    new_watts = details.watts or published_case.PROJECT.new_watts
    old_watts = round(new_watts * published_case.PROJECT.old_watts / published_case.PROJECT.new_watts, 6)
    return {link.OLD_WATTS: old_watts, link.NEW_WATTS: new_watts, link.LEVEL: details.declared_level}


def request_from(store: Store, params: dict[str, str]) -> Request:
    """Read the link and fit the distribution. Nothing is solved yet."""
    settings, batch = Settings(params), None
    source, family = settings.get(link.SOURCE, default_source(settings)), settings.get(link.DISTRIBUTION)
    if source == "batch":
        batch = linked_batch(store, settings, "decay")
        evidence = from_rates(lamp_rates(batch.decay), family)
        origin = f"fitted to {_lamps(evidence)} of {batch.revision.name}, revision {batch.revision.number}"
    elif source == "file":
        evidence, origin = _from_file(settings, family)
    else:
        evidence = from_parameters(_typed(settings, family))
        example = "from the paper's example" if family == "gev" else "with example values"
        origin = (
            example if evidence.distribution.parameters == published_case.EXAMPLE_PARAMETERS[family] else "as typed"
        )
    defaults = lamp_defaults(batch)
    project = Installation(
        lamps=settings.get(link.LAMPS),
        years=settings.get(link.YEARS),
        hours_per_day=settings.get(link.HOURS_PER_DAY),
        old_watts=settings.get(link.OLD_WATTS, defaults[link.OLD_WATTS]),
        new_watts=settings.get(link.NEW_WATTS, defaults[link.NEW_WATTS]),
        price=settings.get(link.PRICE),
        energy_weight=settings.get(link.WEIGHT),
        floor=settings.get(link.FLOOR) / 100,
        periods_per_year=int(settings.get(link.PERIODS)),
        budget=settings.get(link.BUDGET),
        labour=settings.get(link.LABOUR),
        electricity_price=settings.get(link.ELECTRICITY),
        currency=settings.get(link.CURRENCY),
    )
    ageing = Ageing(evidence.distribution, settings.get(link.LEVEL, defaults[link.LEVEL]), _burn_out(settings))
    origin = f"{evidence.distribution.title} distribution {origin}"
    return Request(project, evidence, ageing, origin, batch, settings.used)


def summarise(store: Store, saved: SavedSettings) -> Summary:
    """The plan's row on the Overview."""
    outcome = request_from(store, saved.params).plan().outcome
    cost, saving = amounts.money(outcome.cost, outcome.project.currency), amounts.energy(outcome.energy_saved_kwh)
    return Summary("Plan", f"{formatting.count(outcome.replaced, 'lamp')} for {cost}; saves {saving}")


def file_params(evidence: RateSource) -> dict[str, str]:
    """What a link keeps of a fit to a file: enough for the same plan without the file."""
    settings = Settings({})
    for name, value in evidence.distribution.named.items():
        settings.show(link.PARAMETERS[name], value)
    kept = from_parameters(evidence.distribution, evidence.lamps_tested).warnings
    settings.show(link.TESTED, evidence.lamps_tested)
    settings.show(link.TEST_HOURS, evidence.test_h)
    settings.show(link.FIT_WARNINGS, len(evidence.warnings) - len(kept))
    return settings.used


def _typed(settings: Settings, family: str) -> RateDistribution:
    return RateDistribution(family, tuple(settings.get(*pair) for pair in example_parameters(family).items()))


def _from_file(settings: Settings, family: str) -> tuple[RateSource, str]:
    if missing := [setting.key for setting in example_parameters(family) if not settings.params.get(setting.key)]:
        raise LinkError(
            f"The link lacks the {formatting.listing(missing)} that came from its file. Upload the file again."
        )
    evidence = from_parameters(_typed(settings, family), settings.get(link.TESTED), settings.get(link.TEST_HOURS))
    name, batch, checksum = (settings.get(setting) for setting in (link.FILE, link.FILE_BATCH, link.CHECKSUM))
    if doubts := settings.get(link.FIT_WARNINGS):
        lost = (
            f"Fitting the file raised {formatting.count(doubts, 'warning')}, which a link cannot hold. To see them, upload "
            "the file again; to keep them with the plan, import it as a batch."
        )
        evidence = replace(evidence, warnings=(*evidence.warnings, lost))
    place = f"{batch} in " * bool(batch) + f"the file {name}" + f" (SHA-256 {checksum}…)" * bool(checksum)
    return evidence, f"fitted to {_lamps(evidence)} of {place}"


def _lamps(evidence: RateSource) -> str:
    return formatting.count(evidence.lamps_tested, "lamp") if evidence.lamps_tested else "the lamps"


def _burn_out(settings: Settings) -> BurnOut | None:
    model = settings.get(link.BURN_OUT)
    if model == "none":
        return None
    burn_out = BurnOut(model, settings.get(link.RATED_LIFE))
    return replace(burn_out, shape=settings.get(link.BURN_OUT_SHAPE)) if model == "weibull" else burn_out
