"""The quick way through a long text gives the cells that splitting each line gives."""

import pytest

from lampcore.readers.grid.cells import split_cells
from lampcore.readers.grid.regular import regular_columns

ROWS = 16_000


def line(row):
    """Names in runs that outgrow eight bytes, cells of every short length, and decimals that never repeat."""
    return f"Prüf{row // 10 if row > 12_000 else row // 2000};{' 12345ä'[: row % 8]};{1 + row / 10**5:.5f}"


@pytest.mark.parametrize(
    ("odd", "end", "regular"),
    [
        ([], "\n", True),
        ([], "", True),
        (["", ""], "\n\n", True),
        (["a;b;failed"], "\n", True),
        (["a;b;1;2", "a;1"], "\n", False),
        (["Note"], "\n", False),
    ],
)
def test_the_cells_of_a_long_text(odd, end, regular):
    lines = [*map(line, range(ROWS)), *odd, line(ROWS)]
    text = "\n".join(lines) + end
    assert bool(regular_columns(text, 0, ";")) == regular
    codes, texts, _, _ = split_cells(text, ";")
    texts = texts.to_pylist()
    for own, written in zip(codes[: len(lines)].tolist(), lines, strict=True):
        cells = [cell.strip() for cell in written.split(";")]
        assert [texts[code] for code in own] == cells + [""] * (len(own) - len(cells))
    assert not codes[len(lines) :].any()
