"""`lampcore in-situ`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.projection import DEFAULT_LEVEL
from lampcore.features.product import text as sentences
from lampcore.features.product.model.conditions import EDITIONS, Condition, conditions_of
from lampcore.features.product.model.interpolation import InSitu, in_situ
from lampcore.readers import ReadOptions, read_decay, read_path


@click.command()
@common.file_argument
@click.option("--temp-c", type=float, required=True, help="The LED's case temperature in the luminaire.")
@click.option("--current-ma", type=float, help="Its drive current there; needed if several were tested.")
@click.option("--package-watts", type=float, help="The package's rated maximum current times its forward voltage.")
@click.option("--product", metavar="NAME", help="The product, if the file holds several.")
@click.option("--method", type=click.Choice(EDITIONS), default=EDITIONS[0], help="The edition of TM-21.")
@click.option("--level", type=float, default=DEFAULT_LEVEL, help="The flux at which life ends, in percent.")
@click.option("--at", type=float, metavar="HOURS", help="Also give the projected flux at this hour.")
@click.option("--declared", type=float, metavar="HOURS", help="A life to hold the result against in the summary.")
@common.units_option
@common.until_option
@common.json_option
@read_options
def command(
    file: Path,
    temp_c: float,
    current_ma: float | None,
    package_watts: float | None,
    product: str | None,
    method: str,
    level: float,
    at: float | None,
    declared: float | None,
    units: int | None,
    until: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """The life in a luminaire, interpolated between the tests in FILE."""
    require_positive("--at", at)
    require_positive("--declared", declared)
    read = read_decay(read_path(file), file.name, options)
    conditions = conditions_of(_of_product(read.batches, product), method, level, units=units, until_h=until)
    result = in_situ(conditions, temp_c, current_ma, package_watts)
    warnings = (*read.warnings, *result.warnings)
    if as_json:
        common.print_json(_json(result, at) | {"warnings": warnings})
        return
    lines = [sentences.in_situ_answer(result, declared), sentences.in_situ_basis(result)]
    if energy := sentences.energy_text(result):
        lines.append(f"Activation energy {energy}.")
    if at is not None:
        lines.append(sentences.flux_sentence(result, at))
    common.print_lines([*lines, *common.warning_lines(warnings)])


def _of_product(batches: Sequence[DecayBatch | RefusedBatch], product: str | None) -> list[DecayBatch | RefusedBatch]:
    products = sorted({b.details.product for b in batches if isinstance(b, DecayBatch) and b.details.product})
    named = formatting.listing(products) or "none by name"
    if product is None and len(products) > 1:
        raise InputError(f"The file holds several products: {named}. Choose one with --product.")
    if product is not None and product not in products:
        raise InputError(f"The file has no product “{product}”; it holds {named}.")
    return [b for b in batches if product is None or isinstance(b, RefusedBatch) or b.details.product == product]


def _json(result: InSitu, at_h: float | None) -> dict[str, Any]:
    keys = ("level", "alpha_per_h", "b", "life_h", "limit_h", "reportable", "reported", "activation_energy_ev")
    at = {} if at_h is None else {"at": {"hours": at_h, "factor": result.factor_at(at_h)}}
    return {
        "temp_c": result.asked_temp_c,
        "current_ma": result.asked_current_ma,
        "used_temp_c": result.temp_c,
        "used_current_ma": result.current_ma,
        "method": result.method.key,
        **{key: getattr(result, key) for key in keys},
        **at,
        "conditions": [_condition_json(condition, result) for condition in result.conditions.tested],
    }


def _condition_json(condition: Condition, result: InSitu) -> dict[str, Any]:
    test = condition.forecast
    place = {"batch": condition.batch.name, "temp_c": condition.temp_c, "current_ma": condition.current_ma}
    keys = ("alpha_per_h", "b", "life_h", "limit_h", "reported")
    life = {key: getattr(test, key) for key in keys} if test else {"refused": condition.refused}
    return place | {"used": test in result.sources} | life
