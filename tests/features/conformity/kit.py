"""Synthetic lamps on exact exponentials, and their verdicts."""

import numpy as np

from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from tests.cli.kit import answer
from tests.support import CASES, lamps_batch


def fading(lives_h, test_h=6000, level=0.7):
    """The hours of rounds 1,000 h apart, and a table of lamps that each reach the level at their own life."""
    hours = np.arange(0, test_h + 1, 1000.0)
    return hours, (800 * level ** (hours / np.array(lives_h, float)[:, None])).astype(object)


def lamps(lives_h, test_h=6000, level=0.7, **details):
    return lamps_batch(*fading(lives_h, test_h, level), **details)


def judged(batch, **settings):
    """The checks by their keys, with settings as a link would name them."""
    checks = analyse(batch, Settings({key: str(value) for key, value in settings.items()})).checks
    return {check.rule: check for check in checks}


def case(name, command):
    """The checks that a command gives for one of the cases, by their keys."""
    verb, *flags = command.split()
    (result,) = answer(verb, CASES / f"{name}.csv", *flags)
    return {check["rule"]: check for check in result["checks"]}
