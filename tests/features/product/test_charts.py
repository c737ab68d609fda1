import numpy as np
import pytest

from lampcore.features.product.charts.arrhenius import arrhenius_chart
from lampcore.features.product.model.conditions import conditions_of
from lampcore.features.product.model.interpolation import in_situ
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
