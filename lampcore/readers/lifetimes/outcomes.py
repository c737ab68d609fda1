"""Whether each lamp of a test to failure has failed or is still running."""

import re

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import cell_word, says_failed
from lampcore.readers.layout.batch_split import named
from lampcore.readers.layout.headings import Heading, describes_failure
from lampcore.readers.remarks import Log, Noted, warning

#: The letters of reliability software: F for a failure, and S or C for a suspended or censored unit.
_LETTERS = {"f": 1.0, "s": 0.0, "c": 0.0, "r": 0.0}


def outcomes(grid: Grid, rows: Integers, heading: Heading) -> Noted[Floats]:
    """1 for a failure, 0 for a lamp still running, and NaN for a cell that says neither."""
    index, texts = named(grid, grid.codes[rows, heading.column])
    log = Log()
    if describes_failure(heading) and not any(_flag(text) or text.casefold() in _LETTERS for text in texts):
        return log.noted(log.take(_from_details(heading, texts))[index])
    true_false = {"t", "f"} == {text.casefold() for text in texts if text}
    flags = [False if true_false and text.casefold() == "f" else _flag(text) for text in texts]
    yes_is_failed = _yes_is_failed(heading)
    values = np.array(
        [_outcome(text, flag, yes_is_failed is not False) for text, flag in zip(texts, flags, strict=True)]
    )
    if yes_is_failed is None and any(flag is not None for flag in flags):
        log.warn(
            f"In column {heading.label}, 1 or yes was read as failed. If it means running, give it the role running."
        )
    stated = {float(value) for value, text in zip(values, texts, strict=True) if text}
    if "" in texts and len(stated) == 1 and stated <= {0.0, 1.0}:
        values[texts.index("")] = 1 - stated.pop()
        meaning = "failed" if values[texts.index("")] else "still running"
        log.warn(f"The empty cells of column {heading.label} were read as {meaning}.")
    return log.noted(values[index])


def are_letters(texts: list[str]) -> bool:
    """Whether the cells are F for a failure and S for a suspension."""
    return {text.casefold() for text in texts} == {"f", "s"}


def _from_details(heading: Heading, texts: list[str]) -> Noted[Floats]:
    """A lamp failed if the column says when or how."""
    failed = [cell_word(text) in (None, "failed") and text != "0" for text in texts]
    return Noted(
        np.array(failed, float),
        warning(f"The lamps with an entry in column {heading.label} were read as failed, any other as running."),
    )


def _yes_is_failed(heading: Heading) -> bool | None:
    """What 1 means: from the user, from a legend such as `1 = failed`, or from the heading; None if none says."""
    named = {"failed": True, "failures": True, "running": False, "status": None}.get(heading.role or "")
    if heading.chosen and named is not None:
        return named
    word = r"([^\W\d_]+(?: [^\W\d_]+)?)"
    legend = re.findall(rf"\b([01]) ?[=:–-] ?{word}", heading.text)
    legend = legend or [pair[::-1] for pair in re.findall(rf"{word} ?[=:(] ?([01])\b(?!/)", heading.text)]
    for digit, text in legend:
        meaning = {"failed": True, "running": False, "yes": named, "no": None if named is None else not named}
        failed = meaning.get(cell_word(text) or cell_word(text.split()[-1]) or "")
        if failed is not None:
            return failed == (digit == "1")
    if {"failed", "running"} <= set(heading.meanings):
        return None
    return named


def _flag(text: str) -> bool | None:
    plain = text.removesuffix(".0").removesuffix(",0")
    return {"1": True, "0": False, "yes": True, "no": False}.get(cell_word(text) or plain)


def _outcome(text: str, flag: bool | None, yes_is_failed: bool) -> float:
    if flag is not None:
        return float(flag == yes_is_failed)
    if cell_word(text) == "running":
        return 0.0
    return 1.0 if says_failed(text) else _LETTERS.get(text.casefold(), np.nan)
