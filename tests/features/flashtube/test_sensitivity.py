import math
from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.errors import InputError
from lampcore.features.flashtube.analyse import assess
from lampcore.features.flashtube.model.boundaries import LIMITS, boundaries
from lampcore.features.flashtube.model.design import CHOICES, EXAMPLE, MODELS
from lampcore.features.flashtube.model.presets import design_from
from lampcore.features.flashtube.model.sensitivity import VARIABLES, axis, heat_map, sweep, tornado

# The peak current goes as (E / (T * K0))^(2/3), and enters equation 13 under a cube root.
P, CURRENT = 0.838, 0.838 * 2 / 9
HANDBOOK = {"energy_j": P, "bore_mm": -P, "arc_mm": -P, "pulse_us": -P / 2, "operating_factor": 1}
REVISED = {
    "energy_j": P + CURRENT,
    "bore_mm": -P + CURRENT,
    "arc_mm": -P - CURRENT,
    "pulse_us": -P / 2 - CURRENT,
    "pressure_torr": -0.2 * CURRENT,
    "operating_factor": 1,
}
STEEP = {"energy_j": 1, "bore_mm": -1, "arc_mm": -1, "pulse_us": -0.5}
HARD = replace(EXAMPLE, energy_j=110, pulse_us=80, rate_hz=0.5)


def elasticities(design, measure="rate"):
    return {bar.variable: bar.elasticity for bar in tornado(design, 0.1, measure).bars if bar.elasticity}


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("handbook", HANDBOOK),
        ("revised", REVISED),
        ("full", REVISED),
        ("explosion", {name: 8.5 * power for name, power in STEEP.items()}),
        ("mil-217", {name: 8.58 * power for name, power in STEEP.items()}),
    ],
)
def test_elasticities_match_the_analytic_ones(model, expected):
    assert elasticities(replace(HARD, model=model)) == pytest.approx(expected, abs=1e-7)


def test_hours_depend_on_the_pulse_rate_too():
    expected = {name: -value for name, value in REVISED.items()} | {"rate_hz": -1}
    assert elasticities(EXAMPLE, "hours") == pytest.approx(expected, abs=1e-7)


def test_datasheet_values_follow_their_formulas_and_are_inputs_themselves():
    design = replace(EXAMPLE, impedance=20, peak_current_a=400, max_energy_j=50)
    expected = REVISED | {"energy_j": CURRENT, "max_energy_j": P, "peak_current_a": P / 3, "impedance": -CURRENT}
    assert elasticities(design) == pytest.approx(expected, abs=1e-7)


def test_a_presets_explosion_energy_shrinks_with_its_bore():
    design = design_from({"energy_j": 90, "pulse_us": 100, "rate_hz": 1}, "FXQ-1302-3")
    assert sweep(design, axis(design, "bore_mm", 2, 4, 2)).load_factor == pytest.approx([0.5, 0.25])


def test_tornado_is_sorted_covers_every_input_and_follows_the_swing():
    result = tornado(replace(EXAMPLE, model="full"), 0.5)
    bars = {bar.variable: bar for bar in result.bars}
    assert list(bars)[:2] == ["energy_j", "arc_mm"]
    assert (len(bars), result.idle) == (9, ("Pulse rate",))
    assert bars["energy_j"].up.result / result.base == pytest.approx(1.5 ** (P + CURRENT))
    assert (bars["seal"].down.setting, bars["seal"].span) == ("Solder", pytest.approx(0.76 / 0.32))


def test_tornado_marks_an_end_that_passes_a_limit():
    energy = tornado(replace(EXAMPLE, energy_j=90, rate_hz=1)).bars[0]
    assert (energy.down.newly_failed, energy.up.newly_failed) == ((), ("peak-current",))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("variable", VARIABLES)
def test_each_point_of_a_sweep_is_that_design_assessed_alone(model, variable):
    design = replace(HARD, model=model)
    along = axis(design, variable, steps=5)
    values = list(CHOICES.get(variable, along.values))
    alone = [assess(replace(design, **{variable: value})).answer.mean_hours or math.nan for value in values]
    assert sweep(design, along, "hours").result == pytest.approx(alone, nan_ok=True)


def test_a_map_is_indexed_y_then_x_and_blank_where_the_tube_cannot_work():
    grid = heat_map(EXAMPLE, axis(EXAMPLE, "energy_j", 20, 2000, 3), axis(EXAMPLE, "rate_hz", 2, 20, 2))
    assert np.isnan(grid.result).tolist() == [[False, False, True], [False, True, True]]
    assert grid.within_limits.tolist() == [[True, False, False], [True, False, False]]
    assert grid.result[0, 1] == pytest.approx(assess(replace(EXAMPLE, energy_j=200)).answer.rate, rel=1e-12, abs=0)


@pytest.mark.parametrize("other", ["rate_hz", "pulse_us", "arc_mm"])
def test_all_six_limits_lie_where_the_design_meets_them(other):
    grid = heat_map(EXAMPLE, axis(EXAMPLE, "energy_j", 1, 5000, 12), axis(EXAMPLE, other, steps=9))
    for line, (_, _, field, limit) in zip(boundaries(grid), LIMITS, strict=True):
        for energy_j, value in line.points[::4]:
            assert getattr(assess(replace(EXAMPLE, energy_j=energy_j, **{other: value})), field) == pytest.approx(limit)
        steps = np.diff(line.points, axis=0).round(6)
        assert all((column >= 0).all() or (column <= 0).all() for column in steps.T)


def test_limits_in_a_sweep_and_across_a_choice():
    lines = boundaries(sweep(EXAMPLE, axis(EXAMPLE, "rate_hz", 1, 10)))
    assert [(line.key, line.points.item()) for line in lines] == [("convection", pytest.approx(2 * 15 / 4.177295))]
    current = boundaries(heat_map(EXAMPLE, axis(EXAMPLE, "energy_j", 4, 100), axis(EXAMPLE, "gas")))[-1]
    for energy_j, gas in current.points[[0, -1]]:
        design = replace(EXAMPLE, energy_j=energy_j, gas=list(CHOICES["gas"])[round(gas)])
        assert assess(design).peak_current_a == pytest.approx(1000)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tornado(EXAMPLE, 1.0), "swing"),
        (lambda: tornado(EXAMPLE, math.nan), "swing"),
        (lambda: axis(EXAMPLE, "energy_j", 50, 5), "start must be below"),
        (lambda: axis(EXAMPLE, "energy_j", 0, 5), "above zero"),
        (lambda: axis(EXAMPLE, "colour"), "not an input"),
        (lambda: heat_map(EXAMPLE, axis(EXAMPLE, "gas"), axis(EXAMPLE, "gas")), "two different"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
