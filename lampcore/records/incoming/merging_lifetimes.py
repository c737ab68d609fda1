"""Bring a stored test to failure up to date from its grown file. A lamp that ran on, or has since failed, is news."""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Lifetimes, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.features.switching.model.rows import last_seen_or_none, survived
from lampcore.records.edits.fixes import outcome_words
from lampcore.records.incoming.merging import MOST_LISTED, Difference, Merge, OnChange, lamp_positions

#: Minutes on that were worked out from hours and starts differ this much from file to file.
_SAME_REGIME = 0.1


class _Outcome(NamedTuple):
    """`seen` is when the lamps were last seen working, which is `time` unless they were only found failed then."""

    time: float
    failed: bool
    seen: float


#: An outcome, and its number of lamps.
_Row = tuple[_Outcome, int]


def merge_lifetimes(stored: SwitchingBatch, given: SwitchingBatch, on_change: OnChange = "keep") -> Merge:
    """Pair rows by lamp. Where the lamps have no names the file stands for the whole batch, and must not be smaller."""
    unit, old, new = stored.details.unit, stored.lifetimes, given.lifetimes
    if given.details.unit != unit:
        raise InputError(
            f"The stored batch is in {unit}, but this is in {given.details.unit}. Import it as a new batch."
        )
    was_on, now_on = stored.details.on_minutes, given.details.on_minutes
    if was_on and now_on and not math.isclose(was_on, now_on, rel_tol=_SAME_REGIME):
        raise InputError(
            f"The stored batch ran {was_on:g} min on, but this {now_on:g} min. Correct the one that is wrong, "
            "or import this as a new batch."
        )
    if len(old) and not len(new):
        raise InputError("The stored batch lists its lamps, but this is only a mean. Give a row for each lamp.")
    if not len(old):
        return _from_mean(stored, given, on_change)
    if _named(old) and _named(new):
        return _by_name(stored, new, on_change)
    return _as_a_whole(stored, new, on_change)


def _named(rows: Lifetimes) -> bool:
    """The reader calls a lamp with no name by its row, which moves when the sheet is sorted."""
    return len(set(rows.lamps)) == len(rows) and not any(name.startswith("Row ") for name in rows.lamps)


def _rows(rows: Lifetimes) -> list[_Row]:
    outcomes = map(_Outcome, rows.time.tolist(), rows.failed.tolist(), survived(rows).tolist())
    return list(zip(outcomes, rows.count.tolist(), strict=True))


def _words(row: _Row, unit: str) -> str:
    (time, failed, seen), count = row
    words = f"failed between {seen:,.10g} and {time:,.10g} {unit}" if seen < time else outcome_words(time, failed, unit)
    return f"{count:,} {words}" if count > 1 else words


def _follows(was: _Outcome, new: _Outcome) -> bool:
    """Whether a running lamp can have come to the new outcome. One seen lit cannot also be found failed by then."""
    if was.failed:
        return False
    return new.time > was.time or new.seen == was.time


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
        is_news = was is None or (_follows(was[0], row[0]) and row[1] == was[1])
        (news if is_news else changes).append(difference)
        if is_news or on_change == "replace":
            rows[at] = row
    outcomes, count = zip(*rows.values(), strict=True)
    time, failed, seen = map(np.array, zip(*outcomes, strict=True))
    last_seen = last_seen_or_none(np.where(seen < time, seen, math.nan))
    unknown = names[len(old) :]
    return Merge(
        replace(stored, lifetimes=Lifetimes(names, time, failed, np.array(count, np.int64), last_seen)),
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
    lost, gained = before - after, after - before
    same = int(old.count.sum()) - sum(lost.values())
    # Each lamp that was running needs an outcome of its own, at that time or later.
    contradicted = {
        was: n
        for was, n in lost.items()
        if was.failed or _following(was, lost, running_only=True) > _following(was, gained)
    }
    changed = sum(contradicted.values())
    changes = [Difference(None, None, _words((key, n), unit), "not there") for key, n in contradicted.items()]
    news = [Difference(None, None, "", _words((key, n), unit)) for key, n in gained.items()]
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


def _tally(rows: Lifetimes) -> Counter[_Outcome]:
    lamps: Counter[_Outcome] = Counter()
    for outcome, count in _rows(rows):
        lamps[outcome] += count
    return lamps


def _following(was: _Outcome, tally: Counter[_Outcome], running_only: bool = False) -> int:
    return sum(n for new, n in tally.items() if _follows(was, new) and not (running_only and new.failed))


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
