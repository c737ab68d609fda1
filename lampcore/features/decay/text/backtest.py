"""How the forecast moved as the test went on, and how an earlier one fared, in plain words."""

import math

import numpy as np

from lampcore.core import formatting
from lampcore.features.decay.model.backtest import ERROR_LINE, SETTLED, Backtest, Stage, held_since_h


def describe_history(stages: tuple[Stage, ...], symbol: str, declared_h: float | None = None) -> str:
    """Since when the life has been near today's, and on today's side of the declared life."""
    latest_h, today = stages[-1].life_h, stages[-1].test_h
    if len(stages) == 1:
        return "This is the first forecast of the test, so there is no earlier one to compare it with."
    if latest_h is None:
        since_h = held_since_h(stages, math.isinf)
        if since_h == today:
            return "The forecast has not settled: it shows no decay now, but did at the round before."
        return f"No forecast since {formatting.hours(since_h)} has shown any decay."
    since_h = held_since_h(stages, lambda life_h: abs(life_h - latest_h) <= SETTLED * latest_h)
    margin = formatting.percent(SETTLED, 0)
    if since_h == today:
        reading = f"The calculated {symbol} has not settled: the latest round moved it by more than {margin}."
    else:
        reading = (
            f"The calculated {symbol} has stayed within {margin} of its latest value since {formatting.hours(since_h)}."
        )
    if declared_h is None:
        return reading
    meets = latest_h >= declared_h
    side = f"{'at or above' if meets else 'below'} the declared {formatting.hours(declared_h)}"
    since_h = held_since_h(stages, lambda life_h: (life_h >= declared_h) == meets)
    when = "only since the latest round" if since_h == today else f"since {formatting.hours(since_h)}"
    reading += f" It has been {side} {when}."
    shown_h = [stage.test_h for stage in stages if stage.reportable and (stage.limit_h or math.inf) >= declared_h]
    if meets and not shown_h:
        return f"{reading} The method does not yet allow that life to be reported."
    if meets and shown_h[0] > since_h:
        return f"{reading} The method allowed that life to be reported only from {formatting.hours(shown_h[0])}."
    return reading


def describe_backtest(check: Backtest) -> str:
    """The largest error against the 3 % line, and how many readings the forecast range held."""
    worst = int(np.abs(check.relative_error).argmax())
    largest = 100 * check.largest_error
    size = f"{largest:.{formatting.decimals_apart(largest, 100 * ERROR_LINE, 2)}f} %"
    side = "within" if check.largest_error <= ERROR_LINE else "beyond"
    held = f"{int(check.in_range.sum()):,} of {formatting.count(len(check.hours), 'later reading')}"
    return (
        f"Forecast from the first {formatting.hours(check.earlier.curve.test_h)}, the largest error is {size} (at "
        f"{formatting.hours(check.hours[worst])}), {side} the {formatting.percent(ERROR_LINE, 0)} line. "
        f"The forecast range held {held}."
    )


def backtest_warnings(check: Backtest) -> tuple[str, ...]:
    """What makes the check less than a fair trial of the method."""
    earlier = check.earlier
    warnings = []
    if not earlier.reportable:
        warnings.append(
            f"That forecast was provisional: {earlier.method.in_sentence} needs {formatting.listing(earlier.missing)}."
        )
    if check.failed_later:
        warnings.append(
            f"{formatting.count(check.failed_later, 'lamp')} failed later. The earlier forecast includes such lamps "
            "and the later means do not, which accounts for part of the error."
        )
    return tuple(warnings)
