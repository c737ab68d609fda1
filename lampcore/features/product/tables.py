"""The tables of an in-situ result."""

from lampcore.core import formatting
from lampcore.core.table import Column, Table, facts
from lampcore.features.decay.model.projection import Forecast, project, reported_life
from lampcore.features.decay.tables.curve import HOURS
from lampcore.features.decay.text import interval_text
from lampcore.features.decay.text.fates import at_a_glance
from lampcore.features.decay.text.life_range import hours_text
from lampcore.features.product.analyse import ProductAnalysis
from lampcore.features.product.model.conditions import SAME_CURRENT_MA, SAME_TEMP_C, Conditions, condition_name
from lampcore.features.product.model.interpolation import InSitu
from lampcore.features.product.text import energy_text

_USUAL_LEVELS = (70.0, 80.0, 90.0)


def conditions_table(product: ProductAnalysis) -> Table:
    """Each test with its constants, its reported lives and its own verdict, marking those behind the result."""
    conditions, result = product.conditions, product.result
    levels = sorted({*_USUAL_LEVELS, conditions.level})
    letter = max((test.forecast.symbol[0] for test in conditions.tested if test.forecast), default="L")
    columns = [
        Column("Batch"),
        Column("Used"),
        Column("°C", ".1f"),
        Column("mA", ",.0f"),
        Column("Lamps"),
        Column("Test (h)", ",.0f"),
        Column("α (per hour)", ".3e"),
        Column("B", ".4f"),
        *(Column(f"{letter}{level:g}", ",.0f") for level in levels),
    ]
    rows = []
    for condition in conditions.tested:
        test = condition.forecast
        used = "yes" if result and test in result.sources else None
        row: list[object] = [condition.batch.name, used, condition.temp_c, condition.current_ma]
        if test:
            row += [at_a_glance(test.curve.fates) or "not given", test.curve.test_h, test.alpha_per_h, test.b]
            row += [_reported(project(condition.batch, test.curve, test.method, level)) for level in levels]
        else:
            row.append(condition.refused)
        rows.append(row + [None] * (len(columns) - len(row)))
    if product.judge:
        columns.append(Column("Claim, as tested"))
        for row, check in zip(rows, product.judge.own_checks, strict=True):
            row.append(check)
    note = f"Tests less than {SAME_TEMP_C:g} °C or {SAME_CURRENT_MA:g} mA apart count at their mean."
    return Table("Test conditions", columns, rows, note)


def _reported(test: Forecast) -> str:
    life = reported_life(test.life_h, test.limit_h).lstrip(" =:")
    if test.measured:
        return f"{life} (measured)"
    return life if test.reportable else f"{life} (provisional)"


def sweep_table(product: ProductAnalysis) -> Table:
    """The life against case temperature, at the luminaire's current."""
    hours = (Column(f"{name} (h)", ",.0f") for name in ("Life", "Range from", "Range to", "Projection limit"))
    checks = dict(product.verdicts)
    rows = [
        (result.temp_c, result.current_ma, result.life_h, *result.life_range_h, result.limit_h, checks[result.temp_c])
        for result in product.sweep
        if result
    ]
    return Table("Life against temperature", (Column("°C", ".2f"), Column("mA", ",.0f"), *hours, Column("Claim")), rows)


def curves_table(conditions: Conditions) -> Table:
    """The measured mean of every test."""
    rows = [
        (test.batch.name, test.temp_c, test.current_ma, float(at_h), 100 * float(factor))
        for test in conditions.tested
        if test.forecast
        for at_h, factor in zip(test.forecast.curve.hours, test.forecast.curve.factor, strict=True)
    ]
    columns = (Column("Batch"), Column("°C", ".1f"), Column("mA", ",.0f"), HOURS, Column("Mean flux (%)", ".2f"))
    return Table("Flux of each test", columns, rows)


def interpolation_table(result: InSitu) -> Table:
    """The constants after each step of the interpolation."""

    def constants(alpha_per_h: float, b: float) -> str:
        return f"α = {alpha_per_h:.6e} per hour, B = {b:.7f}"

    steps = [
        (f"At {condition_name(step.temp_c, result.current_ma)}", constants(step.estimate.alpha_per_h, step.estimate.b))
        for step in (result.between if len(result.between) > 1 else ())
    ]
    return facts(
        "Interpolation",
        [
            *steps,
            ("Activation energy", energy_text(result)),
            (f"In situ, {condition_name(result.temp_c, result.current_ma)}", constants(result.alpha_per_h, result.b)),
            (f"{result.symbol}, calculated", "no decay seen" if result.life_h is None else f"{result.life_h:,.1f} h"),
            ("90 % statistical interval", interval_text(result.life_interval_h)),
            ("90 % life range" if result.calibrated else "Life range (rough guide)", hours_text(result.life_range_h)),
            ("Projection limit", "none" if result.limit_h is None else formatting.limit(result.limit_h)),
            ("Reported", result.reported),
        ],
    )
