import math
from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, RefusedBatch
from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse as analyse_one
from lampcore.features.product import text
from lampcore.features.product.analyse import analyse
from tests.support import lamps_batch
from tests.support_in_situ import HOURS, exact_condition, true_alpha_per_h

#: At 700 mA the synthetic module's L70 is 120,400 h at 55 °C, 49,500 h at 85 °C and 29,600 h at 105 °C.
COOL, WARM, HOT = (exact_condition(temp_c, 700) for temp_c in (55, 85, 105))


def lamps_at(temp_c, lamps=24, dead=0, unread=0, spread=0.1, life_h=None, lost_from=3):
    """Synthetic lamps whose rates are spread evenly about the module's. The first are dead, the next unread."""
    alpha_per_h = math.log(1 / 0.7) / life_h if life_h else true_alpha_per_h(temp_c, 700)
    flux = (1000 * np.exp(-alpha_per_h * np.linspace(1 + spread, 1 - spread, lamps)[:, None] * HOURS)).tolist()
    for lamp in range(dead + unread):
        flux[lamp][lost_from:] = [math.nan if lamp < dead else None] + [None] * (len(HOURS) - lost_from - 1)
    return lamps_batch(HOURS, flux, f"Lamps {temp_c}", case_temp_c=temp_c, current_ma=700)


def product(batches, temp_c, declared_h, **settings):
    return analyse(batches, Settings({"insitu_temp": str(temp_c), "declared": str(declared_h), **settings}))


def own_check(batch, declared_h, **settings):
    return analyse_one(batch, Settings({"method": "tm21", "declared": str(declared_h), **settings})).check(
        "declared-life"
    )


@pytest.mark.parametrize(
    ("temp_c", "declared_h", "verdict", "sentence"),
    [
        (90, 40_000, "pass", "At 90 °C and 700 mA, L70 is 43,300 h, which meets the declared 40,000 h."),
        (95, 40_000, "fail", "At 95 °C and 700 mA, L70 is 38,000 h, short of the declared 40,000 h."),
        (60, 50_000, "pass", "At 60 °C and 700 mA, L70 is more than 60,000 h, which covers the declared 50,000 h."),
        (60, 70_000, "inconclusive", "more than 60,000 h; the tests are too short to show the declared 70,000 h."),
    ],
)
def test_the_badge_and_its_words(temp_c, declared_h, verdict, sentence):
    analysis = product([COOL, WARM, HOT], temp_c, declared_h)
    assert analysis.check.verdict == verdict and text.answer(analysis).endswith(sentence)


@pytest.mark.parametrize("temp_c", [80, 85])
def test_a_pass_that_rests_on_an_earlier_end_or_an_exclusion_says_so(temp_c):
    def rests_on(warm, **settings):
        analysis = product([COOL, warm], temp_c, 35_000, **settings)
        assert analysis.check.verdict == "pass"
        return [warning for warning in analysis.warnings if "rests on" in warning]

    sound = lamps_at(85)
    flux = sound.readings.flux * np.where(sound.readings.hours == 10_000, 0.9, 1)
    sagging = replace(sound, readings=replace(sound.readings, flux=flux))
    assert product([COOL, sagging], temp_c, 35_000).check.verdict == "fail"
    (ended,) = rests_on(sagging, until="9000")
    assert "after 9,000 h in" in ended and ended.endswith("Lamps 85. Otherwise the verdict is Fail.")
    (excluded,) = rests_on(replace(sagging, exclusions=(Exclusion(None, 10_000, "Odd"),)))
    assert "exclusions" in excluded and COOL.name not in excluded
    assert rests_on(sound, until="9000") == []


def test_at_a_tested_condition_the_verdict_is_that_batchs_own():
    warm = lamps_at(85, dead=4)
    for declared_h in (10_000, 45_000, 55_000):
        assert product([COOL, warm], 85, declared_h).check == own_check(warm, declared_h)


@pytest.mark.parametrize(
    ("others", "words"),
    [
        ([lamps_at(85, dead=5)], "has lost lamps (19 running, 5 failed)"),
        ([lamps_at(85, unread=5)], "5 not read since 2,000 h"),
        ([exact_condition(85, 700, units_tested=40, failures=20)], "has lost lamps"),
        ([lamps_at(85, lamps=9)], "at least 10 surviving lamps"),
        ([exact_condition(85, 700, hours=HOURS[:7])], "85 C 700 mA must run to 6,667 h"),
        ([WARM, lamps_at(85.2, dead=5, life_h=58_000)], "Lamps 85.2 has lost lamps"),
        ([WARM, exact_condition(85, 700, 5e-6, hours=HOURS[:7], name="Young")], "Young does not pass"),
        (
            [WARM, RefusedBatch("Unread", "It is empty.")],
            "possibly nearer to this condition than the tests used: Unread",
        ),
        ([WARM, exact_condition(70, None, 3e-5, name="No current")], "than the tests used: No current"),
    ],
)
def test_what_a_neighbour_lacks_withholds_the_pass(others, words):
    assert product([COOL, WARM], 56, 40_000).check.verdict == "pass"
    analysis = product([COOL, *others], 56, 40_000)
    assert analysis.check.verdict == "inconclusive" and words in analysis.check.reason
    assert text.answer(analysis).endswith(("L70B50 40,000 h is not shown.", "too short to show the declared 40,000 h."))
    assert analysis.heat_limit.to_c == 55


def test_a_death_that_the_neighbour_itself_passes_with_is_only_named():
    check = product([COOL, lamps_at(85, dead=1)], 70, 30_000).check
    assert check.verdict == "pass" and "In Lamps 85: Failed: L01" in check.reason


def test_tests_of_two_products_give_no_pass():
    batches = [exact_condition(55, 700, product="A"), exact_condition(85, 700, product="B")]
    assert product(batches, 70, 30_000).check.verdict == "inconclusive"


def test_a_claim_of_another_quantity_is_not_passed_on_fading_alone():
    claim = {"declared_life_h": 40_000, "declared_quantity": "photon", "quantity": "luminous"}
    batches = [exact_condition(temp_c, 700, **claim) for temp_c in (85, 105)]
    check = analyse(batches, Settings({"insitu_temp": "86"})).check
    assert check.verdict == "inconclusive" and "photon" in check.reason


def test_another_share_passes_only_where_both_neighbours_do():
    """At 85 °C the mean lasts 52,000 h, and the third shortest of the 24 lives is 38,300 h."""
    batches = [lamps_at(55, spread=0.4), lamps_at(85, spread=0.4)]
    verdicts = [
        product(batches, temp_c, declared_h, declared_b="10").check.verdict
        for temp_c, declared_h in ((70, 35_000), (70, 45_000), (84, 45_000))
    ]
    assert verdicts == ["pass", "inconclusive", "fail"]
    assert product(batches, 84, 45_000).check.verdict == "pass"
    assert "readings of each lamp" in product([COOL, WARM], 60, 20_000, declared_b="10").check.reason


def test_the_level_asked_for_never_changes_the_verdict():
    analysis = product([COOL, WARM], 80, 40_000, declared_level="80", level="70")
    assert analysis.result.life_h > 50_000 and analysis.declared_h is None
    assert analysis.check.verdict == "fail" and "declared" not in text.answer(analysis)


def test_a_failing_test_that_was_milder_is_named():
    analysis = product([lamps_at(55, dead=14), WARM, HOT], 90, 20_000)
    assert "no hotter and at no more current: Lamps 55" in analysis.warnings[0]
    assert "is met only at case temperatures from 85 to 105 °C" in text.heat_sentence(analysis)


def test_how_hot_it_may_run():
    """The temperature at which the module's own law gives 40,000 h is 93.04 °C."""
    assert math.log(0.99 / 0.7) / true_alpha_per_h(93.04, 700) == pytest.approx(40_000, rel=2e-4)
    analysis = product([COOL, WARM, HOT], 120, 40_000)
    assert analysis.result is None
    assert text.heat_sentence(analysis) == (
        "At 700 mA the declared L70B50 40,000 h is met up to a case temperature of 93 °C."
    )
    assert text.heat_sentence(product([COOL, WARM], 60, 40_000)).endswith("85 °C, the hottest that was tested.")
    assert "no tested temperature" in text.heat_sentence(product([WARM, HOT], 90, 55_000))


def test_the_heat_limit_never_passes_over_a_test_whose_lamps_all_failed():
    analysis = product([COOL, exact_condition(85, 700, failures=20), HOT], 55, 20_000)
    assert text.heat_sentence(analysis).endswith("of 55 °C; just above that, the tests do not show it.")


def test_a_pass_needs_each_neighbour_to_pass_or_only_to_fade():
    """Seeded pairs of tests, with lamps dead, unread or few. Raising the claim never brings a pass either."""
    rng = np.random.default_rng(16)
    seen = set()
    for _ in range(16):
        losses = [{"dead": rng.choice([0, 0, 1, 5]), "unread": rng.choice([0, 0, 0, 3])} for _ in range(2)]
        batches = [
            lamps_at(
                temp_c, rng.choice([12, 24]), life_h=rng.uniform(15_000, 90_000), lost_from=rng.integers(2, 9), **lost
            )
            for temp_c, lost in zip((55, 85), losses, strict=True)
        ]
        share, temp_c, passed_so_far = str(rng.choice([10, 50, 50])), rng.uniform(56, 84), True
        for declared_h in (12_000, 30_000, 45_000, 58_000):
            verdict = product(batches, temp_c, declared_h, declared_b=share).check.verdict
            assert passed_so_far or verdict != "pass"
            passed_so_far = verdict == "pass"
            own = [own_check(batch, declared_h, declared_b=share).verdict for batch in batches]
            seen.add((verdict, own.count("pass")))
            for lost, own_verdict in zip(losses, own, strict=True):
                if verdict == "pass" and own_verdict != "pass":
                    assert (own_verdict, share, sum(lost.values())) == ("fail", "50", 0)
    assert {("pass", 2), ("pass", 1), ("inconclusive", 1), ("fail", 1), ("fail", 0)} <= seen
    assert not {("pass", 0), ("fail", 2), ("inconclusive", 2)} & seen


def test_the_range_lies_between_the_neighbours_and_a_pass_says_when_it_includes_the_claim():
    analysis = product([WARM, replace(HOT, name="Hot")], 90, 40_000)
    warm_h, hot_h = (test.life_range_h for test in analysis.result.sources)
    for end in (0, 1):
        assert hot_h[end] < analysis.result.life_range_h[end] < warm_h[end]
    assert "includes the declared 40,000 h" in analysis.check.reason


@pytest.mark.parametrize("temp_c", [85, 90], ids=["at a test", "between tests"])
def test_the_guard_band_fails_a_life_whose_interval_includes_the_claim(temp_c):
    batches = [lamps_at(85), lamps_at(105)]
    result = product(batches, temp_c, 1000).result
    declared_h = round((result.life_interval_h[0] + result.life_h) / 2)
    simple = product(batches, temp_c, declared_h)
    guarded = product(batches, temp_c, declared_h, decision_rule="guard-band")
    assert (simple.check.label, guarded.check.label) == ("Pass (marginal)", "Fail")
    assert "is not met" in text.answer(guarded) and "guard band" in text.verdict_note(guarded)
    stored = [batches[0], replace(batches[1], details=replace(batches[1].details, decision_rule="guard-band"))]
    assert product(stored, temp_c, declared_h).check.verdict == "fail"
