"""What the columns of a table state about each batch: those headed as a claim or a detail, and any other."""

import numpy as np

from lampcore.core.batches import Integers
from lampcore.readers.arrow import LETTERS
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.claims import claims_in_title, hints_in, is_claim_label, names_makers_claim
from lampcore.readers.language.detail_values import is_regime
from lampcore.readers.layout.headings import Heading
from lampcore.readers.layout.metadata_statements import Facts, claim_facts, joined_facts, kept_apart, labelled_facts

#: Of more statements than this in one column and batch, the rest add nothing to the question that follows.
_MOST_STATEMENTS = 8
#: Other columns are searched in these first rows, and in the first row of each batch.
_SEARCHED_ROWS = 200
#: Worth parsing: a level with a share, or a figure of thousands among words.
_LIKE_A_CLAIM = (
    rf"(?i:[LQR][5-9][0-9][ /-]?[BF][0-9])|[{LETTERS}].* .*[0-9]([kK]|.?000)|[0-9]([kK]|.?000).* .*[{LETTERS}].*[0-9]"
)


def column_statements(grid: Grid, heading: Heading, cells: Integers, batch: Integers, batches: int) -> list[Facts]:
    """What some codes of a column state, each for its `batch`. Under a bare `Life`, cells that differ are results."""
    texts: list[list[str]] = [[] for _ in range(batches)]
    for own, code in zip(batch.tolist(), cells.tolist(), strict=True):
        if code and len(texts[own]) < _MOST_STATEMENTS:
            texts[own].append(grid.text(code))
    label = heading.text
    if heading.role == "declared_life" and not names_makers_claim(label):
        if heading.chosen and is_claim_label(f"Declared {label}"):
            label = f"Declared {label}"
        elif heading.chosen:
            label = "Declared life (kh)" if heading.unit == "kilohours" else "Declared life"
        elif any(len(own) > 1 for own in texts):
            return [{}] * batches
    found = (joined_facts(labelled_facts(label, text, in_column=True) for text in own) for own in texts)
    return [kept_apart(facts, f"column {heading.column}") for facts in found]


def stray_statements(
    grid: Grid, rows: Integers, batch: Integers, starts: Integers, read: set[int], named: set[int]
) -> list[Facts]:
    """Claims and regimes in the columns that are not `read` as statements, such as one headed `Spec` or `Note`.

    A level or a regime alone counts only where it fills a column that is not `named` as that of a batch or product.
    """
    at = np.union1d(starts, np.arange(min(len(rows), _SEARCHED_ROWS)))
    codes = grid.codes[rows[at]]
    worded = (codes > 0) & ~grid.is_number(codes)
    found: list[list[Facts]] = [[] for _ in starts]
    for column in sorted(set(np.flatnonzero(worded.any(axis=0)).tolist()) - read):
        cells = codes[:, column]
        for place in np.flatnonzero(worded[:, column] & grid.matches(cells, _LIKE_A_CLAIM)).tolist():
            found[batch[at[place]]].append(claim_facts(claims_in_title(grid.text(cells[place]))))
        if len(cells) > 1 and (cells == cells[0]).all() and column not in named:
            text = grid.text(cells[0])
            shared = labelled_facts("Regime", text) if is_regime(text) else claim_facts(hints_in(text))
            found = [[*own, shared] for own in found]
    return [kept_apart(joined_facts(own), "other columns") if own else {} for own in found]
