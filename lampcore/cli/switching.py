"""`lampcore switching`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import flag_of, setting_flags
from lampcore.core.batches import SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Number, Settings
from lampcore.features.switching import amounts, text
from lampcore.features.switching import settings as link
from lampcore.features.switching.analyse import Assessment, analyse
from lampcore.features.switching.doubts import NO_STATUS
from lampcore.features.switching.model.calibration import Calibration
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.refusals import checked_calibration, require_usable
from lampcore.readers import ReadOptions, read_lifetimes, read_path
from lampcore.readers.layout.metadata_claim import answered
from lampcore.readers.simple.pairs import read_pairs


@click.command()
@common.file_argument
@setting_flags(*link.FLAGS, common.RULE_SET_FLAG)
@click.option(
    "--pairs", type=click.Path(path_type=Path), help="Calibrate hours per start on this file of paired tests."
)
@click.option("--preheated/--not-preheated", default=None, help=link.PREHEATED.help)
@common.json_option
@read_options
def command(
    file: Path, settings: Settings, pairs: Path | None, preheated: bool | None, as_json: bool, options: ReadOptions
) -> None:
    """The life of each batch in FILE, from its cycles or hours to failure."""
    for setting in link.FLAGS:
        if isinstance(setting, Number):
            require_usable(flag_of(setting), settings.get(setting))
    if pairs and settings.given(link.HOURS_PER_START):
        raise InputError("--pairs and --hours-per-start both set the hours per start. Give only one of them.")
    if preheated is not None:
        settings.params[link.PREHEATED.key] = link.preheating_of(preheated)
    calibration, assumed = _calibration(pairs) if pairs else (None, ())
    b = settings.get(link.DECLARED_B) if settings.given(link.DECLARED_B) else None
    options = answered(options, settings.get(link.DECLARED), b=b)
    read = read_lifetimes(read_path(file), file.name, options)

    def analyse_batch(batch: SwitchingBatch) -> Assessment:
        result = analyse(batch, common.with_default_sets(settings), calibration)
        return replace(result, warnings=(*result.warnings, *assumed, *common.set_warnings(batch, settings)))

    common.print_batches(common.each_batch(read.batches, analyse_batch), as_json, _json, _lines)


def _calibration(path: Path) -> tuple[Calibration, tuple[str, ...]]:
    content = read_path(path)
    try:
        read = read_pairs(content, path.name)
    except InputError as refusal:
        # The reading flags apply to FILE, so a question about this file is settled by editing it.
        raise InputError(f"{path.name}: {getattr(refusal, 'question', refusal)}") from None
    return checked_calibration(path.stem, read.pairs), tuple(f"{path.name}: {warning}" for warning in read.warnings)


def _json(result: Assessment) -> dict[str, Any]:
    test, details, calibration, saved = result.test, result.batch.details, result.calibration, result.savings
    cycles, published = test.mean if result.published_h else Estimate(None), result.published_h or Estimate(None)
    weibull: dict[str, Any] | None = None
    if test.weibull and test.shape and test.b10 and test.median:
        weibull = {"shape": test.weibull.shape, "scale": test.weibull.scale, "shape_interval": test.shape.interval}
        weibull |= {"b10": test.b10.value, "b10_interval": test.b10.interval}
        weibull |= {"median": test.median.value, "median_interval": test.median.interval}
    return {
        "batch": result.batch.name,
        "unit": details.unit,
        "lamps": test.lamps or None,
        "failures": test.failures if test.lamps else None,
        "dead_on_arrival": test.dead_on_arrival,
        "inspected": test.inspected,
        "on_minutes": result.regime.on_minutes if result.regime else details.on_minutes,
        "off_minutes": result.regime.off_minutes if result.regime else details.off_minutes,
        "declared_b": details.declared_b,
        "mean_cycles": cycles.value,
        "mean_cycles_interval": cycles.interval,
        "hours_per_start": calibration and calibration.hours_per_start,
        "estimate": result.formula if calibration else None,
        "life_h": result.life_h.value,
        "life_interval_h": result.life_h.interval,
        "life_published_h": published.value,
        "life_published_interval_h": published.interval,
        "lower_bound_only": test.at_least,
        "weibull": weibull,
        "stop": {"can_stop": result.stopping.can_stop, "reason": result.stopping.answer},
        "time_saved_h": saved and saved.saved_h,
        "energy_saved_kwh": saved and saved.saved_kwh,
        "checks": [common.check_json(check) for check in result.checks],
        "warnings": result.warnings,
    }


def _lines(result: Assessment) -> list[str]:
    test, write = result.test, amounts.writer(result.batch.details.unit)
    lines = [f"{result.batch.name} ({text.progress(result)})", text.headline(result)]
    lines += common.warning_lines(warning for warning in result.warnings if warning == NO_STATUS)
    for title, estimate, unit in text.figures(result):
        shown = amounts.figure(estimate, unit, test.at_least)
        lines.append(f"{title}: {shown} ({text.interval(result, estimate, unit)})")
    if test.weibull and test.b10 and test.median and not test.at_least:
        lines.append(
            f"Weibull shape {test.weibull.shape:.4g}, scale {write(test.weibull.scale)}; "
            f"B10 {amounts.figure(test.b10, write)}, median {amounts.figure(test.median, write)}"
        )
    if result.calibration:
        lines += [f"Regime: {text.regime_text(result)}", f"Calibration: {text.calibration_text(result.calibration)}"]
    lines += [common.check_line(check) for check in result.checks if check.verdict != "not-applicable"]
    if test.running:
        lines.append(f"Can we stop now? {result.stopping.answer}")
    if result.savings:
        lines.append(text.savings_text(result.savings))
    return [*lines, *common.warning_lines(warning for warning in result.warnings if warning != NO_STATUS)]
