"""What the rules on maintenance factors share."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import LAMP_TYPES, Floats
from lampcore.core.checks import Check
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.evidence import Evidence
from lampcore.features.decay.model.methods import TOLERANCE_H


def factor_comparison(measured: float | None, required: float | None) -> str:
    """`95.80 %, against 96.00 % required`, with enough digits to tell the two apart."""
    decimals = (
        2 if measured is None or required is None else formatting.decimals_apart(100 * measured, 100 * required, 2)
    )
    shown = "not measured yet" if measured is None else formatting.percent(measured, decimals)
    return shown if required is None else f"{shown}, against {formatting.percent(required, decimals)} required"


def round_near(hours: Floats, at_h: float) -> int | None:
    """The index of the round nearest to an hour, if it is within the tolerance."""
    distance_h = np.abs(hours - at_h)
    return int(distance_h.argmin()) if len(hours) and distance_h.min() <= TOLERANCE_H else None


def mean_factor_at(curve: Curve, at_h: float) -> tuple[float | None, bool]:
    """The mean at an hour, and whether it is interpolated. A reading within the tolerance counts as on the hour."""
    nearest = round_near(curve.hours, at_h)
    return curve.factor_at(at_h if nearest is None else float(curve.hours[nearest])), nearest is None


def for_leds_only(rule: str, title: str, source: str, evidence: Evidence) -> Check:
    """The verdict of an LED rule on another kind of lamp."""
    reason = f"The rule is for LED lamps, and these are {LAMP_TYPES[evidence.lamp_type]} lamps."
    return Check(rule, title, "not-applicable", None, None, "", reason, source)
