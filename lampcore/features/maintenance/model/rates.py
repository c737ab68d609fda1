"""Each lamp's decay rate, from factor = exp(-beta * t) by non-linear least squares (the paper's equation 2.1)."""

from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Flags, Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import Curve, mean_curve

#: One reading would always fit perfectly.
FEWEST_READINGS = 2
POOR_R_SQUARED = 0.8
_MOST_STEPS = 200


@dataclass(frozen=True, eq=False)
class LampRates:
    """A rate for each lamp. `r_squared` is NaN where a lamp's readings are unknown or never change."""

    name: str
    lamps: tuple[str, ...]
    rate_per_h: Floats
    r_squared: Floats
    #: The length of the test behind the rates, where it is known.
    test_h: float | None = None
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.lamps)


def given_rates(name: str, lamps: tuple[str, ...], rate_per_h: Floats, warnings: tuple[str, ...] = ()) -> LampRates:
    """Rates that were fitted elsewhere."""
    return LampRates(name, lamps, rate_per_h, np.full(len(lamps), np.nan), None, warnings)


def lamp_rates(batch: DecayBatch) -> LampRates:
    """Fit every lamp with two readings or more after its initial one; a failed lamp, up to its failure."""
    curve = mean_curve(batch)
    if curve.averaged:
        raise InputError(_averaged_refusal(batch.name, curve))
    hours, factors = _since_initial(curve.round_hours, curve.lamp_factors), curve.lamp_factors
    usable = (hours > 0).sum(axis=1) >= FEWEST_READINGS
    if not usable.any():
        raise InputError(
            f"No lamp of {batch.name} has {FEWEST_READINGS} readings after its initial one, so no decay rate can be "
            "fitted. Add later readings."
        )
    names = np.array(curve.lamps, object)
    rate_per_h, r_squared = fit_rates(hours[usable], factors[usable])
    warnings = [*curve.warnings, *_doubts(curve, usable, rate_per_h, r_squared)]
    return LampRates(batch.name, tuple(names[usable]), rate_per_h, r_squared, curve.test_h, tuple(warnings))


def fit_rates(hours: Floats, factors: Floats) -> tuple[Floats, Floats]:
    """Each row's rate per hour and R squared. Both tables are lamps x rounds, and a NaN factor is passed over.

    Gauss-Newton steps for all lamps at once, starting from the fit on the logarithm.
    """
    read = ~np.isnan(factors)
    hours, factors = np.where(read, hours, 0.0), np.where(read, factors, 1.0)
    longest_h = hours.max(axis=1, keepdims=True)
    span = hours / longest_h
    loss = -_row_sum(span * np.log(np.maximum(factors, 1e-3))) / _row_sum(span**2)
    for _ in range(_MOST_STEPS):
        fitted = np.exp(-loss * span)
        step = _row_sum(span * fitted * (fitted - factors)) / _row_sum((span * fitted) ** 2)
        loss += np.clip(step, -0.5, 0.5)
        if np.abs(step).max() < 1e-14:
            break
    residual = _row_sum((factors - np.exp(-loss * span)) ** 2)
    total = _row_sum(read * (factors - _row_sum(factors * read) / _row_sum(read)) ** 2)
    r_squared = 1 - residual / np.where(total > 1e-24, total, np.nan)
    return (loss / longest_h).ravel() + 0.0, r_squared.ravel()


def _row_sum(table: Floats | Flags) -> Floats:
    return table.sum(axis=1, keepdims=True, dtype=np.float64)


def _since_initial(round_hours: Floats, factors: Floats) -> Floats:
    """Hours from the reading that each lamp is normalised by, where its factor is 1; NaN where it was not read."""
    read = ~np.isnan(factors)
    first_h = round_hours[read.argmax(axis=1)]
    initial_h = np.where(first_h <= LATEST_INITIAL_H, first_h, 0.0)
    return np.where(read, round_hours - initial_h[:, None], np.nan)


def _averaged_refusal(name: str, curve: Curve) -> str:
    refusal = (
        f"{name} is an averaged curve, and a plan needs to know how lamps differ. Use a batch with each lamp's "
        "readings, or type the distribution's parameters."
    )
    factors = curve.factor[None, :]
    if (curve.hours > LATEST_INITIAL_H).sum() < FEWEST_READINGS:
        return refusal
    rate_per_h, _ = fit_rates(_since_initial(curve.hours, factors), factors)
    return f"{refusal} The curve's own rate is {rate_per_h[0]:.4g} per h."


def _doubts(curve: Curve, usable: Flags, rate_per_h: Floats, r_squared: Floats) -> list[str]:
    names, doubts = np.array(curve.lamps, object), []
    if not usable.all():
        doubts.append(
            f"Left out, having fewer than {FEWEST_READINGS} readings after the initial one: "
            f"{formatting.listing(list(names[~usable]))}."
        )
    if curve.failures:
        doubts.append(
            f"{formatting.count(curve.failures, 'lamp')} of {len(names):,} went out during the test: "
            f"{formatting.listing(curve.failed_lamps())}. Decay rates do not cover such failures; only the burn-out "
            "setting does."
        )
    if (steady := rate_per_h <= 0).any():
        doubts.append(
            f"No dimming was measured in {formatting.count(int(steady.sum()), 'lamp')} of {len(steady):,}: "
            f"{formatting.listing(list(names[usable][steady]))}. The plan takes such lamps never to fail by dimming, "
            "which a longer test may disprove."
        )
    if (poor := (r_squared < POOR_R_SQUARED) & ~steady).any():
        doubts.append(
            f"A steady exponential decay fits {formatting.count(int(poor.sum()), 'lamp')} of {len(poor):,} poorly "
            f"(R² below {POOR_R_SQUARED}): {formatting.listing(list(names[usable][poor]))}. Their rates are rough."
        )
    return doubts
