"""The methods page's reference values. Each is held to half a unit of its last printed digit."""

import math
from dataclasses import replace

import numpy as np
import pytest

from lampcore.features.flashtube.analyse import assess, current_pulse
from lampcore.features.flashtube.model import circuit, load, rates
from lampcore.features.flashtube.model.design import EXAMPLE, Design
from lampcore.features.flashtube.model.panel import ITEMS, PAPER_PANEL
from lampcore.features.flashtube.model.presets import TUBES, design_from


@pytest.mark.parametrize(
    ("field", "expected", "tolerance"),
    [
        ("impedance", 24.384, 5e-4),
        ("capacitance_f", 59.057e-6, 5e-10),
        ("inductance_h", 75.257e-6, 5e-10),
        ("voltage_v", 822.99, 5e-3),
        ("peak_current_a", 361.3, 0.05),
        ("load_factor", 0.032668, 5e-7),
        ("wall_loading_w_cm2", 4.1773, 5e-5),
        ("base_rate_handbook", 1.69719e-9, 5e-15),
        ("base_rate_revised", 8.7949e-9, 5e-14),
        ("operating_rate", 1.53136e-9, 5e-15),
    ],
)
def test_worked_example(field, expected, tolerance):
    assert getattr(assess(EXAMPLE), field) == pytest.approx(expected, abs=tolerance, rel=0)


def test_circuit_of_a_large_tube():
    result = assess(Design(10, 1350, energy_j=3000, pulse_us=3 * 530, rate_hz=0.1, impedance=172.8))
    assert result.capacitance_f == pytest.approx(91.8e-6, abs=0.05e-6)
    assert result.inductance_h == pytest.approx(3.06e-3, abs=0.005e-3)


def test_all_eight_panel_factors():
    factors = [PAPER_PANEL.factor(item) for item in ITEMS]
    assert factors == pytest.approx([0.74, 0.86, 0.36, 0.52, 0.82, 0.40, 0.32, 0.76], abs=1e-12)


def test_mil_217():
    assert 1e6 * rates.mil_217_rate(40, 4, 50.8, 100, False) == pytest.approx(5.2263, abs=5e-5)
    assert 1e6 * rates.mil_217_rate(40, 4, 50.8, 900, True) == pytest.approx(0.52263, abs=5e-6)
    assert rates.mil_217_rate(5, 4, 50.8, 50, False) == pytest.approx(2e-3 * (30 / (8 * 50**0.5)) ** 8.58)


def test_the_peak_constant_is_the_peak_of_the_circuit_equation():
    x, current = circuit.pulse_shape()
    near = slice(current.argmax() - 2, current.argmax() + 3)
    peak = np.polynomial.Polynomial.fit(x[near], current[near], 4).linspace(2001)[1].max()
    assert peak == pytest.approx(circuit.PEAK_OF_SHAPE, abs=1e-7)
    assert peak == pytest.approx(0.4956, abs=5e-5)


def test_the_drawn_pulse_delivers_the_flash_energy_to_the_tube():
    result = assess(EXAMPLE)
    time_us, current_a = current_pulse(result)
    # The tube drops K0 * sqrt(I) volts; 0.07 % of the energy stays in the capacitor, reversed.
    assert np.trapezoid(result.impedance * abs(current_a) ** 1.5, time_us * 1e-6) == pytest.approx(20, rel=1e-3)


@pytest.mark.parametrize(("load_factor", "band"), load.LIFE_BANDS.items())
def test_explosion_life_is_inside_the_makers_bands(load_factor, band):
    design = replace(EXAMPLE, explosion_energy_j=20 / load_factor)
    pulses = assess(design).estimates["explosion"].mean_pulses
    assert pulses == pytest.approx(load_factor**-8.5)
    assert band[0] < pulses < band[1]


@pytest.mark.parametrize(("bore_mm", "quartz"), [(2, 246), (8, 246), (9, 228), (11, 210), (12.5, 205), (19, 200)])
def test_explosion_constant(bore_mm, quartz):
    assert load.explosion_constant(bore_mm, 100) == pytest.approx(quartz * bore_mm * 100)


@pytest.mark.parametrize(
    ("pulse_us", "expected_j"), [(25, 180), (100, 360), (10**2.5, math.sqrt(360 * 1170)), (1000, 1170), (4000, 2340)]
)
def test_datasheet_explosion_energy(pulse_us, expected_j):
    design = design_from({"energy_j": 20, "pulse_us": pulse_us, "rate_hz": 2}, "FXQ-1302-3")
    assert assess(design).explosion_energy_j == pytest.approx(expected_j)


def test_krypton_has_its_own_reference_pressure():
    assert assess(replace(EXAMPLE, gas="krypton", pressure_torr=805)).impedance == pytest.approx(24.384)
    assert assess(replace(EXAMPLE, pressure_torr=900)).impedance == pytest.approx(24.384 * 2**0.2)


@pytest.mark.parametrize("tube", TUBES.values(), ids=TUBES)
def test_presets_agree_with_the_formulas(tube):
    """The ratings meet 15 and 30 W/cm2 only with pi in the wall's area."""
    assert circuit.impedance(tube.bore_mm, tube.arc_mm, 450, 450) == pytest.approx(tube.impedance, rel=0.005)
    assert load.wall_loading_w_cm2(tube.convection_w, tube.bore_mm, tube.arc_mm) == pytest.approx(15, rel=0.05)
    assert load.wall_loading_w_cm2(tube.forced_air_w, tube.bore_mm, tube.arc_mm) == pytest.approx(30, rel=0.05)
    estimate_j = load.explosion_constant(tube.bore_mm, tube.arc_mm) * np.sqrt(np.array([100e-6, 1e-3]) / 3)
    assert estimate_j / (tube.explosion_100us_j, tube.explosion_1ms_j) == pytest.approx([1.06, 1.06], abs=0.15)
