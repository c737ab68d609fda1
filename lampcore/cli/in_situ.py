"""`lampcore in-situ`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.decay.settings import UNITS, UNTIL
from lampcore.features.product import text
from lampcore.features.product.analyse import ProductAnalysis, analyse
from lampcore.features.product.model.conditions import Condition, products_of
from lampcore.features.product.model.interpolation import InSitu
from lampcore.features.product.settings import ANALYSIS_FIELDS, TEMP
from lampcore.readers import ReadOptions


@click.command()
@common.file_argument
@setting_flags(*ANALYSIS_FIELDS, common.LEVEL_FLAG, *common.CLAIM_FLAGS, DECISION_RULE, UNITS, UNTIL, required=[TEMP])
@click.option("--product", metavar="NAME", help="The product, if the file holds several.")
@common.json_option
@read_options
def command(file: Path, settings: Settings, product: str | None, as_json: bool, options: ReadOptions) -> None:
    """The life in a luminaire, interpolated between the tests in FILE.

    With --declared, --level is the level of that claim too, unless --declared-level is given.
    """
    read = common.read_flux(file, options, settings)
    analysis = analyse(_of_product(read.batches, product), common.with_claim_level(settings))
    result = analysis.required_result()
    if as_json:
        common.print_json(_json(analysis))
        return
    lines = [text.headline(analysis), text.in_situ_basis(result), *map(common.check_line, analysis.checks)]
    heat = text.heat_sentence(analysis)
    if heat:
        lines.append(heat)
    energy = text.energy_text(result)
    if energy:
        lines.append(f"Activation energy {energy}.")
    if analysis.at_h is not None:
        lines.append(text.flux_sentence(result, analysis.at_h))
    common.print_lines([*lines, *common.warning_lines(analysis.warnings)])


def _of_product(batches: Sequence[DecayBatch | RefusedBatch], product: str | None) -> list[DecayBatch | RefusedBatch]:
    products = products_of(batch for batch in batches if isinstance(batch, DecayBatch))
    named = formatting.listing(products) or "none by name"
    if product is None and len(products) > 1:
        raise InputError(f"The file holds several products: {named}. Choose one with --product.")
    if product is not None and product not in products:
        raise InputError(f"The file has no product “{product}”; it holds {named}.")
    return [b for b in batches if product is None or isinstance(b, RefusedBatch) or b.details.product == product]


def _json(analysis: ProductAnalysis) -> dict[str, Any]:
    result, at_h, limit = analysis.required_result(), analysis.at_h, analysis.heat_limit
    keys = ("level", "alpha_per_h", "b", "life_h", "limit_h", "reportable", "reported", "activation_energy_ev")
    at = {} if at_h is None else {"at": {"hours": at_h, "factor": result.factor_at(at_h)}}
    return {
        "temp_c": result.asked_temp_c,
        "current_ma": result.asked_current_ma,
        "used_temp_c": result.temp_c,
        "used_current_ma": result.current_ma,
        "method": result.method.key,
        **{key: getattr(result, key) for key in keys},
        "life_interval_h": result.life_interval_h,
        "life_range_h": result.life_range_h,
        **at,
        "checks": [common.check_json(check) for check in analysis.checks],
        "claim_met_c": [limit.from_c, limit.to_c] if limit else None,
        "conditions": [_condition_json(condition, result) for condition in result.conditions.tested],
        "warnings": analysis.warnings,
    }


def _condition_json(condition: Condition, result: InSitu) -> dict[str, Any]:
    test = condition.forecast
    place = {"batch": condition.batch.name, "temp_c": condition.temp_c, "current_ma": condition.current_ma}
    keys = ("alpha_per_h", "b", "life_h", "limit_h", "reported")
    life = {key: getattr(test, key) for key in keys} if test else {"refused": condition.refused}
    return place | {"used": test in result.sources} | life
