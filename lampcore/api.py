"""The public Python API. These names keep working in later releases; every other module may change.

It answers as the commands and the dashboard do, and never opens the database.
"""

from collections.abc import Sequence
from pathlib import Path

from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.checks import Check
from lampcore.core.decision_rules import DECISION_RULE as _DECISION_RULE
from lampcore.core.errors import InputError
from lampcore.core.rule_sets import RULE_SETS as _RULE_SETS
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse as _analyse_conformity
from lampcore.features.decay import settings as _link
from lampcore.features.decay.analyse import analyse as _analyse_decay
from lampcore.features.decay.model.projection import Forecast, require_level
from lampcore.readers import DecayFile, read_decay, read_path

__all__ = [
    "Check",
    "DecayBatch",
    "DecayFile",
    "Forecast",
    "InputError",
    "RefusedBatch",
    "check_conformity",
    "forecast",
    "read_file",
]


def read_file(path: str | Path) -> DecayFile:
    """Read a file of flux readings.

    Args:
        path: A text file, a workbook or a PDF report, in any layout of docs/file-formats.md.

    Returns:
        The file's `batches`, each a DecayBatch or a RefusedBatch, with `warnings` about what was assumed.

    Raises:
        InputError: The file cannot be read, or could be read in more than one way.
    """
    return read_decay(read_path(Path(path)), Path(path).name)


def forecast(
    batch: DecayBatch,
    method: str | None = None,
    level: float | None = None,
    *,
    units: int | None = None,
    from_h: float | None = None,
    until_h: float | None = None,
) -> Forecast:
    """The burning time until a batch's mean flux falls to a level.

    ln(flux / initial flux) = ln B - alpha * t is fitted over the method's window, and the life to a fraction p is
    ln(B / p) / alpha [Baghirov; PNNL]. Where the mean itself fell below the level, the life is that crossing.

    Args:
        batch: One of the batches that `read_file` gave.
        method: `iec62612`, `tm21`, `tm21-2011` or `uv`. Left out, it is the one that the file names, else `uv` for
            UV lamps and CFLs, else `iec62612`.
        level: In percent of the initial flux, above 1 and below 100. Left out, it is that of the file's claim, else 70.
        units: The surviving lamps behind an averaged curve. Lamps that are listed one by one are counted instead.
        from_h: Start the fit here, not where the method says.
        until_h: Ignore later readings.

    Returns:
        The life with its interval, range and warnings. If the test is too short or too small, it is not `reportable`.

    Raises:
        InputError: An argument is out of range, or no life can be estimated from the readings.
    """
    if level is not None:
        require_level(level)
    settings = Settings.of(
        {
            _link.METHOD: method,
            _link.LEVEL: level,
            # No claim is judged here, so the curve need not be projected to the level of the batch's own.
            _link.DECLARED_LEVEL: level,
            _link.UNITS: units,
            _link.FROM: from_h,
            _link.UNTIL: until_h,
        }
    )
    return _analyse_decay(batch, settings).required_forecast()


def check_conformity(
    batch: DecayBatch,
    declared_h: float | None = None,
    method: str | None = None,
    *,
    units: int | None = None,
    until_h: float | None = None,
    declared_level: float | None = None,
    declared_b: float | None = None,
    regime: str | None = None,
    rule_sets: Sequence[str] | None = None,
    decision_rule: str | None = None,
) -> tuple[Check, ...]:
    """Hold a batch against its claim and sets of rules. Missing evidence is inconclusive, never a pass.

    Args:
        batch: One of the batches that `read_file` gave.
        declared_h: The maker's claim, above 100 h, in place of the file's. It refers to the level and the share of
            the file's claim, else to L70B50.
        method: As for `forecast`.
        units: As for `forecast`.
        until_h: Ignore later readings.
        declared_level: The claim's level in percent, in place of the file's: 80 for L80.
        declared_b: The claim's share of the lamps in percent, in place of the file's: 10 for B10.
        regime: `eu-cycling`, `continuous` or `other`, in place of the file's.
        rule_sets: Some of `eu`, `iec`, `doe-led`, `doe-cfl` and `dlc`, in place of the first two.
        decision_rule: `simple` or `guard-band`, in place of the file's.

    Returns:
        The check `declared-life`, and then those of the sets. Without `rule_sets` these are `eu-lumen-maintenance`,
        `eu-survival` and `iec-maintenance-code`, in that order.

    Raises:
        InputError: An argument is out of range, or a reading is impossible.
    """
    sets = [rule_sets] if isinstance(rule_sets, str) else rule_sets or _RULE_SETS.default
    if not set(sets) <= set(_RULE_SETS.options):
        raise InputError(f"The rule sets are some of {', '.join(_RULE_SETS.options)}; {list(sets)} are not.")
    settings = Settings.of(
        {
            _RULE_SETS: sets,
            _DECISION_RULE: decision_rule,
            _link.DECLARED: declared_h,
            _link.DECLARED_LEVEL: declared_level,
            _link.DECLARED_B: declared_b,
            _link.REGIME: regime,
            _link.METHOD: method,
            _link.UNITS: units,
            _link.UNTIL: until_h,
        }
    )
    return _analyse_conformity(batch, settings).checks
