"""The life that a test would show with the readings that its method leaves out. No decay is an infinite life."""

import math

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.decay.model.curve import crossing_h
from lampcore.features.decay.model.fit import fit_exponential, life_to_level_h
from lampcore.features.decay.model.lamp_trends import carried, last_read
from lampcore.features.decay.model.methods import FEWEST_POINTS
from lampcore.features.decay.model.projection import Forecast, projected_constants
from lampcore.features.decay.model.standing import lowering


def life_with_lost_lamps_h(result: Forecast) -> float | None:
    """With the failed and unaccounted lamps back in the mean, each carried along its own trend; None without any.

    A running lamp whose reading in the last round is missing or excluded is carried on in the same way. If putting
    back only the dimmer lamps gives a shorter life, that is the result.
    """
    curve = result.curve
    if curve.averaged:
        return None
    table = curve.lamp_factors[:, curve.in_mean]
    stopped = curve.counted & np.isnan(table[:, -1])
    rows = ((curve.fates.lost & ~curve.counted) | stopped).nonzero()[0]
    if not len(rows):
        return None
    onward = carried(curve.hours, table[rows], result.fit.hours[0], curve.hours)
    has_trend = ~np.isnan(onward[:, -1])
    if not has_trend.any():
        return None
    rows, onward = rows[has_trend], onward[has_trend]
    ended = np.arange(len(curve.hours)) > last_read(table[rows])[:, None]
    table[rows] = np.where(ended, onward, table[rows])
    lost = rows[~curve.counted[rows]]
    dimmer = lost[lowering(table[curve.counted, -1], table[lost, -1])]
    kept = np.flatnonzero(curve.counted)
    means = (np.nanmean(table[np.append(kept, back)], axis=0) for back in (lost, dimmer))
    return min(life_of_mean_h(result, curve.hours, mean) for mean in means)


def life_on_later_readings_h(result: Forecast) -> float | None:
    """With the mean led on by the lamps that were read after the last round; None if there are no such readings.

    Each of those lamps is scaled to the mean where both were last known, so that a bright or a dim one makes no step.
    """
    curve = result.curve
    later = curve.lamp_factors[:, curve.last_round + 1 :]
    if not later.size:
        return None
    judged = curve.lamp_factors[:, curve.in_mean]
    joint = last_read(judged)
    later = later * (curve.factor[joint] / judged[np.arange(len(judged)), joint])[:, None]
    read = ~np.isnan(later).all(axis=0)
    if not read.any():
        return None
    hours = np.append(curve.hours, curve.round_hours[curve.last_round + 1 :][read])
    return life_of_mean_h(result, hours, np.append(curve.factor, np.nanmean(later[:, read], axis=0)))


def life_of_mean_h(result: Forecast, hours: Floats, factor: Floats) -> float:
    """The life of another mean curve, by the result's method and to its level."""
    level = result.level / 100
    life_h = crossing_h(hours, factor, level)
    if life_h is None:
        start = result.method.window_start(hours)
        if result.own_window or len(hours) - start < FEWEST_POINTS:
            start = int(np.searchsorted(hours, result.fit.hours[0]))
        fit = fit_exponential(hours[start:], factor[start:])
        life_h = life_to_level_h(*projected_constants(fit, result.method), level)
    return math.inf if life_h is None else max(life_h, 0.0)
