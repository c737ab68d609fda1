"""What the arithmetic cannot take, refused with the cause and the remedy."""

import math
from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.core.batches import LEAST_DECLARED_H, Lifetimes, SwitchingBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.features.switching.amounts import name_lamps
from lampcore.features.switching.model.calibration import Calibration, Pair, calibrate
from lampcore.features.switching.model.rows import rows_where, survived

#: No test gives a number outside this range, in any unit.
SMALLEST, LARGEST = 1e-6, 1e15
MOST_PAIRS = 50


class NotStartedError(InputError):
    """The lamps are on the rack, and none has been looked at yet."""


def require_usable(what: str, value: float | None) -> None:
    """Refuse a value that is given but is not above zero, or is too large or small to be a measurement."""
    require_positive(what, value)
    if value is not None and not SMALLEST <= value <= LARGEST:
        raise InputError(f"{what} is {value:g}, which no test gives. Check the number and its unit.")


def require_batch(batch: SwitchingBatch) -> None:
    """Refuse a batch whose details, rows or mean no test can have given."""
    details, unit = batch.details, batch.details.unit
    require_usable("The declared life", details.declared_life_h)
    if details.declared_life_h is not None and details.declared_life_h <= LEAST_DECLARED_H:
        raise InputError(
            f"The declared life is {details.declared_life_h:g} h, but must be above {LEAST_DECLARED_H:g} h. "
            "Enter the claim in hours, with no thousands separator."
        )
    require_usable("The wattage", details.watts)
    require_usable("The minutes on", details.on_minutes)
    require_usable("The minutes off", details.off_minutes)
    if not 0 < details.declared_b < 100:
        raise InputError(f"The claim's B is {details.declared_b:g} %, but must lie between 0 and 100.")
    if len(batch.lifetimes):
        _require_rows(batch.lifetimes, unit)
    elif details.mean is None:
        raise InputError(f"The batch has neither lamps nor a mean. Enter each lamp's {unit}, or the batch's mean.")
    else:
        require_usable(f"The mean {unit}", details.mean)


def checked_calibration(name: str, pairs: Sequence[Pair]) -> Calibration:
    """The calibration from a user's pairs. Any pair that gives no hours per start above zero is refused."""
    if not pairs:
        raise InputError("A calibration needs at least one pair. Enter a batch's standard life and its mean cycles.")
    if len(pairs) > MOST_PAIRS:
        raise InputError(f"A calibration takes at most {MOST_PAIRS} pairs. Give one row of means for each batch.")
    for pair in pairs:
        _require_pair(pair)
    calibration = calibrate(name, pairs)
    require_usable("Hours per start", calibration.hours_per_start)
    return calibration


def _require_pair(pair: Pair) -> None:
    require_usable(f'The standard life of pair "{pair.name}"', pair.life_h)
    require_usable(f'The mean cycles of pair "{pair.name}"', pair.cycles)
    for minutes in (pair.on_minutes, pair.off_minutes, pair.life_on_minutes):
        require_usable(f'A time in the regimes of pair "{pair.name}"', minutes)
    refusal = f'Pair "{pair.name}" gives no hours per start above zero:'
    remedy = "Check that hours and cycles are not swapped, and that both halves are of one batch."
    if pair.life_h <= pair.rapid_lit_h or math.isclose(pair.life_h, pair.rapid_lit_h):
        raise InputError(
            f"{refusal} its lamps burnt {formatting.hours(pair.rapid_lit_h)} in the rapid test, no less than the "
            f"{formatting.hours(pair.life_h)} of the standard one, so the extra starts cost them nothing. {remedy}"
        )
    if pair.cycles <= pair.standard_starts or math.isclose(pair.cycles, pair.standard_starts):
        raise InputError(
            f"{refusal} its lamps made {pair.cycles:,.0f} starts in the rapid test, no more than the "
            f"{pair.standard_starts:,.0f} of the standard one, so starts are not what wore them out. {remedy}"
        )


def _require_rows(lifetimes: Lifetimes, unit: str) -> None:
    time, seen = lifetimes.time, survived(lifetimes)
    for bad, fault in (
        (time < 0, f"Negative {unit}"),
        (~((time == 0) | ((time >= SMALLEST) & (time <= LARGEST))), f"No usable number of {unit}"),
        (seen > time, "A last sighting after the failure was found"),
        ((seen != 0) & (seen < SMALLEST), "No usable last sighting"),
        ((lifetimes.count < 1) | (lifetimes.count > 10**9), "No usable count of lamps"),
    ):
        if bad.any():
            raise InputError(
                f"{fault} for {name_lamps(rows_where(lifetimes, bad))}. Correct the entry, or remove the row."
            )
    if not (time > 0).any() and not lifetimes.failed.all():
        raise NotStartedError(f"The lamps are still at 0 {unit}, so there is no life to estimate until the first look.")
    if not (time > 0).any():
        raise InputError(
            f"Every lamp is at 0 {unit} ({name_lamps(lifetimes)}), so there is no life to estimate. "
            f"Enter the {unit} that each lamp reached."
        )
