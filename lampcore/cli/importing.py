"""`lampcore import`."""

import getpass
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NamedTuple

import click

from lampcore.batches import LAMP_TYPES, DecayBatch, RefusedBatch, SwitchingBatch
from lampcore.cli import common
from lampcore.cli.listing import revision_json, revision_line
from lampcore.cli.read_options import read_options
from lampcore.decay.curve import mean_curve
from lampcore.decay.methods import METHODS
from lampcore.errors import InputError, require_positive
from lampcore.readers import ReadOptions, read_any, read_path
from lampcore.records.importing import Imported, Incoming, import_batches
from lampcore.records.kinds import link_to
from lampcore.store import Source, open_store

_OUTCOMES = {"new": "Saved", "unchanged": "Already stored", "revised": "Already stored; its details were updated"}


class _Read(NamedTuple):
    incoming: Incoming
    warnings: tuple[str, ...]


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--method", type=click.Choice(list(METHODS)), help="The standard, if not the usual one for the lamps.")
@common.declared_option
@click.option("--type", "lamp_type", type=click.Choice(list(LAMP_TYPES)), help="The kind of lamp.")
@common.units_option
@click.option("--author", metavar="NAME", help="Who is importing, if not the user who is logged in.")
@common.db_option
@common.json_option
@read_options
def command(
    files: tuple[Path, ...],
    method: str | None,
    declared: float | None,
    lamp_type: str | None,
    units: int | None,
    author: str | None,
    db: Path | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """Store the batches in FILES. If a file is refused, nothing is stored."""
    require_positive("--declared", declared)
    require_positive("--units", units)
    stated = {"method": method, "declared_life_h": declared, "lamp_type": lamp_type, "units_tested": units}
    found = [item for file in files for item in _read(file, options, stated)]
    usable = [item for item in found if isinstance(item, _Read)]
    saved = iter(import_batches(open_store(db), [item.incoming for item in usable], author or _user()))
    results = [item if isinstance(item, RefusedBatch) else (next(saved), item.warnings) for item in found]
    common.print_batches(results, as_json, _json, _lines)


def _read(file: Path, options: ReadOptions, stated: dict[str, Any]) -> Iterator[_Read | RefusedBatch]:
    source = Source(file.name, read_path(file))

    def checked(batch: Any) -> tuple[DecayBatch | SwitchingBatch, tuple[str, ...]]:
        known = {field.name for field in fields(batch.details)}
        changes = {key: value for key, value in stated.items() if value is not None and key in known}
        if "units_tested" in changes:
            changes["units_tested"] += batch.details.failures or 0
        batch = replace(batch, details=replace(batch.details, **changes))
        return batch, mean_curve(batch).warnings if isinstance(batch, DecayBatch) else ()

    try:
        read = read_any(source.content, source.filename, options)
        results = common.each_batch(read.batches, checked)  # type: ignore[type-var]
        if all(isinstance(result, RefusedBatch) for result in results):
            raise InputError(f"No batch can be used. {results[0].name}: {results[0].reason}")  # type: ignore[union-attr]
    except InputError as refusal:
        raise InputError(f"{file.name}: {refusal}") from None
    for position, result in enumerate(results):
        if isinstance(result, RefusedBatch):
            yield result
        else:
            yield _Read(Incoming(result[0], source, position), (*read.warnings, *result[1]))


def _user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "command line"


def _json(result: tuple[Imported, tuple[str, ...]]) -> dict[str, Any]:
    imported, warnings = result
    return revision_json(imported.revision) | {"outcome": imported.outcome, "warnings": warnings}


def _lines(result: tuple[Imported, tuple[str, ...]]) -> list[str]:
    imported, warnings = result
    saved = f"{_OUTCOMES[imported.outcome]}: {link_to(imported.revision)}"
    return [revision_line(imported.revision), saved, *common.warning_lines(warnings)]
