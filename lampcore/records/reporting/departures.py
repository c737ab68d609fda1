"""What a view sets against a batch's record. Its report says so, lest a tried value be taken for the maker's claim."""

from collections.abc import Iterator, Sequence
from typing import Any

from lampcore.core import formatting
from lampcore.core.batches import REGIMES, DecayBatch, SwitchingBatch
from lampcore.core.decision_rules import DECISION_WORDS, chosen_decision_rule
from lampcore.core.pins import TAB
from lampcore.core.rule_sets import MOST_RULES, RULES, chosen_sets, sets_title
from lampcore.core.settings import Field, Settings
from lampcore.features.decay import settings as flux
from lampcore.features.decay.model.evidence import stated_regime
from lampcore.features.decay.model.methods import METHODS, default_method
from lampcore.features.switching import settings as switching
from lampcore.records.details import Batch, claim_words, with_claim
from lampcore.records.reporting.report_links import Link
from lampcore.records.rule_sets import current, lab_rules, own_rules_for
from lampcore.store import Store

_CLAIM: dict[str, Field[Any]] = {
    "declared_life_h": flux.DECLARED,
    "declared_level": flux.DECLARED_LEVEL,
    "declared_b": switching.DECLARED_B,
}


def departures(store: Store, link: Link, batches: Sequence[Batch]) -> list[str]:
    """`link` is the report's own, which holds the settings that were read. A plan judges no batch, and has none."""
    if link.page == "plan":
        return []
    settings = Settings(link.params)
    # A life in service always follows TM-21, and is held against the claim alone.
    in_service = link.page == "product" or settings.get(TAB) == "in_situ"
    whose: dict[str, list[str]] = {}
    for batch in batches:
        sentences = [*_of_claim(settings, batch), *_of_decision_rule(settings, batch)]
        if not in_service:
            sentences += _of_rules(store, settings, batch)
        if isinstance(batch, DecayBatch):
            sentences += _of_flux(settings, batch, in_service)
        else:
            sentences += _of_switching(settings, batch)
        for sentence in sentences:
            whose.setdefault(sentence, []).append(f"“{batch.name}”")
    return [
        sentence if len(names) == len(batches) else f"{formatting.listing(names)}: {sentence}"
        for sentence, names in whose.items()
    ]


def _instead(what: str, taken: str, recorded: str | None) -> Iterator[str]:
    if taken != recorded:
        yield f"{what} is {taken}; the lab's record has {recorded or 'none'}."


def _of_claim(settings: Settings, batch: Batch) -> Iterator[str]:
    parts = {
        key: settings.get(one) for key, one in _CLAIM.items() if settings.given(one) and hasattr(batch.details, key)
    }
    judged = with_claim(batch, parts)
    if judged.details.declared_life_h:
        recorded = claim_words(batch) if batch.details.declared_life_h else None
        yield from _instead("The claim that is judged", claim_words(judged), recorded)


def _of_decision_rule(settings: Settings, batch: Batch) -> Iterator[str]:
    taken, own = (chosen_decision_rule(one, batch.details.decision_rule) for one in (settings, Settings({})))
    yield from _instead("The decision rule", DECISION_WORDS[taken].lower(), DECISION_WORDS[own].lower())


def _of_rules(store: Store, settings: Settings, batch: Batch) -> Iterator[str]:
    usual = lab_rules(store).usual
    taken, own = (chosen_sets(one, batch.details.rule_sets, usual) for one in (settings, current(store)))
    if set(taken) != set(own):
        yield from _instead("The choice of rule sets", sets_title(taken), sets_title(own))
    if isinstance(batch, DecayBatch) and settings.given(RULES):
        named = settings.get(RULES) or ()
        in_force = own_rules_for(store, batch, current(store))
        left_out = [f"“{rule.name}”" for pin, rule in in_force.items() if pin not in named]
        if left_out:
            yield f"Of the lab's own rules, it does not judge {formatting.listing(left_out, MOST_RULES)}."


def _of_flux(settings: Settings, batch: DecayBatch, in_service: bool) -> Iterator[str]:
    details = batch.details
    if settings.given(flux.METHOD) and not in_service:
        yield from _instead(
            "The method", METHODS[settings.get(flux.METHOD)].title, METHODS[default_method(details)].title
        )
    regime, own_regime = settings.get(flux.REGIME), stated_regime(details)
    if regime and own_regime:
        yield from _instead("The burning regime", f"“{REGIMES[regime]}”", f"“{REGIMES[own_regime]}”")
    from_h, until_h, units = settings.get(flux.FROM), settings.get(flux.UNTIL), settings.get(flux.UNITS)
    if from_h is not None:
        yield f"The fit starts at {formatting.hours(from_h)}, by choice and not by the method's rule."
    last_h = max([batch.readings.hours.max(initial=0), *(failure.hours for failure in batch.stated_failures)])
    if until_h is not None and until_h < last_h:
        yield f"All after {formatting.hours(until_h)} is left out; the test ran to {formatting.hours(last_h)}."
    if units and batch.readings.averaged and not batch.round_counts:
        survivors = None if details.units_tested is None else f"{details.units_tested - (details.failures or 0):,}"
        yield from _instead("The number of surviving lamps", f"{units:,}", survivors)


def _of_switching(settings: Settings, batch: SwitchingBatch) -> Iterator[str]:
    details = batch.details
    recorded: dict[Field[Any], Any] = {
        switching.ON_MINUTES: details.on_minutes,
        switching.OFF_MINUTES: details.off_minutes,
        switching.HOURS_PER_START: switching.own_hours_per_start(details),
        switching.PREHEATED: switching.preheating_of(details.preheated),
        switching.CALIBRATION: details.calibration,
        switching.ESTIMATE: switching.ESTIMATE.default,
        switching.FRACTION: switching.FRACTION.default,
    }
    for setting, own in recorded.items():
        if settings.given(setting):
            own_words = None if own is None else setting.write(own)
            taken = setting.write(settings.get(setting))
            if taken != own_words:
                yield f"“{setting.label}” is set to {taken}" + (f", in place of {own_words}." if own_words else ".")
