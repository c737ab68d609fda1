"""A plain table for other uploads. All data is synthetic."""

import numpy as np

from lampcore.readers import NO_OPTIONS
from lampcore.readers.simple.simple_table import read_table


def test_a_plain_table_for_other_uploads():
    table = read_table("Scores\n\nExpert;Wert (%)\nA;1,5\nB;\nC;2 %\n".encode("utf-16"), "a.txt", NO_OPTIONS, {})
    assert (table.headers, table.row_numbers) == (("Expert", "Wert (%)"), [4, 5, 6])
    assert table.texts(table.find("expert", ["expert"])) == ["A", "B", "C"]
    np.testing.assert_array_equal(table.numbers(1).value, [1.5, np.nan, 2])


def test_reading_a_column_returns_its_warning_and_leaves_the_table_as_it_was():
    table = read_table(b"Batch;Cycles\nA;12.000\nB;9.500\n", "a.csv", NO_OPTIONS, {})
    cycles, remarks = table.numbers(1, whole=True)
    assert cycles.tolist() == [12_000, 9_500]
    assert "Nothing shows the decimal mark" in remarks.warnings[0]
    assert table.remarks.warnings == ()
