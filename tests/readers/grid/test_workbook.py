"""Stray cells and formulas with no stored value. All data is synthetic."""

import io
import struct
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from lampcore.core.errors import InputError
from lampcore.readers import preview, read_decay
from lampcore.readers.grid.grid import UNCALCULATED
from lampcore.readers.grid.strays import xls_cells
from tests.readers.support import BATCH, FLUX, HOURS, cells
from tests.support import CASES

FOLDER = Path(__file__).parents[1]


def xlsx(more):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet("Rack")
        for at, row in enumerate([["Lamp", *(f"{hour} h" for hour in HOURS)], *([n, *f] for n, f in FLUX.items())]):
            sheet.write_row(at, 0, row)
        for cell, content in more.items():
            sheet.write_formula(cell, content[0], None, content[1]) if type(content) is tuple else sheet.write(
                cell, content
            )
    return output.getvalue()


def inserted(data, more, before):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(before, more + before, 1))
    return output.getvalue()


def far_xlsx(places, inline=True):
    """Written as XML, since xlsxwriter walks through every row before a far one."""
    cell = 't="inlineStr"><is><t>x</t></is>' if inline else "><v>1</v>"
    more = "".join(f'<row r="{place.lstrip("ABCDFX")}"><c r="{place}" {cell}</c></row>' for place in places)
    return inserted(xlsx({}), more.encode(), b"</sheetData>")


def ods(more):
    """The synthetic file with more rows at the end of its first sheet."""
    return inserted((FOLDER / "synthetic.ods").read_bytes(), more, b"</table:table>")


def xls(row, column):
    """The synthetic file with its last cell moved."""
    data = bytearray((FOLDER / "synthetic.xls").read_bytes())
    struct.pack_into("<2H", data, max(xls_cells(bytes(data)), key=len)[-1].start + 4, row, column)
    return bytes(data)


FAR_IN_ODS = (
    b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row><table:table-row>'
    b'<table:table-cell table:number-columns-repeated="78"/>'
    b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
)


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize("more", [["CA1048576"], ["A1048576"], ["XFD900", "B700000"]])
def test_stray_cells_are_named_and_the_table_is_read(more, inline):
    found = read_decay(far_xlsx(more, inline), "rack.xlsx")
    assert cells(found.batches[0]) == BATCH
    assert all(cell in found.warnings[0] for cell in more)


def test_the_same_in_ods_and_xls():
    found = read_decay(ods(FAR_IN_ODS), "rack.ods")
    assert cells(found.batches[0]) == cells(read_decay(ods(b""), "rack.ods").batches[0])
    assert "were not read: CA10000" in found.warnings[0]
    assert "were not read: IV65536" in read_decay(xls(65535, 255), "rack.xls").warnings[0]


def test_many_far_cells_are_refused_by_the_farthest():
    with pytest.raises(InputError, match='"Rack" has cells as far out as CA900029'):
        read_decay(far_xlsx([f"CA{900_000 + at}" for at in range(30)]), "rack.xlsx")


def test_formulas_with_no_stored_value_are_marked():
    def last(data):
        return preview(data, "rack")[0].rows[-1][1]

    assert last((CASES / "formulas-not-calculated.xlsx").read_bytes()) == UNCALCULATED
    assert last(xlsx({"B5": "=B4*2"})) == UNCALCULATED
    assert last(xlsx({"B5": ("=B4*0", 0), "C5": ("=1+1", 2)})) == "0"
    bare = b'<table:table-row><table:table-cell/><table:table-cell table:formula="of:=1"/></table:table-row>'
    assert last(ods(bare)) == UNCALCULATED
