from dataclasses import replace

import numpy as np
import pytest

from lampcore.features.flashtube.analyse import assess
from lampcore.features.flashtube.charts import design as charts
from lampcore.features.flashtube.charts.sensitivity import map_chart, sweep_chart, tornado_chart
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.model.panel import Member, Panel
from lampcore.features.flashtube.model.plot_data import factor_figure
from lampcore.features.flashtube.model.sensitivity import axis, heat_map, sweep, tornado
from lampcore.features.flashtube.tables import grid_table
from tests.support import validated


def traces(figure):
    validated(figure)
    return {trace.name: trace for trace in figure.data}


def test_models_share_one_logarithmic_scale_with_the_observed_rate():
    figure = charts.models_chart(assess(replace(EXAMPLE, observed_rate=1e-3)))
    assert np.array(traces(figure)["Main models"].x) * 1e9 == pytest.approx([1.69719, 8.7949, 1.53136], rel=1e-5)
    assert (figure.layout.xaxis.type, figure.layout.shapes[0].x0) == ("log", 1e-3)
    assert figure.layout.xaxis.range[1] > -3


def test_pulse_and_the_papers_figures():
    result = assess(replace(EXAMPLE, explosion_energy_j=40))
    assert max(traces(charts.pulse_chart(result))["Current"].y) == pytest.approx(361.3, abs=0.05)
    assert traces(charts.life_curve_chart(result))["This design"].y[0] == pytest.approx(2**8.5)
    options = traces(charts.factor_chart(factor_figure(EXAMPLE, "cooling")))["Options"]
    assert np.array(options.y) / 1.53136e-9 == pytest.approx([1, 0.52 / 0.36, 0.82 / 0.36], rel=1e-5)


def test_a_members_name_stays_text():
    figure = charts.members_chart(assess(replace(EXAMPLE, panel=Panel((Member("<b>A</b>", (5,) * 8),)))))
    assert validated(figure).layout.yaxis.ticktext == ("&lt;b&gt;A&lt;/b&gt;",)


def test_tornado_bars_are_the_logarithm_of_the_change():
    higher = traces(tornado_chart(tornado(replace(EXAMPLE, model="handbook"))))["Input 20 % higher"]
    assert 10 ** np.array(higher.x[:2]) == pytest.approx([1.2, 1.2**0.838])


def test_tornado_bars_on_one_side_do_not_hide_each_other():
    # 20 % more energy needs water, which divides this model's rate by ten; below 30 J the energy does not count.
    drawn = traces(tornado_chart(tornado(replace(EXAMPLE, model="mil-217", energy_j=31, rate_hz=9))))
    lower, higher = (drawn[f"Input 20 % {word}"] for word in ("lower", "higher"))
    at = next(at for at, words in enumerate(lower.text) if words.startswith("24.8 J"))
    assert max(lower.x[at], higher.x[at]) < 0
    assert higher.y[at] - lower.y[at] >= lower.width[at]


@pytest.mark.parametrize(("variable", "limits"), [("energy_j", 4), ("seal", 0)])
def test_sweep_draws_its_limits(variable, limits):
    figure = sweep_chart(sweep(EXAMPLE, axis(EXAMPLE, variable)))
    assert "This design" in traces(figure)
    assert len(figure.layout.shapes) == limits


def test_map_draws_its_limits_and_its_table_holds_the_same_points():
    grid = heat_map(EXAMPLE, axis(EXAMPLE, "energy_j", 2, 200, 3), axis(EXAMPLE, "seal"))
    assert {"Convection, 15 W/cm²", "Peak current 1,000 A", "Load factor 0.3"} < set(traces(map_chart(grid)))
    energy_j, seal, rate = grid_table(grid).rows[5][:3]
    assert (energy_j, seal, rate * 1e9) == (pytest.approx(20), "Rod", pytest.approx(8.7949, rel=1e-5))
