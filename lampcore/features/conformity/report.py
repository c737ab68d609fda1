"""The report on a flux test: its life forecast and its conformity."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch
from lampcore.core.report import Chart, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Column, Table, facts
from lampcore.features.conformity.analyse import ConformityAnalysis
from lampcore.features.conformity.text import overall
from lampcore.features.decay import settings as link
from lampcore.features.decay import text
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.tables.curve import (
    HOURS,
    constants_table,
    curve_table,
    details_table,
    readings_table,
    working_table,
)

_FORMULA = (
    "Each lamp is divided by its initial reading, and the surviving lamps are averaged to the factor Φ. "
    "The line ln Φ = ln B − α·t is fitted by least squares to the readings in the fit window, and followed down to "
    "the level p, which gives the life ln(B/p) / α. The 90 % interval says how well that life is known if the decay "
    "stays exponential."
)
_MEASURED = "The mean fell to the level during the test, so the life given is that crossing, and no projection."


def report(analysis: ConformityAnalysis, settings: Settings) -> Report:
    """A test too young for a forecast still has its readings, and the verdicts that need none."""
    batch, curve, evidence, result = analysis.batch, analysis.curve, analysis.evidence, analysis.forecast
    sections = [
        _outcome(analysis),
        Section("Inputs", [details_table(batch), _settings_table(analysis, settings), *_exclusions(batch)]),
        Section("Measurements", [_means_table(curve)]),
    ]
    if result:
        explained = f"{_FORMULA} {_MEASURED}" if result.measured else _FORMULA
        sections.append(Section("Working", [explained, constants_table(result), working_table(result)]))
        life = text.answer(result, analysis.declared_h)
    else:
        life = f"{text.NO_FORECAST} {analysis.no_forecast}"
    return Report(
        title="Life forecast and conformity",
        subject=batch.name,
        answer=f"{life} {overall(analysis.checks)}",
        checks=analysis.checks,
        warnings=tuple(dict.fromkeys([*analysis.warnings, *evidence.warnings])),
        method=f"{evidence.method.title}. Rules from {evidence.method.source}. lampcore claims no certification.",
        sections=sections,
        data=[curve_table(curve), readings_table(batch)],
    )


def _outcome(analysis: ConformityAnalysis) -> Section:
    result = analysis.forecast
    if result is None:
        return Section("Decay curve", [Chart(curve_chart(analysis.curve), "The flux as measured so far.")])
    chart = Chart(forecast_chart(result, analysis.declared_h), "Measured flux is solid, and its projection dashed.")
    return Section("Life forecast", [chart, text.basis(result)])


def _settings_table(analysis: ConformityAnalysis, settings: Settings) -> Table:
    """What the link changes is said, so that a tried value is never taken for the maker's claim."""
    evidence = analysis.evidence
    from_h, until_h, units = settings.get(link.FROM), settings.get(link.UNTIL), settings.get(link.UNITS)
    declared = "not given" if evidence.declared_h is None else formatting.hours(evidence.declared_h)
    details = analysis.batch.details
    if (evidence.declared_h, evidence.level) != (details.declared_life_h, details.declared_level):
        declared += " (set for this report, not stored with the batch)"
    return facts(
        "Settings of the analysis",
        [
            ("Method", evidence.method.title),
            ("Level", f"{analysis.level:g} % of the initial flux"),
            (f"Declared life that is checked (L{evidence.level:g})", declared),
            (
                "Fit from",
                "where the method says" if from_h is None else f"{formatting.hours(from_h)} (set for this report)",
            ),
            ("Readings used", "all" if until_h is None else f"up to {formatting.hours(until_h)} (set for this report)"),
            ("Surviving lamps", f"{units:,} (set for this report)" if units and evidence.curve.averaged else None),
            ("Failed lamps", formatting.listing(evidence.curve.failed_lamps(), 50) or None),
        ],
    )


def _exclusions(batch: DecayBatch) -> list[Table]:
    every_lamp = "the mean" if batch.readings.averaged else "all lamps"
    rows = [
        (left.lamp or every_lamp, "all readings" if left.hours is None else formatting.hours(left.hours), left.reason)
        for left in batch.exclusions
    ]
    return [Table("Excluded readings", (Column("Lamp"), Column("Reading"), Column("Reason")), rows)] if rows else []


def _means_table(curve: Curve) -> Table:
    columns = [HOURS, Column("Mean flux (% of initial)", ".2f")]
    values = [curve.hours, 100 * curve.factor]
    if curve.averaged or not len(curve.hours):
        return Table("Measurements", columns, np.transpose(values).tolist())
    lamps = 100 * curve.survivor_factors
    columns += [Column("Lowest lamp (%)", ".2f"), Column("Highest lamp (%)", ".2f"), Column("Lamps read", ",.0f")]
    values += [np.fmin.reduce(lamps), np.fmax.reduce(lamps), np.isfinite(lamps).sum(axis=0)]
    note = "Lamps that failed are left out. The workbook holds every reading of every lamp."
    return Table("Measurements", columns, np.transpose(values).tolist(), note)
