"""`lampcore conformity`."""

from pathlib import Path
from typing import Any, NamedTuple

import click

from lampcore.cli import common
from lampcore.cli.read_options import read_options
from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check
from lampcore.core.errors import require_positive
from lampcore.features.conformity.model.evidence import gather
from lampcore.features.conformity.rules.sets import standard_checks
from lampcore.readers import ReadOptions, read_decay, read_path


class _Answer(NamedTuple):
    batch: str
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]


@click.command()
@common.file_argument
@common.declared_option
@common.method_option
@common.units_option
@common.until_option
@common.json_option
@read_options
def command(
    file: Path,
    declared: float | None,
    method: str,
    units: int | None,
    until: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """Each batch in FILE against the four standard rules."""
    for flag, value in {"--declared": declared, "--units": units, "--until": until}.items():
        require_positive(flag, value)
    read = read_decay(read_path(file), file.name, options)

    def analyse(batch: DecayBatch) -> _Answer:
        evidence = gather(batch, declared, method, units=units, until_h=until)
        return _Answer(batch.name, standard_checks(evidence), (*read.warnings, *evidence.warnings))

    common.print_batches(common.each_batch(read.batches, analyse), as_json, _json, _lines)


def _json(answer: _Answer) -> dict[str, Any]:
    return answer._asdict() | {"checks": [common.check_json(check) for check in answer.checks]}


def _lines(answer: _Answer) -> list[str]:
    return [answer.batch, *map(common.check_line, answer.checks), *common.warning_lines(answer.warnings)]
