"""One batch's whole answer: its life, its verdicts, whether its test can stop, and what the test saved."""

from dataclasses import dataclass

from lampcore.core.batches import SwitchingBatch
from lampcore.core.checks import Check
from lampcore.core.errors import InputError
from lampcore.features.switching.model.calibration import PATENT, Calibration, given_calibration
from lampcore.features.switching.model.conversion import convert
from lampcore.features.switching.model.distribution import Distribution, of_lamps, of_mean
from lampcore.features.switching.model.estimate import Estimate, require_usable
from lampcore.features.switching.model.life import FORMULAS, Formula, balanced_life_h, life_h, published_life_h
from lampcore.features.switching.model.savings import Savings, savings
from lampcore.features.switching.stopping import Stopping, stopping
from lampcore.features.switching.verdicts import MINIMUM_FRACTION, declared_life, minimum_cycles

_PREHEATED = (
    f"These lamps preheat their cathodes, but {PATENT.hours_per_start} h per start was found on lamps that do not. "
    "Preheating makes a start gentler, so the life is probably overstated. Calibrate on this design."
)
_SOURCES = {
    "balanced": "The patent's equation 6, solved for the life at 8 starts a day",
    "published": "The patent's equation 4: hours per start × mean cycles",
}


@dataclass(frozen=True, eq=False)
class Assessment:
    """A standard-regime test measures its life, so it has no calibration, no published life and no savings.

    `life_h` is the balanced or the measured life, whichever `formula` decides the verdict.
    """

    batch: SwitchingBatch
    test: Distribution
    formula: Formula
    minimum_fraction: float
    calibration: Calibration | None
    life_h: Estimate
    published_h: Estimate | None
    checks: tuple[Check, Check]
    stopping: Stopping
    savings: Savings | None
    warnings: tuple[str, ...]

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


def assess(
    batch: SwitchingBatch,
    calibration: Calibration | None = None,
    formula: Formula = "balanced",
    minimum_fraction: float = MINIMUM_FRACTION,
) -> Assessment:
    """Without a `calibration`, the batch's own hours per start are used, or else the patent's."""
    details, unit = batch.details, batch.details.unit
    require_usable("The declared life", details.declared_life_h)
    require_usable("The wattage", details.watts)
    require_usable("The cycles required for each declared hour", minimum_fraction)
    if formula not in FORMULAS:
        raise InputError(f'"{formula}" is not an estimate of life. Choose balanced or published.')
    test = _distribution(batch)
    enough_cycles = minimum_cycles(test, unit, details.declared_life_h, minimum_fraction)
    if unit == "hours":
        source = "Mean hours to failure in the standard regime"
        checks = declared_life(test, test.mean, details.declared_life_h, "mean life", source), enough_cycles
        stop = stopping(test, unit, checks, 1.0)
        return Assessment(
            batch, test, formula, minimum_fraction, None, test.mean, None, checks, stop, None, test.warnings
        )
    calibration = calibration or given_calibration(details.hours_per_start)
    balanced, published = convert(test, calibration, balanced_life_h), convert(test, calibration, published_life_h)
    judged = balanced if formula == "balanced" else published
    checks = declared_life(test, judged, details.declared_life_h, f"{formula} life", _SOURCES[formula]), enough_cycles
    stop = stopping(test, unit, checks, life_h(formula, 1, calibration.hours_per_start))
    saved = savings(test, calibration.hours_per_start, details.watts)
    warnings = (*_method_warnings(batch, calibration, formula), *calibration.warnings, *test.warnings)
    return Assessment(
        batch, test, formula, minimum_fraction, calibration, balanced, published, checks, stop, saved, warnings
    )


def _distribution(batch: SwitchingBatch) -> Distribution:
    unit = batch.details.unit
    if len(batch.lifetimes):
        return of_lamps(batch.lifetimes, unit)
    if batch.details.mean is None:
        raise InputError(f"The batch has neither lamps nor a mean. Enter each lamp's {unit}, or the batch's mean.")
    return of_mean(batch.details.mean, unit)


def _method_warnings(batch: SwitchingBatch, calibration: Calibration, formula: Formula) -> list[str]:
    warnings = []
    if batch.details.preheated and calibration.hours_per_start == PATENT.hours_per_start:
        warnings.append(_PREHEATED)
    if formula == "published":
        warnings.append(
            "The verdict rests on the published estimate, which leaves out the starts of ordinary service "
            "and overstated the life of the patent's own batches."
        )
    return warnings
