"""Saying what became of a lamp. The batch is synthetic: L02 stops after 1,000 h, and L03 is found dead at 2,000 h."""

import math

import pytest

from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import mean_curve
from lampcore.records.edits.settling import Settlement, recorded_fates, settled, unsettled
from tests.support import assert_same_content, lamps_batch

LIT = [900, 891, 882, 873, 864]
BATCH = lamps_batch(range(0, 5000, 1000), [LIT, [910, 902, None, None, None], [905, 897, math.nan, None, None], LIT])


@pytest.mark.parametrize(
    ("settlement", "fate", "lit_h", "dead_h"),
    [
        (Settlement(("L02",), "failed"), "failed", 1000, 4000),
        (Settlement(("L02",), "failed", 1700), "failed", 1700, 1700),
        (Settlement(("L02",), "withdrawn", reason="Sent to the customer"), "withdrawn", 1000, math.inf),
    ],
)
def test_an_unaccounted_lamp_gets_its_fate_and_that_can_be_taken_back(settlement, fate, lit_h, dead_h):
    assert mean_curve(BATCH).fates.named("unaccounted") == ("L02",)
    batch, _ = settled(BATCH, settlement)
    fates = mean_curve(batch).fates
    assert (fates.fate[1], fates.lit_h[1], fates.dead_h[1]) == (fate, lit_h, dead_h)
    assert_same_content(unsettled(batch, "L02")[0], BATCH)


def test_a_failed_lamp_is_withdrawn_alone_and_its_failure_stays_on_record():
    batch, words = settled(BATCH, Settlement(("L03",), "withdrawn", reason="Mains surge"))
    assert words == "Withdrew lamp L03, which had failed by 2,000 h (Mains surge)"
    assert recorded_fates(batch) == {"L03": "Withdrawn, although it failed by 2,000 h: Mains surge"}
    assert recorded_fates(unsettled(batch, "L03")[0]) == {"L03": "Failed by 2,000 h"}


@pytest.mark.parametrize(
    ("settlement", "message"),
    [
        (Settlement((), "failed"), "Choose a lamp"),
        (Settlement(("L02",), None), "Choose between"),
        (Settlement(("L09",), "failed"), "no lamp called"),
        (Settlement(("L02",), "withdrawn", reason=" "), "Give a reason"),
        (Settlement(("L02", "L03"), "withdrawn", reason="Rack moved"), "L03 failed by 2,000 h.*reason of its own"),
        (Settlement(("L02",), "failed", 900), "still lit at 1,000 h"),
        (Settlement(("L02",), "failed", math.nan), "still lit"),
        (Settlement(("L02",), "failed", 17000), "looks like a slip"),
        (Settlement(("L03",), "failed", 2500), "found dead at 2,000 h"),
        (Settlement(("L03",), "failed"), "failed already"),
        (Settlement(("L01",), "failed"), "lit in the latest round"),
    ],
)
def test_a_fate_that_cannot_be_right_is_refused(settlement, message):
    with pytest.raises(InputError, match=message):
        settled(BATCH, settlement)
