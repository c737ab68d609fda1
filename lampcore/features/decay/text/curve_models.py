"""What other curves than the exponential make of the readings, in plain words."""

import math

from lampcore.core import formatting
from lampcore.features.decay.model.curve_models import CLEAR_AICC, WIDE_RATIO, ModelComparison, Pattern
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H
from lampcore.features.decay.model.projection import Forecast

BEST_FIT_CAUTION = "The curve that fits best need not forecast best. The standard's life stays the reported one."


def model_life_text(life_h: float) -> str:
    """A model's life in words."""
    return f"more than {formatting.hours(LATEST_HOUR_H)}" if math.isinf(life_h) else formatting.life(life_h)


def describe_curve_models(comparison: ModelComparison, symbol: str) -> str:
    """Which model the readings favour, and its life beside the exponential's."""
    best, standard = comparison.fits[0], comparison.exponential
    if best is standard:
        verdict = "The exponential describes these readings best, and puts"
    elif standard.aicc - best.aicc <= CLEAR_AICC:
        verdict = "No curve describes these readings clearly better than the exponential, which puts"
    else:
        return (
            f"The {best.curve.model.title.lower()} describes these readings best. It puts {symbol} at "
            f"{model_life_text(best.life_h)}, against the exponential's {model_life_text(standard.life_h)}."
        )
    lives_h = [fit.life_h for fit in comparison.rivals]
    shortest, longest = model_life_text(min(lives_h)), model_life_text(max(lives_h))
    others = "" if shortest == longest else f" Curves that fit about as well give from {shortest} to {longest}."
    return f"{verdict} {symbol} at {model_life_text(standard.life_h)}.{others}"


def describe_left_out(comparison: ModelComparison) -> list[str]:
    """A sentence for each model that had too few readings."""
    readings = len(set(comparison.hours))
    return [
        f"The {model.title.lower()} is left out: it needs {model.readings_needed} readings, and there are {readings}."
        for model in comparison.left_out
    ]


def curve_model_warnings(comparison: ModelComparison, result: Forecast) -> tuple[str, ...]:
    """Whether the life depends on the shape assumed, and whether the exponential misses the shape."""
    warnings = []
    lives_h = [fit.life_h for fit in comparison.rivals]
    shortest_h, longest_h = min(lives_h), max(lives_h)
    if longest_h > WIDE_RATIO * shortest_h:
        beyond = result.limit_h is not None and shortest_h > result.limit_h
        meaning = "All of them lie beyond the projection limit." if beyond else "The life depends on the shape assumed."
        warnings.append(
            "The curves disagree widely: those that fit about as well as the exponential, or better, put "
            f"{result.symbol} anywhere from {model_life_text(shortest_h)} to {model_life_text(longest_h)}. {meaning}"
        )
    if comparison.pattern:
        _, rate = comparison.exponential.curve.constants
        pattern = _pattern_text(comparison.pattern, decays=rate > 0)
        warnings.append(f"The deviations from the exponential show a pattern: {pattern}")
    return tuple(warnings)


def _pattern_text(pattern: Pattern, decays: bool) -> str:
    if pattern == "long-runs":
        return (
            "the readings stay on one side of it for long stretches. Look for a step or a drift of the photometer; "
            "the statistical interval may be too narrow."
        )
    if pattern == "bends-down":
        direction, course, effect = "downwards", "speeding up", "long"
    else:
        direction, course, effect = "upwards", "slowing down", "short"
    if not decays:
        course = "not yet steady"
    return f"the readings bend {direction} from it, so decay is {course} and its life may be too {effect}."
