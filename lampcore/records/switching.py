"""A stored test to failure, analysed with the settings of a link."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import cast

from lampcore.core import formatting
from lampcore.core.batches import SwitchingBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.core.pins import Pin, parse_pin
from lampcore.core.settings import LinkError, Settings
from lampcore.features.switching import settings as link
from lampcore.features.switching import text
from lampcore.features.switching.analyse import Assessment, assess
from lampcore.features.switching.model.calibration import Calibration, calibrate
from lampcore.features.switching.model.life import Formula
from lampcore.records.details import detail_changes
from lampcore.records.editing import Edit, save_edits
from lampcore.records.examples import examples_shown
from lampcore.records.linked import pinned
from lampcore.records.saving import save_settings
from lampcore.store import Query, Record, Revision, SavedSettings, Store, Summary
from lampcore.store.model import Badge, badges_of

#: A chart of batches holds the newest of them.
MOST_COMPARED = 20


@dataclass(frozen=True, eq=False)
class Analysis:
    """What the page and the report both show. `calibration` is the saved one that the link names, if any."""

    record: Record
    calibration: Record | None
    result: Assessment


def analyse(store: Store, record: Record, settings: Settings) -> Analysis:
    """A setting that the link leaves out is the batch's own."""
    batch = record.switching
    details = replace(batch.details, declared_life_h=settings.get(link.DECLARED, batch.details.declared_life_h))
    if details.unit == "hours":
        return Analysis(record, None, assess(replace(batch, details=details)))
    saved = linked_calibration(store, settings, details)
    calibration = calibration_of(saved) if saved else None
    if calibration is None:
        hours_per_start = settings.get(link.HOURS_PER_START, details.hours_per_start or link.HOURS_PER_START.default)
    elif settings.params.get(link.HOURS_PER_START.key):
        raise LinkError("The link gives both a calibration and hours per start. Remove one of them.")
    else:
        hours_per_start = calibration.hours_per_start
    details = replace(
        details,
        hours_per_start=hours_per_start,
        calibration=str(Pin(saved.revision.id, saved.revision.number)) if saved else None,
        preheated=link.PREHEATING[settings.get(link.PREHEATED, link.preheating_of(details.preheated))],
        watts=settings.get(link.WATTS, details.watts),
    )
    formula, fraction = cast(Formula, settings.get(link.ESTIMATE)), settings.get(link.FRACTION)
    return Analysis(record, saved, assess(replace(batch, details=details), calibration, formula, fraction))


def summarise(store: Store, batch: SwitchingBatch) -> Summary:
    """The batch's life and badges by its own claim and hours per start."""
    try:
        result = assess(batch, _own_calibration(store, batch))
    except InputError as refusal:
        return Summary("Switching", str(refusal), badges=(Badge("Readings", "inconclusive", False),))
    test = result.test
    running = f", {formatting.count(test.running, 'lamp')} running" * bool(test.running)
    words = f"Mean life {text.life(result)}{running}"
    return Summary("Switching", words, result.life_h.quoted(test.at_least), badges_of(result.checks))


def linked_calibration(store: Store, settings: Settings, details: SwitchingDetails) -> Record | None:
    """The calibration that a link names, else the batch's own. The complete link pins the revision that was found."""
    own = None if settings.params.get(link.HOURS_PER_START.key) else details.calibration
    if (pin := settings.get(link.CALIBRATION, parse_pin(own) if own else None)) is None:
        return None
    record = pinned(store, pin, "calibration")
    settings.show(link.CALIBRATION, Pin(record.revision.id, record.revision.number))
    return record


def calibration_of(record: Record) -> Calibration:
    """A saved calibration's value and pairs."""
    return calibrate(record.revision.name, link.pairs_from(record.settings.params))


def save_calibration(store: Store, calibration: Calibration, author: str, base: Record | None = None) -> Revision:
    """A new revision of `base` if it has this name, and otherwise a new calibration."""
    settings = SavedSettings(calibration.name, "calibration", link.pairs_params(calibration.pairs))
    return save_settings(store, settings, author, base)


def differs_from_stored(analysis: Analysis) -> bool:
    """Whether the link has changed what the batch itself records."""
    stored, used = analysis.record.switching.details, analysis.result.batch.details
    default = link.HOURS_PER_START.default if stored.unit == "cycles" else None
    return replace(stored, hours_per_start=stored.hours_per_start or default) != used


def keep_settings(store: Store, analysis: Analysis, author: str) -> Revision:
    """Save the claim, hours per start, preheating and power that were tried as the batch's next revision."""
    stored, tried, saved = analysis.record.switching, analysis.result.batch, analysis.calibration
    changes = detail_changes(stored, tried)
    if tried.details.calibration != stored.details.calibration:
        used = f"“{saved.revision.name}”, revision {saved.revision.number}" if saved else "none"
        changes.append(f"Calibration: {used}")
    return save_edits(store, [(analysis.record, Edit(tried, tuple(changes)))], author)[0]


def with_other_batches(store: Store, analysis: Analysis, search: str = "") -> list[Assessment]:
    """This result among the newest other batches, each by its own claim and hours per start."""
    result, own_id = analysis.result, analysis.record.revision.id
    entries = store.entries(Query(("switching",), search, examples=examples_shown(store)), MOST_COMPARED)
    results = [] if any(entry.revision.id == own_id for entry in entries) else [result]
    for entry in entries:
        if entry.revision.id == own_id:
            results.append(result)
            continue
        with suppress(InputError):
            batch = store.load(entry.revision.id, entry.revision.number).switching
            results.append(assess(batch, _own_calibration(store, batch), result.formula, result.minimum_fraction))
    return results


def _own_calibration(store: Store, batch: SwitchingBatch) -> Calibration | None:
    own = batch.details.calibration if batch.details.unit == "cycles" else None
    return calibration_of(store.load(*parse_pin(own))) if own else None
