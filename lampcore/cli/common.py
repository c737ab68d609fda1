"""What the commands share: flags, reading a file, and the two forms of output."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import click

from lampcore.cli import console
from lampcore.core.batches import DecayBatch, RefusedBatch, SwitchingBatch
from lampcore.core.checks import VERDICT_SYMBOLS, Check
from lampcore.core.errors import InputError
from lampcore.core.files import readable
from lampcore.core.rule_sets import DEFAULT_SETS, RULE_SETS, SETS
from lampcore.core.settings import Choices, Number, Settings
from lampcore.features.decay.settings import DECLARED, DECLARED_B, DECLARED_LEVEL, LEVEL, METHOD
from lampcore.readers import DecayFile, ReadOptions, read_decay, read_path
from lampcore.readers.flux.report.proof import is_provenance
from lampcore.readers.layout.metadata_claim import answered

Batch = TypeVar("Batch", DecayBatch, SwitchingBatch)
Result = TypeVar("Result")

file_argument = click.argument("file", type=click.Path(path_type=Path))
json_option = click.option("--json", "as_json", is_flag=True, help="Print strict JSON and nothing else.")
db_option = click.option(
    "--db", type=click.Path(path_type=Path), help="The database, in place of LAMPCORE_DB or the user's own."
)


class _Percentage(Number[float]):
    """A flag has no label to show its unit, so its refusal does: the usual slip is 0.7 for 70."""

    def parse(self, written: str) -> float:
        try:
            return float(super().parse(written))
        except ValueError as expected:
            raise ValueError(f"{expected}: a percentage, such as 70") from None


#: The shared settings as `setting_flags` takes them, in words that suit the command line.
LEVEL_FLAG = _Percentage(**vars(LEVEL))
DECLARED_LEVEL_FLAG = _Percentage(**vars(DECLARED_LEVEL))
DECLARED_FLAG = replace(DECLARED, help="The maker's claim, in place of the file's.")
CLAIM_FLAGS: tuple[Number[Any], ...] = (DECLARED_FLAG, DECLARED_LEVEL_FLAG, DECLARED_B)
#: A command on a file knows only the published sets.
RULE_SET_FLAG: Choices[tuple[str, ...]] = Choices(
    RULE_SETS.key,
    RULE_SETS.label,
    DEFAULT_SETS,
    options=RULE_SETS.options,
    help="In place of eu and iec.",
    flag=RULE_SETS.flag,
)


def with_default_sets(flags: Settings) -> Settings:
    """Scripts rely on the checks of a command without `--rule-set`, so a file's own sets never replace them."""
    return Settings({RULE_SETS.key: RULE_SETS.write(DEFAULT_SETS)} | flags.params)


def set_warnings(batch: DecayBatch | SwitchingBatch, flags: Settings) -> tuple[str, ...]:
    """That the file names sets which were not applied."""
    others = [key for key in batch.details.rule_sets if key in SETS and key not in DEFAULT_SETS]
    if not others or flags.given(RULE_SETS):
        return ()
    return (f"The file names other rule sets. To judge by them, add --rule-set {' --rule-set '.join(others)}.",)


def with_claim_level(flags: Settings) -> Settings:
    """On the command line, `--level` with `--declared` is the claim's level too, unless `--declared-level` is given."""
    if flags.given(LEVEL) and flags.given(DECLARED) and not flags.given(DECLARED_LEVEL):
        return Settings(flags.params | {DECLARED_LEVEL.key: flags.params[LEVEL.key]})
    return flags


def read_flux(file: Path, options: ReadOptions, flags: Settings) -> DecayFile:
    """A file of flux readings. A claim in the flags answers the question that an unclear one in the file would ask."""
    hours, level, share = (flags.get(setting) if flags.given(setting) else None for setting in CLAIM_FLAGS)
    return read_decay(read_path(file), file.name, answered(options, hours, level, share))


def provenance(batch: DecayBatch) -> tuple[str, ...]:
    """Where a batch stands in a PDF report, and how it compares with that report's own figures."""
    return tuple(note.text for note in batch.reading_notes if note.kind == "assumed" and is_provenance(note.text))


def method_warnings(batch: DecayBatch, flags: Settings) -> tuple[str, ...]:
    """A command keeps its default method for an LM-80 file, and says which suits it better."""
    if not batch.details.lm80 or batch.details.method or flags.given(METHOD):
        return ()
    return ("This is an LM-80 test, which TM-21 suits better than the default method. Add --method tm21 to use it.",)


def each_batch(
    batches: Sequence[Batch | RefusedBatch], analyse: Callable[[Batch], Result]
) -> Iterator[Result | RefusedBatch]:
    """Analyse a file's batches, refusing those that cannot be. The refusal of its only batch ends the command."""
    for batch in batches:
        try:
            result = batch if isinstance(batch, RefusedBatch) else analyse(batch)
        except InputError as refusal:
            result = RefusedBatch(batch.name, str(refusal))
        if isinstance(result, RefusedBatch) and len(batches) == 1:
            raise InputError(result.reason)
        yield result


def print_batches(
    results: Iterable[Result | RefusedBatch],
    as_json: bool,
    to_json: Callable[[Result], dict[str, Any]],
    to_lines: Callable[[Result], Iterable[str]],
) -> None:
    """Print what `each_batch` gave. The first of a batch's lines is its name."""
    if as_json:
        print_json(
            [{"batch": r.name, "refused": r.reason} if isinstance(r, RefusedBatch) else to_json(r) for r in results]
        )
        return
    for result in results:
        print_lines(
            [result.name, f"Refused: {result.reason}"] if isinstance(result, RefusedBatch) else to_lines(result)
        )


def print_json(value: Any) -> None:
    """Strict JSON: a number that is not finite becomes null."""
    console.echo(json.dumps(_strict(value), allow_nan=False))


def print_lines(lines: Iterable[str]) -> None:
    """A heading and the lines under it, without the control characters that a file could hold."""
    printable = ("".join(sign if sign.isprintable() else " " for sign in readable(line)) for line in lines)
    console.echo("\n  ".join(printable))


def check_json(check: Check) -> dict[str, Any]:
    """A check as other programs read it."""
    keys = ("rule", "verdict", "measured", "required", "reason", "marginal", "source", "decision_rule")
    return {key: getattr(check, key) for key in keys}


def check_line(check: Check) -> str:
    """A check on one line."""
    comparison = f" ({check.comparison})" if check.comparison else ""
    return f"{VERDICT_SYMBOLS[check.verdict]} {check.title}: {check.label}{comparison}. {check.reason}"


def warning_lines(warnings: Iterable[str]) -> list[str]:
    """Warnings, marked as such."""
    return [f"Warning: {warning}" for warning in warnings]


def _strict(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, str):
        return readable(value)
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_strict(item) for item in value]
    return _strict(value.tolist()) if hasattr(value, "tolist") else value
