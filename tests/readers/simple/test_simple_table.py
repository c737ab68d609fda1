"""A plain table for other uploads. All data is synthetic."""

import pytest

from lampcore.core.errors import InputError
from lampcore.readers import read_table


def test_a_plain_table_for_other_uploads():
    table = read_table("Scores\n\nExpert;Wert (%)\nA;1,5\nB;\nC;2 %\n".encode("utf-16"), "a.txt")
    assert (table.headers, table.row_numbers) == (("Expert", "Wert (%)"), [4, 5, 6])
    assert table.texts(table.require("expert", ["expert"])) == ["A", "B", "C"]
    assert table.numbers(1).value[[0, 2]].tolist() == [1.5, 2]
    with pytest.raises(InputError, match="row 5, column B is empty"):
        table.numbers(1, required=True)


def test_reading_a_column_returns_its_warning_and_leaves_the_table_as_it_was():
    table = read_table(b"Batch;Cycles\nA;12.000\nB;9.500\n", "a.csv")
    cycles, remarks = table.numbers(1, whole=True)
    assert cycles.tolist() == [12_000, 9_500]
    assert "Nothing shows the decimal mark" in remarks.warnings[0]
    assert table.remarks.warnings == ()
