"""A test's minutes on, from the hours that its lamps burnt and the starts that they made."""

from dataclasses import replace

import numpy as np

from lampcore.core.batches import Floats, SwitchingBatch
from lampcore.features.switching.model.life import RAPID, Regime
from lampcore.readers.remarks import Log, Noted

#: Within this share, two times on are of one regime.
_TOLERANCE = 0.1


def with_burning_hours(batch: SwitchingBatch, burnt_h: Floats, label: str) -> Noted[SwitchingBatch]:
    """The batch in the regime that the column `label` shows. In the standard one, its hours are the life itself.

    burnt_h: for each of the batch's rows, or for its mean.
    """
    rows, details = batch.lifetimes, batch.details
    minutes = _minutes_on(burnt_h, rows.time if len(rows) else np.array([details.mean], float))
    stated = details.on_minutes
    log = Log()
    if minutes is None:
        if (burnt_h > 0).any():
            log.warn(f"Column {label} gives the lamps different minutes on for each start, so it was not used.")
        return log.noted(batch)
    if stated and abs(minutes / stated - 1) > _TOLERANCE:
        log.warn(f"Column {label} gives {minutes:g} min for each start, but the stated {stated:g} min on were used.")
        return log.noted(batch)
    details = replace(details, on_minutes=stated or minutes)
    if Regime(stated or minutes).standard and len(rows) and not np.isnan(burnt_h).any():
        log.note(f"Hours and starts give {minutes:g} min on, the standard regime, so the hours are the life.")
        last_seen = None if rows.last_seen is None else rows.last_seen * burnt_h / np.maximum(rows.time, 1)
        rows, details = replace(rows, time=burnt_h, last_seen=last_seen), replace(details, unit="hours")
    elif not stated:
        read_as = f"Column {label} was read as burning hours, which gives {minutes:g} min on for each start."
        if minutes > RAPID.on_minutes * (1 + _TOLERANCE):
            log.warn(f"{read_as} If it includes the time off, give the minutes on: the life is too long otherwise.")
        else:
            log.note(read_as)
    return log.noted(replace(batch, lifetimes=rows, details=details))


def _minutes_on(hours: Floats, starts: Floats) -> float | None:
    """To three digits; None if no one regime gives all lamps their hours, which may be rounded to the hour."""
    known = (starts > 0) & ~np.isnan(hours)
    if not known.any() or hours[known].sum() <= 0:
        return None
    on_h = hours[known].sum() / starts[known].sum()
    if (np.abs(hours - on_h * starts) > 1 + _TOLERANCE * hours)[known].any():
        return None
    return float(f"{60 * on_h:.3g}")
