import csv
import io
import zipfile

import numpy as np
from python_calamine import CalamineWorkbook

from lampcore.core.table import Column, Table, csv_bytes, xlsx_bytes
from tests.support import HOSTILE_NAME

TABLE = Table(
    "a/b: 'History'",
    [Column("=Lamp"), Column("Life (h)", ",.0f")],
    [(HOSTILE_NAME, 12_345.678), ("{=1+1}", np.float64(-1.5)), ("http://lab", np.nan), ("@x", np.inf)],
)


def test_display_rounds():
    assert [row[1] for row in TABLE.shown()] == ["12,346", "-2", "", "unbounded"]


def test_csv_keeps_every_digit_and_runs_no_formula():
    rows = list(csv.reader(io.StringIO(csv_bytes(TABLE).decode("utf-8-sig"))))
    assert rows[:3] == [["'=Lamp", "Life (h)"], [f"'{HOSTILE_NAME}", "12345.678"], ["{=1+1}", "-1.5"]]
    assert rows[4] == ["'@x", "unbounded"]


def test_xlsx_keeps_every_digit_and_holds_no_formula_or_link():
    content = xlsx_bytes([TABLE, TABLE])
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert len(set(workbook.sheet_names)) == 2
    assert workbook.get_sheet_by_index(0).to_python()[1:3] == [[HOSTILE_NAME, 12_345.678], ["{=1+1}", -1.5]]
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet and b"hyperlink" not in sheet
