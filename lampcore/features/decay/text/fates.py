"""What became of the lamps, in plain words."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Flags
from lampcore.features.decay.model.fates import Fates

if TYPE_CHECKING:
    from lampcore.features.decay.model.curve import Curve


def at_a_glance(fates: Fates) -> str:
    """Such as `7 running, 2 failed, 1 not read since 3,000 h`; empty if the number of lamps is not known."""
    counts = fates.counts
    if counts is None:
        return ""
    parts = [f"{number:,} {fate}" for fate, number in counts.items() if number and fate != "unaccounted"]
    since_h = fates.lit_h[fates.fate == "unaccounted"]
    if len(since_h):
        earlier = " or earlier" if since_h.min() < since_h.max() else ""
        unread = counts["unaccounted"] - fates.unlisted
        parts.append(f"{unread:,} not read since {formatting.hours(since_h.max())}{earlier}")
    if fates.unlisted:
        parts.append(f"{fates.unlisted:,} not listed")
    return ", ".join(parts)


def when(fates: Fates, row: int) -> str:
    """The hour that goes with a row's fate: `at 6,400 h`, `by 4,000 h` or `last read at 3,000 h`."""
    if fates.fate[row] != "failed":
        return f"last read at {formatting.hours(fates.lit_h[row])}" if fates.lit_h[row] else "not read after the start"
    word = "at" if fates.lit_h[row] == fates.dead_h[row] else "by"
    return f"{word} {formatting.hours(fates.dead_h[row])}"


def each(fates: Fates, rows: Flags) -> list[str]:
    """Each row with its hour, such as `L04 (by 4,000 h)`, or `2 lamps (by 4,000 h)` on an averaged curve."""
    return [f"{_name(fates, row)} ({when(fates, row)})" for row in np.flatnonzero(rows).tolist()]


def listed(fates: Fates, rows: Flags, most: int = 20) -> str:
    """Up to `most` rows, with those of one hour together: `L01 and L02 (by 4,000 h); L07 (at 6,400 h)`."""
    chosen = np.flatnonzero(rows).tolist()
    by_hour: dict[str, list[str]] = {}
    for row in chosen[:most]:
        by_hour.setdefault(when(fates, row), []).append(_name(fates, row))
    parts = [f"{formatting.listing(names, most)} ({hour})" for hour, names in by_hour.items()]
    if len(chosen) > most:
        parts.append(f"and {int(fates.size[chosen[most:]].sum()):,} more")
    return "; ".join(parts)


def withdrawn(fates: Fates, most: int = 20) -> str:
    """A sentence on the withdrawn lamps with their reasons, those recorded as failed first; empty if there are none."""
    by_reason: dict[str, list[str]] = {}
    for lamp, reason in sorted(fates.reasons.items(), key=lambda item: item[0] not in fates.withdrawn_dead_h):
        words = f"“{reason}”"
        if lamp in fates.withdrawn_dead_h:
            words = f"although recorded as failed by {formatting.hours(fates.withdrawn_dead_h[lamp])}: {words}"
        by_reason.setdefault(words, []).append(lamp)
    parts = [f"{formatting.listing(lamps, most)} ({words})" for words, lamps in by_reason.items()]
    return f"Withdrawn: {formatting.listing(parts, most)}." if parts else ""


def named_in_verdict(curve: Curve) -> str:
    """The sentences, each after a space, that name every lamp that is not running, or cannot be used."""
    fates, sentences = curve.fates, []
    if not fates.unlisted and (fates.fate == "running").all() and curve.counted.all():
        return ""
    for heading, fate in (("Failed", "failed"), ("Unaccounted for", "unaccounted")):
        if (fates.fate == fate).any():
            sentences.append(f" {heading}: {listed(fates, fates.fate == fate)}.")
    if fates.reasons:
        sentences.append(f" {withdrawn(fates)}")
    if fates.unlisted:
        sentences.append(f" {_unlisted(fates)}")
    if fates.lamps:
        unused = [fates.lamps[row] for row in np.flatnonzero((fates.fate == "running") & ~curve.counted)]
        if unused:
            sentences.append(f" Without usable readings: {formatting.listing(unused, 20)}.")
    return "".join(sentences)


def cautions(fates: Fates, test_h: float, latest_h: float) -> list[str]:
    """The warnings on a test whose last round is at `test_h`, and whose readings go on to `latest_h`."""
    warnings = []
    unaccounted = fates.fate == "unaccounted"
    if unaccounted.any():
        warnings.append(
            f"Unaccounted for, and so possibly dead: {listed(fates, unaccounted, 6)}. "
            "Record whether they failed or were withdrawn."
        )
    if fates.unlisted:
        warnings.append(_unlisted(fates))
    if fates.to_come:
        warnings.append(
            f"The round at {formatting.hours(latest_h)} is not complete, so the test is judged at "
            f"{formatting.hours(test_h)}. Still to come: {formatting.listing(fates.to_come)}."
        )
    elif latest_h > test_h:
        warnings.append(
            f"Fewer than half of the lamps were read after {formatting.hours(test_h)}, so the readings up to "
            f"{formatting.hours(latest_h)} do not lengthen the test."
        )
    if fates.reasons:
        warnings.append(withdrawn(fates, 6))
    return warnings


def lit_after_failure(lamps: list[str]) -> str:
    """Lamps with readings that are later than their stated failure."""
    return f"Read after the stated hour of failure, and still counted as failed: {formatting.listing(lamps)}."


def _unlisted(fates: Fates) -> str:
    return f"The batch counts {formatting.count(fates.unlisted, 'more lamp')} than it lists, which may have failed."


def _name(fates: Fates, row: int) -> str:
    return fates.lamps[row] if fates.lamps else formatting.count(int(fates.size[row]), "lamp")
