"""A stored test to failure, analysed with the settings of a link."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from lampcore.core.batches import SwitchingBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.core.pins import parse_pin
from lampcore.core.settings import Field, Settings
from lampcore.features.switching import settings as link
from lampcore.features.switching.analyse import Assessment, analyse, regime_of, with_claim_and_regime
from lampcore.features.switching.model.calibration import Calibration
from lampcore.features.switching.refusals import checked_calibration
from lampcore.records.details import detail_changes
from lampcore.records.edits.editing import Edit, save_edits
from lampcore.records.examples import examples_shown
from lampcore.records.linked import pinned
from lampcore.records.rule_sets import current, lab_rules
from lampcore.records.saving import save_settings
from lampcore.store import Query, Record, Revision, SavedSettings, Store

#: A chart of batches holds the newest of them.
MOST_COMPARED = 20


@dataclass(frozen=True, eq=False)
class Analysis:
    """What the page and the report both show. `calibration` is the saved one that the link names, if any."""

    record: Record
    calibration: Record | None
    result: Assessment


def analyse_record(store: Store, record: Record, settings: Settings) -> Analysis:
    """The stored batch's result, with the saved calibration that the link or the batch names."""
    return Analysis(record, *analysed(store, record.switching, settings))


def linked_calibration(store: Store, settings: Settings, details: SwitchingDetails) -> Record | None:
    """The calibration that a link names, else the batch's own. The complete link pins the revision that was found."""
    own = None if settings.given(link.HOURS_PER_START) else details.calibration
    pin = settings.get(link.CALIBRATION, parse_pin(own) if own else None)
    if pin is None:
        return None
    record = pinned(store, pin, "calibration")
    settings.show(link.CALIBRATION, record.pin)
    return record


def calibration_of(record: Record) -> Calibration:
    """A saved calibration's value and pairs."""
    return checked_calibration(record.revision.name, link.pairs_from(record.settings.params))


def save_calibration(store: Store, calibration: Calibration, author: str, base: Record | None = None) -> Revision:
    """A new revision of `base` if it has this name, and otherwise a new calibration."""
    settings = SavedSettings(calibration.name, "calibration", link.pairs_params(calibration.pairs))
    return save_settings(store, settings, author, base)


def differs_from_stored(analysis: Analysis) -> bool:
    """Whether the link has changed what the batch itself records."""
    stored, used = analysis.record.switching.details, analysis.result.batch.details
    default = link.HOURS_PER_START.default if analysis.result.regime else None
    return replace(stored, hours_per_start=stored.hours_per_start or default) != used


def keep_settings(store: Store, analysis: Analysis, author: str) -> Revision:
    """Save the claim, regime, hours per start, preheating and power that were tried as the batch's next revision."""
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
    shared: dict[Field[Any], object] = {link.ESTIMATE: result.formula, link.FRACTION: result.minimum_fraction}
    for entry in entries:
        if entry.revision.id == own_id:
            results.append(result)
            continue
        with suppress(InputError):
            batch = store.load(entry.revision.id, entry.revision.number).switching
            _, other = analysed(store, batch, Settings(Settings.of(shared).params | current(store).params))
            results.append(other)
    return results


def analysed(store: Store, batch: SwitchingBatch, settings: Settings) -> tuple[Record | None, Assessment]:
    """The saved calibration that applies, and the result with it."""
    usual = lab_rules(store).usual
    if regime_of(with_claim_and_regime(batch.details, settings)) is None:
        return None, analyse(batch, settings, usual_sets=usual)
    saved = linked_calibration(store, settings, batch.details)
    batch = replace(batch, details=replace(batch.details, calibration=str(saved.pin) if saved else None))
    return saved, analyse(batch, settings, calibration_of(saved) if saved else None, usual)
