"""`lampcore forecast`."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common, forecast_studies
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.rule_sets import NO_SETS, RULE_SETS
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import ConformityAnalysis, analyse
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay.model.forecast_range import ForecastRange, range_at
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.settings import AT, FROM, METHOD, UNITS, UNTIL
from lampcore.features.decay.text.fates import at_a_glance
from lampcore.features.decay.text.forecast_range import describe_range, range_warnings
from lampcore.features.decay.text.life_range import describe_interval
from lampcore.readers import ReadOptions

_AT_FLAG = replace(AT, help="Also forecast the mean reading at this hour.")


@dataclass(frozen=True)
class _Answer:
    forecast: Forecast
    analysis: ConformityAnalysis
    outlook: ForecastRange | None
    studies: forecast_studies.Studies
    check: Check | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@click.command()
@common.file_argument
@setting_flags(
    METHOD, common.LEVEL_FLAG, UNITS, FROM, UNTIL, _AT_FLAG, *common.CLAIM_FLAGS, DECISION_RULE, *forecast_studies.FLAGS
)
@common.json_option
@read_options
def command(file: Path, settings: Settings, as_json: bool, options: ReadOptions) -> None:
    """The life of each batch in FILE. A flag that is left out is as the file states.

    With --declared, --level is the level of that claim too, unless --declared-level is given.
    """
    settings = common.with_claim_level(settings)
    at_h = settings.get(AT)
    claim_in_flags = any(map(settings.given, common.CLAIM_FLAGS))
    read = common.read_flux(file, options, settings)
    claim_only = Settings(settings.params | {RULE_SETS.key: NO_SETS})

    def answer(batch: DecayBatch) -> _Answer:
        analysis = analyse(batch, claim_only)
        result = analysis.required_forecast()
        outlook = None if at_h is None else range_at(result, at_h)
        # The file's claim says nothing of the life to another level.
        check = analysis.check(DECLARED_LIFE) if claim_in_flags or analysis.declared_h else None
        studies = forecast_studies.studies(batch, result, settings)
        warnings = (*common.method_warnings(batch, settings), *analysis.warnings, *studies.warnings)
        if outlook:
            warnings += tuple(range_warnings(result, outlook.hours))
        return _Answer(result, analysis, outlook, studies, check, common.provenance(batch), warnings)

    common.print_batches(common.each_batch(read.batches, answer), as_json, _json, _lines)


def _json(answer: _Answer) -> dict[str, Any]:
    result, outlook = answer.forecast, answer.outlook
    return {
        "batch": result.batch,
        "units": result.units,
        "lamps": result.curve.fates.counts,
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
        "life_range_h": result.life_range_h,
        **({"at": {"hours": outlook.hours, "factor": outlook.factor, "band": outlook.band}} if outlook else {}),
        **answer.studies.json,
        "checks": [common.check_json(answer.check)] if answer.check else [],
        **({"notes": answer.notes} if answer.notes else {}),
        "warnings": answer.warnings,
    }


def _lines(answer: _Answer) -> list[str]:
    result, outlook, check = answer.forecast, answer.outlook, answer.check
    lines = [result.batch, answer.analysis.headline, answer.analysis.basis, describe_interval(result)]
    if result.curve.fates.total:
        lines.append(f"Lamps: {at_a_glance(result.curve.fates)}.")
    if outlook:
        lines.append(describe_range(result, outlook))
    lines += answer.studies.lines
    return [
        *lines,
        *([common.check_line(check)] if check else []),
        *answer.notes,
        *common.warning_lines(answer.warnings),
    ]
