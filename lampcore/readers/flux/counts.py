"""The lamps behind each round of an averaged curve: a plain count, the survivors, or the failures."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lampcore.core.batches import Floats, RoundCounts
from lampcore.readers.flux.outcome_columns import Count
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.remarks import Log, Noted

#: The hours of the rounds, in order, and a number for each.
Rounds = tuple[Floats, Floats]


def with_counts(piece: Piece, parts: Mapping[Count, list[Piece]]) -> Noted[Piece]:
    """The curve with its counts. Survivors say the most, then a plain count, then failures among a known number."""
    given = {kind: _rounds(own) for kind, own in parts.items()}
    facts, log = dict(piece.facts), Log()
    tested = facts.get("units_tested") or (given["lamps"][1].max() if "lamps" in given else None)
    survivors = given.get("survivors")
    if "failed" in given:
        hours, failed = given["failed"]
        failed = log.take(_cumulative(failed))
        facts["failures"] = int(failed[-1])
        if survivors is None and tested and failed[-1] <= tested:
            left = tested - failed
            explains = "lamps" not in given or given["lamps"][1][-1] >= left[-1]
            survivors = (hours, left) if explains else None
    if survivors is None and "share" in given:
        hours, share = given["share"]
        share = share / 100 if share.max() > 1 else share
        if tested:
            survivors = hours, (share * tested).round()
        elif share.min() < 1:
            refusal = 'The survivors are given as a share of an unknown number. Add a line such as "Units tested: 20".'
            return log.noted(replace(piece, refusal=piece.refusal or refusal))
    rounds = survivors or given.get("lamps")
    if rounds is None:
        return log.noted(replace(piece, facts=facts))
    if survivors and (np.diff(survivors[1]) > 0).any():
        log.warn("The number of survivors rises from one round to a later one. Check it.")
    counts = RoundCounts(tuple(rounds[0].tolist()), tuple(int(n) for n in rounds[1]), survivors is not None)
    return log.noted(replace(piece, facts=facts, round_counts=counts))


def _rounds(parts: list[Piece]) -> Rounds:
    hours, first = np.unique(np.concatenate([part.hours for part in parts]), return_index=True)
    return hours, np.clip(np.concatenate([part.flux for part in parts])[first], 0, 1e9)


def _cumulative(failed: Floats) -> Noted[Floats]:
    """Failures so far. Numbers that ever fall are each round's own."""
    log = Log()
    if (np.diff(failed) < 0).any():
        log.note("The failures were read as those of each round, and added up.")
        return log.noted(np.cumsum(failed))
    if failed.sum() > failed[-1]:
        log.warn(
            f"The failures were read as running totals, {failed[-1]:g} in all. If each is a round's own, add them up."
        )
    return log.noted(failed)
