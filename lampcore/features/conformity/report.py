"""The report on a flux test: its life forecast and its conformity."""

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import REGIMES, DecayBatch
from lampcore.core.report import Chart, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Column, Table, facts
from lampcore.features.colour import report as colour_report
from lampcore.features.colour.analyse import analyse as analyse_colour
from lampcore.features.conformity.analyse import ConformityAnalysis
from lampcore.features.conformity.text import overall
from lampcore.features.decay import settings as link
from lampcore.features.decay import text
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.sections import backtest_section, curves_section, uncertainty_section
from lampcore.features.decay.tables.curve import (
    HOURS,
    constants_table,
    curve_table,
    details_table,
    fates_table,
    readings_table,
    working_table,
)
from lampcore.features.decay.tables.lamp_lives import lives_table
from lampcore.features.decay.text.fates import at_a_glance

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
    colour = analyse_colour(batch, settings, curve)
    stopped = [fates_table(curve)] if (curve.fates.fate != "running").any() else []
    sections = [
        _outcome(analysis),
        *([uncertainty_section(result, settings)] if result else []),
        Section("Inputs", [details_table(batch), _settings_table(analysis, settings), *_exclusions(batch)]),
        Section("Measurements", [_means_table(curve), *stopped]),
        *colour_report.sections(colour),
    ]
    life = analysis.headline
    if result:
        explained = f"{_FORMULA} {_MEASURED}" if result.measured else _FORMULA
        working = [constants_table(result), working_table(result)]
        sections.append(Section("Working", [explained, *working, *_own_lives(analysis)]))
        sections += [curves_section(result, analysis.declared_h, settings), backtest_section(batch, result, settings)]
    else:
        life += f" {analysis.no_forecast}"
    return Report(
        title="Life forecast and conformity",
        subject=batch.name,
        answer=f"{life} {overall(analysis.checks)}",
        checks=analysis.checks,
        warnings=tuple(dict.fromkeys([*analysis.warnings, *evidence.warnings])),
        method=f"Rules from {evidence.method.source}. lampcore claims no certification.",
        sections=sections,
        data=[curve_table(curve), readings_table(batch), *colour_report.data(colour)],
    )


def _outcome(analysis: ConformityAnalysis) -> Section:
    result = analysis.forecast
    if result is None:
        return Section("Decay curve", [Chart(curve_chart(analysis.curve), "The flux as measured so far.")])
    chart = Chart(forecast_chart(result, analysis.declared_h), "Measured flux is solid, and its projection dashed.")
    return Section("Life forecast", [chart, analysis.basis])


def _own_lives(analysis: ConformityAnalysis) -> list[str | Table]:
    """The lamps' own lives, where the verdict on the claim draws on them."""
    evidence, result = analysis.evidence, analysis.evidence.forecast
    if result is None or evidence.claim is None or evidence.curve.averaged:
        return []
    if evidence.b != 50:
        return [text.share_rule(evidence.b), lives_table(lamp_lives(result), result)]
    return [lives_table(lamp_lives(result), result)] if evidence.curve.fates.lost.any() else []


def _settings_table(analysis: ConformityAnalysis, settings: Settings) -> Table:
    """What the link changes is said, so that a tried value is never taken for the maker's claim."""
    evidence = analysis.evidence
    from_h, until_h, units = settings.get(link.FROM), settings.get(link.UNTIL), settings.get(link.UNITS)
    regime = settings.get(link.REGIME)
    declared = str(evidence.claim or "not given")
    if evidence.claim != analysis.batch.details.claim:
        declared += " (set for this report, not stored with the batch)"
    return facts(
        "Settings of the analysis",
        [
            ("Method", evidence.method.title),
            ("Level", f"{analysis.level:g} % of the initial flux"),
            ("Declared life that is checked", declared),
            ("Burning regime", f"{REGIMES[regime]} (set for this report)" if regime else None),
            (
                "Fit from",
                "where the method says" if from_h is None else f"{formatting.hours(from_h)} (set for this report)",
            ),
            ("Readings used", "all" if until_h is None else f"up to {formatting.hours(until_h)} (set for this report)"),
            (
                "Surviving lamps",
                f"{units:,} (set for this report)" if units and units == evidence.curve.units else None,
            ),
            ("Lamps", at_a_glance(analysis.fates) or None),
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
    note = "The workbook holds every reading of every lamp."
    if not curve.counted.all():
        note = (
            "This mean is over the lamps that reached the last round, at all times. A rule for a given hour takes the "
            f"lamps that were lit at that hour, so its figure can differ. {note}"
        )
    return Table("Measurements", columns, np.transpose(values).tolist(), note)
