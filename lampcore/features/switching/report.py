"""What the report on a test to failure says."""

from lampcore.core import formatting
from lampcore.core.pins import TAB
from lampcore.core.report import MEASUREMENTS, Chart, Report, Section
from lampcore.core.settings import Settings
from lampcore.core.table import Table
from lampcore.features.switching import settings as link
from lampcore.features.switching import tables, text
from lampcore.features.switching.analyse import Assessment, life_by_starts
from lampcore.features.switching.charts.failures import probability_chart, survival_chart
from lampcore.features.switching.charts.life import estimates_chart, evidence_chart, habits_chart
from lampcore.features.switching.model.calibration import Calibration, evidence_for, trials
from lampcore.features.switching.model.plot_data import fitted_band, measured_steps
from lampcore.features.switching.verdicts import USUAL_B

Parts = list[str | Chart | Table]


def report(result: Assessment, settings: Settings) -> Report:
    """The report on a result. The open tab's section follows the life; it never names other batches."""
    data: list[Table] = []
    life: Parts = [
        Chart(estimates_chart(result), f"{text.subject(result)} against the claim."),
        tables.estimates_table(result),
    ]
    tab = settings.get(TAB)
    # By the tab that shows each.
    sections = {}
    if result.test.lamps:
        sections["failures"] = Section("Failures", _failures(result, data))
    sections["lamps"] = Section(MEASUREMENTS, [tables.lamps_table(result.batch)])
    if result.calibration:
        sections["evidence"] = Section("Calibration, and the choice of estimate", _calibration(result.calibration))
    if result.published_h:
        hours_per_day = settings.get(link.HOURS_PER_DAY)
        by_starts = life_by_starts(result, hours_per_day)
        caption = f"Mean life against starts a day, for lamps lit {hours_per_day:g} h a day."
        data.append(tables.habits_table(result, by_starts))
        sections["starts"] = Section("Life in service", [Chart(habits_chart(result, by_starts), caption)])
    working: Parts = [tables.working_table(result)]
    if result.savings and tab == "working":
        working += [text.savings_text(result.savings), tables.savings_table(result.savings)]
    elif result.savings:
        data.append(tables.savings_table(result.savings))
    sections["working"] = Section("Working", working)
    open_first = sorted(sections, key=lambda name: name != tab)
    details = result.batch.details
    return Report(
        title="Switching test" if result.calibration else "Life test to failure",
        subject=result.batch.name,
        answer=text.headline(result),
        checks=result.checks,
        warnings=result.warnings,
        method=text.method(result),
        sections=[Section("Life", life), *(sections[name] for name in open_first)],
        data=data,
        claim=_claim(details.declared_life_h, details.declared_b),
    )


def _claim(life_h: float | None, b: float) -> str:
    if life_h is None:
        return "None was declared"
    return f"{'Mean life' if b == USUAL_B else f'B{b:g}'} {formatting.hours(life_h)}"


def _failures(result: Assessment, data: list[Table]) -> Parts:
    """Also adds the data behind its charts to `data`."""
    test, unit = result.test, result.batch.details.unit
    steps, band = measured_steps(test.lifetimes), fitted_band(test.fit) if test.fit else None
    data.append(tables.steps_table(steps, result))
    parts: Parts = [f"Can the test stop? {result.stopping.answer}"] if test.running else []
    survival = survival_chart(test, unit, steps, band, result.needed_mean)
    parts += [tables.distribution_table(result), Chart(survival, f"Lamps working: {text.progress(result)}.")]
    if band:
        data.append(tables.band_table(band, unit))
        parts.append(Chart(probability_chart(test, unit, steps, band), text.PROBABILITY_PLOT))
    return parts


def _calibration(calibration: Calibration) -> Parts:
    parts: Parts = [f"{text.calibration_text(calibration)}."]
    if calibration.pairs:
        parts.append(tables.pairs_table(calibration))
    evidence = evidence_for(calibration)
    caption = "Both estimates against the life that was measured in a standard test."
    return [*parts, text.evidence(evidence), Chart(evidence_chart(trials(evidence)), caption)]
