"""`lampcore forecast`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check
from lampcore.core.errors import InputError, require_positive
from lampcore.features.conformity.model.evidence import gather
from lampcore.features.conformity.rules.declared_life import declared_life
from lampcore.features.decay import text
from lampcore.features.decay.model.forecast_range import ForecastRange, range_at
from lampcore.features.decay.model.projection import DEFAULT_LEVEL, Forecast, require_level
from lampcore.readers import ReadOptions, read_decay, read_path


@dataclass(frozen=True)
class _Answer:
    forecast: Forecast
    outlook: ForecastRange | None
    check: Check | None
    warnings: tuple[str, ...]


@click.command()
@common.file_argument
@common.method_option
@click.option("--level", type=float, default=DEFAULT_LEVEL, metavar="PERCENT", help="The flux at the end of life.")
@common.units_option
@click.option("--from", "from_h", type=float, metavar="HOURS", help="Start the fit here, not where the method says.")
@common.until_option
@click.option("--at", "at_h", type=float, metavar="HOURS", help="Also forecast the mean reading at this hour.")
@common.declared_option
@common.json_option
@read_options
def command(
    file: Path,
    method: str,
    level: float,
    units: int | None,
    from_h: float | None,
    until: float | None,
    at_h: float | None,
    declared: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """The life of each batch in FILE."""
    require_level(level)
    for flag, value in {
        "--units": units,
        "--from": from_h or None,
        "--until": until,
        "--at": at_h or None,
        "--declared": declared,
    }.items():
        require_positive(flag, value)
    read = read_decay(read_path(file), file.name, options)

    def analyse(batch: DecayBatch) -> _Answer:
        evidence = gather(batch, declared, method, level=level, units=units, from_h=from_h, until_h=until)
        if (result := evidence.forecast) is None:
            raise InputError(evidence.no_forecast)
        outlook = None if at_h is None else range_at(result, at_h)
        # A claim in the file is for its own level, while one on the command line is for the level asked for.
        claimed = declared is not None or (evidence.declared_h is not None and level == batch.details.declared_level)
        warnings = (*read.warnings, *result.warnings, *(outlook.warnings if outlook else ()))
        return _Answer(result, outlook, declared_life(evidence) if claimed else None, warnings)

    common.print_batches(common.each_batch(read.batches, analyse), as_json, _json, _lines)


def _json(answer: _Answer) -> dict[str, Any]:
    result, outlook = answer.forecast, answer.outlook
    return {
        "batch": result.batch,
        "units": result.units,
        "method": result.method.key,
        "level": result.level,
        "fit_from_h": result.fit.hours[0],
        "fit_to_h": result.fit.hours[-1],
        "alpha_per_h": result.alpha_per_h,
        "b": result.b,
        "life_h": result.life_h,
        "measured": result.measured,
        "limit_h": result.limit_h,
        "reportable": result.reportable,
        "reported": result.reported,
        "life_interval_h": result.life_interval_h,
        **({"at": {"hours": outlook.hours, "factor": outlook.factor, "band": outlook.band}} if outlook else {}),
        "checks": [common.check_json(answer.check)] if answer.check else [],
        "warnings": answer.warnings,
    }


def _lines(answer: _Answer) -> list[str]:
    result, outlook, check = answer.forecast, answer.outlook, answer.check
    lines = [result.batch, text.answer(result, check.required if check else None), text.basis(result)]
    if outlook:
        expected, low, high = map(formatting.percent, (outlook.factor, *outlook.band))
        lines.append(f"At {formatting.hours(outlook.hours)}: {expected}; 90 % forecast range {low} to {high}.")
    return [*lines, *([common.check_line(check)] if check else []), *common.warning_lines(answer.warnings)]
