"""`lampcore switching`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.core.batches import SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.features.switching import amounts, text
from lampcore.features.switching.analyse import Assessment, assess
from lampcore.features.switching.model.calibration import Calibration, calibrate
from lampcore.features.switching.model.estimate import Estimate, require_usable
from lampcore.features.switching.model.life import FORMULAS, Formula
from lampcore.features.switching.verdicts import MINIMUM_FRACTION
from lampcore.readers import ReadOptions, read_lifetimes, read_path
from lampcore.readers.simple.pairs import read_pairs


@click.command()
@common.file_argument
@common.declared_option
@click.option("--hours-per-start", type=float, metavar="HOURS", help="The wear of one start; 0.96 if not in the file.")
@click.option(
    "--pairs", type=click.Path(path_type=Path), help="Calibrate hours per start on this file of paired tests."
)
@click.option("--estimate", type=click.Choice(list(FORMULAS)), default="balanced", help="The life that is judged.")
@click.option("--cycle-fraction", type=float, default=MINIMUM_FRACTION, help="Cycles required per declared hour.")
@click.option("--preheated/--not-preheated", default=None, help="Whether the lamps preheat their cathodes.")
@click.option("--watts", type=float, help="Each lamp's power, for the energy saved.")
@common.json_option
@read_options
def command(
    file: Path,
    declared: float | None,
    hours_per_start: float | None,
    pairs: Path | None,
    estimate: Formula,
    cycle_fraction: float,
    preheated: bool | None,
    watts: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """The life of each batch in FILE, from its cycles or hours to failure."""
    flags = {"--declared": declared, "--hours-per-start": hours_per_start, "--watts": watts}
    for flag, value in (flags | {"--cycle-fraction": cycle_fraction}).items():
        require_usable(flag, value)
    if pairs and hours_per_start:
        raise InputError("--pairs and --hours-per-start both set the hours per start. Give only one of them.")
    calibration, assumed = _calibration(pairs) if pairs else (None, ())
    read = read_lifetimes(read_path(file), file.name, options)
    given = {"declared_life_h": declared, "hours_per_start": hours_per_start, "preheated": preheated, "watts": watts}
    overrides: dict[str, Any] = {key: value for key, value in given.items() if value is not None}

    def analyse(batch: SwitchingBatch) -> Assessment:
        result = assess(
            replace(batch, details=replace(batch.details, **overrides)), calibration, estimate, cycle_fraction
        )
        return replace(result, warnings=(*read.warnings, *assumed, *result.warnings))

    common.print_batches(common.each_batch(read.batches, analyse), as_json, _json, _lines)


def _calibration(path: Path) -> tuple[Calibration, tuple[str, ...]]:
    content = read_path(path)
    try:
        read = read_pairs(content, path.name)
    except InputError as refusal:
        # The reading flags apply to FILE, so a question about this file is settled by editing it.
        raise InputError(f"{path.name}: {getattr(refusal, 'question', refusal)}") from None
    return calibrate(path.stem, read.pairs), tuple(f"{path.name}: {warning}" for warning in read.warnings)


def _json(result: Assessment) -> dict[str, Any]:
    test, calibration, saved = result.test, result.calibration, result.savings
    cycles, published = test.mean if calibration else Estimate(None), result.published_h or Estimate(None)
    weibull: dict[str, Any] | None = None
    if test.weibull and test.shape and test.b10 and test.median:
        weibull = {"shape": test.weibull.shape, "scale": test.weibull.scale, "shape_interval": test.shape.interval}
        weibull |= {"b10": test.b10.value, "b10_interval": test.b10.interval}
        weibull |= {"median": test.median.value, "median_interval": test.median.interval}
    return {
        "batch": result.batch.name,
        "unit": result.batch.details.unit,
        "lamps": test.lamps or None,
        "failures": test.failures if test.lamps else None,
        "dead_on_arrival": test.dead_on_arrival,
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
    for title, estimate, unit in text.figures(result):
        shown = amounts.figure(estimate, unit, test.at_least)
        lines.append(f"{title}: {shown} ({text.interval(result, estimate, unit)})")
    if test.weibull and test.b10 and test.median and not test.at_least:
        lines.append(
            f"Weibull shape {test.weibull.shape:.4g}, scale {write(test.weibull.scale)}; "
            f"B10 {amounts.figure(test.b10, write)}, median {amounts.figure(test.median, write)}"
        )
    if result.calibration:
        lines.append(f"Calibration: {text.calibration_text(result.calibration)}")
    lines += [common.check_line(check) for check in result.checks if check.verdict != "not-applicable"]
    if test.running:
        lines.append(f"Can we stop now? {result.stopping.answer}")
    if result.savings:
        lines.append(text.savings_text(result.savings))
    return [*lines, *common.warning_lines(result.warnings)]
