"""Say what became of a lamp: it failed, or it was withdrawn. Either can be taken back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Flags, Readings, StatedFailure, Withdrawal
from lampcore.core.errors import InputError
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.model.rounds import excluded

Outcome = Literal["failed", "withdrawn"]


@dataclass(frozen=True)
class Settlement:
    """`hours` is the hour of a failure, if it is known. A withdrawal needs its `reason`."""

    lamps: tuple[str, ...]
    outcome: Outcome | None
    hours: float | None = None
    reason: str = ""


def settled(batch: DecayBatch, settlement: Settlement) -> tuple[DecayBatch, str]:
    """The batch with these lamps' fate on record, and what was done."""
    lamps, reason = settlement.lamps, " ".join(settlement.reason.split())
    if not lamps:
        raise InputError("Choose a lamp.")
    if settlement.outcome is None:
        raise InputError("Choose between failed and withdrawn.")
    for lamp in lamps:
        _own(batch, lamp)
    if settlement.outcome == "withdrawn":
        return _withdrawn(batch, lamps, reason)
    for lamp in lamps:
        batch = _failed(batch, lamp, settlement.hours)
    when = "hour not known" if settlement.hours is None else f"at {settlement.hours:,.10g} h"
    return batch, f"Recorded {_named(lamps)} as failed, {when}"


def recorded_fates(batch: DecayBatch) -> dict[str, str]:
    """In words, what can be taken back for each lamp: its withdrawal first, else its failure."""
    fates = {lamp: f"Failed {when}" for lamp, when in failure_times(batch).items()}
    for withdrawal in batch.withdrawals:
        although = f", although it {fates[withdrawal.lamp].lower()}" if withdrawal.lamp in fates else ""
        fates[withdrawal.lamp] = f"Withdrawn{although}: {withdrawal.reason}"
    return fates


def failure_times(batch: DecayBatch) -> dict[str, str]:
    """For each lamp whose failure is on record, `at 4,200 h` or `by 5,000 h`."""
    readings = batch.readings
    dark = np.flatnonzero(~(readings.flux > 0)) if readings.lamps else np.empty(0, np.int64)
    latest_first = dark[np.argsort(-readings.hours[dark])]
    found = {readings.lamps[readings.lamp[at]]: f"by {readings.hours[at]:,.10g} h" for at in latest_first}
    found |= {failure.lamp: f"at {failure.hours:,.10g} h" for failure in batch.stated_failures}
    return {lamp: found[lamp] for lamp in readings.lamps if lamp in found}


def unsettled(batch: DecayBatch, lamp: str) -> tuple[DecayBatch, str]:
    """The batch without the lamp's withdrawal or, if it has none, without its failure."""
    withdrawals = tuple(withdrawal for withdrawal in batch.withdrawals if withdrawal.lamp != lamp)
    if withdrawals != batch.withdrawals:
        return replace(batch, withdrawals=withdrawals), f"Took back the withdrawal of lamp {lamp}"
    when = failure_times(batch).get(lamp)
    if when is None:
        raise InputError(f"Lamp {lamp} is neither withdrawn nor failed, so there is nothing to take back.")
    own, readings = _own(batch, lamp), batch.readings
    if not (readings.flux[own] > 0).any():
        raise InputError(f"Lamp {lamp} was never read lit. Correct its first reading, or withdraw it with a reason.")
    failures = tuple(failure for failure in batch.stated_failures if failure.lamp != lamp)
    lit = replace(batch, readings=readings.where(~own | (readings.flux > 0)), stated_failures=failures)
    return lit, f"Took back the failure of lamp {lamp} {when}"


def _withdrawn(batch: DecayBatch, lamps: Sequence[str], reason: str) -> tuple[DecayBatch, str]:
    """A dead lamp is withdrawn by itself, so that no reason given for the others covers it."""
    already = [withdrawal.lamp for withdrawal in batch.withdrawals if withdrawal.lamp in lamps]
    if already:
        raise InputError(f"Withdrawn already: {_named(already)}.")
    dead = {lamp: when for lamp, when in failure_times(batch).items() if lamp in lamps}
    if dead and (len(lamps) > 1 or not reason):
        lamp, when = next(iter(dead.items()))
        raise InputError(
            f"Lamp {lamp} failed {when}, so withdrawing it takes a reason of its own. Choose it alone, and say why "
            "its failure is not the product's. The verdict will name it."
        )
    if not reason:
        raise InputError("Give a reason, such as “taken off lit” or “broken by accident”. The report names it.")
    withdrawals = (*batch.withdrawals, *(Withdrawal(lamp, reason) for lamp in lamps))
    although = f", which had failed {dead[lamps[0]]}" if dead else ""
    return replace(batch, withdrawals=withdrawals), f"Withdrew {_named(lamps)}{although} ({reason})"


def _failed(batch: DecayBatch, lamp: str, hours: float | None) -> DecayBatch:
    """With no hour, the lamp is known to be dead only by the latest round, and is recorded as found dead there."""
    readings, own = batch.readings, _own(batch, lamp)
    if any(withdrawal.lamp == lamp for withdrawal in batch.withdrawals):
        raise InputError(f"Lamp {lamp} is withdrawn. Take that back on the Record tab first.")
    lit_h = float(readings.hours[own & (readings.flux > 0)].max(initial=0))
    if hours is not None:
        dark_h = float(readings.hours[own & ~(readings.flux > 0) & (readings.hours >= lit_h)].min(initial=math.inf))
        if not lit_h <= hours < 1e9:
            raise InputError(
                f"Lamp {lamp} was still lit at {lit_h:,.10g} h, so it cannot have failed at {hours:,.10g} h."
            )
        if hours > dark_h:
            raise InputError(f"Lamp {lamp} was found dead at {dark_h:,.10g} h, so it cannot have failed later.")
        if StatedFailure(lamp, hours) in batch.stated_failures:
            raise InputError(f"Lamp {lamp} is recorded as failed at {hours:,.10g} h already.")
        _require_plausible(lamp, hours, float(readings.hours.max()))
        others = (failure for failure in batch.stated_failures if failure.lamp != lamp)
        return replace(batch, stated_failures=(*others, StatedFailure(lamp, hours)))
    if lamp in failure_times(batch):
        raise InputError(f"Lamp {lamp} is recorded as failed already. Enter the hour if you know it.")
    latest_h = float(readings.hours[~excluded(batch)].max(initial=0))
    if latest_h - lit_h <= 2 * TOLERANCE_H:
        raise InputError(
            f"Lamp {lamp} was lit in the latest round, at {lit_h:,.10g} h. Enter the hour at which it failed, or add "
            "the round that found it dead."
        )
    found_dead = Readings(
        readings.lamps,
        np.append(readings.lamp, readings.lamps.index(lamp)),
        np.append(readings.hours, latest_h),
        np.append(readings.flux, math.nan),
        readings.relative,
    )
    return replace(batch, readings=found_dead)


def _require_plausible(lamp: str, hours: float, latest_h: float) -> None:
    """A slipped digit would credit a dead lamp with a life that nobody saw."""
    if hours > 2 * latest_h + 1000:
        raise InputError(
            f"The latest round is at {latest_h:,.10g} h, so {hours:,.10g} h for lamp {lamp} looks like a slip. "
            "Correct the hour, or add the later rounds first."
        )


def _own(batch: DecayBatch, lamp: str) -> Flags:
    if lamp not in batch.readings.lamps:
        raise InputError(f"This batch has no lamp called “{lamp}”.")
    return batch.readings.lamp == batch.readings.lamps.index(lamp)


def _named(lamps: Sequence[str]) -> str:
    return f"{'lamp' if len(lamps) == 1 else 'lamps'} {formatting.listing(lamps, 12)}"
