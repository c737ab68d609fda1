"""Whether each lamp of a test to failure has failed or is still running."""

import numpy as np

from lampcore.batches import Floats, Integers
from lampcore.readers.grid import Grid
from lampcore.readers.headings import Heading
from lampcore.readers.results import Log
from lampcore.readers.splitting import named
from lampcore.readers.words import cell_word, says_failed

#: The letters of reliability software: F for a failure, and S or C for a suspended or censored unit.
_LETTERS = {"f": 1.0, "s": 0.0, "c": 0.0, "r": 0.0}


def outcomes(grid: Grid, rows: Integers, heading: Heading, log: Log) -> Floats:
    """1 for a failure, 0 for a lamp still running, and NaN for a cell that says neither."""
    index, texts = named(grid, grid.codes[rows, heading.column])
    true_false = {"t", "f"} == {text.casefold() for text in texts if text}
    flags = [False if true_false and text.casefold() == "f" else _flag(text) for text in texts]
    values = np.array([_outcome(text, flag, heading) for text, flag in zip(texts, flags, strict=True)])
    if heading.role == "status" and any(flag is not None for flag in flags):
        log.warnings.append(
            f"In column {heading.label}, 1 or yes was read as failed. If it means running, give it the role running."
        )
    stated = {float(value) for value, text in zip(values, texts, strict=True) if text}
    if "" in texts and len(stated) == 1 and stated <= {0.0, 1.0}:
        values[texts.index("")] = 1 - stated.pop()
        meaning = "failed" if values[texts.index("")] else "still running"
        log.warnings.append(f"The empty cells of column {heading.label} were read as {meaning}.")
    return values[index]


def _flag(text: str) -> bool | None:
    plain = text.removesuffix(".0").removesuffix(",0")
    return {"1": True, "0": False, "yes": True, "no": False}.get(cell_word(text) or plain)


def _outcome(text: str, flag: bool | None, heading: Heading) -> float:
    if flag is not None:
        return float(flag != (heading.role == "running"))
    if cell_word(text) == "running":
        return 0.0
    return 1.0 if says_failed(text) else _LETTERS.get(text.casefold(), np.nan)
