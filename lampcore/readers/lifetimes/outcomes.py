"""Whether each lamp of a test to failure has failed or is still running."""

import re

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.lifetime_words import kind_of, said
from lampcore.readers.language.words import cell_word
from lampcore.readers.layout.batch_split import named
from lampcore.readers.layout.headings import Heading, describes_failure
from lampcore.readers.options import ONES, AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import NO_REMARKS, Log, Noted, Remarks, warning

#: The letters of reliability software: F for a failure, and S or C for a suspended or censored unit.
_LETTERS = {"f": 1.0, "s": 0.0, "c": 0.0, "r": 0.0}


def outcomes(grid: Grid, rows: Integers, heading: Heading, options: ReadOptions) -> Noted[Floats]:
    """1 for a failure, 0 for a lamp still running, and NaN for a cell that says neither."""
    index, texts = named(grid, grid.codes[rows, heading.column])
    log = Log()
    marks = all(_flag(text) is not None or text.casefold() in _LETTERS or kind_of(text) for text in texts if text)
    flagged = marks and any(_flag(text) or text.casefold() in _LETTERS for text in texts)
    if (describes_failure(heading) or names_modes(heading)) and not flagged:
        return log.noted(log.take(_from_details(heading, texts))[index])
    true_false = {"t", "f"} == {text.casefold() for text in texts if text}
    flags = [False if true_false and text.casefold() == "f" else _flag(text) for text in texts]
    yes_is_failed = options.ones == "failed" if options.ones else _yes_is_failed(heading)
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


def check_convention(
    grid: Grid, rows: Integers, heading: Heading, batches: list[tuple[Floats, Floats]], options: ReadOptions
) -> Remarks:
    """Programs differ on whether 1 under `censored` is a survivor, as it was read, or a failure. Survivors come last.

    batches: each one's times, and 1 where its rows were read as failed.
    """
    texts = grid.strings(np.unique(grid.codes[rows, heading.column])[:10])
    settled = options.ones or heading.chosen or re.search("[01]", heading.text)
    if (
        settled
        or "censored" not in said(heading.text, "columns")
        or not all(re.fullmatch(r"([01]([.,]0+)?)?", t) for t in texts)
    ):
        return NO_REMARKS
    mixed = [(time[failed == 0], time[failed == 1]) for time, failed in batches if {0, 1} <= set(failed.tolist())]
    at_the_end = [zeros.min() == zeros.max() >= ones.max() and ones.min() < zeros.min() for ones, zeros in mixed]
    earlier = [np.median(ones) < np.median(zeros) for ones, zeros in mixed]
    question = "Does 1 there mean that a lamp failed, or that it is still running?"
    if mixed and all(at_the_end):
        doubt = f"In column {heading.label}, the rows marked 0 all end at the last time, so 1 probably means failed."
    elif 2 * sum(earlier) > len(mixed):
        doubt = f"In column {heading.label}, the rows marked 1 mostly end earlier than those marked 0, as failures do."
        if not options.asks:
            return warning(f"{doubt} They were read as still running. If 1 means failed, say so with --ones failed.")
    elif not any((failed == 1).any() for _, failed in batches) and any(np.ptp(time) > 0 for time, _ in batches):
        doubt = f"In column {heading.label} every row is marked 1, yet they end at different times, as failures do."
    else:
        return NO_REMARKS
    raise AmbiguousFileError(f"{doubt} {question}", "ones", ONES)


def names_modes(heading: Heading) -> bool:
    """Whether a column's heading is like `Mode` or `Cause`."""
    return heading.role in (None, "failed", "status") and "mode" in said(heading.text, "columns")


def are_letters(texts: list[str]) -> bool:
    """Whether the cells are F for a failure and S for a suspension."""
    return {text.casefold() for text in texts} == {"f", "s"}


def _from_details(heading: Heading, texts: list[str]) -> Noted[Floats]:
    """A lamp failed if the column says when or how."""
    survives = [kind_of(text) == "running" or text.casefold() in ("0", "s") for text in texts]
    failed = [cell_word(text) in (None, "failed", "yes") and not lit for text, lit in zip(texts, survives, strict=True)]
    said_of = f"The lamps with an entry in column {heading.label} were read as failed, any other as running."
    if any(survives) and any(failed):
        dead, lit = (
            listing([f'"{t[:40]}"' for t, own in zip(texts, flags, strict=True) if own]) for flags in (failed, survives)
        )
        said_of = f"In column {heading.label}, {dead} meant failed, and {lit} still running."
    return Noted(np.array(failed, float), warning(said_of))


def _yes_is_failed(heading: Heading) -> bool | None:
    """What 1 means: from the user, from a legend such as `1 = failed`, or from the heading; None if none says."""
    by_role = {"failed": True, "failures": True, "running": False, "status": None}.get(heading.role or "")
    if heading.chosen and by_role is not None:
        return by_role
    word = r"([^\W\d_]+(?: [^\W\d_]+)?)"
    legend = re.findall(rf"\b([01]) ?[=:–-] ?{word}", heading.text)
    legend = legend or [pair[::-1] for pair in re.findall(rf"{word} ?[=:(] ?([01])\b(?!/)", heading.text)]
    for digit, text in legend:
        meaning = {"failed": True, "running": False, "yes": by_role, "no": None if by_role is None else not by_role}
        failed = meaning.get(cell_word(text) or cell_word(text.split()[-1]) or "")
        if failed is not None:
            return failed == (digit == "1")
    if {"failed", "running"} <= set(heading.meanings):
        return None
    return by_role


def _flag(text: str) -> bool | None:
    plain = text.removesuffix(".0").removesuffix(",0")
    return {"1": True, "0": False, "yes": True, "no": False}.get(cell_word(text) or plain)


def _outcome(text: str, flag: bool | None, yes_is_failed: bool) -> float:
    if flag is not None:
        return float(flag == yes_is_failed)
    if kind_of(text) == "running":
        return 0.0
    return 1.0 if kind_of(text) in ("failed", "left", "interval") else _LETTERS.get(text.casefold(), np.nan)
