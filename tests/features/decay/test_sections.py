import numpy as np

from lampcore.core.report import Chart
from lampcore.core.settings import Settings
from lampcore.features.decay.sections import backtest_section, curves_section, uncertainty_section
from tests.support import curve_batch, forecast, validated

HOURS = [100, 500, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 5000, 6000]
#: The UV lamps of [Semenov].
UV = curve_batch(np.array(HOURS), [1, 0.97, 0.93, 0.92, 0.90, 0.88, 0.86, 0.85, 0.82, 0.79, 0.75])


def sections(result, **link):
    settings = Settings(link)
    return (
        uncertainty_section(result, settings),
        curves_section(result, 8000, settings),
        backtest_section(UV, result, settings),
    )


def test_the_sections_follow_the_link():
    uncertainty, curves, earlier = sections(forecast(UV, "uv"), at="9000", split="3000")
    assert "as a rough guide, a longer test may find" in uncertainty.parts[0]
    assert uncertainty.parts[-1].startswith("At 9,000 h expect")
    assert [row[0] for part in curves.parts if getattr(part, "title", "") == "Curves ranked" for row in part.rows] == [
        1,
        2,
        3,
        4,
        5,
    ]
    assert "the largest error is 1.14 % (at 3,500 h)" in earlier.parts[0]
    charts = [validated(part.figure) for part in (*curves.parts, *earlier.parts) if isinstance(part, Chart)]
    assert len(charts) == 2


def test_a_young_test_gets_the_reasons():
    _, curves, earlier = sections(forecast(UV, "uv", until_h=1500))
    assert "5 readings or more" in curves.parts[0]
    assert "no earlier forecast to check yet" in earlier.parts[0]
