import math
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from lampcore.core.errors import InputError
from lampcore.features.flashtube import amounts, text
from lampcore.features.flashtube.analyse import assess
from lampcore.features.flashtube.model.design import EXAMPLE, MODELS, QUANTITIES, REQUIRED, Design
from lampcore.features.flashtube.model.panel import Member, Panel
from lampcore.features.flashtube.model.presets import design_from, tube_of

DRIVE = {"energy_j": 20, "pulse_us": 200, "rate_hz": 2}


def assessed(**changes):
    return assess(replace(EXAMPLE, **changes))


def verdicts(result):
    return {check.rule: check.verdict for check in result.checks}


def test_life_follows_from_the_rate():
    result = assessed(pulses=1e8)
    assert result.answer.mean_pulses == pytest.approx(1 / 8.7949e-9, rel=1e-5)
    assert result.answer.mean_hours == pytest.approx(1 / 8.7949e-9 / 2 / 3600, rel=1e-5)
    assert result.answer.survival == pytest.approx(math.exp(-0.87949), rel=1e-5)
    assert text.headline(result).endswith("114 million pulses, or 15,800 h at 2 Hz.")
    assert set(verdicts(result).values()) == {"pass"}


def test_operating_factor_scales_the_papers_models_and_not_the_base_rates():
    plain, harsh = assessed(), assessed(operating_factor=3)
    assert [harsh.estimates[m].rate / plain.estimates[m].rate for m in MODELS] == pytest.approx([3, 3, 3, 1, 1])
    assert (harsh.base_rate_handbook, harsh.base_rate_revised) == (plain.base_rate_handbook, plain.base_rate_revised)


def test_datasheet_values_win():
    result = assessed(max_energy_j=40, peak_current_a=512, impedance=20, explosion_energy_j=500)
    assert (result.impedance, result.peak_current_a, result.load_factor) == (20, 512, 0.04)
    assert result.base_rate_revised == pytest.approx(1.69719e-9 * (2 * 8) ** 0.838, rel=1e-5, abs=0)
    assert not result.design_warnings


@pytest.mark.parametrize(
    ("name", "value"),
    [
        (name, value)
        for name in QUANTITIES
        for value in (0, -1, math.nan, math.inf, 1e300, 1e-300)
        if (name, value) != ("observed_failures", 0)
    ],
)
def test_impossible_numbers_are_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"^{QUANTITIES[name].label} must be"):
        replace(EXAMPLE, **{name: value})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"gas": "neon"}, "xenon, krypton"),
        ({"pulse_us": 5000, "rate_hz": 200}, "run into each other"),
        ({"pulses": 2.5}, "whole number"),
        ({"explosion_pulse_us": 100}, "explosion energy is missing"),
        ({"explosion_energy2_j": 100}, "go together"),
        ({"explosion_energy_j": 500, "explosion_energy2_j": 400, "explosion_pulse2_us": 1000}, "higher energy"),
        ({"explosion_energy_j": 400, "explosion_energy2_j": 500, "explosion_pulse2_us": 200}, "different pulse"),
    ],
)
def test_contradictions_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        replace(EXAMPLE, **changes)


@pytest.mark.parametrize("energy_j", [1170, 5000])
def test_a_flash_at_or_beyond_the_explosion_energy_gets_no_life(energy_j):
    result = assess(design_from({"energy_j": energy_j, "pulse_us": 1000, "rate_hz": 0.1}, "1302-3"))
    assert "burst on its first flash" in text.headline(result)
    assert "at or beyond the explosion energy of 1,170 J" in result.warnings[0]
    assert {(e.mean_pulses, e.mean_hours, e.survival) for e in result.estimates.values()} == {(None, None, None)}


def test_a_wall_loading_beyond_water_gets_no_life():
    result = assessed(rate_hz=154)
    assert (result.cooling_needed, result.cooling, result.answer.mean_pulses) == (None, "water", None)
    assert "322 W/cm² is beyond the 320 W/cm²" in result.warnings[0]
    assert "overheat even with water" in text.headline(result)


@pytest.mark.parametrize(
    ("w_cm2", "needed"), [(14.999, "convection"), (15.001, "forced-air"), (30.001, "water"), (319.99, "water")]
)
def test_the_default_cooling_is_the_one_needed(w_cm2, needed):
    result = assessed(rate_hz=w_cm2 * math.pi * 7.62 * 0.4 / 20)
    assert (result.cooling_needed, result.cooling, verdicts(result)["cooling"]) == (needed, needed, "pass")


def test_too_little_cooling_leads_the_headline():
    result = assessed(rate_hz=10, cooling="convection")
    assert verdicts(result)["cooling"] == "fail"
    assert text.headline(result).startswith("The tube would overheat without forced air cooling")


def test_a_short_explosion_life_leads_the_headline():
    result = assessed(explosion_energy_j=40)
    assert "expect the wall to fail after about 362 pulses" in text.headline(result)
    assert text.odds(result).endswith("Chance of surviving 1,000,000 pulses: under 0.1 %.")


def test_limits_at_their_edges():
    assert verdicts(assessed(peak_current_a=1000))["peak-current"] == "pass"
    assert assessed(peak_current_a=1000.2).checks[1].comparison.startswith("1,000.2 A")
    assert verdicts(assessed(peak_current_a=1000.2))["peak-current"] == "fail"
    assert verdicts(assessed(energy_j=30, explosion_energy_j=100))["load-factor"] == "fail"
    assert assessed(energy_j=29.9, explosion_energy_j=100).checks[0].label == "Pass"
    assert "Keep it below 183 J" in assessed(energy_j=183.7).checks[0].reason
    assert assessed(energy_j=170).checks[0].label == "Pass (marginal)"


def test_low_load_says_over_a_million_and_nothing_more():
    estimate = assessed(observed_rate=1e-8).estimates["explosion"]
    assert (estimate.pulses_text, estimate.survival, estimate.ratio) == ("over a million", None, None)


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ({"cooling": "forced-air"}, "is cooled by air"),
        ({"gas": "krypton"}, "filled with krypton"),
        ({"gas": "krypton"}, "MIL-HDBK-217F formula is for xenon"),
        ({"rate_hz": 1}, "runs at 1 Hz"),
        ({"energy_j": 20}, "flash energy as 30 J"),
        ({"pulse_us": 101}, "pulse width as 100 µs"),
        ({"max_energy_j": 39}, "above the maximum energy"),
        ({"impedance": 243}, "given impedance is 243"),
        ({"peak_current_a": 0.9}, "given peak current is 0.9 A"),
        ({"explosion_energy_j": 9000}, "given explosion energy is 9,000 J"),
        ({"energy_j": 100}, "extrapolated"),
        ({"energy_j": 400}, "more than one failure per pulse"),
    ],
)
def test_each_range_has_its_warning(changes, phrase):
    in_range = {"cooling": "water", "energy_j": 40, "pulse_us": 100}
    (always,) = assessed(**in_range).warnings
    assert "better cooling and sealing raise its failure rate" in always
    assert any(phrase in warning for warning in assessed(**in_range | changes).warnings)


def test_error_against_an_observed_rate():
    result = assessed(observed_rate=0.017e-6)
    assert result.estimates["revised"].ratio == pytest.approx(8.7949 / 17, rel=1e-5)
    assert text.nearest_to_observed(result).endswith("MIL-HDBK-217F, which is 19.7 % too low.")


def test_spread_of_the_panel():
    result = assessed()
    assert min(result.member_rates) == pytest.approx(8.7949e-9 * 0.5 * 0.2 * 0.8 * 0.9, rel=1e-5, abs=0)
    assert max(result.member_rates) == pytest.approx(8.7949e-9 * 0.9 * 0.6 * 0.9 * 0.8, rel=1e-5, abs=0)
    assert text.panel_spread(result).endswith("a factor of 5.4.")


def test_a_panel_of_one():
    result = assessed(panel=Panel((Member("A", (5,) * 8),)))
    assert result.operating_rate == pytest.approx(result.base_rate_revised / 16, rel=1e-12, abs=0)
    assert "no spread" in text.panel_spread(result)


@pytest.mark.parametrize("score", [0, 11, math.nan])
def test_scores_outside_the_scale_are_refused(score):
    with pytest.raises(InputError, match='"A" for "Rod seal"'):
        Member("A", (5,) * 7 + (score,))


def test_a_presets_datasheet_is_not_mixed_with_other_values():
    assert tube_of(vars(design_from(DRIVE, "fxq-1304-3"))).name == "FXQ-1304-3"
    assert design_from(DRIVE | {"explosion_energy_j": 700}, "1304-3").explosion_points == ((200, 700),)
    with pytest.raises(InputError, match="does not hold for other values"):
        design_from(DRIVE | {"bore_mm": 3}, "1304-3")


def test_rounding_hides_neither_risk_nor_scale():
    assert (amounts.chance(0.99996), amounts.chance(1e-9)) == ("over 99.9 %", "under 0.1 %")
    assert (amounts.amount(999_700), amounts.amount(2.5e9)) == ("1 million", "2,500 million")
    assert (amounts.with_prefix(999.97e-6, "F"), amounts.scientific(9.999e-9)) == ("1 mF", "1.00 × 10⁻⁸")


def anywhere(name):
    return st.floats(0, 1).map(lambda x, q=QUANTITIES[name]: min(q.high, q.low * (q.high / q.low) ** x))


@given(
    st.fixed_dictionaries(
        {name: anywhere(name) for name in REQUIRED} | {"model": st.sampled_from(list(MODELS))},
        optional={name: anywhere(name) for name in ("impedance", "peak_current_a", "explosion_energy_j")},
    )
)
def test_any_accepted_design_has_finite_results(inputs):
    assume(inputs["pulse_us"] * inputs["rate_hz"] < 1e6)
    result = assess(Design(**inputs))
    assert all(0 < value < math.inf for value in vars(result).values() if isinstance(value, float))
    assert all(0 < e.rate <= 1 and 0 <= (e.survival or 0) <= 1 for e in result.estimates.values())
    assert not {"nan", "inf"} & set(f"{text.headline(result)} {text.disagreement(result)}".split())
