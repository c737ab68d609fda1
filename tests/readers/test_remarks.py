"""What the stages of a reader say is a value. All data is synthetic."""

from lampcore.readers import NO_OPTIONS, SkippedRow, read_any, read_lifetimes
from lampcore.readers.flux.read import decay_from
from lampcore.readers.grid.sheets import open_source
from lampcore.readers.remarks import NO_REMARKS, Remarks
from tests.readers.support import long


def test_each_remark_is_made_once_and_skipped_rows_are_in_order():
    late, early = SkippedRow(9, "Text"), SkippedRow(2, "Text")
    said = Remarks(("b", "a", "b"), ("c", "c"), (late, early, late))
    assert said.once_each() == Remarks(("b", "a"), ("c",), (early, late))


def test_an_opened_file_is_not_changed_by_reading_it():
    opened = open_source(f"Lamp,Hours,Flux\n{long()}L1,9000,#REF!\n".encode(), "a.csv", NO_OPTIONS)
    before = opened.value.grids[0].codes.copy()
    assert "Spreadsheet errors" in decay_from(opened, NO_OPTIONS).warnings[0]
    assert opened.remarks == NO_REMARKS
    assert (opened.value.grids[0].codes == before).all()


def test_a_failed_search_for_flux_leaves_no_remark_on_a_test_to_failure():
    data = b"Lamp,Hours,Failed\nA,4000,yes\nB,5200,yes\nC,6000,no\n"
    either, direct = read_any(data, "a.csv"), read_lifetimes(data, "a.csv")
    assert (either.notes, either.warnings, either.skipped) == (direct.notes, direct.warnings, direct.skipped)
