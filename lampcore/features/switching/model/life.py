"""Life in hours from cycles to failure, given the hours of burning that one start wears away.

Source: [CFL-patent], "the patent". It holds for compact fluorescent lamps that fail by the wear of their cathodes.
"""

from typing import Literal

Formula = Literal["balanced", "published"]

#: The rapid regime is 1 min on and 3 min off.
RAPID_ON_H = 1 / 60
RAPID_CYCLE_H = 4 / 60
#: The standard regime burns round the clock with 8 starts a day.
STANDARD_STARTS_PER_DAY = 8
STANDARD_ON_H = 24 / STANDARD_STARTS_PER_DAY


def published_life_h(cycles: float, hours_per_start: float) -> float:
    """Life in hours as T = h * n [CFL-patent, eq. 4].

    It leaves out the wear of the starts in ordinary service, and is 27 to 32 % too long on the patent's own batches.

    cycles: n, the mean cycles to failure in the rapid regime.
    hours_per_start: h, the hours of burning that one start wears away.
    """
    return cycles * hours_per_start


def balanced_life_h(cycles: float, hours_per_start: float, on_h: float = STANDARD_ON_H) -> float:
    """Life in hours as T = n * (h + 1/60) / (1 + h / on_h): [CFL-patent, eq. 6] solved for T.

    A lamp fails at the same wear, hours lit plus h for each start, in the test and in service.

    cycles: n, the mean cycles to failure in the rapid regime, each lit for 1/60 h.
    hours_per_start: h, the hours of burning that one start wears away.
    on_h: the hours lit at each start in service. Only the default, the standard regime's 3 h, was measured.
    """
    wear_h = cycles * (hours_per_start + RAPID_ON_H)
    return wear_h / (1 + hours_per_start / on_h)


def life_h(formula: Formula, cycles: float, hours_per_start: float) -> float:
    """The life in the standard regime by either formula."""
    if formula == "balanced":
        return balanced_life_h(cycles, hours_per_start)
    return published_life_h(cycles, hours_per_start)
