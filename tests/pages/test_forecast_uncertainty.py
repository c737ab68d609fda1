"""The Uncertainty, Known earlier?, Other curves and Each lamp tabs."""

from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.features.decay.model.forecast_range import range_at
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME, forecast, lamps_batch, stored


def test_the_outlook_follows_the_hour_in_the_link(store):
    app = open_link("forecast?batch=led-paper&until=6000&tab=outlook")
    assert address(app)["at"] == "12000"
    assert "A fall below 70 % by then is unlikely" in words(app)
    app = run(app.number_input(key="forecast:at").set_value(30_000))
    outlook = range_at(forecast(store.load("led-paper").decay, until_h=6000), 30_000)
    assert address(app)["at"] == "30000"
    assert f"At 30,000 h expect about {formatting.percent(outlook.factor)}" in words(app)
    assert "Beyond 18,000 h the forecast range is a rough guide" in words(app)


def test_the_uv_example_shows_its_largest_error_and_a_bad_split_can_be_mended():
    app = open_link("forecast?batch=uv-paper&tab=hindsight&split=7000")
    assert "Choose from 1,500 h to 5,000 h" in words(app)
    app = run(app.number_input(key="forecast:split").set_value(3000))
    assert "the largest error is 1.14 % (at 3,500 h), within the 3 % line" in words(app)


def test_other_curves_say_what_was_left_out_and_which_readings_count():
    app = open_link("forecast?batch=led-paper&tab=forms&from=6000")
    assert "The two-term curve is left out: it needs 6 readings, and there are 5." in words(app)
    app = run(app.selectbox(key="forecast:curves_on").set_value("all"))
    assert address(app)["curves_on"] == "all"
    assert "Fitted to 10 readings, from 1,000 h to 10,000 h" in words(app)


def test_each_lamp_keeps_its_name_as_text(store):
    hours = np.arange(0, 6001, 1000)
    batch = lamps_batch(hours, 1000 * 0.7 ** (hours / np.array([[-1e6], [12_000], [14_000]])))
    batch = replace(batch, readings=replace(batch.readings, lamps=(HOSTILE_NAME, "B", "C")))
    shown = words(open_link(f"forecast?batch={stored(store, batch).revision.id}&tab=lamp_lives"))
    assert "L70B50 is 14,000 h" in shown
    assert f"No decay is seen in 1 lamp ({HOSTILE_NAME})" in shown
