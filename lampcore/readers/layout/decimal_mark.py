"""Whether a table's `1.000` is one or a thousand."""

from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Codes, Grid
from lampcore.readers.options import DECIMAL_MARKS, AmbiguousFileError, DecimalMark, ReadOptions
from lampcore.readers.remarks import Log, Noted

_MARK_NAMES = {".": "point", ",": "comma"}


def choose_decimal(
    grid: Grid, groups: Sequence[Codes | Integers], options: ReadOptions, whole: Codes | Integers | None = None
) -> Noted[tuple[DecimalMark, Floats]]:
    """The decimal mark, and the value of each of the grid's texts under it.

    Each of `groups` holds cells of one quantity. `whole` holds cells of a quantity, such as burning hours or
    cycles, that nobody records to three decimals. Only these cells count as evidence: names and dates do not.
    """
    numbers = grid.numbers
    if options.decimal:
        return Noted((options.decimal, numbers.under(options.decimal)))
    quantities = [grid.distinct(codes) for codes in groups]
    counts = np.empty(0, np.int64) if whole is None else grid.distinct(whole)
    used = np.concatenate([*quantities, counts])
    # Only a number that differs under the two marks is evidence, or needs any.
    used = used[(numbers.valid & (numbers.point != numbers.comma))[used]]
    points, commas = used[np.isnan(numbers.comma[used])], used[np.isnan(numbers.point[used])]
    unclear = used[numbers.ambiguous(used)]
    mark: DecimalMark = "," if len(commas) > len(points) else "."
    log = Log()
    if len(points) and len(commas) and not len(unclear):
        odd = grid.text((commas if mark == "." else points)[0])
        log.warn(f'The file mixes decimal points and commas, as in "{odd}". Both were read as decimals.')
        return log.noted((mark, numbers.either(slice(None), mark)))
    grouped = counts[numbers.ambiguous(counts)]
    with_point = numbers.point[grouped] < numbers.comma[grouped]
    if with_point.any() and not with_point.all():
        # Either mark would make some of these whole numbers a thousand times too small.
        first, second = (grid.quote(*np.argwhere(grid.codes == grouped[at][0])[0]) for at in (with_point, ~with_point))
        raise InputError(
            f"{first} and {second} mark their thousands differently. Write them alike, or in digits alone."
        )
    if len(unclear) and not len(points) and not len(commas):
        mark = _likelier(grid, quantities, counts, int(unclear[0]))
        value = f"{numbers.under(mark)[unclear[0]]:g}"
        log.warn(
            f'Nothing shows the decimal mark, so "{grid.text(unclear[0])}" was read as {value}. '
            "If that is wrong, set the decimal mark or write it differently."
        )
    return log.noted((mark, numbers.under(mark)))


def _likelier(grid: Grid, quantities: Sequence[Integers], counts: Integers, example: int) -> DecimalMark:
    """The mark under which `1.021` lies near the `982` of the same quantity, or under which counts are whole."""
    numbers = grid.numbers
    votes: set[DecimalMark] = set()
    for codes in quantities:
        codes = codes[numbers.point[codes] > 0]
        unclear = numbers.ambiguous(codes)
        if unclear.any() and not unclear.all():
            usual = np.median(numbers.point[codes[~unclear]])
            votes |= {m for m in DECIMAL_MARKS if 0.2 < np.median(numbers.under(m)[codes[unclear]]) / usual < 5}
    unclear_counts = counts[numbers.ambiguous(counts)]
    if len(unclear_counts):
        votes.add("." if "," in grid.text(unclear_counts[0]) else ",")
    if not votes and grid.separator == "," and "." in grid.text(example):
        votes.add(".")
    if len(votes) == 1:
        return votes.pop()
    raise AmbiguousFileError(
        f"{grid.quote(*np.argwhere(grid.codes == example)[0])} is {numbers.point[example]:g} with a decimal point "
        f"and {numbers.comma[example]:g} with a decimal comma. Which is this file's decimal mark?",
        "decimal",
        DECIMAL_MARKS,
    )


def not_a_number(grid: Grid, row: int, column: int, mark: DecimalMark, what: str = "a number") -> str:
    """The sentence that refuses one cell."""
    code = grid.codes[row, column]
    if not code:
        return f"The cell in {grid.place(row, column)} is empty, but must be {what}. Fill it in, or delete the row."
    if grid.numbers.valid[code] and np.isnan(grid.numbers.under(mark)[code]):
        return (
            f"{grid.quote(row, column)} is not a number with a decimal {_MARK_NAMES[mark]}, which the file was read "
            "with. Correct the cell, or set the decimal mark."
        )
    return f"{grid.quote(row, column)} is not {what}. Correct the cell."
