"""Tests to failure, synthetic but for NIST's."""

import math

import numpy as np

from lampcore.core.batches import Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.settings import Settings
from lampcore.features.switching.analyse import analyse

#: Ten lives in cycles, whose mean is 14,000.
LIVES = (8200, 10400, 11700, 12800, 13700, 14600, 15500, 16400, 17500, 19200)
#: Measured data, from the NIST/SEMATECH e-Handbook of Statistical Methods [NIST, 8.4.1.3].
NIST_FAILED_H = (54, 187, 216, 240, 244, 335, 361, 373, 375, 386)
NIST_RUNNING_H = (500,) * 10


def analysed(given, calibration=None, **settings):
    """The result with settings as a link would name them."""
    return analyse(given, Settings({key: str(value) for key, value in settings.items()}), calibration)


def lifetimes(failed=(), running=()):
    times = np.array([*failed, *running], float)
    names = tuple(f"L{i + 1:02}" for i in range(len(times)))
    return Lifetimes(names, times, np.arange(len(times)) < len(failed), np.ones(len(times), np.int64))


def stopped_at_failure(lives, failures):
    lives = np.sort(lives)
    return lifetimes(lives[:failures], [lives[failures - 1]] * (len(lives) - failures))


def inspected(lives, every, until=math.inf):
    """The lives as a lab knows them that looks at a fixed step, and stops at the look `until`."""
    found = np.ceil(np.array(lives, float) / every) * every
    failed = found <= until
    names = tuple(f"L{i + 1:02}" for i in range(len(found)))
    last_seen = np.where(failed, found - every, np.nan)
    return Lifetimes(names, np.minimum(found, until), failed, np.ones(len(found), np.int64), last_seen)


def batch(failed=(), running=(), name="Lamps", **details):
    return SwitchingBatch(name, lifetimes(failed, running), SwitchingDetails(**details))


def half_done(**details):
    """LIVES, stopped at the fifth failure."""
    return SwitchingBatch("Half done", stopped_at_failure(LIVES, 5), SwitchingDetails(**details))
