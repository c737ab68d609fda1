"""One batch's whole answer: its life, its verdicts, whether its test can stop, and what the test saved."""

from dataclasses import dataclass, replace
from typing import cast

from lampcore.core.batches import SwitchingBatch, SwitchingDetails
from lampcore.core.checks import Check
from lampcore.core.settings import LinkError, Settings
from lampcore.features.switching import doubts
from lampcore.features.switching import settings as link
from lampcore.features.switching.model.calibration import Calibration, given_calibration
from lampcore.features.switching.model.conversion import Habit, Savings, convert, habits, savings
from lampcore.features.switching.model.distribution import Distribution, of_lamps, of_mean
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.life import Formula, balanced_life_h, life_h, published_life_h
from lampcore.features.switching.refusals import require_batch, require_usable
from lampcore.features.switching.stopping import Stopping, stopping
from lampcore.features.switching.verdicts import declared_life, minimum_cycles

_SOURCES = {
    "balanced": "The patent's equation 6, solved for the life at 8 starts a day",
    "published": "The patent's equation 4: hours per start × mean cycles",
}


@dataclass(frozen=True, eq=False)
class Assessment:
    """A standard-regime test measures its life, so it has no calibration, no published life and no savings.

    `batch` has the settings in its details.
    `life_h` is the balanced or the measured life, whichever `formula` decides the verdict.
    """

    batch: SwitchingBatch
    test: Distribution
    formula: Formula
    minimum_fraction: float
    calibration: Calibration | None
    life_h: Estimate
    published_h: Estimate | None
    checks: tuple[Check, ...]
    stopping: Stopping
    savings: Savings | None
    warnings: tuple[str, ...]
    #: The part of `warnings` that concerns the lamps, whatever the settings.
    lamp_warnings: tuple[str, ...]

    def check(self, rule: str) -> Check:
        """The check with this key."""
        return {check.rule: check for check in self.checks}[rule]

    @property
    def judged_h(self) -> Estimate:
        """The life that the `declared-life` verdict rests on."""
        return self.published_h if self.published_h and self.formula == "published" else self.life_h

    @property
    def needed_mean(self) -> float | None:
        """The mean cycles, or hours, that would give exactly the declared life."""
        declared_h = self.batch.details.declared_life_h
        if declared_h is None or self.calibration is None:
            return declared_h
        return declared_h / life_h(self.formula, 1, self.calibration.hours_per_start)


def analyse(batch: SwitchingBatch, settings: Settings, calibration: Calibration | None = None) -> Assessment:
    """The one way from a test to failure to its result. A setting that is left out is the batch's own.

    Without a `calibration`, the hours per start are the setting's, the batch's or else the patent's.
    A test in hours takes no setting but the declared life.
    """
    declared_h = settings.get(link.DECLARED, batch.details.declared_life_h)
    batch = replace(batch, details=replace(batch.details, declared_life_h=declared_h))
    if batch.details.unit == "hours":
        return _standard_test(batch)
    batch = replace(batch, details=_rapid_details(batch.details, settings, calibration))
    formula = cast(Formula, settings.get(link.ESTIMATE))
    return _rapid_test(batch, calibration, formula, settings.get(link.FRACTION))


def life_by_starts(result: Assessment, hours_per_day: float) -> tuple[Habit, ...]:
    """The life against starts a day, for lamps lit so long in all. Nothing for a test in hours."""
    if result.calibration is None:
        return ()
    require_usable(link.HOURS_PER_DAY.label, hours_per_day)
    return habits(result.test, result.calibration, hours_per_day)


def _rapid_details(details: SwitchingDetails, settings: Settings, calibration: Calibration | None) -> SwitchingDetails:
    if calibration is None:
        hours_per_start = settings.get(link.HOURS_PER_START, link.own_hours_per_start(details))
    elif settings.given(link.HOURS_PER_START):
        raise LinkError("The link gives both a calibration and hours per start. Remove one of them.")
    else:
        hours_per_start = calibration.hours_per_start
    preheated = link.PREHEATING[settings.get(link.PREHEATED, link.preheating_of(details.preheated))]
    watts = settings.get(link.WATTS, details.watts)
    return replace(details, hours_per_start=hours_per_start, preheated=preheated, watts=watts)


def _standard_test(batch: SwitchingBatch) -> Assessment:
    test, declared_h = _distribution(batch), batch.details.declared_life_h
    checks = (
        declared_life(test, test.mean, declared_h, "mean life", "Mean hours to failure in the standard regime"),
        minimum_cycles(test, "hours", declared_h, link.FRACTION.default),
    )
    warnings = tuple(doubts.of_lamps(batch, test))
    return Assessment(
        batch=batch,
        test=test,
        formula="balanced",
        minimum_fraction=link.FRACTION.default,
        calibration=None,
        life_h=test.mean,
        published_h=None,
        checks=checks,
        stopping=stopping(test, "hours", checks, 1.0),
        savings=None,
        warnings=warnings,
        lamp_warnings=warnings,
    )


def _rapid_test(
    batch: SwitchingBatch, calibration: Calibration | None, formula: Formula, minimum_fraction: float
) -> Assessment:
    require_usable("The cycles required for each declared hour", minimum_fraction)
    test, details = _distribution(batch), batch.details
    calibration = calibration or given_calibration(details.hours_per_start)
    balanced_h = convert(test, calibration, balanced_life_h)
    published_h = convert(test, calibration, published_life_h)
    judged_h = balanced_h if formula == "balanced" else published_h
    checks = (
        declared_life(test, judged_h, details.declared_life_h, f"{formula} life", _SOURCES[formula]),
        minimum_cycles(test, "cycles", details.declared_life_h, minimum_fraction),
    )
    lamp_warnings = tuple(doubts.of_lamps(batch, test))
    return Assessment(
        batch=batch,
        test=test,
        formula=formula,
        minimum_fraction=minimum_fraction,
        calibration=calibration,
        life_h=balanced_h,
        published_h=published_h,
        checks=checks,
        stopping=stopping(test, "cycles", checks, life_h(formula, 1, calibration.hours_per_start)),
        savings=savings(test, calibration.hours_per_start, details.watts),
        warnings=(*doubts.of_method(batch, calibration, formula), *lamp_warnings),
        lamp_warnings=lamp_warnings,
    )


def _distribution(batch: SwitchingBatch) -> Distribution:
    require_batch(batch)
    if len(batch.lifetimes) or batch.details.mean is None:
        return of_lamps(batch.lifetimes)
    return of_mean(batch.details.mean)
