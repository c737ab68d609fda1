"""The notes that are stored with each batch of a synthetic file."""

from lampcore.core.batches import ReadingNote
from lampcore.readers import read_decay
from tests.readers.support import by_hour, long, noted, read, workbook


def test_a_plain_file_has_no_notes():
    batches = read("Batch,Lamp,Hours,Flux\n" + long("A,{lamp},{h},{f}") + long("B,{lamp},{h},{f}")).batches
    assert [batch.reading_notes for batch in batches] == [(), ()]


def test_many_skipped_rows_are_one_note():
    planned = "".join(f"L1,{hour},\n" for hour in range(3000, 23_000, 100))
    (batch,) = read("Lamp,Hours,Flux\n" + long() + planned).batches
    assert batch.reading_notes == (ReadingNote("skipped", "Rows 11 to 210: no reading: not measured, or not yet."),)


def test_a_table_s_remarks_stay_with_its_batch():
    sheets = {"A": "Hours,L1,L2,L3\n" + by_hour(), "B": "Days,L1,L2,L3,Operator\n" + by_hour("{h},{0},{1},{2},AB")}
    first, second = read_decay(workbook(sheets), "book.xlsx").batches
    assert not first.reading_notes
    assert noted(second, "are days") and noted(second, '"Operator"', "skipped")


def test_a_batch_s_remarks_stay_with_it():
    rows = long("A,{lamp},{h},{f}") + long("B,{lamp},{h},{f}") + "B,L1,0,1040.3\n"
    first, second = read("Batch,Lamp,Hours,Flux\n" + rows).batches
    assert not first.reading_notes and noted(second, "exact repeats", "assumed")
