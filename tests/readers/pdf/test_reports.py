"""LM-80 reports as PDFs. All data is synthetic."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lampcore.core.batches import RefusedBatch
from lampcore.core.errors import InputError
from lampcore.readers import AmbiguousFileError, Correction, ReadOptions, preview, read_any, read_decay
from lampcore.readers.grid.limits import MAX_PAGES
from tests.readers.pdf.styles import STYLES, WITH_UNIT
from tests.readers.pdf.support import HOURS, TESTS, content_of, placed, rows, span, table, text, typed, typeset
from tests.readers.support import BATCH, cells
from tests.support import CASES

HEAD = ["No.", *WITH_UNIT]
TITLE = "Lumen maintenance (%), {} °C"


def read(data, **options):
    return read_decay(data, "report.pdf", ReadOptions(**options))


def page(test, title=TITLE, head=HEAD, body=None, below=()):
    return typed([title.format(test.temp_c), head, *(body or rows(test.percent)), *below])


def matrix(values, lamp, hours):
    found = np.full((lamp.max() + 1, len(HOURS)), np.nan)
    later = hours > 0
    found[lamp[later], np.searchsorted(HOURS, hours[later])] = values[later]
    return found


def flux(batch):
    return matrix(batch.readings.flux, batch.readings.lamp, batch.readings.hours)


def notes(batch, start):
    return [note.text for note in batch.reading_notes if note.text.startswith(start)]


def test_the_model_report():
    """The mean shifts are those stated with the case, to its 2 %."""
    found = read((CASES / "lm80-report.pdf").read_bytes())
    assert [batch.name for batch in found.batches] == [f"EX-2835-27 / {t} °C / 150 mA" for t in (55, 85, 105)]
    assert found.warnings == ()
    assert found.understood.sheets_used == tuple(f"Page {page}" for page in (3, 5, 6, 8, 9, 11))
    for batch, mean_shift in zip(found.batches, (0.00182, 0.00361, 0.00541), strict=True):
        assert (len(batch.readings.lamps), batch.details.product, batch.details.lm80) == (20, "EX-2835-27", True)
        assert "in 9 rounds" in notes(batch, "Checked")[0]
        shift = batch.series["shift"]
        assert shift.value[shift.hours == 9000].mean() == pytest.approx(mean_shift, rel=0.02)
    assert cells(found.batches[0])["20", 9000] == 0.9591


@pytest.mark.parametrize("style", STYLES)
def test_each_style_gives_every_reading_and_its_proof(style):
    found = read(STYLES[style]())
    assert [batch.name for batch in found.batches] == [f"SY-3030 / {t.temp_c} °C / 350 mA" for t in TESTS]
    assert [warning for warning in found.warnings if "read as fractions" not in warning] == []
    for batch, test in zip(found.batches, TESTS, strict=True):
        assert (batch.details.case_temp_c, batch.details.current_ma) == (test.temp_c, 350)
        assert flux(batch) == pytest.approx(test.lumens[:, 1:] if style == "german" else test.percent / 100, abs=1e-9)
        assert len(notes(batch, "Checked")) == (2 if style in ("sections", "split_hours", "one_table") else 1)
        assert ("shift" in batch.series) == (style in ("sections", "lamps_across", "turned"))
        if "shift" in batch.series:
            shift = batch.series["shift"]
            assert matrix(shift.value, shift.lamp, shift.hours) == pytest.approx(test.shift)


def test_a_wrong_digit_fails_the_check_and_can_be_corrected():
    body = rows(TESTS[0].percent)
    right, body[4][3] = body[4][3], f"{float(body[4][3]) - 0.3:.2f}"
    data = placed([page(TESTS[0], body=body)])
    (warning,) = read(data).warnings
    assert "does not match the report's own averages in 1 of 6 rounds: at 3,000 h" in warning
    assert preview(data, "report.pdf")[0].rows[7][3] == body[4][3]
    assert read(data, corrections=(Correction(8, "D", right, "Page 1"),)).warnings == ()


@pytest.mark.parametrize(("alpha", "b", "right"), [(1, 0, True), (1.03, 0, False), (1, 0.001, False)])
def test_alpha_and_b_are_checked(alpha, b, right):
    fit = f"alpha = {TESTS[1].fit[0] * alpha:.3E}, B = {TESTS[1].fit[1] + b:.4f}"
    found = read(placed([page(TESTS[1], below=["", "", "", fit])]))
    assert any("matches the report's own alpha" in note for note in found.notes) == right
    assert any("does not match the report's own fit" in warning for warning in found.warnings) != right


def test_a_report_with_no_figures_of_its_own_says_so():
    (batch,) = read(placed([page(TESTS[0], body=rows(TESTS[0].percent, tallies=()))])).batches
    assert notes(batch, "Not checked") and not notes(batch, "Checked")


@pytest.mark.parametrize("align", ["left", "center", "right"])
def test_blank_dashed_and_failed_cells_keep_the_others_in_place(align):
    body = rows(TESTS[0].percent, tallies=())
    body[1][2], body[3][4:], body[5][2:], body[8][3:] = "", ["-"] * 3, [""] * 5, ["Failed", "", "", ""]
    body[7][6] = f"[{body[7][6]}#super(typographic: false)[1]]"
    (batch,) = read(typeset(text(TITLE.format(55)), table([HEAD], body, align))).batches
    expected = TESTS[0].percent / 100
    expected[1, 1] = expected[3, 3:] = expected[5, 1:] = expected[8, 2:] = math.nan
    assert flux(batch) == pytest.approx(expected, nan_ok=True)
    assert cells(batch)["9", 3000] == "failed"


def test_a_remark_under_a_table_is_acted_on_and_other_prose_is_not():
    below = ["Sample 7 failed at 6200 h", "All values are within 2 % of their true value."]
    (batch,) = read(placed([page(TESTS[0], below=below)])).batches
    assert [(failure.lamp, failure.hours) for failure in batch.stated_failures] == [("7", 6200)]
    assert flux(batch) == pytest.approx(TESTS[0].percent / 100)


def test_initial_lumens_near_100_are_not_taken_for_per_cent():
    head = [[span("No.", 1, 2), "Flux (lm)", span("Lumen maintenance (%)", 6)], ["0 h", *WITH_UNIT]]
    body = rows(np.column_stack([np.linspace(99.6, 100.9, 12), TESTS[0].percent]))
    assert flux(read(typeset(text("55 °C"), table(head, body))).batches[0]) == pytest.approx(TESTS[0].percent / 100)


def test_a_table_in_doubt_is_refused_by_name_while_the_others_are_read():
    found = read(placed([page(TESTS[0]), page(TESTS[1], head=[*HEAD[:3], "", *HEAD[4:]])]))
    assert [type(batch) is RefusedBatch for batch in found.batches] == [False, True]
    assert found.batches[1].name == "report / 85 °C"
    assert "page 2 cannot be read for certain: a column between its hours has no heading" in found.batches[1].reason


@pytest.mark.parametrize(
    ("other", "warning"),
    [
        (typed(["Data set 2: 85 °C"]), "speaks of 85 °C (page 2), but no table"),
        (page(TESTS[1], head=["No.", *"ABCDEF"]), "page 2 was not read: no burning hours"),
        (b"q 800 0 0 800 0 0 cm BI/W 1/H 1/BPC 8/CS/G ID x EI Q", "picture with little or no text on page 2"),
        (page(TESTS[1], "Forward voltage, {} °C", body=rows(TESTS[1].volts, 3)), "page 2 go with no table of flux"),
        (page(TESTS[1], TITLE.format(55)), "same condition as another table"),
        (page(TESTS[1], "Lumen maintenance (%), hot"), "No case temperature was found"),
        (b"3 Tr " + content_of(page(TESTS[1])), "page 2 was recognised from a scan"),
    ],
    ids=["listed", "no hours", "picture", "voltage alone", "twice", "no condition", "recognised"],
)
def test_no_condition_is_dropped_or_pooled_in_silence(other, warning):
    found = read(placed([page(TESTS[0]), other]))
    assert flux(found.batches[0]) == pytest.approx(TESTS[0].percent / 100)
    assert any(warning in said for said in found.warnings)


def test_two_products_at_one_condition_are_not_pooled():
    pages = [
        typed([f"Model: {name}", TITLE.format(85), HEAD, *rows(test.percent, tallies=(), first=first)])
        for name, test, first in (("A-1", TESTS[0], 1), ("B-2", TESTS[1], 13))
    ]
    assert [batch.name for batch in read(placed(pages)).batches] == ["A-1 / 85 °C", "B-2 / 85 °C"]


def test_lamps_that_the_table_leaves_out_are_missed():
    (batch,) = read(placed([typed(["Sample size: 20", TITLE.format(85), HEAD, *rows(TESTS[1].percent)])])).batches
    assert batch.details.units_tested == 20


def test_a_table_that_does_not_say_what_it_holds_is_asked_about():
    data = placed([page(TESTS[0], "Results, {} °C", ["No.", "0 h", *WITH_UNIT], rows(TESTS[0].lumens, 1))])
    with pytest.raises(AmbiguousFileError, match="No title says what the table on page 1 holds"):
        read(data)
    assert flux(read(data, flux_unit="absolute").batches[0]) == pytest.approx(TESTS[0].lumens[:, 1:])


def test_printed_lists_are_read_like_sheets_and_over_a_page_break():
    lines = [[lamp, str(hour), str(value)] for (lamp, hour), value in BATCH.items()]
    data = placed([typed([["Lamp", "Hours", "Flux (lm)"], *lines[:5]]), typed(lines[5:])])
    assert [cells(batch) for batch in read(data).batches] == [BATCH]
    lines = [[f"L{at}", str(4000 + 310 * at)] for at in range(1, 9)]
    (batch,) = read_any(placed([typed([["Lamp", "Cycles"], *lines[:4]]), typed(lines[4:])]), "cfl.pdf").batches
    assert batch.lifetimes.time.tolist() == [4000 + 310 * at for at in range(1, 9)]


_LOCK = b"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O(%s)/U(%s)>>/ID[(a)(a)]" % (b"o" * 32, b"u" * 32)
_MEANS = [[f"{test.temp_c} °C", *rows(test.percent)[-1][1:]] for test in TESTS]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (placed([b"q 800 0 0 800 0 0 cm BI/W 1/H 1/BPC 8/CS/G ID x EI Q"] * 2), "is a scan"),
        (placed([page(TESTS[0])], trailer=_LOCK), "encrypted"),
        (placed([typed(["A data sheet", "with words alone"])]), "no table of each lamp's flux"),
        (placed([page(TESTS[0], "Forward voltage (V)", body=rows(TESTS[0].volts))]), "no table of each lamp's flux"),
        (placed([page(TESTS[0], "Lumen maintenance", ["Ts", *WITH_UNIT], _MEANS)]), "no table of each lamp's flux"),
        (placed([[]] * (MAX_PAGES + 1)), f"201 pages, more than the limit of {MAX_PAGES}"),
        (placed([page(TESTS[0])])[:90], "damaged or incomplete"),
    ],
    ids=["scan", "encrypted", "prose", "voltage", "averages", "long", "cut short"],
)
def test_a_pdf_that_cannot_be_read_says_why(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_reports_are_read_from_several_threads_at_once():
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(read, [placed([page(test)]) for test in TESTS * 3]))
    for file, test in zip(found, TESTS * 3, strict=True):
        assert flux(file.batches[0]) == pytest.approx(test.percent / 100)


_SCRAPS = [
    "",
    "-",
    "x",
    "0",
    "0 h",
    "1 000",
    "Avg.",
    "85 °C",
    "Data set 2",
    "alpha",
    "1.0E-06",
    "lm",
    "Initial",
    "1e99",
]


def mangled(rng):
    """A report with texts moved, lost, doubled or replaced, or with bytes overwritten."""
    body = rows(TESTS[0].percent[:4])
    pages = [page(test, body=body) for test in TESTS[:2]]
    if rng.random() < 0.3:
        pages[1] = typed([TITLE.format(85), *zip(HEAD, *body, strict=True)])
    for _ in range(rng.choice((1, 3, 10, 40))):
        texts = rng.choice(pages)
        x, y, words = texts.pop(rng.randrange(len(texts))) if len(texts) > 1 else texts[0]
        moved = (x + rng.uniform(-60, 60), y + rng.choice((0, 4, 14)), words)
        texts += rng.choice(([], [moved], [moved, (x, y, words)], [(x, y, rng.choice(_SCRAPS))]))
    data = bytearray(placed(pages))
    for _ in range(rng.choice((0, 0, 0, 20))):
        data[rng.randrange(5, len(data))] = rng.randrange(256)
    return bytes(data)


@pytest.mark.parametrize(("title", "sign"), [("Lumen depreciation (%), {} °C", 1), ("Flux change (%), {} °C", -1)])
def test_losses_are_read_in_the_unit_of_their_title(title, sign):
    test = TESTS[0]
    (batch,) = read(placed([page(test, title, body=rows(sign * (100 - test.percent)))])).batches
    assert flux(batch) == pytest.approx(test.percent / 100)
    assert notes(batch, "Checked: ")


def test_mangled_reports_give_readings_or_a_message():
    rng = random.Random(15)
    outcomes = set()
    for _ in range(40):
        try:
            outcomes.add(bool(read_any(mangled(rng), "report.pdf").batches))
        except InputError as error:
            outcomes.add(str(error)[-1])
    assert outcomes == {True, "."}
