"""Correct a reading, record a failure, or leave readings out, and put that in words for the history."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Exclusion, Flags, SwitchingBatch
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.rounds import excluded

Action = Literal["correct", "failed", "exclude"]


@dataclass(frozen=True)
class Fix:
    """`value` is a corrected flux as people write it: in percent where the batch is relative.

    An exclusion with no `lamp` is of every lamp, and one with no `hours` is of every hour.
    """

    action: Action
    lamp: str | None
    hours: float | None
    reason: str
    value: float | None = None


def fixed(batch: DecayBatch, fix: Fix) -> tuple[DecayBatch, str]:
    """The batch after a fix, and what was done. Readings given twice become the one corrected value."""
    readings, where = batch.readings, place(fix.lamp, fix.hours)
    hit = readings_at(batch, fix.lamp, fix.hours)
    if not hit.any():
        raise InputError(f"There is no reading of {where}. Choose another lamp or hour.")
    why = f" ({fix.reason.strip()})" if fix.reason.strip() else ""
    if fix.action == "exclude":
        if hit.all():
            raise InputError("That would leave no readings. Choose a lamp or an hour, or archive the batch.")
        if excluded(batch)[hit].all():
            raise InputError(f"That is left out already: {where}.")
        exclusion = Exclusion(fix.lamp, fix.hours, fix.reason.strip())
        return replace(batch, exclusions=(*batch.exclusions, exclusion)), f"Left out {where}{why}"
    if fix.hours is None or (fix.lamp is None and not readings.averaged):
        raise InputError("Choose one lamp and one hour. Only leaving out can be done to many readings at once.")
    value = math.nan if fix.action == "failed" else _corrected_value(fix, readings.relative)
    old = formatting.listing([flux_words(flux, readings.relative) for flux in readings.flux[hit]])
    new = flux_words(value, readings.relative)
    if old == new:
        raise InputError(f"The reading of {where} is {old} already.")
    first = int(hit.argmax())
    flux, keep = readings.flux.copy(), ~hit
    flux[first], keep[first] = value, True
    corrected = replace(batch, readings=replace(readings, flux=flux).where(keep))
    return corrected, f"Corrected {where} from {old} to {new}{why}"


def taken_back(batch: DecayBatch, exclusion: Exclusion) -> tuple[DecayBatch, str]:
    """The batch without one of its exclusions."""
    where = place(exclusion.lamp, exclusion.hours)
    if exclusion not in batch.exclusions:
        raise InputError(f"The exclusion of {where} has been taken back already.")
    kept = tuple(other for other in batch.exclusions if other != exclusion)
    return replace(batch, exclusions=kept), f"Took back the exclusion of {where}"


def fixed_lamp(batch: SwitchingBatch, lamp: str, time: float | None, failed: bool) -> tuple[SwitchingBatch, str]:
    """A test to failure with one lamp's row corrected."""
    rows, unit = batch.lifetimes, batch.details.unit
    if rows.lamps.count(lamp) != 1:
        raise InputError(f"No single row is called “{lamp}”. Update the batch from its file instead.")
    if time is None:
        raise InputError(f"Enter the lamp's {unit}.")
    dead_on_arrival = failed and time == 0
    if not dead_on_arrival:
        require_positive(f"The number of {unit}", time)
    at = rows.lamps.index(lamp)
    old, new = outcome_words(rows.time[at], rows.failed[at], unit), outcome_words(time, failed, unit)
    if old == new:
        raise InputError(f"Lamp {lamp} is recorded as {old} already.")
    times, outcomes = rows.time.copy(), rows.failed.copy()
    times[at], outcomes[at] = time, failed
    last_seen = rows.last_seen
    if last_seen is not None and (not failed or time <= last_seen[at]):
        last_seen = last_seen.copy()
        last_seen[at] = math.nan
    corrected = replace(rows, time=times, failed=outcomes, last_seen=last_seen)
    return replace(batch, lifetimes=corrected), f"Changed lamp {lamp} from {old} to {new}"


def require_reason(reason: str) -> None:
    """An auditor will ask."""
    if not reason.strip():
        raise InputError("Give a reason, so that the record shows why this was done.")


def readings_at(batch: DecayBatch, lamp: str | None, hours: float | None) -> Flags:
    """The readings of a lamp at an hour, where None stands for all."""
    return excluded(replace(batch, exclusions=(Exclusion(lamp, hours, ""),)))


def place(lamp: str | None, hours: float | None) -> str:
    """`lamp L06 at 4,000 h`, `lamp L06` or `the round at 4,000 h`."""
    if hours is None:
        return "every lamp" if lamp is None else f"lamp {lamp}"
    return f"{'the round' if lamp is None else f'lamp {lamp}'} at {hours:,.10g} h"


def flux_words(flux: float, relative: bool) -> str:
    """A reading with all its digits: `962.6`, `95.8 %` or `failed`."""
    if math.isnan(flux) or flux == 0:
        return "failed"
    return f"{100 * flux:.10g} %" if relative else f"{flux:,.10g}"


def outcome_words(time: float, failed: bool, unit: str) -> str:
    """`failed at 8,200 cycles` or `running at 6,000 hours`."""
    return f"{'failed' if failed else 'running'} at {time:,.10g} {unit}"


def _corrected_value(fix: Fix, relative: bool) -> float:
    if fix.value is None:
        raise InputError("Enter the right value.")
    require_positive("The right value", fix.value)
    return fix.value / 100 if relative else fix.value
