"""One look at a running test: the counter's reading, and the lamps that were found out."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Flags, Lifetimes, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.features.switching.model.rows import last_seen_of, last_seen_or_none, survived
from lampcore.features.switching.refusals import require_usable


def on_the_rack(rows: Lifetimes) -> Flags:
    """The rows that the counter moves on. Lamps last seen running before the others have left the test."""
    return ~rows.failed & (rows.time == rows.time[~rows.failed].max(initial=0))


def counter_of(rows: Lifetimes) -> float:
    """The counter's last reading."""
    return float(rows.time.max(initial=0))


def after_round(
    batch: SwitchingBatch, counter: float, out: Mapping[str, int], look_before: float | None = None
) -> tuple[SwitchingBatch, str]:
    """The batch after a round, and what was done; no words if it has all been recorded already.

    A lamp that is out failed after the last look. At a counter of 0 it is dead on arrival.

    out: the lamps found out in each named row.
    look_before: the reading before the last, for a lamp that is added to a round already recorded. Left out, it is the
        latest that the rows show.
    """
    rows, unit = batch.lifetimes, batch.details.unit
    if counter:
        require_usable("The counter", counter)
    if counter < counter_of(rows):
        raise InputError(
            f"The counter cannot go back: it was at {counter_of(rows):,.10g} {unit}, and this is {counter:,.10g}. "
            "If it was reset, add what it showed before. If the earlier entry was wrong, correct it on the Record tab."
        )
    rack = on_the_rack(rows)
    found = _found_out(rows, rack, counter, out)
    since = float(rows.time[rack].max(initial=0))
    if not rack.any() or (counter == since and not found.any()):
        return batch, ""
    if counter == since:
        earlier = np.append(rows.time, survived(rows))
        since = float(earlier[earlier < counter].max(initial=0)) if look_before is None else look_before
    whole, part = rack & (found == rows.count), np.flatnonzero((found > 0) & (found < rows.count))
    seen = since if counter else np.nan
    lifetimes = Lifetimes(
        (*rows.lamps, *(_unused(f"{rows.lamps[at]}, out at {counter:.10g}", rows.lamps) for at in part)),
        np.append(np.where(rack, counter, rows.time), np.full(len(part), counter)),
        np.append(rows.failed | whole, np.ones(len(part), np.bool_)),
        np.append(np.where(whole, rows.count, rows.count - found), found[part]),
        last_seen_or_none(np.append(np.where(whole, seen, last_seen_of(rows)), np.full(len(part), seen))),
    )
    names = [
        rows.lamps[at] if rows.count[at] == 1 else f"{found[at]:,} of {rows.lamps[at]}" for at in np.flatnonzero(found)
    ]
    outcome = f"{formatting.listing(names, most=20)} out" if names else "no lamp out"
    return replace(batch, lifetimes=lifetimes), f"Round at {counter:,.10g} {unit}: {outcome}"


def _found_out(rows: Lifetimes, rack: Flags, counter: float, out: Mapping[str, int]) -> np.ndarray:
    """The lamps newly out in each row. Those that somebody else has entered at this reading are not counted twice."""
    found = np.zeros(len(rows), np.int64)
    names = np.array(rows.lamps, object)
    for name, lamps in out.items():
        own = names == name
        if not own.any():
            raise InputError(f"The batch has no lamp “{name}”. Choose among the lamps on the rack.")
        if (own & rows.failed).any() and not (own & rack).any():
            continue
        split_off = np.array([other.startswith(f"{name}, out at ") for other in rows.lamps]) & (rows.time == counter)
        lamps = max(lamps - int(rows.count[split_off].sum()), 0)
        if np.count_nonzero(own & rack) != 1 or lamps > rows.count[own & rack].sum():
            raise InputError(f"“{name}” does not have that many lamps on the rack. Check the entry.")
        found[own & rack] = lamps
    return found


def _unused(name: str, names: tuple[str, ...]) -> str:
    while name in names:
        name += "+"
    return name
