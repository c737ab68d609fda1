"""Losses, tallies, footnotes and repeated columns in synthetic files."""

import numpy as np
import pytest

from lampcore.core.errors import InputError
from lampcore.readers import AmbiguousFileError
from tests.readers.support import BATCH, FLUX, by_hour, by_lamp, case, cells, long, noted, read

ACROSS = "Lamp,0 h,1000 h,2000 h\n"


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Hours,Lumen depreciation (%)\n0,0\n1000,1.5\n2000,3", None),
        ("Hours,Flux lost (fraction)\n0,0\n1000,0.015\n2000,0.03", None),
        ("Hours,Change (%)\n0,0\n1000,-1.5\n2000,-3", None),
        ("Hours,Lumen decay (%)\n0,100\n1000,98.5\n2000,97", None),
        ("Light loss (%)\nHours,L1\n0,0\n1000,1.5\n2000,3", None),
        ("Lamp,Initial (lm),Loss 1000 h (%),Loss 2000 h (%)\nL1,800,1.5,3", None),
        ("Hours,Flux\n0,0\n1000,1.5\n2000,3", "loss-percent"),
        ("Hours,Loss\n0,0\n1000,0.015\n2000,0.03", "loss-fraction"),
    ],
)
def test_losses_become_the_flux_that_remains(text, unit):
    readings = read(text, flux_unit=unit).batches[0].readings
    assert readings.relative and readings.flux.tolist() == pytest.approx([1, 0.985, 0.97])


@pytest.mark.parametrize(
    "text",
    [
        "Hours,L1,L2\n0,0,0\n1000,1.5,1.6\n2000,3,3.1",
        "Hours,L1,L2\n100,5.7,6\n1000,8.5,8.8\n2000,11.9,12.2",
        "Hours,Flux\n1000,0.8\n2000,1.5\n3000,2.3",
        "Hours,Loss (%)\n0,0\n1000,0.15\n2000,0.3",
    ],
)
def test_values_that_may_be_losses_are_asked_about(text):
    with pytest.raises(AmbiguousFileError) as asked:
        read(text)
    assert asked.value.option == "flux_unit" and asked.value.choices[:2] == ("loss-percent", "loss-fraction")


def test_impossible_losses_and_growth_are_refused():
    with pytest.raises(InputError, match="more than all the flux"):
        read("Hours,Flux\n0,0\n1000,1.5", flux_unit="loss-fraction")
    with pytest.raises(InputError, match="Check the initial readings"):
        read("Hours,Flux (lm)\n0,160\n1000,800\n2000,790")


def test_the_same_losses_named_and_unnamed():
    named, unnamed = case("loss-named.csv"), case("loss-unnamed.csv", flux_unit="loss-percent")
    assert sorted(named.readings.flux) == sorted(unnamed.readings.flux) and named.readings.flux.min() == 0.8936


def deviation(values, axis):
    return np.std(values, axis, ddof=1)


@pytest.mark.parametrize(
    ("tally", "kind"),
    [(np.mean, "mean"), (np.median, "median"), (np.min, "minimum"), (np.max, "maximum"), (deviation, "deviation")],
)
def test_a_tally_is_known_by_its_values(tally, kind):
    row = ",".join(f"{value:.1f}" for value in tally(list(FLUX.values()), axis=0))
    (batch,) = read(f"{ACROSS}{by_lamp()}Xyz,{row}\n").batches
    assert cells(batch) == BATCH and noted(batch, f'"Xyz" was not counted as a lamp, since its values are the {kind}')


def test_tallies_that_are_numbered_like_the_lamps():
    (batch,) = read(f"{ACROSS}{by_lamp()}L4,1032.6,1013.6,994.0\nL5,31.0,31.1,28.8\n").batches
    assert cells(batch) == BATCH


def test_a_lamp_in_the_middle_of_alike_lamps_is_no_tally():
    text = ACROSS + "L1,100,99.1,98.1\nL2,100,99.3,98.3\nL3,100,99.2,98.2\nL4,100,99.2,98.2\n"
    assert len(read(text).batches[0].readings.lamps) == 4
    assert len(case("lm80-table.csv").readings.lamps) == 19


@pytest.mark.parametrize("mark", ["*", " **", "†", "¹", " (1)", "[a]"])
def test_a_footnote_mark(mark):
    (batch,) = read("Hours,L1,L2,L3\n" + by_hour().replace("1040.3", f"1040.3{mark}")).batches
    assert cells(batch) == BATCH and noted(batch, "footnote mark")


def test_a_footnote_is_quoted_and_formulas_are_named():
    assert noted(case("footnote.csv"), "measured again after cleaning")
    with pytest.raises(InputError, match=r"no stored value .* 6,000 h in row 8"):
        case("formulas-not-calculated.xlsx")


def test_one_unknown_column_is_the_flux():
    (batch,) = read("Time (h),LED signal,Unit\n" + long("{h},{f},{lamp}")).batches
    assert cells(batch) == BATCH and noted(batch, '"LED signal" was taken')


def test_columns_need_no_question_only_if_they_agree():
    assert not case("same-flux-three-ways.csv").readings.relative
    with pytest.raises(AmbiguousFileError, match="could each be the flux"):
        read("Lamp,Hours,Flux (lm),Flux corrected (lm)\n" + long("{lamp},{h},{f},10{row}0"))
