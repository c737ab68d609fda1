"""Several flux tests side by side, and what their tests can say about which lasts longest."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.checks import Check
from lampcore.core.errors import InputError
from lampcore.features.conformity.model.evidence import gather
from lampcore.features.conformity.rules.own import OwnRule, own_check
from lampcore.features.conformity.rules.sets import standard_checks
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.methods import default_method
from lampcore.features.decay.model.projection import Forecast, project, require_level
from lampcore.features.decay.text import answer


@dataclass(frozen=True, eq=False)
class Compared:
    """One batch. Without a `forecast`, `no_forecast` says why; without a `curve` there are no checks either."""

    batch: DecayBatch
    curve: Curve | None
    forecast: Forecast | None
    no_forecast: str
    #: `declared-life` first, at the level that the batch's own claim refers to.
    standard: tuple[Check, ...] = ()
    own: tuple[Check, ...] = ()


@dataclass(frozen=True, eq=False)
class Comparison:
    """Batches in the order given, each with its life to `level`, in percent."""

    rows: tuple[Compared, ...]
    level: float
    rules: tuple[OwnRule, ...]
    warnings: tuple[str, ...]

    @property
    def forecasts(self) -> list[Forecast]:
        """Of the batches that have one."""
        return [row.forecast for row in self.rows if row.forecast]

    @property
    def contenders(self) -> list[Forecast]:
        """The batches that no other is shown to outlast."""
        best_low_h = max((shown_range_h(result)[0] for result in self.forecasts), default=0.0)
        return [result for result in self.forecasts if shown_range_h(result)[1] >= best_low_h]


def compare(
    batches: Sequence[DecayBatch],
    level: float,
    method: str | None = None,
    until_h: float | None = None,
    rules: Sequence[OwnRule] = (),
) -> Comparison:
    """Analyse each batch by `method`, or by its own if that is None. One that cannot be analysed keeps its row."""
    require_level(level)
    rows = tuple(_row(batch, level, method or default_method(batch.details), until_h, rules) for batch in batches)
    return Comparison(rows, level, tuple(rules), tuple(_cautions(rows)))


def shown_range_h(result: Forecast) -> tuple[float, float]:
    """The 90 % interval, except that a life past the projection limit is known only to be more than that."""
    low_h, high_h = result.life_interval_h
    limit_h = result.limit_h or (result.method.caution_multiplier or 4) * result.curve.test_h
    return min(low_h, limit_h), math.inf if (result.life_h or math.inf) > limit_h else high_h


def comparison_answer(comparison: Comparison) -> tuple[str, str]:
    """The headline, and the small print under it."""
    results, contenders = comparison.forecasts, comparison.contenders
    if not results:
        return "None of these batches has a forecast to compare.", ""
    if len(results) == 1:
        return f"{results[0].batch}: {answer(results[0])}", "Add another batch with a forecast to compare it with."
    if len(contenders) == 1:
        best = contenders[0]
        failed = (
            f" This leaves out {formatting.count(best.curve.failures, 'failed lamp')}." if best.curve.failures else ""
        )
        sure = all(result.reportable or result.measured for result in results)
        return (
            f"{best.batch} {'lasts longest' if sure else 'provisionally lasts longest'}. {answer(best)}",
            f"Its 90 % interval is clear of every other batch's.{failed}",
        )
    rest = len(results) - len(contenders)
    names = formatting.listing([f"“{result.batch}”" for result in contenders], most=4)
    behind = f" The other {'one wears' if rest == 1 else f'{rest} wear'} out sooner." if rest else ""
    return (
        "These tests do not show which batch lasts longest.",
        f"{names} cannot be told apart: their 90 % intervals overlap, or a life is past its limit.{behind}",
    )


def _row(batch: DecayBatch, level: float, method: str, until_h: float | None, rules: Sequence[OwnRule]) -> Compared:
    try:
        evidence = gather(batch, None, method, until_h=until_h)
    except InputError as refusal:
        return Compared(batch, None, None, str(refusal))
    result = evidence.forecast
    if result and level != evidence.level:
        result = project(batch, evidence.curve, evidence.method, level)
    own = tuple(own_check(rule, evidence) for rule in rules)
    return Compared(batch, evidence.curve, result, evidence.no_forecast, standard_checks(evidence), own)


def _cautions(rows: Sequence[Compared]) -> Iterator[str]:
    if len(methods := sorted({row.forecast.method.title for row in rows if row.forecast})) > 1:
        yield f"The lives are by different methods: {formatting.listing(methods)}. Choose one to compare like with like."
    for row in rows:
        if row.forecast is None:
            yield f"{row.batch.name} has no forecast, and is not ranked. {row.no_forecast}"
    warned: dict[str, list[str]] = {}
    for row in rows:
        for warning in row.forecast.warnings if row.forecast else ():
            warned.setdefault(warning, []).append(row.batch.name)
    yield from (f"{formatting.listing(names, most=len(names))}: {warning}" for warning, names in warned.items())
