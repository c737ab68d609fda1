"""`lampcore plan`."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.plan_output import plan_json, plan_lines
from lampcore.cli.read_options import read_options
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.core.table import Table, csv_bytes, xlsx_bytes
from lampcore.features.maintenance.model.distributions import FAMILIES
from lampcore.features.maintenance.model.feasibility import ImpossiblePlanError
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.maintenance_plan import make_plan
from lampcore.features.maintenance.model.optimise import TIME_LIMIT_S
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.rate_source import (
    BEST,
    RateSource,
    from_file_batch,
    from_parameters,
    from_rates,
)
from lampcore.features.maintenance.model.rates import given_rates
from lampcore.features.maintenance.model.survival import BURN_OUT_MODELS, DEFAULT_BURN_OUT_SHAPE, DEFAULT_LEVEL, BurnOut
from lampcore.features.maintenance.tables.plan import schedule_table
from lampcore.readers import ReadOptions, read_decay, read_path
from lampcore.readers.simple.rates import read_rates

_PATH = click.Path(path_type=Path)


def _typed_distributions(command: Callable[..., Any]) -> Callable[..., Any]:
    for name, family in reversed(FAMILIES.items()):
        metavar = ",".join(parameter.name.upper() for parameter in family.parameters)
        click.option(f"--{name}", metavar=metavar, help=f"Decay rates per hour, as a {family.title} distribution.")(
            command
        )
    return command


@click.command()
@click.option("--lamps", type=int, required=True, help="The number of lamps installed.")
@click.option("--years", type=float, required=True, help="The years to plan.")
@click.option("--hours-per-day", type=float, required=True, help="The hours that they are lit.")
@click.option("--old-watts", type=float, required=True, help="The wattage of the lamps that they took the place of.")
@click.option("--new-watts", type=float, required=True, help="Their own wattage.")
@click.option("--price", type=float, required=True, help="The price of one lamp.")
@_typed_distributions
@click.option("--measurements", type=_PATH, metavar="FILE", help="Fit the decay rates to each lamp's flux readings.")
@click.option("--rates", type=_PATH, metavar="FILE", help="Take them from a column headed rate_per_h.")
@click.option("--batch", metavar="NAME", help="The batch to use, in a file of several.")
@click.option("--distribution", type=click.Choice([*FAMILIES, BEST]), help="What to fit to a file.  [default: gev]")
@click.option("--energy-weight", type=float, default=0.5, help="From 0 (only cost counts) to 1 (only energy).")
@click.option("--floor", type=float, default=0.7, help="The fraction that must be working in every period.")
@click.option("--periods-per-year", type=int, default=1, help="1, 2, 4 or 12.")
@click.option("--budget", type=float, help="For all replacements.  [default: the cost of every lamp once]")
@click.option("--labour", type=float, default=0.0, help="The labour cost of one replacement.")
@click.option("--electricity-price", type=float, help="Per kWh, for the money saved.")
@click.option("--currency", default="", help="Written after amounts of money.")
@click.option("--level", type=float, default=DEFAULT_LEVEL, help="The flux, in percent, below which a lamp has failed.")
@click.option("--burn-out", type=click.Choice(list(BURN_OUT_MODELS)), help="Add sudden failure; needs --rated-life.")
@click.option("--rated-life", type=float, metavar="HOURS", help="The age by which half the lamps have burnt out.")
@click.option("--burn-out-shape", type=float, help=f"The Weibull shape.  [default: {DEFAULT_BURN_OUT_SHAPE:g}]")
@click.option("--time-limit", type=float, default=TIME_LIMIT_S, metavar="SECONDS", help="For the search.")
@click.option("--output", type=_PATH, metavar="FILE", help="Write the schedule to a .csv or .xlsx file.")
@common.json_option
@read_options
def command(as_json: bool, options: ReadOptions, output: Path | None, time_limit: float, **flags: Any) -> None:
    """The best schedule for replacing failed lamps. Give one distribution of decay rates, or one file."""
    require_positive("--time-limit", time_limit)
    project = Installation(**{field.name: flags[field.name] for field in fields(Installation)})
    burn_out = _burn_out(flags["burn_out"], flags["rated_life"], flags["burn_out_shape"])
    if output:
        _check_output(output, flags["measurements"] or flags["rates"])
    evidence = _evidence(flags, options)
    try:
        with _solver_silenced():
            plan = make_plan(project, evidence, flags["level"], burn_out, time_limit)
    except ImpossiblePlanError as refusal:
        budget = "" if refusal.smallest_budget is None else f"--budget {refusal.smallest_budget:.2f} or "
        raise InputError(f"{refusal} Use {budget}--floor {refusal.highest_floor:g}.") from None
    if output:
        _write(output, schedule_table(plan))
    if as_json:
        common.print_json(plan_json(plan))
    else:
        common.print_lines(plan_lines(plan))


def _evidence(flags: dict[str, Any], options: ReadOptions) -> RateSource:
    given = [name for name in (*FAMILIES, "measurements", "rates") if flags[name] is not None]
    if not given:
        raise InputError("The decay rates are missing. Give --gev LOCATION,SCALE,SHAPE or --measurements FILE.")
    if len(given) > 1:
        raise InputError(f"{formatting.listing([f'--{name}' for name in given])} each give the decay rates. Keep one.")
    source, value, family = given[0], flags[given[0]], flags["distribution"] or "gev"
    if flags["batch"] is not None and source != "measurements":
        raise InputError("--batch chooses among the batches of --measurements FILE. Leave it out.")
    if source == "measurements":
        read = read_decay(read_path(value), value.name, options)
        return from_file_batch(_chosen(read.batches, flags["batch"]), read.warnings, family)
    if source == "rates":
        listed = read_rates(read_path(value), value.name, options)
        return from_rates(given_rates(listed.name, listed.lamps, listed.rate_per_h, listed.warnings), family)
    if flags["distribution"]:
        raise InputError(f"--distribution says what to fit to a file, and --{source} needs no fitting. Leave it out.")
    try:
        parameters = tuple(float(number.replace("−", "-")) for number in value.split(","))
    except ValueError:
        raise InputError(f'--{source} takes numbers separated by commas, such as 1.4e-5,4e-6; not "{value}".') from None
    return from_parameters(RateDistribution(source, parameters))


def _chosen(batches: tuple[DecayBatch | RefusedBatch, ...], name: str | None) -> DecayBatch | RefusedBatch:
    fitting = [batch for batch in batches if name in (None, batch.name)]
    if len(fitting) != 1:
        cause = "A plan is for one batch" if name is None else f'There is no batch "{name}"'
        names = formatting.listing([f'"{batch.name}"' for batch in batches])
        raise InputError(f"{cause}, and the file holds {names}. Choose with --batch NAME.")
    return fitting[0]


def _burn_out(model: str | None, rated_life_h: float | None, shape: float | None) -> BurnOut | None:
    if shape is not None and model != "weibull":
        raise InputError("--burn-out-shape goes with --burn-out weibull. Add that, or leave it out.")
    if (model is None) != (rated_life_h is None):
        raise InputError("--burn-out and --rated-life go together. Give both or neither.")
    if model is None or rated_life_h is None:
        return None
    return BurnOut(model, rated_life_h, DEFAULT_BURN_OUT_SHAPE if shape is None else shape)


def _check_output(output: Path, source: Path | None) -> None:
    if output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"The schedule cannot be written as {output.name}. End the name with .csv or .xlsx.")
    if source and source.exists() and output.exists() and output.samefile(source):
        raise InputError(f"The schedule would overwrite {source.name}, which it is made from. Choose another name.")


def _write(output: Path, table: Table) -> None:
    try:
        output.write_bytes(csv_bytes(table) if output.suffix.lower() == ".csv" else xlsx_bytes([table]))
    except OSError as error:
        raise InputError(f"{output} cannot be written ({error.strerror}). Close it, or choose another place.") from None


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
