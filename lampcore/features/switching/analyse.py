"""One batch's whole answer: its life, its verdicts, whether its test can stop, and what the test saved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from lampcore.core.batches import SwitchingBatch, SwitchingDetails
from lampcore.core.checks import Check, DecisionRule, find_check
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
from lampcore.features.switching.verdicts import USUAL_B, Ruling, declared_life, minimum_cycles

_SUBJECTS = {"balanced": "life in normal use", "published": "life ignoring starts"}
_SOURCES = {
    "balanced": "Switching-test method, equation 6, solved for the life at 8 starts a day",
    "published": "Switching-test method, equation 4: hours per start × mean cycles",
}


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
    #: The keys of the rule sets that were applied.
    sets: tuple[str, ...]
    decision_rule: DecisionRule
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
    regime = regime_of(details)
    formula: Formula = "balanced"
    fraction = link.FRACTION.default
    if regime:
        details = _with_wear(details, settings, calibration)
    if details.unit == "cycles":
        formula, fraction = cast(Formula, settings.get(link.ESTIMATE)), settings.get(link.FRACTION)
        require_usable("The cycles required for each declared hour", fraction)
    batch = replace(batch, details=details)
    sets = chosen_sets(settings, details.rule_sets, usual_sets)
    decision_rule = chosen_decision_rule(settings, details.decision_rule)
    if regime is None:
        return _standard_test(batch, sets, decision_rule)
    return _converted_test(batch, regime, calibration, formula, fraction, sets, decision_rule)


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


def _standard_test(batch: SwitchingBatch, sets: tuple[str, ...], decision_rule: DecisionRule) -> Assessment:
    test, details = _distribution(batch), batch.details
    claim, source = (details.declared_life_h, details.declared_b), "Mean hours to failure in the standard regime"
    life = declared_life(test, test.mean, 1.0, claim, "mean life", source)
    cycles = minimum_cycles(test, None, details.declared_life_h, link.FRACTION.default)
    rulings = (under_decision_rule(life, decision_rule, test.lamps), *of_sets(batch, None, sets, cycles))
    lamp_warnings = tuple(doubts.of_lamps(batch, test))
    return Assessment(
        batch=batch,
        test=test,
        regime=None,
        formula="balanced",
        minimum_fraction=link.FRACTION.default,
        calibration=None,
        life_h=test.mean,
        published_h=None,
        hours_per_unit=1.0,
        ruling=rulings[0],
        sets=sets,
        decision_rule=decision_rule,
        checks=tuple(ruling.check for ruling in rulings),
        stopping=stopping(test, "hours", rulings, 1.0),
        savings=None,
        warnings=(*doubts.of_reading(batch), *lamp_warnings),
        lamp_warnings=lamp_warnings,
    )


def _converted_test(
    batch: SwitchingBatch,
    regime: Regime,
    calibration: Calibration | None,
    formula: Formula,
    minimum_fraction: float,
    sets: tuple[str, ...],
    decision_rule: DecisionRule,
) -> Assessment:
    test, details = _distribution(batch), batch.details
    in_cycles, claim = details.unit == "cycles", (details.declared_life_h, details.declared_b)
    calibration = calibration or given_calibration(details.hours_per_start)
    formulas = {"balanced": balanced(regime, details.unit), "published": published_life_h}
    lives_h = {name: convert(test, calibration, life_h) for name, life_h in formulas.items()}
    per_unit = formulas[formula](1, calibration.hours_per_start)
    life = declared_life(test, lives_h[formula], per_unit, claim, _SUBJECTS[formula], _SOURCES[formula])
    cycles = minimum_cycles(test, regime if in_cycles else None, details.declared_life_h, minimum_fraction)
    rulings = (under_decision_rule(life, decision_rule, test.lamps), *of_sets(batch, regime, sets, cycles))
    lamp_warnings = tuple(doubts.of_lamps(batch, test))
    return Assessment(
        batch=batch,
        test=test,
        regime=regime,
        formula=formula,
        minimum_fraction=minimum_fraction,
        calibration=calibration,
        life_h=lives_h["balanced"],
        published_h=lives_h["published"] if in_cycles else None,
        hours_per_unit=per_unit,
        ruling=rulings[0],
        sets=sets,
        decision_rule=decision_rule,
        checks=tuple(ruling.check for ruling in rulings),
        stopping=stopping(test, details.unit, rulings, rack_hours(details)),
        savings=savings(test, regime, calibration.hours_per_start, details.watts)
        if in_cycles and regime.rapid
        else None,
        warnings=(*doubts.of_reading(batch), *doubts.of_method(batch, regime, calibration, formula), *lamp_warnings),
        lamp_warnings=lamp_warnings,
    )


def _distribution(batch: SwitchingBatch) -> Distribution:
    require_batch(batch)
    if len(batch.lifetimes) or batch.details.mean is None:
        return of_lamps(batch.lifetimes)
    return of_mean(batch.details.mean)
