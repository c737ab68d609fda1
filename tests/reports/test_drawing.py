"""A chart on paper shows the same numbers as the Plotly figure that it is drawn from."""

from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

from lampcore.core import theme
from lampcore.reports.drawing import drawn, svg_of
from lampcore.reports.drawing_style import CannotDraw
from tests.support import HOSTILE_NAME, validated

LINE = theme.line("Line", [1, 2], [3, 4], theme.BLUE)


def chart(*traces, x=None, y=None, **layout):
    figure = theme.figure(traces, x or {}, y or {}, **layout)
    validated(figure)
    return figure


def bars(x, y):
    return {"type": "bar", "name": "", "x": x, "y": y, "marker": {"color": theme.BLUE}}


def test_lines_bands_markers_and_error_bars_keep_their_values():
    whisker = {"type": "data", "symmetric": False, "array": [2], "arrayminus": [1]}
    traces = [
        theme.band("Band", [1, 2], [0, 1], [5, 6], theme.ORANGE),
        LINE,
        theme.points("Point", [1.5], [10], theme.GREEN, "square-open", error_y=whisker, showlegend=False),
    ]
    shapes = [theme.rule("Rule", theme.GREY, y=20), theme.shade("Shade", 1.2, 1.4), theme.rule("", theme.GREY, x=1)]
    with drawn(chart(*traces, shapes=shapes)) as figure:
        (axes,) = figure.axes
        assert axes.patches[0].get_xy()[:4].tolist() == [[1, 0], [2, 1], [2, 6], [1, 5]]
        assert axes.lines[0].get_xydata().tolist() == [[1, 3], [2, 4]]
        assert axes.collections[0].get_offsets().tolist() == [[1.5, 10]]
        assert axes.collections[1].get_segments()[0].tolist() == [[1.5, 9], [1.5, 12]]
        assert (axes.patches[1].get_x(), axes.patches[1].get_width()) == pytest.approx((1.2, 0.2))
        assert axes.get_ylim()[1] >= 20
        assert [label.get_text() for label in figure.legends[0].get_texts()] == ["Band", "Line", "Rule", "Shade"]


@pytest.mark.parametrize(
    ("mode", "boxes"),
    [
        ("group", [(-0.4, 0, 0.4, 3), (0.6, 0, 0.4, 4), (1, 0, 0.4, -1)]),
        ("overlay", [(-0.4, 0, 0.8, 3), (0.6, 0, 0.8, 4), (0.6, 0, 0.8, -1)]),
    ],
)
def test_bars_stand_side_by_side_or_over_each_other(mode, boxes):
    with drawn(chart(bars([0, 1], [3, 4]), bars([1], [-1]), barmode=mode)) as figure:
        (axes,) = figure.axes
        assert [bar.get_bbox().bounds for bar in axes.patches] == [pytest.approx(box) for box in boxes]


def test_on_a_log_axis_ranges_are_powers_of_ten_and_shapes_are_not():
    log = {"type": "log", "range": [0, 3], "dtick": 1}
    with drawn(chart(LINE, x=log, shapes=[theme.rule("", theme.GREY, x=50)])) as figure:
        (axes,) = figure.axes
        assert (axes.get_xscale(), axes.get_xlim()) == ("log", (1, 1000))
        assert list(axes.lines[1].get_xdata()) == [50, 50]


@pytest.mark.parametrize(
    ("written", "value", "label"),
    [(",.0f", 12000, "12,000"), (",~f", 200_000, "200,000"), (",~f", 0.25, "0.25"), ("", -2e-7, "−2×10⁻⁷")],
)
def test_ticks_are_written_as_on_the_page(written, value, label):
    with drawn(chart(LINE, x={"tickformat": written})) as figure:
        assert figure.axes[0].xaxis.get_major_formatter()(value) == label


def test_ticks_do_not_widen_the_range():
    with drawn(chart(LINE, x={"tickvals": [9], "ticktext": ["nine"], "range": [2, 1]})) as figure:
        assert [tick.get_text() for tick in figure.axes[0].get_xticklabels()] == ["nine"]
        assert figure.axes[0].get_xlim() == (2, 1)


def test_every_symbol_of_the_theme_is_drawn():
    points = [theme.points(symbol, [1], [1], theme.BLUE, symbol) for symbol in theme.SYMBOLS]
    with drawn(chart(*points)) as figure:
        assert len(figure.axes[0].collections) == len(theme.SYMBOLS)


def test_names_stay_text_whatever_the_users_own_matplotlib_settings():
    names = [HOSTILE_NAME, r"_hidden $\frac$"]
    with matplotlib.rc_context({"text.usetex": True}):
        figure = chart(*(theme.line(name, [1, 2], [3, 4], theme.BLUE) for name in names))
        assert r">_hidden $\frac$</text>" in svg_of(figure)
        with drawn(figure) as picture:
            assert [label.get_text() for label in picture.legends[0].get_texts()] == names


@pytest.mark.parametrize(
    ("trace", "layout", "cause"),
    [
        ({"type": "heatmap", "z": [[1]]}, {}, "heatmap"),
        (LINE | {"yaxis": "y2"}, {}, "yaxis"),
        (LINE | {"stackgroup": "a"}, {}, "stackgroup"),
        (LINE | {"line": {"shape": "spline"}}, {}, "shape"),
        (LINE | {"mode": "markers", "marker": {"color": [1, 2]}}, {}, "colour for each point"),
        (LINE | {"x": ["a", "b"]}, {}, "names"),
        (LINE | {"name": "<b>bold</b>"}, {}, "tag"),
        (LINE, {"x": {"type": "log"}}, "no ticks"),
        (LINE, {"x": {"type": "date"}}, "date"),
        (LINE, {"x": {"tickformat": "~s"}}, "~s"),
        (LINE, {"barmode": "stack"}, "stack"),
        (LINE, {"barnorm": "percent"}, "barnorm"),
        (LINE, {"shapes": [{"type": "circle", "x0": 0, "x1": 1, "y0": 0, "y1": 1}]}, "circle"),
    ],
)
def test_what_cannot_be_drawn_is_refused(trace, layout, cause):
    with pytest.raises(CannotDraw, match=cause):
        svg_of(chart(trace, **layout))


def test_threads_each_get_their_own_chart():
    figures = [chart(LINE | {"name": f"Series {number}"}) for number in range(3)]
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(svg_of, figures)) == list(map(svg_of, figures))
