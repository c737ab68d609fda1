"""`lampcore test-plan`."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import RULE_SETS
from lampcore.core.settings import Settings
from lampcore.features.decay.settings import DECLARED, METHOD, UNITS, UNTIL
from lampcore.features.test_plan import text
from lampcore.features.test_plan.analyse import ProgressAnalysis, analyse, plan_new_test
from lampcore.features.test_plan.model.set_needs import Need, needs_of
from lampcore.features.test_plan.model.test_plan import TestPlan, require_plannable
from lampcore.features.test_plan.settings import FIELDS, HOURS_PER_DAY, READ_ON
from lampcore.readers import ReadOptions


@click.command()
@click.argument("file", type=click.Path(path_type=Path), required=False)
@setting_flags(*common.CLAIM_FLAGS, METHOD, common.LEVEL_FLAG, *FIELDS, UNITS, UNTIL, common.RULE_SET_FLAG)
@common.json_option
@read_options
def command(file: Path | None, settings: Settings, as_json: bool, options: ReadOptions) -> None:
    """The hours and lamps that a new test needs; with FILE, what is left of a running one."""
    settings = common.with_claim_level(settings)
    if file is None:
        plan = plan_new_test(settings)
        if settings.given(READ_ON) or settings.given(UNITS) or settings.given(UNTIL):
            raise InputError(
                "--read-on, --units and --until describe a running test. Name its file, or leave them out."
            )
        sets = settings.get(RULE_SETS, ())
        _print_plan(plan, needs_of(sets, (), plan.declared_h, plan.method), settings.get(HOURS_PER_DAY), as_json)
        return
    require_plannable(settings.get(DECLARED))
    read = common.read_flux(file, options, settings)

    def with_all_warnings(batch: DecayBatch) -> ProgressAnalysis:
        progress = analyse(batch, common.with_default_sets(settings))
        of_test = (*common.method_warnings(batch, settings), *progress.evidence.curve.warnings)
        needs = progress.needs if settings.given(RULE_SETS) else ()
        return replace(progress, needs=needs, warnings=(*of_test, *progress.warnings))

    common.print_batches(common.each_batch(read.batches, with_all_warnings), as_json, _json, _lines)


def _print_plan(plan: TestPlan, needs: Sequence[Need], hours_per_day: float, as_json: bool) -> None:
    if as_json:
        options = [asdict(option) | {"days": option.days(hours_per_day)} for option in plan.options]
        common.print_json(
            _claim(plan) | {"options": options, **_needs_json(needs), "warnings": text.plan_warnings(plan)}
        )
        return
    ways = [
        f"{option.lamps} lamps: {formatting.count(option.days(hours_per_day), 'day')}, "
        f"{len(option.reading_hours)} rounds of readings."
        for option in plan.options
    ]
    common.print_lines(
        [text.plan_answer(plan), *ways, *_needs_lines(needs), *common.warning_lines(text.plan_warnings(plan))]
    )


def _needs_json(needs: Sequence[Need]) -> dict[str, Any]:
    rows = [{"rule": need.rule, "lamps": need.lamps, "test_h": need.test_h, "how": need.how} for need in needs]
    return {"needs": rows} if rows else {}


def _needs_lines(needs: Sequence[Need]) -> list[str]:
    return [f"{need.title}: {need.lamps} lamps for {formatting.hours(need.test_h)}. {need.how}." for need in needs]


def _claim(plan: TestPlan) -> dict[str, Any]:
    return {"method": plan.method.key, "level": plan.level, "declared_b": plan.b, "declared_h": plan.declared_h}


def _json(progress: ProgressAnalysis) -> dict[str, Any]:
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
        **_needs_json(progress.needs),
        "warnings": progress.warnings,
    }


def _lines(progress: ProgressAnalysis) -> list[str]:
    outlook = f"{text.OUTLOOK_WORDS[progress.outlook]}. {progress.reason}"
    sentences = filter(None, (text.progress_answer(progress), text.next_reading(progress), outlook))
    return [
        progress.evidence.batch.name,
        *sentences,
        *_needs_lines(progress.needs),
        *common.warning_lines(progress.warnings),
    ]
