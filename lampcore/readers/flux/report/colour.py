"""A data set's tables of colour and power, as the series of its batch."""

import math
import re
from typing import get_args

import numpy as np

from lampcore.core.batches import Series, SeriesKind
from lampcore.readers.flux.report.data_sets import LARGEST_SHIFT, DataSet, Sheet
from lampcore.readers.flux.report.parts import Cells
from lampcore.readers.flux.report.proof import pages_text
from lampcore.readers.remarks import Log, Noted

_RANGES = {"shift": (0.0, 5 * LARGEST_SHIFT), "cct_k": (1000.0, 30_000.0), "power_w": (0.0, 1e5)}


def series_of(data_set: DataSet, lamps: tuple[str, ...]) -> Noted[dict[SeriesKind, Series]]:
    """Each quantity beside the flux, with the initial values that any table of the data set prints."""
    log = Log()
    series = {}
    for kind in get_args(SeriesKind):
        sheets = [sheet for sheet in data_set.sheets if sheet.quantity == kind][:1]
        values: dict[tuple[str, float], float] = {}
        if kind != "shift":
            for part in (part for sheet in data_set.sheets for part in sheet.parts):
                values |= _finite(part.initial.get(kind, {}), 1.0)
        for sheet in sheets:
            values |= _finite(sheet.cells, _scale(sheet) if kind == "shift" else 1.0)
        # Other rows are tallies, unless the table names all its lamps in another way.
        values = {key: value for key, value in values.items() if key[0] in lamps} or values
        low, high = _RANGES.get(kind, (0.0, 1.0))
        if values and all(low <= value <= high for value in values.values()):
            names = tuple(dict.fromkeys(lamp for lamp, _ in values))
            index = np.array([names.index(lamp) for lamp, _ in values], np.int64)
            series[kind] = Series(names, index, np.array([hour for _, hour in values]), np.array([*values.values()]))
        elif sheets:
            where = pages_text(sheets[0].pages)
            log.warn(f"The table of colour or power on {where} has impossible values, and was not read.")
    return log.noted(series)


def _finite(cells: Cells, scale: float) -> dict[tuple[str, float], float]:
    return {key: cell.value * scale for key, cell in cells.items() if math.isfinite(cell.value)}


def _scale(sheet: Sheet) -> float:
    """A shift may be printed in thousandths, under `×10⁻³` or `× 1000`."""
    power = re.search(r"10\^?[-−⁻]?([34³⁴])(?!\d)|[×x*] ?(?:1(0{3,4})|0[.,](0{2,3}1))\b", sheet.wording)
    if not power:
        return 1.0
    return 10.0 ** -(int(power[1].replace("³", "3").replace("⁴", "4")) if power[1] else len(power[2] or power[3]))
