"""Bring a stored test to failure up to date from its grown file. A lamp that ran on, or has since failed, is news."""

from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Lifetimes, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.records.fixes import outcome_words
from lampcore.records.merging import (
    MOST_LISTED,
    Difference,
    Merge,
    OnChange,
    claim_warnings,
    identity_warnings,
    lamp_positions,
)

#: Cycles or hours, whether the lamps failed then, and their number.
_Row = tuple[float, bool, int]


def merge_lifetimes(stored: SwitchingBatch, given: SwitchingBatch, on_change: OnChange = "keep") -> Merge:
    """Pair rows by lamp. Where the lamps have no names the file stands for the whole batch, and must not be smaller."""
    unit, old, new = stored.details.unit, stored.lifetimes, given.lifetimes
    if given.details.unit != unit:
        raise InputError(
            f"The stored batch is in {unit}, but this is in {given.details.unit}. Import it as a new batch."
        )
    if len(old) and not len(new):
        raise InputError("The stored batch lists its lamps, but this is only a mean. Give a row for each lamp.")
    if not len(old):
        merge = _from_mean(stored, given, on_change)
    elif _named(old) and _named(new):
        merge = _by_name(stored, new, on_change)
    else:
        merge = _as_a_whole(stored, new, on_change)
    return replace(merge, warnings=(*identity_warnings(stored, given), *claim_warnings(stored, given), *merge.warnings))


def _named(rows: Lifetimes) -> bool:
    """The reader calls a lamp with no name by its row, which moves when the sheet is sorted."""
    return len(set(rows.lamps)) == len(rows) and not any(name.startswith("Row ") for name in rows.lamps)


def _rows(rows: Lifetimes) -> list[_Row]:
    return list(zip(rows.time.tolist(), rows.failed.tolist(), rows.count.tolist(), strict=True))


def _words(row: _Row, unit: str) -> str:
    return (f"{row[2]:,} " if row[2] > 1 else "") + outcome_words(row[0], row[1], unit)


def _by_name(stored: SwitchingBatch, new: Lifetimes, on_change: OnChange) -> Merge:
    old, unit = stored.lifetimes, stored.details.unit
    positions, names = lamp_positions(old.lamps, new.lamps)
    rows = dict(enumerate(_rows(old)))
    news: list[Difference] = []
    changes: list[Difference] = []
    for at, row in zip(positions, _rows(new), strict=True):
        was = rows.get(at)
        if was == row:
            continue
        difference = Difference(names[at], None, _words(was, unit) if was else "", _words(row, unit))
        is_news = was is None or (not was[1] and row[0] >= was[0] and row[2] == was[2])
        (news if is_news else changes).append(difference)
        if is_news or on_change == "replace":
            rows[at] = row
    time, failed, count = map(np.array, zip(*rows.values(), strict=True))
    unknown = names[len(old) :]
    return Merge(
        replace(stored, lifetimes=Lifetimes(names, time, failed, count.astype(np.int64))),
        new=len(news),
        changed=len(changes),
        same=len(new) - len(news) - len(changes),
        absent=len(names) - len(new),
        differences=(*changes[:MOST_LISTED], *news[:MOST_LISTED]),
        new_words=f"new results for {formatting.count(len(news), 'lamp')}" if news else "",
        warnings=(f"Not in the stored batch, and added as new lamps: {formatting.listing(unknown)}.",)
        if unknown
        else (),
    )


def _as_a_whole(stored: SwitchingBatch, new: Lifetimes, on_change: OnChange) -> Merge:
    old, unit = stored.lifetimes, stored.details.unit
    if new.count.sum() < old.count.sum():
        raise InputError(
            f"The stored batch has {formatting.count(int(old.count.sum()), 'lamp')} but this has "
            f"{new.count.sum():,}, and without names they cannot be paired. Give the whole table, with every lamp."
        )
    before, after = _tally(old), _tally(new)
    lost = {key: n - after.get(key, 0) for key, n in before.items() if n > after.get(key, 0)}
    gained = {key: n - before.get(key, 0) for key, n in after.items() if n > before.get(key, 0)}
    same = int(old.count.sum()) - sum(lost.values())
    # Each lamp that was running needs an outcome of its own, at that time or later.
    contradicted = {
        (time, failed): n
        for (time, failed), n in lost.items()
        if failed or _from(time, lost, running_only=True) > _from(time, gained)
    }
    changed = sum(contradicted.values())
    changes = [Difference(None, None, _words((*key, n), unit), "not there") for key, n in contradicted.items()]
    news = [Difference(None, None, "", _words((*key, n), unit)) for key, n in gained.items()]
    # With no names the news cannot be told from the corrections, so the file is taken whole or not at all.
    taken = bool(gained) and (not changed or on_change == "replace")
    count = max(sum(gained.values()) - changed, 0) * taken
    return Merge(
        replace(stored, lifetimes=new) if taken else stored,
        *(count, changed, same, 0),
        differences=(*changes[:MOST_LISTED], *news[:MOST_LISTED]),
        new_words=f"new results for {formatting.count(count, 'lamp')}" if count else "",
        warnings=("The lamps have no names, so the file can only be taken whole or not at all.",) if changed else (),
    )


def _tally(rows: Lifetimes) -> dict[tuple[float, bool], int]:
    lamps: dict[tuple[float, bool], int] = {}
    for time, failed, count in _rows(rows):
        lamps[time, failed] = lamps.get((time, failed), 0) + count
    return lamps


def _from(start: float, tally: dict[tuple[float, bool], int], running_only: bool = False) -> int:
    return sum(n for (time, failed), n in tally.items() if time >= start and not (running_only and failed))


def _from_mean(stored: SwitchingBatch, given: SwitchingBatch, on_change: OnChange) -> Merge:
    if not len(given.lifetimes) and given.details.mean == stored.details.mean:
        return Merge(stored, 0, 0, 1, 0, (), "")
    old, new = (
        f"a mean of {batch.details.mean:,.10g} {batch.details.unit}"
        if batch.details.mean is not None
        else formatting.count(int(batch.lifetimes.count.sum()), "lamp")
        for batch in (stored, given)
    )
    replaced = replace(stored, lifetimes=given.lifetimes, details=replace(stored.details, mean=given.details.mean))
    return Merge(replaced if on_change == "replace" else stored, 0, 1, 0, 0, (Difference(None, None, old, new),), "")
