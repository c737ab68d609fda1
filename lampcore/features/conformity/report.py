"""The report on a flux test: its life forecast and its conformity."""

from lampcore.core import formatting
from lampcore.core.check_chart import checks_chart, comparable
from lampcore.core.report import MEASUREMENTS, Chart, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.colour import report as colour_report
from lampcore.features.colour.analyse import analyse as analyse_colour
from lampcore.features.conformity.analyse import ConformityAnalysis
from lampcore.features.conformity.report_tables import exclusions_table, means_table, own_readings_tables
from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.conformity.text import overall
from lampcore.features.decay import text
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.sections import uncertainty_section
from lampcore.features.decay.tables.curve import (
    constants_table,
    curve_table,
    fates_table,
    readings_table,
    working_table,
)
from lampcore.features.decay.tables.lamp_lives import lives_table
from lampcore.features.decay.text.fates import at_a_glance
from lampcore.features.decay.text.life_range import pass_note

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
    measurements = [means_table(curve), fates_table(curve), exclusions_table(batch), *own_readings_tables(batch, curve)]
    lamps = at_a_glance(analysis.fates)
    sections = [_outcome(analysis)]
    if comparable(analysis.checks):
        chart = Chart(checks_chart(analysis.checks), "Each rule's result beside its requirement.")
        sections.append(Section("Measured against required", [chart]))
    if result:
        sections.append(uncertainty_section(result, settings))
    sections.append(
        Section(
            MEASUREMENTS,
            [f"Lamps at the last round: {lamps}." if lamps else "", *(t for t in measurements if t.rows)],
        )
    )
    sections += colour_report.sections(colour)
    life = analysis.headline
    if result:
        explained = f"{_FORMULA} {_MEASURED}" if result.measured else _FORMULA
        working = [constants_table(result), working_table(result)]
        sections.append(Section("Working", [explained, *working, *_own_lives(analysis)]))
    else:
        life += f" {analysis.no_forecast}"
    thin_pass = pass_note(result, analysis.claim, analysis.check(DECLARED_LIFE))
    return Report(
        title="Life forecast and conformity",
        subject=batch.name,
        answer=f"{life} {overall(analysis.checks)}",
        checks=analysis.checks,
        warnings=tuple(dict.fromkeys(filter(None, [thin_pass, *analysis.warnings, *evidence.warnings]))),
        method=formatting.capital(evidence.method.source),
        claim=str(evidence.claim or "None was declared"),
        sections=sections,
        data=[curve_table(curve), readings_table(batch), *colour_report.data(colour)],
    )


def _outcome(analysis: ConformityAnalysis) -> Section:
    result = analysis.forecast
    if result is None:
        return Section("Decay curve", [Chart(curve_chart(analysis.curve), "The flux as measured so far.")])
    figure = forecast_chart(result, analysis.declared_h, analysis.claimed_percent)
    chart = Chart(figure, "Measured flux is solid, and its projection dashed.")
    return Section("Life forecast", [chart, analysis.basis])


def _own_lives(analysis: ConformityAnalysis) -> list[str | Table]:
    """The lamps' own lives, where the verdict on the claim draws on them."""
    evidence, result = analysis.evidence, analysis.evidence.forecast
    if result is None or evidence.claim is None or evidence.curve.averaged:
        return []
    if evidence.b != 50:
        return [text.share_rule(evidence.b), lives_table(lamp_lives(result), result)]
    return [lives_table(lamp_lives(result), result)] if evidence.curve.fates.lost.any() else []
