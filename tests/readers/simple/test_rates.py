import pytest

from lampcore.core.errors import InputError
from lampcore.readers.simple.rates import has_rates, read_rates
from tests.support import INPUTS


@pytest.mark.parametrize(
    "written",
    [
        "lamp,rate_per_h\nA,1.2e-5\nB,1.5e-5\nC,-2e-6\n",
        "Lamp;Beta (1/h);R²\r\nA;1,20E-05;0,98\r\nB;1,50E-05;0,97\r\nC;-2,00E-06;0,5\r\n",
        "Decay rates of rack 3\n\nSample\tDecay rate\nA\t0.000012\nB\t0.000015\nC\t-0.000002\n",
    ],
)
def test_rates_are_read_as_spreadsheets_save_them(written):
    read = read_rates(written.encode(), "rack.csv")
    assert (read.lamps, read.rate_per_h.tolist()) == (("A", "B", "C"), [1.2e-5, 1.5e-5, -2e-6])


def test_an_empty_cell_and_an_average_are_no_lamps():
    read = read_rates(b"lamp,rate\nA,1e-5\nB,\nC,3e-5\nMean,2e-5\nStdev,1e-5\n", "rack.csv")
    assert read.lamps == ("A", "C")
    assert "B, Mean and Stdev" in read.warnings[-1]


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("lamp,rate (%/kh)\nA,0.001\nB,0.002\n", "not in plain rates per hour"),
        ("lamp,rate per 1000 h\nA,0.001\nB,0.002\n", "not in plain rates per hour"),
        ("lamp,rate per week\nA,0.001\nB,0.002\n", "not in plain rates per hour"),
        ("lamp,rate (1/min)\nA,2e-7\nB,3e-7\n", "not in plain rates per hour"),
        ("lamp,rate\nA,0.014\nB,0.012\n", "row 2, column B, 0.014, is too large"),
        ("lamp,rate\nA,0.0014 %\nB,0.0012 %\n", "not in plain rates per hour"),
        ("lamp,rate\nA,1e-5\nB,fast\n", "fast"),
        ("lamp,watts\nA,9\nB,9\n", 'headed "rate_per_h"'),
    ],
)
def test_other_units_and_words_are_refused(written, cause):
    with pytest.raises(InputError, match=cause):
        read_rates(written.encode(), "rack.csv")


def test_a_file_of_readings_has_no_rates():
    assert not has_rates((INPUTS / "long.csv").read_bytes(), "long.csv")
    assert not has_rates(b"", "empty.csv")
    assert has_rates(b"beta\n1e-5\n2e-5\n", "rack.csv")
