"""`lampcore test-plan`."""

from dataclasses import asdict, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.features.conformity.model.evidence import gather
from lampcore.features.decay.model.methods import method_named
from lampcore.features.decay.model.projection import DEFAULT_LEVEL, require_level
from lampcore.features.test_plan.model import test_progress
from lampcore.features.test_plan.model.test_plan import TestPlan, plan_answer, plan_test, require_plannable
from lampcore.features.test_plan.model.test_progress import Progress
from lampcore.readers import ReadOptions, read_decay, read_path


@click.command()
@click.argument("file", type=click.Path(path_type=Path), required=False)
@common.declared_option
@common.method_option
@click.option("--level", type=float, help="The flux, in percent, that the declared life refers to.  [default: 70]")
@click.option("--every", type=float, metavar="HOURS", help="The step between readings, if not the usual one.")
@click.option("--hours-per-day", type=float, default=24.0, help="Burning hours a day; 20 for the EU cycle.")
@click.option("--read-on", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="The latest reading's date.")
@common.units_option
@common.until_option
@common.json_option
@read_options
def command(
    file: Path | None,
    declared: float | None,
    method: str,
    level: float | None,
    every: float | None,
    hours_per_day: float,
    read_on: datetime | None,
    units: int | None,
    until: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """The hours and lamps that a new test needs; with FILE, what is left of a running one."""
    test_progress.require_burning_day(hours_per_day)
    level_or_usual = DEFAULT_LEVEL if level is None else level
    if file is None:
        if declared is None:
            raise InputError("Give the life to plan for with --declared, such as --declared 40000.")
        if (read_on, units, until) != (None, None, None):
            raise InputError(
                "--read-on, --units and --until describe a running test. Name its file, or leave them out."
            )
        _print_plan(plan_test(declared, method_named(method), level_or_usual, every), hours_per_day, as_json)
        return
    require_level(level_or_usual)
    require_plannable(declared, every)
    require_positive("--units", units)
    require_positive("--until", until)
    read = read_decay(read_path(file), file.name, options)

    def analyse(batch: DecayBatch) -> Progress:
        evidence = gather(batch, declared, method, level=level, units=units, until_h=until)
        day = read_on.date() if read_on else None
        progress = test_progress.progress_of(evidence, every_h=every, hours_per_day=hours_per_day, read_on=day)
        return replace(progress, warnings=(*read.warnings, *evidence.curve.warnings, *progress.warnings))

    common.print_batches(common.each_batch(read.batches, analyse), as_json, _json, _lines)


def _print_plan(plan: TestPlan, hours_per_day: float, as_json: bool) -> None:
    if as_json:
        options = [asdict(option) | {"days": option.days(hours_per_day)} for option in plan.options]
        common.print_json(_claim(plan) | {"options": options, "warnings": plan.warnings})
        return
    ways = [
        f"{option.lamps} lamps: {formatting.count(option.days(hours_per_day), 'day')}, "
        f"{len(option.reading_hours)} rounds of readings."
        for option in plan.options
    ]
    common.print_lines([plan_answer(plan), *ways, *common.warning_lines(plan.warnings)])


def _claim(plan: TestPlan) -> dict[str, Any]:
    return {"method": plan.method.key, "level": plan.level, "declared_h": plan.declared_h}


def _json(progress: Progress) -> dict[str, Any]:
    def reading(at_h: float) -> dict[str, Any]:
        due_on = progress.due_on(at_h)
        return {"hours": at_h, "days": progress.days_until(at_h), "date": due_on and due_on.isoformat()}

    readings = [reading(at_h) for at_h in progress.reading_hours]
    return {
        "batch": progress.evidence.batch.name,
        **_claim(progress.plan),
        **{key: getattr(progress, key) for key in ("test_h", "needed_h", "hours_left", "outlook", "reason")},
        "next_reading": readings[0] if readings else None,
        "readings": readings,
        "warnings": progress.warnings,
    }


def _lines(progress: Progress) -> list[str]:
    outlook = f"{test_progress.OUTLOOK_WORDS[progress.outlook]}. {progress.reason}"
    sentences = filter(None, (test_progress.progress_answer(progress), test_progress.next_reading(progress), outlook))
    return [progress.evidence.batch.name, *sentences, *common.warning_lines(progress.warnings)]
