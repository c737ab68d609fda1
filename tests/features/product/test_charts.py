import numpy as np
import pytest

from lampcore.core.settings import Settings
from lampcore.features.product.analyse import analyse
from lampcore.features.product.charts.arrhenius import arrhenius_chart
from lampcore.features.product.charts.curves import curves_chart
from lampcore.features.product.charts.life import life_chart
from lampcore.features.product.model.conditions import conditions_of
from lampcore.features.product.model.interpolation import in_situ
from lampcore.features.product.tables import conditions_table
from tests.support import HOSTILE_NAME, validated
from tests.support_in_situ import exact_condition


def test_the_in_situ_point_lies_on_the_arrhenius_line():
    conditions = conditions_of([exact_condition(t, i, name=HOSTILE_NAME) for t in (55, 85) for i in (500, 700)])
    figure = validated(arrhenius_chart(conditions, in_situ(conditions, 70, 600)))
    line, point = figure.data[0], figure.data[-1]
    assert line.name == "Activation energy 0.30 eV between 55 and 85 °C"
    assert np.interp(point.x[0], line.x[::-1], np.log(line.y[::-1])) == pytest.approx(np.log(point.y[0]))
    assert "<b>" not in str(figure.to_dict())


def test_one_test_and_no_result_still_plot():
    assert len(validated(arrhenius_chart(conditions_of([exact_condition(85, None, 1e-5)]), None)).data) == 1


def test_life_against_temperature_with_its_range_limit_and_claim():
    batches = [exact_condition(t, i, name=HOSTILE_NAME) for t in (55, 85, 105) for i in (500, 700)]
    product = analyse(batches, Settings({"insitu_temp": "95", "insitu_current": "600", "declared": "40000"}))
    traces = {trace.name: trace for trace in validated(life_chart(product)).data}
    assert np.interp(95, traces["L70"].x, traces["L70"].y) == pytest.approx(traces["In service"].y[0], rel=1e-3)
    assert min(traces["Past the projection limit"].y) == 60_000 and traces["Declared L70B50 40,000 h"].y[0] == 40_000
    assert any("ife range" in name for name in traces)
    legend = [trace.name for trace in validated(curves_chart(product.conditions)).data if trace.showlegend is None]
    assert legend[:2] == ["55 °C, 500 mA", "55 °C, 700 mA"] and len(legend) == 6
    row = conditions_table(product).shown()[3]
    assert row[6:] == ["7.000e-06", "0.9900", "49,500 h", "30,400 h", "13,600 h", "✓ Pass"]


@pytest.mark.parametrize(
    "batches",
    [
        [exact_condition(85, 700)],
        [exact_condition(temp_c, 700, -1e-6, units_tested=None) for temp_c in (55, 85)],
        [exact_condition(55, 700), exact_condition(70, 700, failures=20), exact_condition(85, 700, 9e-5)],
    ],
)
def test_one_test_no_decay_and_a_refused_test_still_plot(batches):
    settings = {"insitu_temp": "60", "declared": "20000", "declared_b": "10", "edition": "tm21-2011"}
    product = analyse(batches, Settings(settings))
    assert validated(life_chart(product)).data and validated(curves_chart(product.conditions)).data
    assert len(conditions_table(product).shown()) == len(batches)
