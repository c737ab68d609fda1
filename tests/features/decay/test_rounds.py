"""The short ways through a test give what the general rules give. The lamps are synthetic."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, Readings
from lampcore.features.decay.model.curve import mean_curve
from tests.support import lamps_batch, simulated_flux

HOURS = np.arange(0, 6001, 1000)


@pytest.mark.parametrize("details", [{}, {"units_tested": 12}, {"units_tested": 3}, {"finished": True}])
def test_an_uneventful_test_has_the_fates_of_the_general_rules(details):
    rng = np.random.default_rng(3)
    batch = lamps_batch(HOURS, simulated_flux(rng, HOURS), **details)
    read = batch.readings
    order = rng.permutation(len(read))
    hours = read.hours + rng.uniform(0, 40, len(read))
    batch = replace(batch, readings=Readings(read.lamps, read.lamp[order], hours[order], read.flux[order], False))
    # An hour up to which readings count, however late, takes the general way.
    short, general = mean_curve(batch), mean_curve(batch, until_h=1e9)
    np.testing.assert_equal(asdict(short), asdict(general))
    assert short.fates.counts["running"] == 10


def test_readings_that_a_caller_changes_in_place_are_examined_again():
    batch = lamps_batch([0, 1000, 2000, 3000], [[1000, 990, 980, 970]] * 3)
    assert mean_curve(batch).factor[-1] == pytest.approx(0.97)
    batch.readings.flux[batch.readings.hours == 3000] = 960
    assert mean_curve(batch).factor[-1] == pytest.approx(0.96)


def test_stored_readings_are_examined_again_under_other_exclusions_or_another_end():
    batch = lamps_batch([0, 1000, 2000, 3000], [[1000, 990, 980, 970]] * 3)
    batch.readings.flux.flags.writeable = False
    without_last = replace(batch, exclusions=(Exclusion(None, 3000, "Warm room"),))
    curves = (mean_curve(batch), mean_curve(without_last), mean_curve(batch, 1000), mean_curve(batch))
    assert [curve.test_h for curve in curves] == [3000, 2000, 1000, 3000]
