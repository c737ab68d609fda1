"""What `lampcore forecast` adds on request: the ranking of curves, and the check against later readings."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from lampcore.core.batches import DecayBatch
from lampcore.core.errors import InputError
from lampcore.core.settings import Flag, Settings
from lampcore.features.decay.model.backtest import backtest
from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.settings import CURVES_ON, SPLIT
from lampcore.features.decay.text.backtest import backtest_warnings, describe_backtest
from lampcore.features.decay.text.curve_models import curve_model_warnings, describe_curve_models, describe_left_out

_CURVES = Flag("curves", "Also rank other curves than the exponential", False)
_BACKTEST = Flag("backtest", "Also check an earlier forecast against the later readings", False)
FLAGS = (
    _CURVES,
    replace(CURVES_ON, help="As --curves, over the fit window or the whole test."),
    _BACKTEST,
    replace(SPLIT, help="As --backtest, from the readings up to this hour in place of half the test."),
)


@dataclass
class Studies:
    """What goes into a batch's JSON object, its lines and its warnings."""

    json: dict[str, Any] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


_Study = tuple[dict[str, Any], str, list[str]]


def studies(batch: DecayBatch, result: Forecast, settings: Settings) -> Studies:
    """Those that the flags ask for. One that the readings do not allow is null, with a warning that says why."""
    asked: dict[str, Callable[[], _Study]] = {}
    if settings.given(_CURVES) or settings.given(CURVES_ON):
        asked["curves"] = lambda: _curves(result, settings.get(CURVES_ON) == "all")
    if settings.given(_BACKTEST) or settings.given(SPLIT):
        asked["backtest"] = lambda: _backtest(batch, result, settings.get(SPLIT))
    found = Studies()
    for key, study in asked.items():
        try:
            found.json[key], line, warnings = study()
            found.lines.append(line)
        except InputError as refusal:
            found.json[key], warnings = None, [str(refusal)]
        found.warnings += warnings
    return found


def _curves(result: Forecast, whole_test: bool) -> _Study:
    comparison = compare_models(result, whole_test)
    ranking = [
        {
            "curve": fit.curve.model.key,
            "rank": ranks[-1],
            "life_h": fit.life_h,
            "rms": fit.rms,
            "mean_relative_error": fit.relative_error,
            "aicc": fit.aicc,
            "formula": fit.curve.model.formula,
            "constants": fit.curve.written,
            "fitted": fit.curve.at(comparison.hours),
        }
        for fit, ranks in zip(comparison.fits, comparison.ranks, strict=True)
    ]
    warnings = [*curve_model_warnings(comparison, result), *describe_left_out(comparison)]
    answer = {"hours": comparison.hours, "measured": comparison.factor, "ranking": ranking}
    return answer, describe_curve_models(comparison, result.symbol), warnings


def _backtest(batch: DecayBatch, result: Forecast, split_h: float | None) -> _Study:
    check = backtest(batch, result, split_h)
    answer = {
        "split_h": check.earlier.curve.test_h,
        "life_h": check.earlier.life_h,
        "hours": check.hours,
        "measured": check.measured,
        "projected": check.projected,
        "relative_error": check.relative_error,
        "largest_error": check.largest_error,
        "in_range": check.in_range,
    }
    return answer, describe_backtest(check), list(backtest_warnings(check))
