"""A maker's claim in the ways that people write it. All files are synthetic."""

import pytest

from lampcore.core.errors import InputError
from lampcore.readers import AmbiguousFileError, ReadOptions, read_decay
from lampcore.readers.layout.metadata_claim import answered
from tests.readers.support import BATCH, by_hour, by_lamp, cells, long, read, workbook
from tests.support import CASES

TABLE = "Hours,L1,L2,L3\n" + by_hour()
ACROSS = "Lamp,0 h,1000 h,2000 h\n" + by_lamp()

WORDINGS = {
    "Declared life: 24000 h": "L70B50 24,000 h",
    "L80B10 24000 h": "L80B10 24,000 h",
    "Rated life: 24000 h at 80 %": "L80B50 24,000 h",
    "Rated life:,24000,h,L80": "L80B50 24,000 h",
    "Rated life: 24000 h; L80; B10": "L80B10 24,000 h",
    "Rated life,L80B10,24000": "L80B10 24,000 h",
    "Rated life,L80: 24000 h": "L80B50 24,000 h",
    "Rated life L80,24000": "L80B50 24,000 h",
    "Rated life (kh),24": "L70B50 24,000 h",
    "Rated life (x1000 h),12.5": "L70B50 12,500 h",
    "Rated life: 9000 h R80": "R80B50 9,000 h",
    "Rated life: Q90 36 000 h": "Q90B50 36,000 h",
    "Rated life: L90 100 000 h": "L90B50 100,000 h",
    "Lifetime: L80/B10 > 50k hrs": "L80B10 50,000 h",
    "L80/B10 > 50k hrs": "L80B10 50,000 h",
    "L80B10:,50000": "L80B10 50,000 h",
    "Claim: 50 kh L70F10": "L70B10 50,000 h",
    "Claim: l80 b10 50000hrs": "L80B10 50,000 h",
    "Rated life: 25.000 h": "L70B50 25,000 h",
    "Rated life:,25,000 h L80": "L80B50 25,000 h",
    "Rated life (h),24000\nEnd of life: L80": "L80B50 24,000 h",
    "Rated life (h),24000\nEnd of life (%),80\nB value,10": "L80B10 24,000 h",
    "Rated life (h),24000\nLumen maintenance at end of life,0.8": "L80B50 24,000 h",
    "Rated life: 24000 h\nRated life: L80B10 24000 h": "L80B10 24,000 h",
    "Rated life (h),24000\nCriterion,80 % of initial flux": "L80B50 24,000 h",
    "Rated life (h),24000\nLevel,L80": "L80B50 24,000 h",
    "Lumen maintenance: 80 % at 24000 h": "L80B50 24,000 h",
    "Rated life: 24000 h to 20 % lumen loss": "L80B50 24,000 h",
    "Rated life: 24000 h at 80 % flux and 90 % survival": "L80B10 24,000 h",
    "Rated life: 24000 h (50 % failures)": "L70B50 24,000 h",
    "Rated life: 20 years at 3 h/day": "L70B50 21,900 h",
    "Rated life: 25000 h (22.8 years at 3 hours per day)": "L70B50 25,000 h",
    "Rated life: 25000 h (projected 31000 h)": "L70B50 25,000 h",
    "Rated life: 25000 h\nReported L70 > 54000 h": "L70B50 25,000 h",
    "Rated life: 25000 h\nDeclared flux: 806 lm\nDeclared CCT: 2700 K": "L70B50 25,000 h",
    "Customer,Product,Rated life\nAcme,A60,30000 h L80": "L80B50 30,000 h",
    "Test of the A60 bulb rated 30000 h L80B20": "L80B20 30,000 h",
    "Product: Panel 600 L80B10 50000h": "L80B10 50,000 h",
    "Nennlebensdauer: 50.000 Std. bei L80/B10": "L80B10 50,000 h",
    "Durée de vie déclarée : 30 000 heures à 80 % du flux initial": "L80B50 30,000 h",
    "Vida útil nominal: 30.000 horas al 80 %": "L80B50 30,000 h",
    "Trwałość znamionowa: 30 tys. godzin L80B10": "L80B10 30,000 h",
    "Заявлений термін служби: 30 000 год при 80 %": "L80B50 30,000 h",
    "Срок службы: 30 тыс. ч L80В10": "L80B10 30,000 h",
}


def claim(text, **options):
    found = read(text, **options).batches[0].details.claim
    return found and str(found)


def question(text, **options):
    with pytest.raises(AmbiguousFileError) as asked:
        read(text, **options)
    assert asked.value.option == "claim"
    return asked.value


@pytest.mark.parametrize(("lines", "expected"), WORDINGS.items())
def test_a_claim_above_or_below_the_table(lines, expected):
    for text in (f"{lines}\n{TABLE}", f"{lines}\n{ACROSS}", f"{TABLE}\n{lines}\n", f"{ACROSS}{lines}\n"):
        (batch,) = read(text).batches
        assert (str(batch.details.claim), cells(batch)) == (expected, BATCH), text


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("at-another-level", "L80B50"),
        ("b10", "L70B10"),
        ("in-a-column", "L80B50"),
        ("own-row", "L80B50"),
        ("percent", "L80B50"),
        ("photon", "Q90B50"),
    ],
)
def test_the_cases(name, expected):
    found = read_decay((CASES / f"claim-{name}.csv").read_bytes(), "case.csv")
    assert (str(found.batches[0].details.claim), found.warnings) == (f"{expected} 24,000 h", ())


@pytest.mark.parametrize(
    "lines",
    [
        '"Reported L70 > 54,000 h"',
        "Reported L70 (9k): >54000 h",
        "L70(9k) > 54000 h",
        "Projected life: 36000 h",
        "Berechnete Lebensdauer L70: 36.000 h",
        "LM-80 test\nL70 > 54000 h",
        "Declared flux,806",
        "Declared lumen maintenance: 96 %",
        "Product: R80 reflector",
        "Life test of ten lamps over 6000 h",
        "Rated life: n/a",
        "L03 failed at 3000 h",
        "L55 failed at 3000 h",
        "L03 end of life at 3000 h",
        "End of life: L03 at 3000 h",
        "Test duration: 6000 h (25 % of rated life)",
        "Ageing of R80 6000 h",
        "Lumen maintenance: 95 % at 6000 h",
    ],
)
def test_what_is_no_claim(lines):
    assert claim(f"{lines}\n{TABLE}") is None


@pytest.mark.parametrize(
    ("lines", "cause", "first"),
    [
        ("Rated life: 24000 h L80B10C5", '"c 5" was not understood', "L80B10 24,000 h"),
        ("Rated life: 24000 h when dimmed", '"when dimmed" was not understood', "L70B50 24,000 h"),
        ("Rated life: 24000 h at 30 %", '"30 %" was not understood', "L70B50 24,000 h"),
        ("Rated life: 24000 h\nEnd of life: see contract", "not understood", "L70B50 24,000 h"),
        ("Rated life: L70 50000 h / L90 20000 h", "more than one claim", "L70B50 50,000 h"),
        ("Rated life L70: 50000 h\nRated life L90: 20000 h", "more than one claim", "L70B50 50,000 h"),
        ("Rated life: 20000-25000 h", "more than one claim", "L70B50 20,000 h"),
        ("Rated life: L70 24000 h\nEnd of life: L80", "more than one claim", "L70B50 24,000 h"),
        ("Rated life: 24000 h\nNote: L80 applies", "may be part of the claim", "L80B50 24,000 h"),
        ("Rated life: 24000 h\nB10", "may be part of the claim", "L70B10 24,000 h"),
        ("Rated life: 25", "is a slip", "L70B50 25,000 h"),
        ("Rated life: 15 years L80", "is in years", "L80B50 15,000 h"),
    ],
)
def test_doubts_are_asked_and_every_choice_settles_them(lines, cause, first):
    text = f"{lines}\n{TABLE}"
    asked = question(text)
    assert cause in asked.question
    assert asked.choices[0].startswith(first)
    for choice in asked.choices:
        found = read_decay(text.encode(), "a.csv", asked.settle(ReadOptions(), choice))
        assert str(found.batches[0].details.claim or "No claim") == choice.partition(" (")[0]
        assert any("The file says" in warning for warning in found.warnings)


def test_claims_in_different_places_add_up_or_conflict():
    assert claim(f"Rated life: 24000 h\n{TABLE}End of life: L80\n") == "L80B50 24,000 h"
    assert "more than one" in question(f"Rated life: 24000 h\n{TABLE}Rated life: 30000 h\n").question
    assert claim("End of life: L80\nLamp,Hours,Flux,Rated life\n" + long("{lamp},{h},{f},9000")) == "L80B50 9,000 h"
    assert len(question("Lamp,Hours,Flux,Rated life\n" + long("{lamp},{h},{f},{n}000")).choices) == 4
    book = workbook({"Info": "Rated life,24000\nEnd of life,L90B10", "Data": TABLE})
    assert str(read_decay(book, "a.xlsx").batches[0].details.claim) == "L90B10 24,000 h"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Rated life L80B10 (h)", "9000"),
        ("L80B10 (h)", "9000"),
        ("Claim", "9 kh L80/B10"),
        ("Spec", "L80B10 9000 h"),
        ("Note", "rated L80B10 9000 h"),
        ("Lifetime", "L80B10 9000 h"),
    ],
)
def test_a_claim_in_a_column(heading, cell):
    assert claim(f"Lamp,Hours,Flux,{heading}\n" + long("{lamp},{h},{f}," + cell)) == "L80B10 9,000 h"


def test_a_level_that_fills_a_column_of_any_name_is_asked_about():
    text = "Lamp,Hours,Flux,Rated life,Level\n" + long("{lamp},{h},{f},9000,L80")
    assert question(text).choices[0] == "L80B50 9,000 h"


def test_each_table_has_its_own_life_and_shares_the_level():
    text = f"End of life: L80\nProduct: A\nRated life: 9000 h\n{TABLE}\nProduct: B\nRated life: 7000 h\n{TABLE}"
    assert [str(batch.details.claim) for batch in read(text).batches] == ["L80B50 9,000 h", "L80B50 7,000 h"]


def test_each_batch_is_asked_about_by_name():
    text = f"Product: A\nRated life: 9\n{TABLE}\nProduct: B\nRated life: 7\n{TABLE}"
    assert question(text).choices[0] == "A: L70B50 9,000 h"
    assert question(text, claim=("A: L70B50 9,000 h",)).choices[0] == "B: L70B50 7,000 h"
    found = read(text, claim=("A: 9000 h", "B: none")).batches
    assert [batch.details.declared_life_h for batch in found] == [9000, None]


def test_flags_settle_only_what_they_say():
    def with_flags(lines, *flags):
        return claim(f"{lines}\n{TABLE}", claim=answered(ReadOptions(), *flags).claim)

    two = "Rated life: L70 50000 h / L90B10 20000 h"
    assert with_flags(two, None, 90) == with_flags(two, 20000) == "L90B10 20,000 h"
    assert with_flags("Rated life: Q90B10 9000 h dimmed", 8000, 80) == "Q80B10 8,000 h"
    for lines in (two, "Rated life: 9000 h dimmed"):
        with pytest.raises(AmbiguousFileError):
            with_flags(lines, 30000)


@pytest.mark.parametrize(("answer", "message"), [("soon", "is not a claim"), ("25 h", "is a slip")])
def test_an_answer_that_is_no_claim(answer, message):
    with pytest.raises(InputError, match=message):
        read(TABLE, claim=(answer,))
