"""`lampcore conformity`."""

from pathlib import Path
from typing import Any, NamedTuple

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.cli.setting_flags import setting_flags
from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_RULE
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from lampcore.features.decay.settings import METHOD, REGIME, UNITS, UNTIL
from lampcore.readers import ReadOptions


class _Answer(NamedTuple):
    batch: str
    checks: tuple[Check, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@click.command()
@common.file_argument
@setting_flags(*common.CLAIM_FLAGS, REGIME, METHOD, UNITS, UNTIL, common.RULE_SET_FLAG, DECISION_RULE)
@common.json_option
@read_options
def command(file: Path, settings: Settings, as_json: bool, options: ReadOptions) -> None:
    """Each batch in FILE against its claim and the rule sets. The claim, method and regime default to the file's."""
    read = common.read_flux(file, options, settings)

    def answer(batch: DecayBatch) -> _Answer:
        analysis = analyse(batch, common.with_default_sets(settings))
        warnings = (*common.method_warnings(batch, settings), *common.set_warnings(batch, settings), *analysis.warnings)
        return _Answer(batch.name, analysis.checks, common.provenance(batch), warnings)

    common.print_batches(common.each_batch(read.batches, answer), as_json, _json, _lines)


def _json(answer: _Answer) -> dict[str, Any]:
    return {
        "batch": answer.batch,
        "checks": [common.check_json(check) for check in answer.checks],
        **({"notes": answer.notes} if answer.notes else {}),
        "warnings": answer.warnings,
    }


def _lines(answer: _Answer) -> list[str]:
    return [answer.batch, *map(common.check_line, answer.checks), *answer.notes, *common.warning_lines(answer.warnings)]
