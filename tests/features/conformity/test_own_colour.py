"""The lab's rule on mean colour shift, on synthetic lamps whose shift grows evenly."""

from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Series
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.colour import analyse as colour
from lampcore.features.conformity.analyse import analyse
from lampcore.features.conformity.rules.own import OwnRule
from tests.features.conformity.kit import fading, lamps
from tests.support import lamps_batch


def shifting(at_6000_h, dies_at_round=None):
    hours, flux = fading([30_000] * len(at_6000_h))
    if dies_at_round:
        flux[0, dies_at_round:] = np.nan
    batch = lamps_batch(hours, flux)
    lit = batch.readings.where((batch.readings.flux > 0) & ~np.isnan(at_6000_h)[batch.readings.lamp])
    shift = Series(lit.lamps, lit.lamp, lit.hours, np.array(at_6000_h)[lit.lamp] * lit.hours / 6000)
    return replace(batch, series={"shift": shift})


def judge(batch, most, at_h):
    (check,) = analyse(batch, Settings({}), [OwnRule("Colour", "colour", most, at_h)]).own
    return check


@pytest.mark.parametrize(
    ("most", "at_h", "verdict", "measured"),
    [
        (0.004, 6000, "pass", 0.004),
        (0.0039, 6000, "fail", 0.004),
        (0.004, 4500, "pass", 0.003),
        (0.007, 7000, "inconclusive", None),
    ],
)
def test_the_mean_shift_is_measured_and_never_projected(most, at_h, verdict, measured):
    check = judge(shifting([0.003, 0.005] * 5), most, at_h)
    assert (check.rule, check.verdict, check.measured) == ("own-colour", verdict, pytest.approx(measured))


def test_a_lamp_that_dies_or_is_not_read_takes_no_shift_with_it():
    shifts = [0.03] + [0.002] * 9
    assert judge(shifting(shifts), 0.002, 3000).verdict == "fail"
    for batch in (shifting(shifts, 5), shifting(shifts, 2), shifting([np.nan, *shifts[1:]]), lamps([30_000] * 10)):
        assert judge(batch, 0.002, 3000).verdict == "inconclusive"


def test_a_pass_on_averaged_coordinates_says_that_lamps_can_cancel_in_them():
    hours = np.array([0, 6000.0])
    mean = {kind: Series((), np.zeros(2, int), hours, np.array([0.25, 0.251])) for kind in ("u_prime", "v_prime")}
    check = judge(replace(lamps([30_000] * 10), series=mean), 0.002, 6000)
    assert check.verdict == "pass" and "may be larger" in check.reason


@pytest.mark.parametrize("most", [0, 7, np.nan])
def test_a_limit_that_is_a_slip_is_refused(most):
    with pytest.raises(InputError, match=r"such as 0\.007"):
        OwnRule("Colour", "colour", most, 6000)


def test_an_average_that_runs_longer_does_not_replace_the_lamps_own_colour():
    batch = shifting([0.006] * 10)
    own = batch.series["shift"]
    average = Series((), np.zeros(3, np.int64), np.array([0, 6000, 7000.0]), np.array([0, 0.001, 0.002]))
    u_prime, v_prime = replace(own, value=0.25 + own.value), replace(own, value=np.full(len(own.value), 0.52))
    batch = replace(batch, series={"u_prime": u_prime, "v_prime": v_prime, "shift": average})
    check = judge(batch, 0.004, 6000)
    assert (check.verdict, check.measured) == ("fail", pytest.approx(0.006))
    assert any("file's average" in warning for warning in colour.analyse(batch, Settings({})).warnings)
