"""A comparison in plain words."""

import math
from collections.abc import Sequence

from lampcore.core import formatting
from lampcore.features.compare.model import Compared, Comparison
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text import answer

CURVES_KEY = "Solid: measured. Dashed: projected. Dotted: past what that test can show."
LIVES_KEY = "The line is the 90 % statistical interval, and the pale bar what a longer test may find."


def comparison_answer(comparison: Comparison) -> tuple[str, str]:
    """The headline, and the small print under it."""
    results, contenders = comparison.forecasts, comparison.contenders
    if not results:
        return "None of these batches has a forecast to compare.", ""
    if len(results) == 1:
        return f"{results[0].batch}: {answer(results[0])}", "No other batch has a forecast to compare it with."
    if len(contenders) == 1:
        best = contenders[0]
        failed = ""
        if best.curve.failures:
            failed = f" This leaves out {formatting.count(best.curve.failures, 'failed lamp')}."
        sure = all(result.reportable or result.measured for result in results)
        if any(row.forecast and row.forecast.curve.fates.share_dead_by_h(50) < math.inf for row in comparison.rows):
            failed += " A batch lasts no longer than until half of its lamps had failed."
        return (
            f"{best.batch} {'lasts longest' if sure else 'provisionally lasts longest'}. {answer(best)}",
            f"The scatter of the readings cannot explain its lead.{_could_change(best, results)}{failed}",
        )
    rest = len(results) - len(contenders)
    names = formatting.listing([f"“{result.batch}”" for result in contenders], most=4)
    lost = "lamps were lost, " if any(result.curve.fates.lost.any() for result in contenders) else ""
    behind = f" The other {'one wears' if rest == 1 else f'{rest} wear'} out sooner." if rest else ""
    return (
        "These tests do not show which batch lasts longest.",
        f"{names} cannot be told apart: their lives are too close, {lost}or a life is past its limit.{behind}",
    )


def _could_change(best: Forecast, results: Sequence[Forecast]) -> str:
    """The ranking takes the decay to stay as it is. The life ranges allow for it to change."""
    if all(other.life_range_h[1] < best.life_range_h[0] for other in results if other is not best):
        return ""
    return " The life ranges overlap, though, so longer tests could change the order."


def comparison_warnings(rows: Sequence[Compared]) -> tuple[str, ...]:
    """What makes the batches unlike, then their own warnings, each once with the batches that have it."""
    warnings = []
    methods = sorted({row.forecast.method.title for row in rows if row.forecast})
    if len(methods) > 1:
        warnings.append(
            f"The lives are by different methods: {formatting.listing(methods)}. They may not compare like with like."
        )
    warned: dict[str, list[str]] = {}
    for row in rows:
        if row.forecast is None:
            warnings.append(f"{row.batch.name} has no forecast, and is not ranked. {row.no_forecast}")
        else:
            for warning in (*row.verdict_warnings, *row.forecast.warnings):
                warned.setdefault(warning, []).append(row.batch.name)
    for warning, names in warned.items():
        warnings.append(f"{formatting.listing(names, most=len(names))}: {warning}")
    return tuple(warnings)
