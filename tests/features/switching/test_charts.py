import numpy as np
import pytest

from lampcore.features.switching.analyse import life_by_starts
from lampcore.features.switching.charts.failures import probability_chart, survival_chart
from lampcore.features.switching.charts.life import batches_chart, habits_chart
from lampcore.features.switching.model.plot_data import fitted_band, kaplan_meier
from tests.features.switching.builders import analysed, batch, half_done
from tests.support import HOSTILE_NAME, validated


def traces(figure):
    validated(figure)
    return {trace.name: trace for trace in figure.data}


def test_batches_are_drawn_against_their_claims_with_names_as_text():
    given = [batch(mean=15014, declared_life_h=12000, name="<b>A</b>"), batch(running=[7000], name=HOSTILE_NAME)]
    figure = batches_chart([analysed(each) for each in given])
    drawn = traces(figure)
    assert (list(drawn["Declared"].x), round(drawn["Life in normal use"].x[0])) == ([12000], 11109)
    assert round(drawn["Life in normal use, at least"].x[0]) == 5179
    assert "<b>" not in "".join(figure.layout.yaxis.ticktext)


@pytest.mark.parametrize(("b", "drawn"), [(50, True), (10, False)])
def test_only_a_claim_of_the_mean_is_drawn_against_the_mean_life(b, drawn):
    result = analysed(batch(mean=15014, declared_life_h=9000, declared_b=b))
    shapes = habits_chart(result, life_by_starts(result, 24)).layout.shapes
    assert any(shape.y0 == 9000 for shape in shapes) == drawn


def test_the_steps_fall_at_each_failure_and_the_fit_is_straight_on_weibull_paper():
    test = analysed(half_done()).test
    steps, band = kaplan_meier(test.lifetimes), fitted_band(test.fit)
    stairs = traces(survival_chart(test, "cycles", steps, band, None))["Measured (Kaplan-Meier)"]
    assert list(zip(stairs.x, stairs.y, strict=True))[:3] == [(0, 100), (8200, 100), (8200, 90)]
    assert stairs.y[-1] == pytest.approx(50)
    line = traces(probability_chart(test, "cycles", steps, band))["Weibull fit"]
    assert np.diff(line.y) / np.diff(np.log(line.x)) == pytest.approx(test.weibull.shape)
