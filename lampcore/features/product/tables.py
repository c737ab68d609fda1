"""The tables of an in-situ result."""

import math

from lampcore.core import formatting
from lampcore.core.table import Column, Table, facts
from lampcore.features.decay.text import interval_text
from lampcore.features.product.model.conditions import SAME_CURRENT_MA, SAME_TEMP_C, Conditions, condition_name
from lampcore.features.product.model.interpolation import InSitu
from lampcore.features.product.text import energy_text


def conditions_table(conditions: Conditions, result: InSitu | None = None) -> Table:
    """Each test with its constants and life, marking those that the result rests on."""
    columns = (
        Column("Batch"),
        Column("Used"),
        Column("°C", ".1f"),
        Column("mA", ",.0f"),
        Column("α (per hour)", ".3e"),
        Column("B", ".4f"),
        Column("Reported"),
        Column("90 % interval"),
    )
    rows = []
    for condition in conditions.tested:
        test = condition.forecast
        used = "yes" if result and test in result.sources else None
        life = (test.alpha_per_h, test.b, test.reported, interval_text(test.life_interval_h)) if test else None
        place = (condition.batch.name, used, condition.temp_c, condition.current_ma)
        rows.append((*place, *(life or (None, None, condition.refused, None))))
    note = f"Tests less than {SAME_TEMP_C:g} °C or {SAME_CURRENT_MA:g} mA apart count at their mean."
    return Table("Test conditions", columns, rows, note)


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
            ("Projection limit", "none" if result.limit_h is None else formatting.hours(math.floor(result.limit_h))),
            ("Reported", result.reported),
        ],
    )
