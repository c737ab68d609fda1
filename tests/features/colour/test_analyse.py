from dataclasses import replace

import numpy as np
import pytest

from lampcore.core.batches import Exclusion, Series
from lampcore.core.settings import Settings
from lampcore.features.colour import report, text
from lampcore.features.colour.analyse import analyse
from lampcore.features.colour.charts import colour_charts
from lampcore.features.colour.model.shift import shift_at, uv_from_xy
from lampcore.features.colour.tables import lamps_table, rounds_table
from tests.support import HOSTILE_NAME, curve_batch, lamps_batch, validated

HOURS = np.array([0, 1000, 2000, 3000.0])
FLUX = [[1000, 990, 980, 970]] * 3
#: Three lamps that start apart, and move 0.0005, 0.001 and 0.0015 a round in different directions.
STEPS = np.arange(4)
U = np.array([[0.26], [0.25], [0.24]]) + np.array([[3e-4], [-6e-4], [9e-4]]) * STEPS
V = np.array([[0.52], [0.53], [0.51]]) + np.array([[4e-4], [8e-4], [-12e-4]]) * STEPS


def series(table, hours=HOURS, lamps=("L01", "L02", "L03")):
    table = np.atleast_2d(np.array(table, float))
    lamp, at = np.nonzero(np.isfinite(table))
    return Series(lamps, lamp, np.broadcast_to(hours, table.shape)[lamp, at], table[lamp, at])


def coloured(flux=FLUX, **found):
    """A synthetic batch."""
    return replace(lamps_batch(HOURS, flux), series=found or {"u_prime": series(U), "v_prime": series(V)})


def analysed(batch, **settings):
    return analyse(batch, Settings(settings))


def test_the_shift_is_each_lamps_distance_from_its_own_start():
    colour = analysed(coloured())
    assert colour.shift.mean == pytest.approx(0.001 * STEPS)
    assert colour.shift.largest == pytest.approx(0.0015 * STEPS)
    assert text.sentences(colour) == ["After 3,000 h the mean colour shift is 0.0030, and the largest 0.0045 (L03)."]
    assert colour.warnings == ()
    assert analysed(coloured(), until="2000").shift.hours.tolist() == [0, 1000, 2000]


def test_x_and_y_give_the_same_shift():
    """CIE illuminant D65 is (0.3127, 0.3290) and (0.1978, 0.4683), to four decimals."""
    assert uv_from_xy(0.3127, 0.3290) == pytest.approx((0.1978, 0.4683), abs=5e-5)
    divisor = 6 * U - 16 * V + 12
    colour = analysed(coloured(x=series(9 * U / divisor), y=series(4 * V / divisor)))
    assert colour.shift.mean == pytest.approx(0.001 * STEPS)


def test_lamps_are_matched_by_name_and_rounds_by_nearness():
    hours, names = HOURS + np.array([[0], [5], [10]]) * np.sign(HOURS), ("L01", "L02", "L03")
    colour = analysed(coloured(u_prime=series(U, hours), v_prime=series(V[::-1], hours[::-1], names[::-1])))
    assert colour.shift.hours.tolist() == [0, 1005, 2005, 3005]
    assert colour.shift.mean == pytest.approx(0.001 * STEPS)


def test_a_lamp_outside_the_flux_mean_is_left_out_at_all_times():
    dead = coloured([*FLUX[:2], [1000, 990, 980, np.nan]])
    excluded = replace(coloured(), exclusions=(Exclusion("L03", None, "Dropped"),))
    for batch in (dead, excluded):
        colour = analysed(batch)
        assert colour.shift.mean == pytest.approx(0.00075 * STEPS)
        assert colour.warnings == ("Not in the flux mean, and so left out here too: L03.",)


def test_a_stated_shift_fills_in_for_coordinates_and_never_overrules_them():
    stated = series(np.full((3, 3), 0.0002), HOURS[1:])
    initial = analysed(coloured(u_prime=series(U[:, :1], [0]), v_prime=series(V[:, :1], [0]), shift=stated))
    assert initial.shift.mean == pytest.approx([0, 0.0002, 0.0002, 0.0002]) and initial.path is None
    both = analysed(coloured(u_prime=series(U), v_prime=series(V), shift=stated))
    assert both.shift.mean[-1] == pytest.approx(0.003)
    assert "0.0002 for L03 at 3,000 h, but its coordinates give 0.0045" in both.warnings[0]


def test_signs_do_not_cancel_in_a_stated_shift():
    assert analysed(coloured(shift=series([[0.002], [-0.002], [0.002]], [3000]))).shift.mean == pytest.approx([0.002])


def test_without_an_initial_colour_there_is_no_shift():
    colour = analysed(coloured(u_prime=series(U[:, 1:], HOURS[1:]), v_prime=series(V[:, 1:], HOURS[1:])))
    assert colour.shift is None
    assert "nothing to measure a shift from" in colour.warnings[0]


def test_the_shift_at_an_hour_is_never_projected_and_names_the_lamps_that_it_lacks():
    u_prime = U.copy()
    u_prime[1:, 3] = [np.nan, 0]
    colour = analysed(coloured(u_prime=series(u_prime), v_prime=series(V)))
    on, between, late = (shift_at(colour.shift, hour) for hour in (2040, 1500, 3000))
    assert (on.mean, on.interpolated, on.missing) == (pytest.approx(0.002), False, ())
    assert (between.mean, between.interpolated) == (pytest.approx(0.0015), True)
    assert late.missing == ("L02", "L03") and shift_at(colour.shift, 3049) is None
    assert text.sentences(colour)[0].startswith("After 2,000 h")
    assert "impossible: 1 value of u′" in colour.warnings[0] and "1 at 3,000 h" in colour.warnings[1]


def test_an_average_has_no_largest_shift():
    found = {"u_prime": series(U[0], lamps=()), "v_prime": series(V[0], lamps=())}
    colour = analysed(replace(curve_batch(HOURS, [1, 0.99, 0.98, 0.97]), series=found))
    assert colour.shift.mean == pytest.approx(0.0005 * STEPS) and np.isnan(colour.shift.largest).all()
    assert "may be larger" in colour.warnings[0]
    assert len([validated(chart.figure) for chart in colour_charts(colour)]) == 2


def test_efficacy_is_in_lumens_per_watt_only_where_the_readings_can_be_lumens():
    batch = coloured(power_w=series([[10, 10, 10, 12.5]] * 3))
    assert analysed(batch).efficacy.mean == pytest.approx([100, 99, 98, 77.6])
    assert text.sentences(analysed(batch)) == ["The mean efficacy went from 100.0 lm/W at 0 h to 77.6 lm/W at 3,000 h."]
    radiant = replace(batch, details=replace(batch.details, quantity="radiant"))
    lux = replace(batch, readings=replace(batch.readings, flux=30 * batch.readings.flux))
    for other in (radiant, lux):
        colour = analysed(other)
        assert not colour.in_lumens and colour.efficacy.mean == pytest.approx([100, 99, 98, 77.6])


def test_charts_tables_and_report():
    names = (HOSTILE_NAME, "L02", "L03")
    values = {"u_prime": U, "v_prime": V, "cct_k": [2700 + 10 * STEPS] * 3, "power_w": np.full((3, 4), 10)}
    batch = coloured(**{kind: series(table, lamps=names) for kind, table in values.items()})
    colour = analysed(replace(batch, readings=replace(batch.readings, lamps=names)))
    figures = [validated(chart.figure) for chart in colour_charts(colour, to_scale=True)]
    assert len(figures) == 4 and "<b>" not in str([figure.to_dict() for figure in figures])
    assert rounds_table(colour).shown()[-1] == ["3,000", "0.00300", "0.00450", "3", "2,730", "10.00", "97.0"]
    assert lamps_table(colour).shown()[-1] == ["L03", "3,000", "0.00450", "0.2427", "0.5064", "2,730", "10.00", "97.0"]
    assert [section.heading for section in report.sections(colour)] == ["Colour and efficacy"]
    plain = analysed(lamps_batch(HOURS, FLUX))
    assert report.sections(plain) == report.data(plain) == []
