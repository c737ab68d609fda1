"""Merge what a flux test holds beside its readings: what became of its lamps, counts per round, colour and power."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Readings, RoundCounts, Series, SeriesKind, StatedFailure
from lampcore.records.edits.fixes import place
from lampcore.records.incoming.merging import (
    MOST_LISTED,
    Difference,
    Merge,
    OnChange,
    joined,
    lamp_key,
    lamp_positions,
    paired,
)

Key = TypeVar("Key")
Value = TypeVar("Value")

_SERIES_WORDS: dict[SeriesKind, str] = {
    "u_prime": "u'",
    "v_prime": "v'",
    "x": "x",
    "y": "y",
    "cct_k": "CCT",
    "shift": "colour shift",
    "power_w": "power",
}


def with_all_beside(merge: Merge, given: DecayBatch, on_change: OnChange) -> Merge:
    """A merge of readings, completed. As with those, nothing stored is dropped, or changed without being asked."""
    assert isinstance(merge.batch, DecayBatch)
    batch = merge.batch
    stated = {
        _failures: given.stated_failures,
        _withdrawals: given.withdrawals,
        _exclusions: given.exclusions,
        _stated_lamps: given.details.units_tested or given.details.failures,
        _counts: given.round_counts,
        _all_series: given.series,
    }
    steps = [step for step, values in stated.items() if values]
    if steps:
        given = _renamed(given, batch.readings.lamps)
    for step in steps:
        merge = _after(merge, step(batch, given, on_change))
        assert isinstance(merge.batch, DecayBatch)
        batch = merge.batch
    return replace(merge, warnings=(*merge.warnings, *_doubts(batch, given)))


def _after(first: Merge, then: Merge) -> Merge:
    """`new`, `same` and `absent` go on counting readings alone."""
    cuts = [(merge.differences, min(merge.changed, MOST_LISTED)) for merge in (first, then)]
    changes = [difference for listed, cut in cuts for difference in listed[:cut]]
    news = [difference for listed, cut in cuts for difference in listed[cut:]]
    return replace(
        first,
        batch=then.batch,
        changed=first.changed + then.changed,
        differences=(*changes[:MOST_LISTED], *news[:MOST_LISTED]),
        new_words=", ".join(filter(None, (first.new_words, then.new_words))),
    )


def _step(batch: DecayBatch, differences: list[Difference], new_words: str) -> Merge:
    """`new_words` are used if any of the differences is news."""
    changes = [difference for difference in differences if difference.stored]
    news = [difference for difference in differences if not difference.stored]
    listed = (*changes[:MOST_LISTED], *news[:MOST_LISTED])
    return Merge(batch, len(news), len(changes), 0, 0, listed, new_words if news else "")


def _renamed(given: DecayBatch, lamps: tuple[str, ...]) -> DecayBatch:
    """The file's batch, with its lamps spelt as the stored ones are."""
    positions, names = lamp_positions(lamps, given.readings.lamps)
    spelt = {name: names[at] for name, at in zip(given.readings.lamps, positions, strict=True)}
    loose = {lamp_key(name): name for name in lamps}

    def stored_name(lamp: str) -> str:
        return spelt.get(lamp) or loose.get(lamp_key(lamp), lamp)

    return replace(
        given,
        stated_failures=tuple(replace(each, lamp=stored_name(each.lamp)) for each in given.stated_failures),
        withdrawals=tuple(replace(each, lamp=stored_name(each.lamp)) for each in given.withdrawals),
        exclusions=tuple(replace(each, lamp=each.lamp and stored_name(each.lamp)) for each in given.exclusions),
        series={kind: replace(each, lamps=tuple(map(stored_name, each.lamps))) for kind, each in given.series.items()},
    )


def _united(old: Mapping[Key, Value], new: Mapping[Key, Value], on_change: OnChange) -> dict[Key, Value]:
    return {**old, **new} if on_change == "replace" else {**old, **new, **old}


def _failures(batch: DecayBatch, given: DecayBatch, on_change: OnChange) -> Merge:
    old, new = ({failure.lamp: failure.hours for failure in each.stated_failures} for each in (batch, given))

    def words(hours: float | None) -> str:
        return "" if hours is None else f"failed at {hours:,.10g} h"

    differences = [
        Difference(lamp, None, words(old.get(lamp)), words(at_h)) for lamp, at_h in new.items() if old.get(lamp) != at_h
    ]
    failures = tuple(StatedFailure(*pair) for pair in _united(old, new, on_change).items())
    lamps = formatting.listing([lamp for lamp in new if lamp not in old])
    return _step(replace(batch, stated_failures=failures), differences, f"the hour of failure of {lamps}")


def _withdrawals(batch: DecayBatch, given: DecayBatch, _on_change: OnChange) -> Merge:
    known = {withdrawal.lamp for withdrawal in batch.withdrawals}
    added = [withdrawal for withdrawal in given.withdrawals if withdrawal.lamp not in known]
    differences = [Difference(each.lamp, None, "", f"withdrawn ({each.reason})") for each in added]
    lamps = formatting.listing([each.lamp for each in added])
    return _step(replace(batch, withdrawals=(*batch.withdrawals, *added)), differences, f"the withdrawal of {lamps}")


def _exclusions(batch: DecayBatch, given: DecayBatch, _on_change: OnChange) -> Merge:
    known = {(exclusion.lamp, exclusion.hours) for exclusion in batch.exclusions}
    added = [exclusion for exclusion in given.exclusions if (exclusion.lamp, exclusion.hours) not in known]
    differences = [Difference(each.lamp, each.hours, "", f"left out ({each.reason})") for each in added]
    places = formatting.listing([place(each.lamp, each.hours) for each in added], 3)
    return _step(replace(batch, exclusions=(*batch.exclusions, *added)), differences, f"the exclusion of {places}")


def _stated_lamps(batch: DecayBatch, given: DecayBatch, _on_change: OnChange) -> Merge:
    """A file of single lamps may state more lamps, or more failures, than it lists."""
    differences = []
    for key, words in (("units_tested", "lamps tested"), ("failures", "failures")):
        stated = getattr(given.details, key)
        if not batch.readings.averaged and (stated or 0) > (getattr(batch.details, key) or 0):
            batch = replace(batch, details=replace(batch.details, **{key: stated}))
            differences.append(Difference(None, None, "", f"{stated:,} {words}"))
    return _step(batch, differences, f"the file's count of {formatting.listing([d.given for d in differences])}")


def _counts(batch: DecayBatch, given: DecayBatch, on_change: OnChange) -> Merge:
    stored, counts = batch.round_counts, given.round_counts
    assert counts
    stored = stored or RoundCounts((), (), counts.survivors)
    old, new = (dict(zip(each.hours, each.lamps, strict=True)) for each in (stored, counts))
    differences = [
        Difference(None, at_h, _count_words(old.get(at_h), stored), _count_words(lamps, counts))
        for at_h, lamps in new.items()
        if old.get(at_h) != lamps
    ]
    if stored.survivors != counts.survivors:
        kinds = {True: "counts of survivors", False: "counts of lamps read"}
        differences.append(Difference(None, None, kinds[stored.survivors], kinds[counts.survivors]))
    hours, lamps = zip(*sorted(_united(old, new, on_change).items()), strict=True)
    united = RoundCounts(hours, lamps, (counts if on_change == "replace" else stored).survivors)
    if not differences:
        return _step(batch, [], "")
    rounds = formatting.count(len(new.keys() - old.keys()), "round")
    return _step(replace(batch, round_counts=united), differences, f"the count of lamps in {rounds}")


def _count_words(lamps: int | None, counts: RoundCounts) -> str:
    return "" if lamps is None else formatting.count(lamps, "survivor" if counts.survivors else "lamp")


def _all_series(batch: DecayBatch, given: DecayBatch, on_change: OnChange) -> Merge:
    """New values are only counted: listed, they would bury the readings."""
    series, changes, changed, added = dict(batch.series), [], 0, {"colour": 0, "power": 0}
    for kind, more in given.series.items():
        stored = series.get(kind)
        if stored is not None and bool(stored.lamps) != bool(more.lamps):
            forms = ["averaged", "of single lamps"]
            words = (f"{_SERIES_WORDS[kind]} {forms[bool(each.lamps)]}" for each in (stored, more))
            changes.append(Difference(None, None, *words))
            changed += 1
            series[kind] = more if on_change == "replace" else stored
            continue
        if stored is None:
            series[kind] = more
        else:
            series[kind], differing, listed = _one_series(stored, more, _SERIES_WORDS[kind], on_change)
            changed += differing
            changes += listed
        grown = len(series[kind].hours) - (0 if stored is None else len(stored.hours))
        added["power" if kind == "power_w" else "colour"] += grown
    news = ", ".join(formatting.count(n, f"{what} value") for what, n in added.items() if n)
    return Merge(replace(batch, series=series), sum(added.values()), changed, 0, 0, tuple(changes[:MOST_LISTED]), news)


def _one_series(stored: Series, given: Series, name: str, on_change: OnChange) -> tuple[Series, int, list[Difference]]:
    """The joined series, the number of stored values that the file contradicts, and the first of them."""
    lamps = tuple(dict.fromkeys((*stored.lamps, *given.lamps)))
    number = {lamp: at for at, lamp in enumerate(lamps)}
    positions = np.array([number[lamp] for lamp in given.lamps] or [0], np.int64)
    old = Readings(lamps, stored.lamp, stored.hours, stored.value, False)
    new = Readings(lamps, positions[given.lamp], given.hours, given.value, False)
    pairs = paired(old, new)
    whole = joined(old, new, pairs, on_change)
    changes = [
        Difference(new.lamp_name(at), float(new.hours[at]), f"{name} {old.flux[was]:g}", f"{name} {new.flux[at]:g}")
        for was, at in zip(pairs.changed_old[:MOST_LISTED], pairs.changed_new, strict=False)
    ]
    return Series(lamps, whole.lamp, whole.hours, whole.flux), len(pairs.changed_old), changes


def _doubts(batch: DecayBatch, given: DecayBatch) -> list[str]:
    """What the file says that does not fit what is known of the lamps."""
    readings, doubts = batch.readings, []
    risen = _read_after_failing(batch)
    if risen:
        doubts.append(
            f"Read after the hour of failure that is on record: {formatting.listing(risen)}. "
            "If that failure was a mistake, take it back on the Record tab."
        )
    hidden = _withdrawn_but_failed(batch, given)
    if hidden:
        doubts.append(
            f"Failed in the file, but withdrawn in the stored batch: {formatting.listing(hidden)}. "
            "If that withdrawal was a mistake, take it back on the Record tab."
        )
    counts = batch.round_counts
    if counts and max(counts.hours) < readings.hours.max():
        doubts.append(f"The round at {formatting.hours(readings.hours.max())} has no count of lamps, as the others do.")
    return doubts


def _read_after_failing(batch: DecayBatch) -> list[str]:
    if not batch.stated_failures:
        return []
    readings = batch.readings
    lit = readings.flux > 0
    last_lit_h = np.full(max(len(readings.lamps), 1), -np.inf)
    np.maximum.at(last_lit_h, readings.lamp[lit], readings.hours[lit])
    last_lit = dict(zip(readings.lamps, last_lit_h, strict=False))
    return [failure.lamp for failure in batch.stated_failures if last_lit.get(failure.lamp, 0) > failure.hours]


def _withdrawn_but_failed(batch: DecayBatch, given: DecayBatch) -> list[str]:
    if not batch.withdrawals:
        return []
    dark = {lamp_key(given.readings.lamp_name(at) or "") for at in np.flatnonzero(~(given.readings.flux > 0))}
    dark |= {lamp_key(failure.lamp) for failure in given.stated_failures}
    dark -= {lamp_key(withdrawal.lamp) for withdrawal in given.withdrawals}
    return [withdrawal.lamp for withdrawal in batch.withdrawals if lamp_key(withdrawal.lamp) in dark]
