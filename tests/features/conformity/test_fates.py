"""The fates of synthetic lamps, and the passes that leaving something out must not buy."""

from dataclasses import replace

import numpy as np
import pytest

from lampcore import api
from lampcore.core.batches import Exclusion, ReadingNote, RoundCounts, StatedFailure, Withdrawal
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.text.fates import at_a_glance
from lampcore.features.test_plan.analyse import analyse_judged
from tests.support import curve_batch, lamps_batch

HOURS = np.arange(0, 6001, 1000)


def lamps(ends=(), rates=(1e-5,) * 10, hours=HOURS, **details):
    """Each of `ends` is a round and what one of the first lamps reads from then on: NaN is failed, None is unread."""
    flux = (800 * np.exp(-np.array(rates)[:, None] * hours)).astype(object)
    for lamp, (at, value) in enumerate(ends):
        flux[lamp, at:] = value
    return lamps_batch(hours, flux, **{"declared_life_h": 24_000} | details)


def judged(batch, **settings):
    return analyse(batch, Settings({key: str(value) for key, value in settings.items()}))


def life(batch, **settings):
    return judged(batch, **settings).check("declared-life")


def test_the_fates_at_a_glance():
    batch = replace(lamps([(2, np.nan), (4, None), (3, None)]), withdrawals=(Withdrawal("L03", "dropped"),))
    assert at_a_glance(judged(batch).fates) == "7 running, 1 failed, 1 withdrawn, 1 not read since 3,000 h"
    assert judged(batch).forecast.units == 7


def test_an_open_round_waits_for_its_lamps_until_the_test_is_finished():
    waiting, finished = (judged(lamps([(6, None)], finished=state)) for state in (False, True))
    assert (waiting.curve.test_h, waiting.fates.to_come, waiting.curve.units) == (5000, ("L01",), 10)
    assert (finished.curve.test_h, finished.fates.named("unaccounted"), finished.curve.units) == (6000, ("L01",), 9)


def test_rows_that_only_record_failures_leave_the_other_lamps_running():
    flux = [[800, 792, 784, 776, None, None]] * 8 + [[800, 792, 784, 776, np.nan, None], [800, 792, 784, 776, None, 0]]
    analysis = judged(lamps_batch([0, 1000, 2000, 3000, 3400, 3700], flux))
    assert (at_a_glance(analysis.fates), analysis.curve.test_h) == ("8 running, 2 failed", 3000)


def test_a_collapse_in_an_open_round_withholds_the_pass():
    batch = lamps([(7, 600), (7, 600), *[(7, None)] * 8], hours=np.arange(0, 7001, 1000))
    assert life(batch).verdict == "inconclusive" and "readings after 6,000 h" in life(batch).reason


@pytest.mark.parametrize("hours", [None, 6000.0])
def test_excluding_the_dead_does_not_revive_them(hours):
    exclusions = tuple(Exclusion(f"L0{lamp}", hours, "outlier") for lamp in range(1, 7))
    assert life(replace(lamps([(6, np.nan)] * 6), exclusions=exclusions)).verdict == "fail"


def test_excluding_a_mistyped_zero_does():
    batch = lamps()
    batch.readings.flux[3] = 0
    check = life(replace(batch, exclusions=(Exclusion("L01", 3000.0, "typo"),)))
    assert check.verdict == "pass" and "L01 at 3,000 h: typo" in check.reason


def test_a_withdrawn_dead_lamp_is_named_with_its_reason():
    withdrawals = tuple(Withdrawal(f"L0{lamp}", "power surge") for lamp in range(1, 6))
    analysis = judged(replace(lamps([(2, np.nan)] * 5), withdrawals=withdrawals))
    check = analysis.check("declared-life")
    assert check.verdict == "pass"
    assert "recorded as failed by 2,000 h: “power surge”" in check.reason
    assert "Declared life would be Fail" in analysis.warnings[0]


BENT = curve_batch(HOURS, [1, 0.95, 0.91, 0.88, 0.875, 0.87, 0.865], declared_life_h=24_000)
ONE_DIM = lamps(rates=[4e-5] + [1.4e-5] * 9)
EIGHT = curve_batch(HOURS, np.exp(-1e-5 * HOURS), declared_life_h=24_000, units_tested=8)


@pytest.mark.parametrize(
    ("batch", "settings", "words"),
    [
        (replace(ONE_DIM, exclusions=(Exclusion("L01", None, "odd"),)), {}, "exclusions (L01: odd)"),
        (lamps([(7, np.nan)] * 6, hours=np.arange(0, 7001, 1000)), {"until": 6000}, "after 6,000 h"),
        (
            replace(lamps(), stated_failures=tuple(StatedFailure(f"L0{lamp}", 6400) for lamp in range(1, 7))),
            {"until": 6000},
            "after 6,000 h",
        ),
        (BENT, {"from": 3000}, "starting the fit at 3,000 h"),
        (EIGHT, {"method": "tm21", "units": 20}, "counting 20 surviving lamps"),
    ],
)
def test_a_pass_that_rests_on_a_choice_says_so(batch, settings, words):
    analysis = judged(batch, **settings)
    check = analysis.check("declared-life")
    assert check.verdict == "pass"
    assert words in check.reason and "otherwise the verdict is" in check.reason and words in analysis.warnings[0]
    assert words in analyse_judged(analysis, Settings({})).reason


def test_a_count_for_each_round_outweighs_a_given_one():
    batch = replace(EIGHT, round_counts=RoundCounts(tuple(HOURS), (20, 20, 19, 20, 14, 11, 8), survivors=False))
    analysis = judged(batch, method="tm21", units=20)
    assert (analysis.forecast.units, analysis.fates.counts["unaccounted"]) == (8, 12)
    assert judged(batch, until=3000).fates.counts["running"] == 20


def test_lamps_that_are_counted_and_not_listed_are_unaccounted():
    analysis = judged(lamps(units_tested=16))
    assert at_a_glance(analysis.fates) == "10 running, 6 not listed"
    assert [check.verdict for check in analysis.checks] == ["inconclusive", "pass", "inconclusive", "inconclusive"]


def test_a_share_is_judged_on_the_lamps_own_lives_and_shown_with_them():
    lives_h = np.arange(20_000, 40_000, 1000)
    analysis = judged(lamps(rates=-np.log(0.7) / lives_h, declared_b=10))
    assert analysis.check("declared-life").measured == pytest.approx(21_000)
    assert lamp_lives(analysis.forecast, 10).fading[0].life_h == pytest.approx(21_000)
    assert analysis.headline == "L70B10 is 21,000 h, short of the declared 24,000 h (L70B10)."
    assert life(EIGHT, declared_b=10).verdict == "inconclusive"


def test_a_bright_lamps_death_does_not_offset_a_dim_ones():
    rates = [0.2e-5, 4e-5] + [1.4e-5] * 8
    one_dead, both_dead = (
        lamps([(5, np.nan)] * dead, rates + [1.4e-5] * 10, declared_life_h=24_000) for dead in (1, 2)
    )
    assert life(one_dead).verdict == "fail"
    assert life(both_dead).verdict != "pass"


def test_lumens_do_not_pass_a_claim_of_photons():
    assert life(lamps(quantity="luminous", declared_quantity="photon")).verdict == "inconclusive"
    assert life(lamps(declared_quantity="photon")).verdict == "pass"


def test_the_test_plan_does_not_call_a_pass_likely_while_lamps_die():
    progress = analyse_judged(judged(lamps([(2, np.nan)] * 3, hours=HOURS[:5])), Settings({}))
    assert progress.outlook == "open" and "3 of 10 lamps failed" in progress.reason


def test_what_the_reader_warned_of_is_among_the_warnings_once():
    notes = (ReadingNote("warning", "Row 4 is odd."), ReadingNote("assumed", "Hours are in column A."))
    batch = replace(lamps(), reading_notes=notes)
    assert judged(batch).warnings == api.forecast(batch).warnings == ("Row 4 is odd.",)
