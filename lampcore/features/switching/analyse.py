"""One batch's whole answer: its life, its verdicts, whether its test can stop, and what the test saved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from lampcore.core.batches import SwitchingBatch, SwitchingDetails
from lampcore.core.checks import Check, find_check
from lampcore.core.decision_rules import chosen_decision_rule
from lampcore.core.rule_sets import chosen_sets
from lampcore.core.settings import LinkError, Settings
from lampcore.features.switching import doubts
from lampcore.features.switching import settings as link
from lampcore.features.switching.model.calibration import Calibration, given_calibration
from lampcore.features.switching.model.conversion import Habit, Savings, balanced, convert, habits, savings
from lampcore.features.switching.model.distribution import Distribution, of_lamps, of_mean
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.evidence import lit_share
from lampcore.features.switching.model.life import RAPID, Formula, Regime, published_life_h
from lampcore.features.switching.refusals import require_batch, require_usable
from lampcore.features.switching.sets import of_sets, under_decision_rule
from lampcore.features.switching.stopping import Stopping, stopping
from lampcore.features.switching.verdicts import USUAL_B, Ruling, allowing_for_unrecorded, declared_life, minimum_cycles

_SOURCES = {
    "balanced": "Switching-test method, equation 6, solved for the life at 8 starts a day",
    "published": "Switching-test method, equation 4: hours per start × mean cycles",
}


class _Life(NamedTuple):
    life_h: Estimate
    hours_per_unit: float
    subject: str
    source: str


@dataclass(frozen=True, eq=False)
class Assessment:
    """A standard-regime test measures its life, so it has no regime or calibration. Only cycles have a published life.

    `batch` has the settings in its details.
    `life_h` is the balanced or the measured mean life of the lamps that lit, whichever `formula` decides the verdict.
    `ruling` is that on the declared life, for which one of the test's cycles or hours counts as `hours_per_unit`.
    """

    batch: SwitchingBatch
    test: Distribution
    regime: Regime | None
    formula: Formula
    minimum_fraction: float
    calibration: Calibration | None
    life_h: Estimate
    published_h: Estimate | None
    hours_per_unit: float
    ruling: Ruling
    checks: tuple[Check, ...]
    stopping: Stopping
    savings: Savings | None
    warnings: tuple[str, ...]
    #: The part of `warnings` that concerns the lamps, whatever the settings and however their file was read.
    lamp_warnings: tuple[str, ...]

    def check(self, rule: str) -> Check:
        """The check with this key."""
        return find_check(self.checks, rule)

    @property
    def judged_h(self) -> Estimate:
        """The life that the `declared-life` verdict rests on."""
        assert self.ruling.evidence is not None
        return self.ruling.evidence.estimate

    @property
    def judges_share(self) -> bool:
        """Whether the claim is of a B life, and not of the mean."""
        details = self.batch.details
        return details.declared_life_h is not None and details.declared_b != USUAL_B

    @property
    def needed_mean(self) -> float | None:
        """The mean cycles, or hours, of the lamps that lit that would give exactly the declared mean life."""
        declared_h = self.batch.details.declared_life_h
        if declared_h is None or self.judges_share:
            return None
        return declared_h / self.hours_per_unit / lit_share(self.test)


def analyse(
    batch: SwitchingBatch, settings: Settings, calibration: Calibration | None = None, usual_sets: Sequence[str] = ()
) -> Assessment:
    """The one way from a test to failure to its result. A setting that is left out is the batch's own.

    Without a `calibration`, the hours per start are the setting's, the batch's or else the patent's.
    A test in hours in the standard regime takes no setting but the claim and the rules.
    """
    details = with_claim_and_regime(batch.details, settings)
    regime, in_cycles = regime_of(details), details.unit == "cycles"
    formula: Formula = "balanced"
    fraction = link.FRACTION.default
    if regime:
        details = _with_wear(details, settings, calibration)
    if in_cycles:
        formula, fraction = cast(Formula, settings.get(link.ESTIMATE)), settings.get(link.FRACTION)
        require_usable("The cycles required for each declared hour", fraction)
    batch = replace(batch, details=details)
    sets = chosen_sets(settings, details.rule_sets, usual_sets)
    decision_rule = chosen_decision_rule(settings, details.decision_rule)

    test = _distribution(batch)
    calibration = (calibration or given_calibration(details.hours_per_start)) if regime else None
    lives = _lives(test, details.unit, regime, calibration)
    judged, claim = lives[formula], (details.declared_life_h, details.declared_b)
    by_mean = details.declared_b == USUAL_B

    def judge_life(lamps: Distribution) -> Ruling:
        simple = declared_life(lamps, judged.life_h, judged.hours_per_unit, claim, judged.subject, judged.source)
        return under_decision_rule(simple, decision_rule, lacks_scatter=by_mean and test.mean.interval is None)

    def judge_cycles(lamps: Distribution) -> Ruling:
        return minimum_cycles(lamps, regime if in_cycles else None, details.declared_life_h, fraction)

    life, cycles = allowing_for_unrecorded(test, judge_life), allowing_for_unrecorded(test, judge_cycles)
    rulings = (life, *of_sets(batch, regime, sets, cycles))

    saved, warnings = None, doubts.of_reading(batch)
    if regime and calibration:
        warnings += doubts.of_method(batch, regime, calibration, formula)
        if in_cycles and regime.rapid:
            saved = savings(test, regime, calibration.hours_per_start, details.watts)
    lamp_warnings = doubts.of_lamps(batch, test)
    warnings += lamp_warnings
    if by_mean:
        warnings += doubts.of_mean_pass(test, life.check, judged.hours_per_unit)
    return Assessment(
        batch=batch,
        test=test,
        regime=regime,
        formula=formula,
        minimum_fraction=fraction,
        calibration=calibration,
        life_h=lives["balanced"].life_h,
        published_h=lives["published"].life_h if in_cycles else None,
        hours_per_unit=judged.hours_per_unit,
        ruling=life,
        checks=tuple(ruling.check for ruling in rulings),
        stopping=stopping(test, details.unit, rulings, rack_hours(details)),
        savings=saved,
        warnings=tuple(warnings),
        lamp_warnings=tuple(lamp_warnings),
    )


def with_claim_and_regime(details: SwitchingDetails, settings: Settings) -> SwitchingDetails:
    """The details with the settings that every test takes. B enters the complete link only where it is set."""
    return replace(
        details,
        declared_life_h=settings.get(link.DECLARED, details.declared_life_h),
        declared_b=settings.get(link.DECLARED_B) if settings.given(link.DECLARED_B) else details.declared_b,
        on_minutes=settings.get(link.ON_MINUTES, details.on_minutes),
        off_minutes=settings.get(link.OFF_MINUTES, details.off_minutes),
    )


def regime_of(details: SwitchingDetails) -> Regime | None:
    """The regime from which the life must be worked out; None for hours burnt in the standard one."""
    regime = Regime(details.on_minutes or RAPID.on_minutes, details.off_minutes or RAPID.off_minutes)
    if details.unit == "hours" and (details.on_minutes is None or regime.standard):
        return None
    return regime


def rack_hours(details: SwitchingDetails) -> float:
    """The time on the rack that one of a test's cycles or burning hours takes."""
    regime = regime_of(details)
    if regime is None:
        return 1.0
    return regime.cycle_h if details.unit == "cycles" else regime.cycle_h / regime.on_h


def life_by_starts(result: Assessment, hours_per_day: float) -> tuple[Habit, ...]:
    """The life against starts a day, for lamps lit so long in all. Nothing for a test in hours."""
    if result.calibration is None or result.regime is None or result.batch.details.unit == "hours":
        return ()
    require_usable(link.HOURS_PER_DAY.label, hours_per_day)
    return habits(result.test, result.calibration, result.regime, hours_per_day)


def _with_wear(details: SwitchingDetails, settings: Settings, calibration: Calibration | None) -> SwitchingDetails:
    if calibration is None:
        hours_per_start = settings.get(link.HOURS_PER_START, link.own_hours_per_start(details))
    elif settings.given(link.HOURS_PER_START):
        raise LinkError("The link gives both a calibration and hours per start. Remove one of them.")
    else:
        hours_per_start = calibration.hours_per_start
    require_usable("Hours per start", hours_per_start)
    preheated = link.PREHEATING[settings.get(link.PREHEATED, link.preheating_of(details.preheated))]
    watts = settings.get(link.WATTS, details.watts)
    return replace(details, hours_per_start=hours_per_start, preheated=preheated, watts=watts)


def _lives(test: Distribution, unit: str, regime: Regime | None, calibration: Calibration | None) -> dict[str, _Life]:
    """The mean life by each Formula. A test in the standard regime measures it."""
    if regime is None or calibration is None:
        return {"balanced": _Life(test.mean, 1.0, "mean life", "Mean hours to failure in the standard regime")}
    lives = {}
    for name, life_h in {"balanced": balanced(regime, unit), "published": published_life_h}.items():
        estimate, per_unit = convert(test, calibration, life_h), life_h(1, calibration.hours_per_start)
        lives[name] = _Life(estimate, per_unit, link.ESTIMATE.options[name].lower(), _SOURCES[name])
    return lives


def _distribution(batch: SwitchingBatch) -> Distribution:
    require_batch(batch)
    if len(batch.lifetimes) or batch.details.mean is None:
        return of_lamps(batch.lifetimes)
    return of_mean(batch.details.mean)
