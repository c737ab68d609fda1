"""The parts that a file's tables give, joined into batches with their names and details."""

from dataclasses import replace
from typing import cast

import numpy as np

from lampcore.core.batches import Lifetimes, RefusedBatch, SwitchingBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.features.switching.model.rows import last_seen_or_none
from lampcore.readers.layout.lifetime_headings import SWITCHED
from lampcore.readers.layout.metadata import batch_names, identity
from lampcore.readers.layout.metadata_details import switching_fields
from lampcore.readers.layout.metadata_statements import Facts, joined_facts
from lampcore.readers.lifetimes.lines import LIST_FAILURES, LIST_LAMPS
from lampcore.readers.lifetimes.parts import Part
from lampcore.readers.lifetimes.regime import with_burning_hours
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Log, Noted, warning


def make_batches(
    parts: tuple[Part, ...], stem: str, options: ReadOptions
) -> Noted[tuple[SwitchingBatch | RefusedBatch, ...]]:
    """A batch of all parts that are alike. One that cannot be read is refused alone, and the file only if all are."""
    groups: dict[object, list[Part]] = {}
    for part in parts:
        key = (identity(part.facts), part.facts.get("on_minutes"), part.unit, part.are_means)
        groups.setdefault(key, []).append(part)
    names = batch_names([group[0].facts for group in groups.values()], stem)
    log = Log()
    batches = []
    in_file = {
        "units_tested": sum(part.count.sum() for part in parts),
        "failures": sum(part.count[part.failed == 1].sum() for part in parts),
    }
    for name, group in zip(names, groups.values(), strict=True):
        stated = switching_fields(joined_facts([part.facts for part in group]), name, options, len(groups) > 1)
        facts = group[0].facts
        fields = log.take(stated.about(name)) | {role: facts[role] for role in SWITCHED if role in facts}
        batch = _batch(name, log.take(_with_survivors(group).about(name)), SwitchingDetails(**fields))
        burnt = [(part.burnt[0][part.count > 0], part.burnt[1]) for part in group if part.burnt]
        if isinstance(batch, SwitchingBatch) and len(burnt) == len(group) and not group[0].failures_only:
            burnt_h = np.concatenate([hours for hours, _ in burnt])
            batch = log.take(with_burning_hours(batch, burnt_h, burnt[0][1]).about(name))
        if isinstance(batch, SwitchingBatch) and len(batch.lifetimes):
            batch = log.take(_as_stated(batch, facts, in_file).about(name))
        batches.append(batch)
    if all(isinstance(batch, RefusedBatch) for batch in batches):
        raise InputError(cast(RefusedBatch, batches[0]).reason)
    return log.noted(tuple(batches))


def _with_survivors(parts: list[Part]) -> Noted[list[Part]]:
    """Where a table only counts failures, the rest of the lamps that were put on test ran on to its last row."""
    if not all(part.failures_only and not part.refusal for part in parts):
        return Noted(parts)
    rest = (parts[0].facts.get("units_tested") or 0) - sum(part.count.sum() for part in parts)
    if rest == 0:
        return Noted(parts)
    if rest < 0:
        return Noted(
            parts, warning('No column counts lamps that did not fail. Add one headed "running" if some still run.')
        )
    end = max(part.time.max() for part in parts)
    time, failed, count, last_seen = (np.array([value], float) for value in (end, 0, rest, np.nan))
    survivors = replace(parts[0], lamps=("Survivors",), time=time, failed=failed, count=count, last_seen=last_seen)
    return Noted(
        [*parts, survivors],
        warning(f"The {rest:,.0f} lamps not counted as failed were taken as running to the last row."),
    )


def _as_stated(batch: SwitchingBatch, facts: Facts, in_file: dict[str, float]) -> Noted[SwitchingBatch | RefusedBatch]:
    """Refused if its file states more lamps or failures than it lists, since the missing ones may have failed first.

    A number above several batches may count all that are `in_file`.
    """
    name, rows = batch.name, batch.lifetimes
    for role, listed, what, remedy in (
        ("failures", rows.count[rows.failed].sum(), "failures", LIST_FAILURES),
        ("units_tested", rows.count.sum(), "lamps", LIST_LAMPS),
    ):
        stated = facts.get(role, 0)
        if stated > listed and stated != in_file[role]:
            reason = f"{name} is said to have {stated:,} {what}, but lists {listed:,}. {remedy}"
            return Noted(RefusedBatch(name, reason))
    lamps = facts.get("units_tested")
    if lamps and lamps != rows.count.sum():
        return Noted(batch, warning(f"{name} is said to have {lamps:,} lamps, but {rows.count.sum():,} were read."))
    return Noted(batch)


def _batch(name: str, parts: list[Part], details: SwitchingDetails) -> SwitchingBatch | RefusedBatch:
    first = parts[0]
    refusal = next((part.refusal for part in parts if part.refusal), None)
    if refusal:
        return RefusedBatch(name, refusal)
    details = replace(details, unit="hours" if first.unit == "hours" else "cycles")
    columns = ("time", "failed", "count", "last_seen")
    time, failed, count, last_seen = (np.concatenate([getattr(part, column) for part in parts]) for column in columns)
    if first.are_means:
        if len(time) > 1:
            return RefusedBatch(name, f"{name} has {len(time):,} means. Give each row a batch name of its own.")
        return SwitchingBatch(name, Lifetimes.empty(), replace(details, mean=float(time[0])))
    lamps = [lamp for part in parts for lamp in part.lamps]
    seen: set[str] = set()
    for lamp in lamps:
        if lamp in seen and not lamp.startswith("Row "):
            remedy = 'Give each lamp one row, or add a "batch" column if the file holds several batches.'
            return RefusedBatch(name, f"Lamp {lamp} appears twice. {remedy}")
        seen.add(lamp)
    keep = count > 0
    if not keep.any():
        return RefusedBatch(name, "Every count is zero, so there are no lamps. Correct the counts.")
    kept = tuple(lamp for lamp, counted in zip(lamps, keep, strict=True) if counted)
    rows = Lifetimes(
        kept, time[keep], failed[keep] == 1, count[keep].astype(np.int64), last_seen_or_none(last_seen[keep])
    )
    return SwitchingBatch(name, rows, details)
