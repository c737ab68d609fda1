"""The empirical curves: their ranking, their constants and their values."""

import math

import numpy as np

from lampcore.core import formatting
from lampcore.core.table import Column, Table
from lampcore.features.decay.model.curve_models import ModelComparison
from lampcore.features.decay.tables.curve import HOURS
from lampcore.features.decay.text.uncertainty import model_life_text


def ranking_table(comparison: ModelComparison, symbol: str) -> Table:
    """Each model's life and its three marks, each with its rank; smaller marks are better."""
    marks = np.array([(100 * fit.rms, 100 * fit.relative_error, fit.aicc) for fit in comparison.fits])
    # Marks that agree to a millionth differ only by where the search stopped, and share a rank.
    ranks = 1 + (marks[None, :, :] < marks[:, None, :] - 1e-6).sum(axis=1)
    rows = [
        (
            fit.curve.model.title,
            model_life_text(fit.life_h) if math.isinf(fit.life_h) else fit.life_h,
            *mark,
            " · ".join(map(str, rank)),
        )
        for fit, mark, rank in zip(comparison.fits, marks.tolist(), ranks.tolist(), strict=True)
    ]
    columns = (
        Column("Curve"),
        Column(f"Calculated {symbol} (h)", ",.0f"),
        Column("RMS deviation (points)", ".3f"),
        Column("Mean relative error (%)", ".3f"),
        Column("AICc", ".1f"),
        Column("Rank by RMS · error · AICc"),
    )
    first, last = formatting.hours(comparison.hours[0]), formatting.hours(comparison.hours[-1])
    note = (
        f"Fitted to {formatting.count(len(comparison.hours), 'reading')}, from {first} to {last}. Smaller is better on "
        "all three marks. AICc is the fairest, as it charges a curve for each constant it uses; a difference under 2 "
        "means little."
    )
    return Table("Curves ranked", columns, rows, note)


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
