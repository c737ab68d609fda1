"""What the rows of a test to failure say for certain about each lamp's life."""

from itertools import compress

import numpy as np

from lampcore.core.batches import Flags, Floats, Lifetimes


def survived(rows: Lifetimes) -> Floats:
    """What each row's lamps are known to have reached: the look before their failure, or else their own time."""
    if rows.last_seen is None:
        return rows.time
    return np.where(rows.failed & ~np.isnan(rows.last_seen), rows.last_seen, rows.time)


def between_looks(rows: Lifetimes) -> Flags:
    """The rows whose failure is only known to lie between two looks."""
    return survived(rows) < rows.time


def rows_where(rows: Lifetimes, keep: Flags) -> Lifetimes:
    """The rows that `keep` marks."""
    last_seen = None if rows.last_seen is None else rows.last_seen[keep]
    return Lifetimes(tuple(compress(rows.lamps, keep)), rows.time[keep], rows.failed[keep], rows.count[keep], last_seen)


def last_seen_or_none(last_seen: Floats) -> Floats | None:
    """As Lifetimes keeps it: None if no row has one."""
    return None if np.isnan(last_seen).all() else last_seen


def last_seen_of(rows: Lifetimes) -> Floats:
    """A value for every row: NaN where a failure was seen as it happened, or the lamps still run."""
    return np.where(between_looks(rows), survived(rows), np.nan)
