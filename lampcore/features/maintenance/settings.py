"""A maintenance plan's settings, for links, controls and flags. Left out, each is that of the published case."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lampcore.core.batches import DecayDetails
from lampcore.core.formatting import capital
from lampcore.core.pins import BATCH, REVISION, SAVED, TAB
from lampcore.core.settings import Choice, Field, Flag, Number, Settings, Text
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.distributions import DISTRIBUTIONS
from lampcore.features.maintenance.model.installation import (
    AFTER_ROUNDS,
    FLOOR_HOLDS,
    MOST_LAMPS,
    MOST_YEARS,
    Installation,
)
from lampcore.features.maintenance.model.rate_distribution import FASTEST_RATE_PER_H, RateDistribution
from lampcore.features.maintenance.model.survival import BURN_OUT_MODELS, DEFAULT_BURN_OUT_SHAPE, DEFAULT_LEVEL, BurnOut

_CASE = published_case.INSTALLATION

SOURCE = Choice(
    "source",
    "Lamp life from",
    "typed",
    options={"batch": "A stored batch", "file": "A file", "typed": "Example or typed rates"},
    help="A lamp's decay rate is the share of its light that it loses per burning hour. The plan needs to know how "
    "that varies from lamp to lamp.",
)
DISTRIBUTION = Choice(
    "distribution",
    "Distribution of the rates",
    "gev",
    options={key: capital(family.title) for key, family in DISTRIBUTIONS.items()},
    help="Describes how the speed of dimming varies from lamp to lamp.",
)
#: Asks for whichever distribution ranks first, which takes measured lamps.
BEST = "best"
FITTED_DISTRIBUTION = replace(
    DISTRIBUTION, options={BEST: "Best-ranked", **DISTRIBUTION.options}, help="What to fit to the measured lamps."
)


class _Fraction(Number[float]):
    def parse(self, written: str) -> Any:
        try:
            return super().parse(written)
        except ValueError:
            raise ValueError("a fraction such as 0.7, from 0 to 1") from None


def _rate(key: str, meaning: str, above: float = -FASTEST_RATE_PER_H) -> Number[float]:
    label, example = f"{capital(key)} (per h)", "A loss of 1.4 % per 1,000 h is typed as 1.4e-5."
    return Number(key, label, 0.0, above=above, high=FASTEST_RATE_PER_H, step=1e-7, help=f"{meaning} {example}")


#: By the names in DISTRIBUTIONS. Their defaults depend on the distribution: see `example_parameters`.
PARAMETERS: dict[str, Number[float]] = {
    "location": _rate("location", "Near the most common decay rate."),
    "scale": _rate("scale", "Stretches the distribution of the rates.", above=0),
    "shape": Number(
        "shape",
        "Shape",
        0.0,
        step=0.05,
        help="For the extreme-value distribution, negative where the rates have an upper bound.",
    ),
    "median": _rate("median", "Half the lamps decay faster than this.", above=0),
    "sigma": Number("sigma", "Sigma", 0.0, above=0, step=0.05, help="The standard deviation of ln(rate)."),
    "mean": _rate("mean", "The average decay rate."),
    "deviation": _rate("deviation", "The standard deviation of the rates.", above=0),
}

# A link cannot hold an uploaded file. It holds the PARAMETERS fitted to it, and these facts about it.
FILE = Text("file", "File", "")
CHECKSUM = Text("checksum", "Start of the file's SHA-256", "")
FILE_BATCH = Text("file_batch", "Batch in the file", "")
TESTED: Number[int | None] = Number("tested", "Lamps tested", None, low=1, whole=True)
TEST_HOURS: Number[float | None] = Number("test_hours", "Length of the test (h)", None, above=0)
FIT_WARNINGS = Number("fit_warnings", "Warnings about the file", 0, low=0, whole=True)
BEST_RANKED = replace(DISTRIBUTION, key="best_ranked", label="Best-ranked distribution")
DEATHS: tuple[Number[Any], ...] = (
    Number("died", "Lamps that died in the test", None, low=1, whole=True),
    Number("died_of", "Lamps on test", None, low=1, whole=True),
    Number("died_half_h", "Half burnt out by, as fitted (h)", None, above=0),
    Number("died_shape", "Weibull shape, as fitted", None, above=0),
)
#: Asks the page to fill in the user's own site, as it does for an address with no settings.
START = Flag("start", "Start from the remembered site", False)

LAMPS = Number("lamps", "Lamps installed", _CASE.lamps, low=1, high=MOST_LAMPS, whole=True, step=100)
YEARS = Number("years", "Years to plan", _CASE.years, above=0, high=MOST_YEARS, step=1)
HOURS_PER_DAY = Number("hours_per_day", "Hours lit a day", _CASE.hours_per_day, above=0, high=24, step=1)
OLD_WATTS = Number(
    "old_watts", "Old lamp (W)", _CASE.old_watts, above=0, step=1, help="The lamp that the new one took the place of."
)
NEW_WATTS = Number("new_watts", "New lamp (W)", _CASE.new_watts, above=0, step=1)
PRICE = Number("price", "Lamp price", _CASE.price, above=0, step=1)
CURRENCY = Text("currency", "Currency", _CASE.currency)
#: Amounts with no currency. An empty value would stand for the default.
NO_CURRENCY = " "
PERIODS = Choice(
    "periods_per_year",
    "Replace",
    "1",
    options={"1": "Yearly", "2": "Half-yearly", "4": "Quarterly", "12": "Monthly"},
    help="Failed lamps can be replaced at the end of each of these periods.",
)
FLOOR = Number(
    "floor_percent",
    "Floor (% working)",
    100 * _CASE.floor,
    low=0,
    high=100,
    step=5,
    help="At least this share of the lamps must be working.",
)
HOLDS = Choice(
    "floor_holds",
    "The floor holds",
    AFTER_ROUNDS,
    options={key: capital(words) for key, words in FLOOR_HOLDS.items()},
    help="Lamps go on failing between rounds, so a floor that holds only after each round is missed in between.",
)
#: The command takes the floor as a fraction.
FLOOR_FRACTION = _Fraction("floor", "Floor (a fraction)", _CASE.floor, low=0, high=1, help=FLOOR.help)
BUDGET: Number[float | None] = Number(
    "budget",
    "Budget",
    None,
    low=0,
    step=1000,
    help="For all replacements over all the years, labour included. Left empty, it pays for every lamp once.",
)
WEIGHT = Number(
    "energy_weight",
    "Weight on energy (0 to 1)",
    _CASE.energy_weight,
    low=0,
    high=1,
    step=0.05,
    help="0 gives the cheapest plan that holds the floor, and 1 the plan that saves most energy within the budget.",
)
LABOUR = Number("labour", "Labour per lamp replaced", 0.0, low=0, step=1)
ELECTRICITY: Number[float | None] = Number(
    "electricity_price", "Electricity price per kWh", None, low=0, step=0.05, help="Give it to see the money saved."
)
LEVEL = Number(
    "level",
    "Failed below (% of initial flux)",
    DEFAULT_LEVEL,
    above=1,
    below=100,
    step=5,
    help="A lamp that has dimmed below this counts as failed, though it still lights.",
)
#: Asks for the burn-out of the lamps that died in the test, which is none if none did.
AS_TESTED = "tested"
BURN_OUT = Choice(
    "burn_out",
    "Burn-out",
    "none",
    options={AS_TESTED: "As in the test", "none": "None", **BURN_OUT_MODELS},
    help="Lamps that go out suddenly, on top of those that dim. Unless you choose, it is fitted to the lamps that died "
    "in the test.",
)
RATED_LIFE = Number(
    "rated_life", "Half burnt out by (h)", 50_000.0, above=0, step=1000, help="The rated life for sudden failure."
)
BURN_OUT_SHAPE = Number(
    "burn_out_shape",
    "Weibull shape",
    DEFAULT_BURN_OUT_SHAPE,
    above=0,
    step=0.5,
    help="1 is failure at random, at any age. Higher values gather the failures around the rated life.",
)

FILE_FIELDS = (FILE, CHECKSUM, FILE_BATCH)
FITTED_FIELDS: tuple[Field[Any], ...] = (*PARAMETERS.values(), TESTED, TEST_HOURS, FIT_WARNINGS, BEST_RANKED, *DEATHS)
#: Everything that belongs to one source of rates.
SOURCE_FIELDS: tuple[Field[Any], ...] = (BATCH, REVISION, FITTED_DISTRIBUTION, *FILE_FIELDS, *FITTED_FIELDS)
FIELDS: tuple[Field[Any], ...] = (
    *(SOURCE, *SOURCE_FIELDS, LAMPS, YEARS, HOURS_PER_DAY, OLD_WATTS, NEW_WATTS, PRICE, CURRENCY, PERIODS, FLOOR),
    *(HOLDS, BUDGET, WEIGHT, LABOUR, ELECTRICITY, LEVEL, BURN_OUT, RATED_LIFE, BURN_OUT_SHAPE, START, SAVED, TAB),
)


def default_source(settings: Settings) -> str:
    """A link that names a batch or a file need not also say that the rates come from it."""
    if settings.given(BATCH):
        return "batch"
    return "file" if settings.given(FILE) else "typed"


def example_parameters(family: str) -> dict[Number[float], float]:
    """The settings that hold a family's parameters, with their defaults."""
    settings = [PARAMETERS[parameter.name] for parameter in DISTRIBUTIONS[family].parameters]
    return dict(zip(settings, published_case.EXAMPLE_PARAMETERS[family], strict=True))


def lamp_defaults(details: DecayDetails | None) -> dict[Number[float], float]:
    """The tested lamps' own wattage and level, with an old lamp in the published case's proportion to it."""
    details = details or DecayDetails()
    new_watts = details.watts or _CASE.new_watts
    old_watts = round(new_watts * _CASE.old_watts / _CASE.new_watts, 6)
    return {OLD_WATTS: old_watts, NEW_WATTS: new_watts, LEVEL: details.declared_level}


def distribution_of(settings: Settings, family: str) -> RateDistribution:
    """The distribution whose parameters the settings hold."""
    parameters = (settings.get(setting, default) for setting, default in example_parameters(family).items())
    return RateDistribution(family, tuple(parameters))


def installation_of(settings: Settings, defaults: Mapping[Number[float], float]) -> Installation:
    """The installation that the settings describe. `defaults` are those of `lamp_defaults`."""
    return Installation(
        lamps=settings.get(LAMPS),
        years=settings.get(YEARS),
        hours_per_day=settings.get(HOURS_PER_DAY),
        old_watts=settings.get(OLD_WATTS, defaults[OLD_WATTS]),
        new_watts=settings.get(NEW_WATTS, defaults[NEW_WATTS]),
        price=settings.get(PRICE),
        energy_weight=settings.get(WEIGHT),
        floor=settings.get(FLOOR) / 100,
        periods_per_year=int(settings.get(PERIODS)),
        budget=settings.get(BUDGET),
        labour=settings.get(LABOUR),
        electricity_price=settings.get(ELECTRICITY),
        currency=settings.get(CURRENCY).strip(),
        floor_holds=settings.get(HOLDS),
    )


def default_burn_out(tested: bool) -> str:
    """Tested lamps bring their own burn-out."""
    return AS_TESTED if tested else BURN_OUT.default


def burn_out_of(settings: Settings, tested: bool, fitted: BurnOut | None) -> BurnOut | None:
    """The sudden failure that the settings add, if any. `fitted` is that of the lamps that died in a test."""
    model = settings.get(BURN_OUT, default_burn_out(tested))
    if model == AS_TESTED:
        return fitted
    if model == "none":
        return None
    if model == "weibull":
        return BurnOut(model, settings.get(RATED_LIFE), settings.get(BURN_OUT_SHAPE))
    return BurnOut(model, settings.get(RATED_LIFE))
