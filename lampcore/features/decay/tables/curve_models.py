"""The empirical curves: their ranking, their constants and their values."""

import math

import numpy as np

from lampcore.core import formatting
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.curve_models import CLEAR_AICC, ModelComparison
from lampcore.features.decay.tables.curve import HOURS
from lampcore.features.decay.text.curve_models import model_life_text


def ranking_table(comparison: ModelComparison, symbol: str) -> Table:
    """Each model's life and how closely it follows the readings, best first."""
    rows = [
        (
            ranks[-1],
            fit.curve.model.title,
            model_life_text(fit.life_h) if math.isinf(fit.life_h) else fit.life_h,
            100 * fit.rms,
            100 * fit.relative_error,
        )
        for fit, ranks in zip(comparison.fits, comparison.ranks, strict=True)
    ]
    columns = (
        Column("Rank", ".0f"),
        Column("Curve"),
        Column(f"Calculated {symbol} (h)", ",.0f"),
        Column("Typical deviation (% of initial)", ".3f"),
        Column("Mean relative error (%)", ".3f"),
    )
    first, last = formatting.hours(comparison.hours[0]), formatting.hours(comparison.hours[-1])
    note = (
        f"Fitted to {formatting.count(len(comparison.hours), 'reading')}, from {first} to {last}. A more flexible "
        "curve follows any readings more closely, so it must do clearly better to rank higher."
    )
    return Table("Curves ranked", columns, rows, note)


def marks_table(comparison: ModelComparison) -> Table:
    """The working behind the ranking."""
    rows = [
        (fit.curve.model.title, fit.aicc, *ranks) for fit, ranks in zip(comparison.fits, comparison.ranks, strict=True)
    ]
    ranked_by = (Column(f"Rank by {mark}", ".0f") for mark in ("RMS deviation", "relative error", "AICc"))
    note = (
        "The curves are ranked by AICc, which charges a curve for each constant it uses. Smaller is better, and a "
        f"difference under {CLEAR_AICC:g} means little."
    )
    return Table("Ranks by each mark", (Column("Curve"), Column("AICc", ".1f"), *ranked_by), rows, note)


def formulas_table(comparison: ModelComparison) -> Table:
    """Each model's formula and fitted constants."""
    rows = [(fit.curve.model.title, fit.curve.model.formula, fit.curve.written) for fit in comparison.fits]
    return Table("Formulas", (Column("Curve"), Column("Factor after t hours"), Column("Constants")), rows)


def fitted_table(comparison: ModelComparison) -> Table:
    """Each reading beside each model's value and deviation there."""
    columns, values = [HOURS, Column("Measured (%)", ".3f")], [comparison.hours, 100 * comparison.factor]
    for fit in comparison.fits:
        fitted, title = fit.curve.at(comparison.hours), fit.curve.model.title
        columns += [Column(f"{title} (%)", ".3f"), Column(f"{title}, deviation (points)", "+.3f")]
        values += [100 * fitted, 100 * (comparison.factor - fitted)]
    return Table("Fitted values", columns, np.transpose(values).tolist())
