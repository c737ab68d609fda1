"""The public Python API. These names keep working in later releases; every other module may change."""

from pathlib import Path

from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.checks import Check
from lampcore.core.errors import InputError
from lampcore.features.conformity.rules.sets import check_conformity
from lampcore.features.decay.model.projection import Forecast, forecast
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
    """The `batches` of a file of flux readings, with `warnings` about what was assumed. Raises InputError."""
    return read_decay(read_path(Path(path)), Path(path).name)
