"""Tables pasted with spaces between their cells. All data is synthetic."""

import random

import pytest

from lampcore.core.errors import InputError
from lampcore.readers import NO_OPTIONS, AmbiguousFileError, read_decay
from tests.readers.support import BATCH, FLUX, by_hour, by_lamp, cells, long, read
from tests.support import CASES

ROWS = by_lamp("{lamp} {0} {1} {2}")


@pytest.mark.parametrize("name", ["lm80-copied-from-pdf.txt", "lm80-copied-without-tallies.txt"])
def test_a_copied_table_reads_as_the_same_table_in_csv(name):
    (copied,), (saved,) = (read_decay((CASES / file).read_bytes(), file).batches for file in (name, "lm80-table.csv"))
    assert len(copied.readings.lamps) == 19
    assert cells(copied) == cells(saved)


@pytest.mark.parametrize(
    "text",
    [
        "Sample No. 0 h 1000 h 2000 h\n" + ROWS,
        "Serial number of unit 0 hrs (Initial) 1 000 hrs 2 000 hrs\n" + ROWS,
        "Test at 85 °C, 350 mA\nLamp ID 0 1000 2000\n" + ROWS + "Std. dev. 25.3 25.5 23.5\nPage 3 of 11\n",
        "Initial 1,000 h 2,000 h\n" + ROWS,
        "No. Φ(lm) Luminous flux (lm)\n0hr(Initial) 1000hrs 2000hrs\n" + ROWS,
        "Flux, 85 °C\nLampe Nr. 0 Std. 1000 Std. 2000 Std.\n" + ROWS.replace(".", ",").replace(" 10", " 1 0"),
        "Sample No. Burning hours Luminous flux (lm)\n" + long("{lamp} {h} {f}"),
        "Burning hours L1 L2 L3\n" + by_hour("{h} {0} {1} {2}"),
        "Lamp ID    0 h      1000 h   2000 h\n" + by_lamp("{lamp}         {0:<8} {1:<8} {2}"),
    ],
)
def test_headings_of_several_words_stay_above_their_cells(text):
    assert cells(read(text).batches[0]) == BATCH


@pytest.mark.parametrize(
    "text",
    [
        "Sample 0 h 1000 h 2000 h\n" + by_lamp("Lamp {n} {0} {1} {2}"),
        "Hours Lamp 1 Lamp 2 Lamp 3\n" + by_hour("{h} {0} {1} {2}"),
    ],
)
def test_a_lamp_may_have_a_name_of_two_words(text):
    assert cells(read(text).batches[0]) == {(f"Lamp {lamp[1]}", hour): flux for (lamp, hour), flux in BATCH.items()}


def test_a_column_with_no_heading_is_asked_about():
    data = ("Sample No. 0 h 1000 h 2000 h\n" + by_lamp("{lamp} 2700 {0} {1} {2}")).encode()
    with pytest.raises(AmbiguousFileError, match="Which column has no heading") as asked:
        read_decay(data, "pasted.txt")
    assert cells(read_decay(data, "pasted.txt", asked.value.settle(NO_OPTIONS, "$B")).batches[0]) == BATCH


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Lamp 0 h 1000 h 2000 h\n" + ROWS.replace(" 979.3", ""), "Row 3 has 2 values where other rows have 3"),
        ("Lamp 0 h 500 h 1000 h 2000 h\n" + ROWS, "Row 1 heads 4 rounds"),
        ("Hours Rack Left L2 L3\n" + by_hour("{h} {0} {1} {2}"), "Row 1 has 5 words above 4 columns"),
    ],
)
def test_cells_that_cannot_be_matched_are_never_shifted(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_in_a_lined_up_table_a_gap_keeps_its_place():
    rows = by_lamp("{lamp}    {0:8} {1:8} {2:8}").replace("979.3", "     ")
    found = cells(read("Lamp       0 h   1000 h   2000 h\n" + rows).batches[0])
    assert found == {key: flux for key, flux in BATCH.items() if flux != FLUX["L2"][1]}


def test_mangled_text_gives_readings_or_a_message():
    rng = random.Random(15)
    lines = (CASES / "lm80-copied-from-pdf.txt").read_text("utf-8").splitlines()
    scraps = ["", "-", "x", "0", "1 000", "h", "(", "%", "No.", "Lamp", "1000hrs", '"', ":", "\n", "   ", "Initial"]
    outcomes = set()
    for _ in range(100):
        words = " ".join(f"{line}\n" for line in lines[:6]).split(" ")
        for _ in range(rng.randint(1, 5)):
            words[rng.randrange(len(words))] = rng.choice(scraps)
        try:
            outcomes.add(bool(read(" ".join(words)).batches))
        except InputError as error:
            outcomes.add(str(error)[-1])
    assert outcomes == {True, "."}
