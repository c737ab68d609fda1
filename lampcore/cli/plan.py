"""`lampcore plan`."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.plan_output import plan_json, plan_lines
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.core.files import readable, write_whole
from lampcore.core.settings import Field, Settings
from lampcore.core.table import Table, csv_bytes, xlsx_bytes
from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance.analyse import ImpossiblePlanError, analyse
from lampcore.features.maintenance.model.distributions import DISTRIBUTIONS
from lampcore.features.maintenance.model.optimise import TIME_LIMIT_S
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.survival import BURN_OUT_MODELS
from lampcore.features.maintenance.rate_source import Measurements, given_rates
from lampcore.features.maintenance.tables.plan import schedule_table
from lampcore.readers import ReadOptions, read_decay, read_path
from lampcore.readers.simple.rates import read_rates

_PATH = click.Path(path_type=Path)
_REQUIRED = (link.LAMPS, link.YEARS, link.HOURS_PER_DAY, link.OLD_WATTS, link.NEW_WATTS, link.PRICE)
_FIXED: tuple[Field[Any], ...] = (
    *(link.FITTED_DISTRIBUTION, link.WEIGHT, link.FLOOR_FRACTION, link.HOLDS, link.PERIODS, link.LABOUR),
    link.BURN_OUT_SHAPE,
)
_OPTIONAL: tuple[Field[Any], ...] = (
    replace(link.BUDGET, help="For all replacements, labour included.  [default: the cost of every lamp once]"),
    replace(link.LEVEL, help=f"{link.LEVEL.help}  [default: the file's declared level, else {link.LEVEL.default:g}]"),
    link.ELECTRICITY,
    link.BURN_OUT,
    # The page's starting values for these are an example's, and no defaults of the command.
    replace(link.RATED_LIFE, default=None),  # type: ignore[arg-type]
    replace(link.CURRENCY, default=""),  # type: ignore[arg-type]
)


def _typed_distributions(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, family in reversed(DISTRIBUTIONS.items()):
        metavar = ",".join(parameter.name.upper() for parameter in family.parameters)
        about = f"Decay rates per hour, by the {family.title} distribution."
        command = click.option(f"--{name}", metavar=metavar, help=about)(command)
    return command


@click.command()
@setting_flags(*_REQUIRED, *_FIXED, *_OPTIONAL, required=_REQUIRED, fixed_defaults=_FIXED)
@_typed_distributions
@click.option("--measurements", type=_PATH, metavar="FILE", help="Fit the decay rates to each lamp's flux readings.")
@click.option("--rates", type=_PATH, metavar="FILE", help="Take them from a column headed rate_per_h.")
@click.option("--batch", metavar="NAME", help="The batch to use, in a file of several.")
@click.option("--time-limit", type=float, default=TIME_LIMIT_S, metavar="SECONDS", help="For the search.")
@click.option("--output", type=_PATH, metavar="FILE", help="Write the schedule to a .csv or .xlsx file.")
@common.json_option
@read_options
def command(
    settings: Settings, as_json: bool, options: ReadOptions, output: Path | None, time_limit: float, **flags: Any
) -> None:
    """The best schedule for replacing failed lamps. Give one distribution of decay rates, or one file."""
    require_positive("--time-limit", time_limit)
    _check_burn_out(settings)
    if output:
        _check_output(output, flags["measurements"] or flags["rates"])
    source = _source_flag(flags, settings)
    typed = _typed(source, flags[source]) if source in DISTRIBUTIONS else None
    measurements = None if typed else _measurements(source, flags[source], flags["batch"], options)
    try:
        with _solver_silenced():
            plan = analyse(measurements, _as_link(settings, typed), time_limit)
    except ImpossiblePlanError as refusal:
        budget = "" if refusal.smallest_budget is None else f"--budget {refusal.smallest_budget:.2f} or "
        raise InputError(f"{refusal} Use {budget}--floor {refusal.highest_floor:g}.") from None
    if output:
        _write(output, schedule_table(plan))
    if as_json:
        common.print_json(plan_json(plan))
    else:
        common.print_lines(plan_lines(plan))


def _as_link(settings: Settings, typed: RateDistribution | None) -> Settings:
    """The flags as a link would hold them: the floor in percent, each parameter apart, and no currency unless given."""
    values: dict[Field[Any], object] = {}
    if settings.given(link.FLOOR_FRACTION):
        # In decimal, so that 0.07 is exactly the 7 % that the page would take.
        values[link.FLOOR] = 100 * Decimal(repr(settings.get(link.FLOOR_FRACTION)))
    if not settings.given(link.CURRENCY):
        values[link.CURRENCY] = link.NO_CURRENCY
    if typed:
        values[link.DISTRIBUTION] = typed.family
        for name, value in typed.named.items():
            values[link.PARAMETERS[name]] = value
    return Settings(settings.params | Settings.of(values).params)


def _source_flag(flags: dict[str, Any], settings: Settings) -> str:
    """The name of the one flag that gives the decay rates."""
    given = [name for name in (*DISTRIBUTIONS, "measurements", "rates") if flags[name] is not None]
    if not given:
        raise InputError("The decay rates are missing. Give --gev LOCATION,SCALE,SHAPE or --measurements FILE.")
    if len(given) > 1:
        raise InputError(f"{formatting.listing([f'--{name}' for name in given])} each give the decay rates. Keep one.")
    source = given[0]
    if flags["batch"] is not None and source != "measurements":
        raise InputError("--batch chooses among the batches of --measurements FILE. Leave it out.")
    if source in DISTRIBUTIONS and settings.given(link.FITTED_DISTRIBUTION):
        raise InputError(f"--distribution says what to fit to a file, and --{source} needs no fitting. Leave it out.")
    return source


def _typed(family: str, written: str) -> RateDistribution:
    try:
        parameters = tuple(float(number.replace("−", "-")) for number in written.split(","))
    except ValueError:
        raise InputError(
            f'--{family} takes numbers separated by commas, such as 1.4e-5,4e-6; not "{written}".'
        ) from None
    return RateDistribution(family, parameters)


def _measurements(source: str, file: Path, batch: str | None, options: ReadOptions) -> Measurements:
    place = f"the file {readable(file.name)}"
    if source == "rates":
        listed = read_rates(read_path(file), file.name, options)
        return Measurements(given_rates(listed.name, listed.lamps, listed.rate_per_h), place, listed.warnings)
    read = read_decay(read_path(file), file.name, options)
    return Measurements(_chosen(read.batches, batch), place, read.warnings)


def _chosen(batches: tuple[DecayBatch | RefusedBatch, ...], name: str | None) -> DecayBatch:
    fitting = [batch for batch in batches if name in (None, batch.name)]
    if len(fitting) != 1:
        cause = "A plan is for one batch" if name is None else f'There is no batch "{name}"'
        names = formatting.listing([f'"{batch.name}"' for batch in batches])
        raise InputError(f"{cause}, and the file holds {names}. Choose with --batch NAME.")
    if isinstance(fitting[0], RefusedBatch):
        raise InputError(fitting[0].reason)
    return fitting[0]


def _check_burn_out(settings: Settings) -> None:
    """A flag that would have no effect is refused, and so is a rated life left to the page's example."""
    model = settings.get(link.BURN_OUT)
    if settings.given(link.BURN_OUT_SHAPE) and model != "weibull":
        raise InputError("--burn-out-shape goes with --burn-out weibull. Add that, or leave it out.")
    if (model in BURN_OUT_MODELS) != settings.given(link.RATED_LIFE):
        raise InputError("--burn-out weibull or linear and --rated-life go together. Give both or neither.")


def _check_output(output: Path, source: Path | None) -> None:
    if output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"The schedule cannot be written as {output.name}. End the name with .csv or .xlsx.")
    if source and source.exists() and output.exists() and output.samefile(source):
        raise InputError(f"The schedule would overwrite {source.name}, which it is made from. Choose another name.")


def _write(output: Path, table: Table) -> None:
    write_whole(output, csv_bytes(table) if output.suffix.lower() == ".csv" else xlsx_bytes([table]))


@contextmanager
def _solver_silenced() -> Iterator[None]:
    """HiGHS prints stray lines through C's own buffer, below Python, which would spoil the JSON."""
    sys.stdout.flush()
    standard_output = os.dup(1)
    with Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), 1)
    try:
        yield
    finally:
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
        os.dup2(standard_output, 1)
        os.close(standard_output)
