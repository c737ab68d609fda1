import pytest

from lampcore.core.errors import InputError
from lampcore.features.switching.model.calibration import PATENT
from lampcore.readers import AmbiguousFileError, ReadOptions
from lampcore.readers.simple.pairs import read_pairs
from tests.support import ROOT


def numbers(content, encoding="utf-8", **options):
    pairs = read_pairs(content.encode(encoding), "pairs.csv", ReadOptions(**options)).pairs
    return [(pair.life_h, pair.cycles) for pair in pairs]


def test_the_shipped_pairs_are_those_behind_the_default():
    assert read_pairs((ROOT / "data/cfl-patent-pairs.csv").read_bytes(), "pairs.csv").pairs == PATENT.pairs


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("cycles,hours\n15014,10940\n6620,4892\n", "utf-8"),
        ("Kalibrierung\n\nCharge;Lebensdauer (h);Schaltzyklen\nA;10.940;15.014\nB;4.892;6.620\n", "cp1252"),
        ("Партія;Термін служби, год;Кількість вмикань\n1;10 940;15 014\n2;4892;6620\nсереднє;7916;10817\n", "cp1251"),
        ("batch,life (x100 h),cycles (k)\nA,109.4,15.014\nB,48.92,6.62\n", "utf-8"),
        ("batch,life (kh),cycles\nA,10.94,15014\nB,4.892,6620\n", "utf-8"),
        (
            "batch,declared life,T (h),cycles,hours per start\nA,12000,10940,15014,0.94\nB,6000,4892,6620,0.95\n",
            "utf-8",
        ),
    ],
)
def test_pairs_as_labs_write_them(content, encoding):
    assert numbers(content, encoding) == [pytest.approx((10940, 15014)), pytest.approx((4892, 6620))]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("batch,declared life,cycles\nA,12000,15014\n", "no column of measured hours"),
        ("batch,life\nA,12000\n", "no column of measured cycles"),
        ("batch,life,cycles\nA,10940,15014\nB,,6620\n", "row 3, column B"),
        ("batch,life,cycles\nA,10940,15014\nB,long,6620\n", "long"),
        ("batch,life (years),cycles\nA,1.2,15014\n", "not in hours"),
    ],
)
def test_an_unusable_table_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        numbers(content)


def test_two_columns_of_hours_are_a_question():
    content = "life,test time,cycles\n10940,1001,15014\n"
    with pytest.raises(AmbiguousFileError):
        numbers(content)
    assert numbers(content, columns=(("life", "hours"),)) == [(10940, 15014)]


@pytest.mark.parametrize("row", ["10.94 kh,15014,1", "455 days,15014,1", "10940,15014,30 s"])
def test_a_unit_in_a_cell_is_never_dropped(row):
    assert numbers("life,cycles,minutes on\n10940 h,15014 cycles,1 min\n") == [(10940, 15014)]
    with pytest.raises(InputError, match="Put the unit in the heading"):
        numbers(f"life,cycles,minutes on\n{row}\n")
