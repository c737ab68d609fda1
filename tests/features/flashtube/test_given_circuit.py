"""A flash given by its capacitor and voltage."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.flashtube.analyse import analyse, assess, current_pulse
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.model.sensitivity import axis, sweep, tornado
from lampcore.features.flashtube.settings import design_of, params_of
from lampcore.readers.simple.flashtube import read_designs


def given(capacitance_uf, voltage_v):
    return analyse(None, Settings({"capacitance_uf": str(capacitance_uf), "voltage_v": str(voltage_v)}))


def test_the_worked_examples_own_circuit_gives_it_back():
    """Source: the flashtube method page, to the digits printed there."""
    result = given(59.057, 822.99)
    assert (result.design.energy_j, result.damping, result.inductance_h) == pytest.approx(
        (20, 0.8, 75.257e-6), rel=2e-5
    )
    assert result.peak_current_a == pytest.approx(361.3, abs=0.05)
    assert not result.design_warnings


@pytest.mark.parametrize(("capacitance_uf", "voltage_v", "effect"), [(4, 3000, "swings back"), (1000, 200, "longer")])
def test_another_damping_gives_the_peak_of_the_circuit_in_si_units(capacitance_uf, voltage_v, effect):
    result, farads = given(capacitance_uf, voltage_v), capacitance_uf / 1e6
    henries = (200e-6 / 3) ** 2 / farads

    def slopes(_time, state):
        current, volts = state
        return (volts - 24.384 * np.sqrt(max(current, 0))) / henries, -current / farads

    solved = solve_ivp(slopes, (0, 2e-4), (0, voltage_v), events=lambda *at: slopes(*at)[0], rtol=1e-10, atol=1e-9)
    assert result.peak_current_a == pytest.approx(solved.y_events[0][0, 0], rel=1e-6)
    assert current_pulse(result)[1].max() == pytest.approx(result.peak_current_a, rel=1e-3)
    assert (result.capacitance_f, result.voltage_v) == (farads, voltage_v)
    assert effect in result.design_warnings[0]


@pytest.mark.parametrize("impedance", [300, 1e5])
def test_the_heaviest_damping_is_a_discharge_through_the_tube_alone(impedance):
    result = assess(replace(given(1e6, 2).design, impedance=impedance))
    time_us, current_a = current_pulse(result)
    assert current_a.max() == pytest.approx(result.peak_current_a, rel=1e-3)
    # With no inductance to speak of, the charge left after a time t is the share 1 / (1 + t V0 / (K0^2 C)).
    left = 1 / (1 + time_us[-1] * 1e-6 * 2 / impedance**2)
    assert (current_a[1:] @ np.diff(time_us)) * 1e-6 == pytest.approx(2 * (1 - left), rel=0.01)


def test_the_sensitivity_keeps_the_capacitor():
    design = given(100, 600).design
    bars = {bar.variable: bar for bar in tornado(design, 0.1).bars}
    assert "energy_j" not in bars
    assert bars["voltage_v"].up.result / given(100, 660).answer.rate == pytest.approx(1)
    assert bars["capacitance_uf"].down.result / given(90, 600).answer.rate == pytest.approx(1)
    assert sweep(design, axis(design, "energy_j", 18, 72, 2)).result[1] / given(100, 1200).answer.rate == pytest.approx(
        1
    )


def test_the_link_holds_the_capacitor_in_place_of_the_energy():
    design = given(100, 600).design
    assert "energy_j" not in params_of(design)
    assert design_of(Settings(params_of(design))) == design
    with pytest.raises(InputError, match="flash of 18 J, not 20 J"):
        design_of(Settings(params_of(design) | {"energy_j": "20"}))
    with pytest.raises(InputError, match="go together"):
        assess(replace(EXAMPLE, voltage_v=600))


def test_a_table_of_designs_gives_either():
    data = b"Bore (mm),Arc (mm),Pulse (us),Rate (Hz),Energy (J),Capacitor (uF),Voltage (kV)\n"
    read = read_designs(data + b"4,76,200,2,,100,0.6\n4,76,200,2,20,100,0.6\n", "designs.csv")
    assert [(row.design.energy_j, row.design.voltage_v) for row in read.designs] == [(18, 600), (20, None)]
    assert any("are not used" in warning for warning in read.warnings)
