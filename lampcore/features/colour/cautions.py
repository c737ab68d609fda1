"""What qualifies a batch's colour and efficacy."""

from collections.abc import Iterator, Sequence

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Series, SeriesKind
from lampcore.features.colour.model.tracks import Track

NO_INITIAL_COLOUR = "No colour was read at the start of the test, so there is nothing to measure a shift from."
SHIFT_OF_AVERAGE = (
    "The colour is an average over lamps. Lamps that move in different directions cancel in it, so their mean shift "
    "may be larger."
)
AVERAGE_RUNS_LONGER = "The shift shown is the file's average, since the lamps' own colour readings end earlier."
FAILED_LAMPS_UNKNOWN = "An average names no lamps, so those that failed cannot be left out of these figures."

_NAMES: dict[SeriesKind, str] = {
    "u_prime": "u′",
    "v_prime": "v′",
    "x": "x",
    "y": "y",
    "cct_k": "CCT",
    "shift": "colour shift",
    "power_w": "power",
}
#: Coordinates with four decimals put a shift out by up to 0.00014, and its own rounding by 0.00005.
_ROUNDING = 0.0003
#: About the distance from warm white to daylight.
_LARGEST_LIKELY_SHIFT = 0.08


def impossible(kind: SeriesKind, values: Series) -> str:
    """The values that no lit lamp can have."""
    return (
        f"Left out as impossible: {formatting.count(len(values.value), 'value')} of {_NAMES[kind]}, such as "
        f"{values.value[0]:g} {_place(values, 0)}."
    )


def not_in_the_mean(lamps: Sequence[str]) -> str:
    """The lamps whose colour and power do not count."""
    return f"Not in the flux mean, and so left out here too: {formatting.listing(lamps)}."


def on_the_shift(shift: Track | None, worked_out: Series, stated: Series) -> Iterator[str]:
    """`worked_out` and `stated` are the shifts of the readings that have both coordinates and a shift of their own."""
    if shift is None:
        return
    gap = np.abs(worked_out.value - stated.value)
    if (gap > _ROUNDING).any():
        worst = int(gap.argmax())
        yield (
            f"The file gives a shift of {stated.value[worst]:.4f} {_place(stated, worst)}, but its coordinates give "
            f"{worked_out.value[worst]:.4f}. The coordinates are used."
        )
    largest = float(np.nanmax(shift.values))
    if largest > _LARGEST_LIKELY_SHIFT:
        yield f"A shift of {largest:.3g} is more than from warm white to daylight. Check the values and their unit."
    partial = np.flatnonzero(shift.read < len(shift.lamps))
    if len(partial):
        rounds = [f"{shift.read[at]} at {formatting.hours(shift.hours[at])}" for at in partial]
        yield (
            f"Not all {len(shift.lamps)} lamps have a shift in every round, so some means are of fewer: "
            f"{formatting.listing(rounds, 4)}."
        )


def _place(series: Series, index: int) -> str:
    lamp = f"for {series.lamps[series.lamp[index]]} " if series.lamps else ""
    return f"{lamp}at {formatting.hours(series.hours[index])}"
