"""The patent's two tables, as recomputed in docs/validation/switching.md, to their printed digits."""

import pytest

from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.switching import doubts, text
from lampcore.features.switching.analyse import life_by_starts
from lampcore.features.switching.model.calibration import PATENT, Pair, calibrate, given_calibration, trials
from lampcore.features.switching.model.life import balanced_life_h
from lampcore.features.switching.refusals import checked_calibration
from lampcore.features.switching.report import report
from tests.features.switching.builders import LIVES, analysed, batch


@pytest.mark.parametrize(
    ("life_h", "cycles", "expected"), [(10940, 15014, 0.940), (4892, 6620, 0.958), (5224, 6927, 0.985)]
)
def test_hours_per_start_of_table_1(life_h, cycles, expected):
    pair = Pair("Batch", life_h, cycles)
    assert round(pair.hours_per_start, 3) == expected
    assert balanced_life_h(cycles, pair.hours_per_start) == pytest.approx(life_h, rel=1e-12)
    assert (life_h, cycles) in [(p.life_h, p.cycles) for p in PATENT.pairs]


def test_the_default_is_the_mean_of_table_1():
    assert round(checked_calibration("Own", PATENT.pairs).hours_per_start, 2) == PATENT.hours_per_start == 0.96
    assert given_calibration(0.96) is given_calibration(None) is PATENT


@pytest.mark.parametrize(
    ("cycles", "declared_h", "published_h", "balanced_h", "minimum", "by_balanced", "by_published"),
    [
        (15014, 12000, 14413, 11109, "pass", "fail", "pass"),
        (2912, 12000, 2796, 2155, "fail", "fail", "fail"),
        (16247, 12000, 15597, 12021, "pass", "pass", "pass"),
        (6579, 6000, 6316, 4868, "pass", "fail", "pass"),
        (6927, 6000, 6650, 5125, "pass", "fail", "pass"),
        (6182, 6000, 5935, 4574, "pass", "fail", "fail"),
    ],
)
def test_lives_of_table_2(cycles, declared_h, published_h, balanced_h, minimum, by_balanced, by_published):
    given = batch(mean=cycles, declared_life_h=declared_h)
    result = analysed(given)
    assert (round(result.published_h.value), round(result.life_h.value)) == (published_h, balanced_h)
    assert [(c.rule, c.verdict) for c in result.checks] == [("declared-life", by_balanced), ("minimum-cycles", minimum)]
    assert analysed(given, estimate="published").check("declared-life").verdict == by_published


def test_the_evidence_for_the_balanced_estimate():
    tried = trials(PATENT)
    assert [round(100 * t.published_error) for t in tried] == [32, 30, 27]
    assert round(100 * max(abs(t.balanced_error) for t in tried), 1) == 2.7
    assert all(part in text.evidence(PATENT) for part in ("27 to 32 % too long", "within 2.7 %", "thin evidence"))
    assert trials(calibrate("One", PATENT.pairs[:1])) == ()


@pytest.mark.parametrize(
    ("life_h", "cycles", "reason"),
    [
        (100, 6000, "cost them nothing"),
        (50, 6000, "cost them nothing"),
        (9000, 3000, "not what wore them out"),
        (9000, 2000, "not what wore them out"),
        (0, 6000, "above zero"),
        (5000, -1, "above zero"),
        (float("nan"), 6000, "above zero"),
    ],
)
def test_a_pair_without_a_positive_value_is_refused_by_name(life_h, cycles, reason):
    with pytest.raises(InputError, match=reason) as refusal:
        checked_calibration("Own", [PATENT.pairs[0], Pair("Odd", life_h, cycles)])
    assert '"Odd"' in str(refusal.value)


def test_weak_calibrations_are_said_to_be():
    with pytest.raises(InputError, match="at least one pair"):
        checked_calibration("None", [])
    assert "one pair" in analysed(batch(mean=9000), calibrate("One", PATENT.pairs[:1])).warnings[0]
    assert "disagree" in doubts.of_calibration(calibrate("Mixed", [PATENT.pairs[0], Pair("Warm", 9000, 60000)]))[0]
    assert doubts.of_calibration(PATENT) == []


def test_the_default_on_preheated_lamps_is_warned_of():
    assert "preheat" in analysed(batch(mean=9000, preheated=True)).warnings[0]
    assert "preheat" in analysed(batch(mean=9000, preheated=True, hours_per_start=0.96)).warnings[0]
    assert analysed(batch(mean=9000, preheated=True, hours_per_start=0.2)).warnings == ()
    assert analysed(batch(mean=9000, preheated=False)).warnings == ()


def test_a_calibration_overrides_the_batchs_own_value():
    own = batch(mean=6000, hours_per_start=0.5)
    assert analysed(own).published_h.value == 3000
    assert analysed(own, PATENT).published_h.value == 5760


def test_life_against_starts_a_day():
    result = analysed(batch(LIVES))
    by_starts = {habit.starts_per_day: habit.life_h for habit in life_by_starts(result, 24)}
    assert by_starts[8] == result.life_h
    assert by_starts[24].value == pytest.approx(14000 * (0.96 + 1 / 60) / 1.96)
    assert life_by_starts(result, 3)[0].life_h == result.life_h
    with pytest.raises(InputError, match="up to 24"):
        report(result, Settings({"hours_per_day": "25"}))
