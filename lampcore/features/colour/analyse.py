"""From what was measured beside the flux to colour shift, colour temperature and efficacy."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, DecayBatch, Series, SeriesKind
from lampcore.core.settings import Settings
from lampcore.features.colour import cautions
from lampcore.features.colour.model.efficacy import efficacy_of
from lampcore.features.colour.model.shift import shift_of, uv_from_xy
from lampcore.features.colour.model.tracks import Track, filled, paired, tracks_of, usable, where
from lampcore.features.decay.model.curve import Curve, mean_curve
from lampcore.features.decay.model.methods import TOLERANCE_H
from lampcore.features.decay.settings import UNTIL

#: Each quantity lies strictly between these. A zero is what a dark lamp or an empty formula leaves.
_POSSIBLE: dict[SeriesKind, tuple[float, float]] = {
    "u_prime": (0, 0.7),
    "v_prime": (0, 0.7),
    "x": (0, 1),
    "y": (0, 1),
    "cct_k": (0, np.inf),
    "shift": (-np.inf, np.inf),
    "power_w": (0, np.inf),
}
_NOTHING = Series((), np.empty(0, np.int64), np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class ColourAnalysis:
    """Each track is over the lamps of the flux mean, and None where the batch cannot show it."""

    batch: str
    shift: Track | None
    #: u' and v', for the same lamps and rounds.
    path: tuple[Track, Track] | None
    cct_k: Track | None
    power_w: Track | None
    #: In lm/W if `in_lumens`, else in percent of the initial efficacy.
    efficacy: Track | None
    in_lumens: bool
    warnings: tuple[str, ...]


def analyse(batch: DecayBatch, settings: Settings, curve: Curve | None = None) -> ColourAnalysis:
    """`curve` is the batch's flux mean under these settings, if the caller has it already."""
    until_h = settings.get(UNTIL)
    curve = curve or mean_curve(batch, until_h)
    lamps = lamps_of_mean(batch, curve)
    found, warnings = _possible_values(batch, lamps, _POSSIBLE)
    u_prime, v_prime = _coordinates(found)
    worked_out, stated = _shifts(u_prime, v_prime, found["shift"])

    readings = batch.readings
    flux = Series(readings.lamps, readings.lamp, readings.hours, readings.flux)
    efficacy, in_lumens = efficacy_of(usable(where(flux, flux.value > 0), batch, lamps), found["power_w"], batch)

    quantities = (filled(worked_out, stated), u_prime, v_prime, found["cct_k"], found["power_w"], efficacy)
    shift, u_track, v_track, cct_k, power_w, per_watt = tracks_of(quantities, until_h)
    shift, u_track = _over_time(shift), _over_time(u_track)

    warnings += _on_the_lamps(batch, curve, lamps)
    warnings += cautions.on_the_shift(shift, *paired(worked_out, stated))
    if shift and not shift.lamps and any(own.lamps and len(own.value) for own in (worked_out, stated)):
        warnings.append(cautions.AVERAGE_RUNS_LONGER)
    if u_track and not shift:
        warnings.append(cautions.NO_INITIAL_COLOUR)
    if u_track and not u_track.lamps:
        warnings.append(cautions.SHIFT_OF_AVERAGE)
    return ColourAnalysis(
        batch=batch.name,
        shift=shift,
        path=(u_track, v_track) if u_track and v_track else None,
        cct_k=cct_k,
        power_w=power_w,
        efficacy=_over_time(per_watt),
        in_lumens=in_lumens,
        warnings=tuple(warnings),
    )


def shift_track(batch: DecayBatch, lamps: tuple[str, ...], until_h: float | None, at_h: float) -> Track | None:
    """The shift over these lamps, for a rule at `at_h`. Where their own readings reach it, no average replaces them."""
    found, _ = _possible_values(batch, lamps, ("u_prime", "v_prime", "x", "y", "shift"))
    worked_out, stated = _shifts(*_coordinates(found), found["shift"])
    series = filled(worked_out, stated)
    if not series.lamps:
        reaching = (own for own in (worked_out, stated) if own.lamps and (own.hours >= at_h - TOLERANCE_H).any())
        series = next(reaching, series)
    (shift,) = tracks_of([series], until_h)
    return _over_time(shift)


def lamps_of_mean(batch: DecayBatch, curve: Curve) -> tuple[str, ...]:
    """An averaged flux curve names no lamps, so every lamp that has another quantity counts."""
    if curve.averaged:
        return tuple(dict.fromkeys(lamp for series in batch.series.values() for lamp in series.lamps))
    return tuple(lamp for lamp, counts in zip(curve.lamps, curve.counted, strict=True) if counts)


def _possible_values(
    batch: DecayBatch, lamps: tuple[str, ...], kinds: Collection[SeriesKind]
) -> tuple[dict[SeriesKind, Series], list[str]]:
    """The usable values of each kind, and warnings on those that are left out as impossible."""
    found = dict.fromkeys(kinds, _NOTHING)
    warnings = []
    for kind, given in batch.series.items():
        if kind not in kinds:
            continue
        series = usable(given, batch, lamps)
        low, high = _POSSIBLE[kind]
        possible = (low < series.value) & (series.value < high)
        if not possible.all():
            warnings.append(cautions.impossible(kind, where(series, ~possible)))
        found[kind] = where(series, possible)
    return found, warnings


def _shifts(u_prime: Series, v_prime: Series, stated: Series) -> tuple[Series, Series]:
    """The shifts that the coordinates give, and those that the file states, without their signs."""
    worked_out = shift_of(u_prime, v_prime)
    return where(worked_out, np.isfinite(worked_out.value)), replace(stated, value=np.abs(stated.value))


def _coordinates(found: dict[SeriesKind, Series]) -> tuple[Series, Series]:
    """u' and v' as they are given, else from x and y."""
    u_prime, v_prime = paired(found["u_prime"], found["v_prime"])
    x, y = paired(found["x"], found["y"])
    u_of_xy, v_of_xy = uv_from_xy(x.value, y.value)
    return filled(u_prime, replace(x, value=u_of_xy)), filled(v_prime, replace(y, value=v_of_xy))


def _over_time(track: Track | None) -> Track | None:
    """A track that holds only the initial round shows no change, and is none."""
    return track if track and track.hours[-1] > LATEST_INITIAL_H else None


def _on_the_lamps(batch: DecayBatch, curve: Curve, lamps: tuple[str, ...]) -> Iterator[str]:
    named = dict.fromkeys(lamp for series in batch.series.values() for lamp in series.lamps)
    left_out = [lamp for lamp in named if lamp not in lamps]
    if left_out:
        yield cautions.not_in_the_mean(left_out)
    averaged = curve.averaged or any(not series.lamps for series in batch.series.values())
    if batch.series and averaged and curve.failures:
        yield cautions.FAILED_LAMPS_UNKNOWN
