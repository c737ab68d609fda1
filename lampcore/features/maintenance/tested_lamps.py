"""What a flux test says of its lamps: each one's decay rate, and how soon they burn out."""

import math
from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Flags, Floats, reader_warnings
from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import Curve, mean_curve
from lampcore.features.decay.model.fates import Fates
from lampcore.features.decay.model.lamp_lives import own_lives
from lampcore.features.decay.model.methods import default_method, method_named
from lampcore.features.decay.model.projection import project
from lampcore.features.maintenance.model.burn_out import Deaths, fit_burn_out
from lampcore.features.maintenance.model.rate_distribution import FEWEST_LAMPS
from lampcore.features.maintenance.model.rates import LampRates, fit_rates, hours_since_initial
from lampcore.features.maintenance.model.survival import DEFAULT_LEVEL

#: One reading would always fit perfectly.
FEWEST_READINGS = 2
POOR_R_SQUARED = 0.8
#: The curve through 100 % is set aside where its median life is further than this from that of the lamps' own.
LIVES_APART = 0.1


def lamp_rates(batch: DecayBatch, level: float = DEFAULT_LEVEL) -> LampRates:
    """A rate for every lamp with two readings or more after its initial one; for a dead lamp, up to its death.

    Where a curve through 100 % misleads, a rate is -ln p / the lamp's own life to the `level`, which is in percent.
    """
    curve = mean_curve(batch)
    if curve.averaged:
        raise InputError(_averaged_refusal(batch.name, curve))
    hours, factors = hours_since_initial(curve.round_hours, curve.lamp_factors), curve.lamp_factors
    usable = (hours > 0).sum(axis=1) >= FEWEST_READINGS
    if not usable.any():
        raise InputError(
            f"No lamp of {batch.name} has {FEWEST_READINGS} readings after its initial one, so no decay rate can be "
            "fitted. Add later readings."
        )
    names, (rate_per_h, r_squared) = np.array(curve.lamps, object), np.full((2, len(usable)), np.nan)
    rate_per_h[usable], r_squared[usable] = fit_rates(hours[usable], factors[usable])

    fatal_loss = -math.log(level / 100)
    own_h = _dimming_lives_h(batch, curve, level)
    known = usable & ~np.isnan(own_h)
    misleads = _how_it_misleads(fatal_loss, rate_per_h[known], own_h[known])
    if misleads:
        usable, rate_per_h = known, fatal_loss / own_h
    warnings = [
        *curve.warnings,
        *reader_warnings(batch),
        *_if_unaccounted_died(curve),
        *misleads,
        *_doubts(names, usable, rate_per_h),
    ]
    if not misleads:
        warnings += _poor_fits(names[usable], rate_per_h[usable], r_squared[usable])
    return LampRates(
        batch.name,
        tuple(names[usable]),
        rate_per_h[usable],
        r_squared[usable],
        curve.test_h,
        tuple(warnings),
        from_own_lives=bool(misleads),
        deaths=_deaths(curve.fates),
    )


def _dimming_lives_h(batch: DecayBatch, curve: Curve, level: float) -> Floats:
    """Each lamp's own life, had none died: a death counts once, as burn-out. NaN where the test gives no life."""
    try:
        result = project(batch, curve, method_named(default_method(batch.details)), level)
    except InputError:
        return np.full(len(curve.lamps), np.nan)
    undying = replace(curve.fates, dead_h=np.full(len(curve.lamps), np.inf))
    life_h = own_lives(replace(result, curve=replace(curve, fates=undying))).life_h
    return np.maximum(life_h, 1.0)


def _how_it_misleads(fatal_loss: float, rate_per_h: Floats, own_h: Floats) -> list[str]:
    """A warning, if the rates' median life is not that of the same lamps' own lives."""
    if len(own_h) < FEWEST_LAMPS:
        return []
    with np.errstate(divide="ignore"):
        fitted_h, median_h = float(np.median(fatal_loss / np.maximum(rate_per_h, 0))), float(np.median(own_h))
    if (1 - LIVES_APART) * median_h <= fitted_h <= (1 + LIVES_APART) * median_h:
        return []
    fitted, own = (formatting.life(life_h) if math.isfinite(life_h) else "no end" for life_h in (fitted_h, median_h))
    return [
        f"These lamps do not dim steadily from the start, so the plan uses each lamp's own life, as the life forecast "
        f"does (median: {own}). A steady decay from 100 % would give {fitted}."
    ]


def _deaths(fates: Fates) -> Deaths | None:
    died = fates.count(fates.fate == "failed")
    return Deaths(died, len(fates.lamps), fit_burn_out(fates.lit_h, fates.dead_h)) if died else None


def _if_unaccounted_died(curve: Curve) -> list[str]:
    """The curve's own warnings name these lamps. This one says what they would do to the plan."""
    fates = curve.fates
    missing = fates.count(fates.fate == "unaccounted") + fates.unlisted
    if not missing:
        return []
    end_h = max(float(curve.round_hours[-1]), curve.test_h)
    dead_h = np.where(fates.fate == "unaccounted", end_h, fates.dead_h)
    worst = fit_burn_out(np.pad(fates.lit_h, (0, fates.unlisted)), np.append(dead_h, [end_h] * fates.unlisted))
    return [
        f"The plan does not count {formatting.count(missing, 'unaccounted lamp')} as dead. If that is wrong, half of "
        f"such lamps burn out by {formatting.life(worst.rated_life_h)}, and the plan buys too few."
    ]


def _averaged_refusal(name: str, curve: Curve) -> str:
    refusal = (
        f"{name} is an averaged curve, and a plan needs to know how lamps differ. Use a batch with each lamp's "
        "readings, or type the distribution's parameters."
    )
    factors = curve.factor[None, :]
    if (curve.hours > LATEST_INITIAL_H).sum() < FEWEST_READINGS:
        return refusal
    rate_per_h, _ = fit_rates(hours_since_initial(curve.hours, factors), factors)
    return f"{refusal} The curve's own rate is {rate_per_h[0]:.4g} per h."


def _doubts(names: np.ndarray, usable: Flags, rate_per_h: Floats) -> list[str]:
    doubts = []
    if not usable.all():
        doubts.append(
            f"Left out of the decay rates, having too few readings: {formatting.listing(list(names[~usable]))}."
        )
    steady = usable & (rate_per_h <= 0)
    if steady.any():
        doubts.append(
            f"No dimming was measured in {formatting.count(int(steady.sum()), 'lamp')} of {usable.sum():,}: "
            f"{formatting.listing(list(names[steady]))}. The plan takes such lamps never to fail by dimming, "
            "which a longer test may disprove."
        )
    return doubts


def _poor_fits(names: np.ndarray, rate_per_h: Floats, r_squared: Floats) -> list[str]:
    poor = (r_squared < POOR_R_SQUARED) & (rate_per_h > 0)
    if not poor.any():
        return []
    return [
        f"A steady exponential decay fits {formatting.count(int(poor.sum()), 'lamp')} of {len(poor):,} poorly "
        f"(R² below {POOR_R_SQUARED}): {formatting.listing(list(names[poor]))}. Their rates are rough."
    ]
