"""A stored flux test, analysed with the settings of a link."""

import math
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta

from lampcore.core.batches import LAMP_TYPES, DecayBatch
from lampcore.core.checks import Check
from lampcore.core.errors import InputError
from lampcore.core.settings import Settings
from lampcore.features.conformity.model.evidence import Evidence, gather
from lampcore.features.conformity.rules.sets import standard_checks
from lampcore.features.decay import settings as link
from lampcore.features.decay.model.methods import default_method, lamp_type_of
from lampcore.features.decay.model.projection import Forecast, project
from lampcore.features.test_plan.model.test_plan import default_step_h
from lampcore.features.test_plan.model.test_progress import progress_of
from lampcore.store import Record, Store, Summary
from lampcore.store.model import Badge, badges_of


@dataclass(frozen=True, eq=False)
class Analysis:
    """What the Life forecast page, the Conformity page and the report all show.

    `evidence` and `checks` are at the level that the declared life refers to. `forecast` is at the level asked for;
    where there is none yet, `no_forecast` says why.
    """

    record: Record
    evidence: Evidence
    checks: tuple[Check, ...]
    level: float
    forecast: Forecast | None
    no_forecast: str

    @property
    def declared_h(self) -> float | None:
        """The declared life, if it refers to the level of `forecast`."""
        return self.evidence.declared_h if self.level == self.evidence.level else None

    def required_forecast(self) -> Forecast:
        """The forecast, or a refusal that says why there is none."""
        if self.forecast is None:
            raise InputError(self.no_forecast)
        return self.forecast


def analyse(record: Record, settings: Settings) -> Analysis:
    """A setting that the link leaves out is the batch's own."""
    batch = record.decay
    method = settings.get(link.METHOD, default_method(batch.details))
    level = settings.get(link.LEVEL, batch.details.declared_level)
    declared_h = settings.get(link.DECLARED, batch.details.declared_life_h)
    from_h, until_h, units = settings.get(link.FROM), settings.get(link.UNTIL), settings.get(link.UNITS)
    evidence = gather(batch, declared_h, method, units=units, from_h=from_h, until_h=until_h)
    result = evidence.forecast
    if result and level != evidence.level:
        result = project(batch, evidence.curve, evidence.method, level, from_h)
    return Analysis(record, evidence, standard_checks(evidence), level, result, evidence.no_forecast)


def summarise(_store: Store, batch: DecayBatch) -> Summary:
    """The batch's life and badges by its own method and claim."""
    method = default_method(batch.details)
    lamp_type = LAMP_TYPES[lamp_type_of(batch.details, method)]
    try:
        evidence = gather(batch, None, method)
    except InputError as refusal:
        return Summary(lamp_type, str(refusal), badges=(Badge("Readings", "inconclusive", False),), about=_about(batch))
    checks, result = standard_checks(evidence), evidence.forecast
    undecided = checks[0].verdict == "inconclusive" and len(evidence.curve.hours) > 0
    reported = result.reported if result else "No forecast yet" if undecided else "No forecast"
    life_h = result.life_h if result else None
    return Summary(
        lamp_type, reported, life_h, badges_of(checks), _due_on(evidence) if undecided else None, _about(batch)
    )


def _about(batch: DecayBatch) -> str:
    details = batch.details
    condition = [
        f"{value:g} {unit}"
        for value, unit in ((details.case_temp_c, "°C"), (details.current_ma, "mA"))
        if value is not None
    ]
    return ", ".join(part for part in (details.product, *condition) if part and part not in batch.name)


def _due_on(evidence: Evidence) -> date | None:
    """The day that the Test plan tab gives; with no declared life, one usual step after the latest round."""
    details = evidence.batch.details
    if details.finished or details.read_on is None:
        return None
    with suppress(InputError):
        progress = progress_of(evidence)
        return progress.due_on(progress.reading_hours[0]) if progress.reading_hours else None
    step_h = default_step_h(evidence.method, evidence.curve)
    return date.fromisoformat(details.read_on) + timedelta(days=math.ceil(step_h / 24))
