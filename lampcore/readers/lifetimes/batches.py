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
from lampcore.readers.layout.metadata_statements import joined_facts
from lampcore.readers.lifetimes.parts import Part
from lampcore.readers.lifetimes.regime import with_burning_hours
from lampcore.readers.lifetimes.slips import LIST_ALL
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import NO_REMARKS, Log, Noted, Remarks, warning


def make_batches(
    parts: tuple[Part, ...], stem: str, options: ReadOptions
) -> Noted[tuple[SwitchingBatch | RefusedBatch, ...]]:
    """A batch of all parts that are alike. One that cannot be read is refused alone, and the file only if all are."""
    groups: dict[object, list[Part]] = {}
    for part in parts:
        groups.setdefault((identity(part.facts), part.facts.get("on_minutes"), part.unit, part.are_means), []).append(
            part
        )
    names = batch_names([group[0].facts for group in groups.values()], stem)
    log = Log()
    batches = []
    in_file = sum(part.count.sum() for part in parts)
    for name, group in zip(names, groups.values(), strict=True):
        stated = switching_fields(joined_facts([part.facts for part in group]), name, options, len(groups) > 1)
        fields = log.take(stated.about(name)) | {
            role: group[0].facts[role] for role in SWITCHED if role in group[0].facts
        }
        batch = _batch(name, log.take(_with_survivors(group).about(name)), SwitchingDetails(**fields))
        burnt = [(part.burnt[0][part.count > 0], part.burnt[1]) for part in group if part.burnt]
        if isinstance(batch, SwitchingBatch) and len(burnt) == len(group) and not group[0].failures_only:
            burnt_h = np.concatenate([hours for hours, _ in burnt])
            batch = log.take(with_burning_hours(batch, burnt_h, burnt[0][1]).about(name))
        batch = _with_all_failures(batch, group[0].facts.get("failures"))
        tested = group[0].facts.get("units_tested")
        # A number above several batches may count them all.
        if tested != in_file:
            batch = _with_all_lamps(batch, tested)
        batches.append(batch)
        if isinstance(batch, SwitchingBatch):
            log.add(_check_lamp_count(batch, tested).about(name))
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


def _with_all_failures(batch: SwitchingBatch | RefusedBatch, stated: int | None) -> SwitchingBatch | RefusedBatch:
    """Refused if its file states more failures than it lists, since the missing ones may be the earliest."""
    if isinstance(batch, RefusedBatch) or not stated or not len(batch.lifetimes):
        return batch
    listed = int(batch.lifetimes.count[batch.lifetimes.failed].sum())
    if stated <= listed:
        return batch
    return RefusedBatch(
        batch.name, f"{batch.name} is said to have {stated:,} failures, but lists {listed:,}. {LIST_ALL}"
    )


def _with_all_lamps(batch: SwitchingBatch | RefusedBatch, stated: int | None) -> SwitchingBatch | RefusedBatch:
    """Refused if its file states more lamps than it lists, since the missing ones may have failed first or run on."""
    if isinstance(batch, RefusedBatch) or not stated or not len(batch.lifetimes):
        return batch
    listed = int(batch.lifetimes.count.sum())
    if stated <= listed:
        return batch
    remedy = f'{LIST_ALL} For one that still runs, write what it has reached, as in ">8000".'
    return RefusedBatch(batch.name, f"{batch.name} is said to have {stated:,} lamps, but lists {listed:,}. {remedy}")


def _check_lamp_count(batch: SwitchingBatch, stated: int | None) -> Remarks:
    listed = batch.lifetimes.count.sum()
    if not stated or listed in (0, stated):
        return NO_REMARKS
    return warning(f"{batch.name} is said to have {stated:,} lamps, but {listed:,} were read.")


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
