"""The report on a flux test, with the part of the Life forecast page that its link opens."""

from dataclasses import replace

from lampcore.core.errors import InputError
from lampcore.core.pins import TAB
from lampcore.core.report import Report, Section
from lampcore.core.settings import LinkError, Settings, address
from lampcore.features.colour import report as colour_report
from lampcore.features.colour.analyse import analyse as analyse_colour
from lampcore.features.decay import sections
from lampcore.features.test_plan.report import plan_section
from lampcore.records.decay import Analysis
from lampcore.records.product import linked_conditions
from lampcore.records.reporting.pages import product
from lampcore.store import Store


def with_open_tab(store: Store, analysis: Analysis, settings: Settings, report: Report) -> Report:
    """The open part follows the first section, in place of any section with its heading.

    The life in service is another answer than the test's own, so it gets the product's report.
    """
    tab = settings.get(TAB)
    if not tab:
        return report
    if tab == "in_situ":
        try:
            report = _in_service(store, analysis, settings)
        except LinkError:
            raise
        except InputError as refusal:
            return replace(report, warnings=[f"No life in service is given. {refusal}", *report.warnings])
    opened = _sections(tab, analysis, settings)
    headings = {section.heading for section in opened}
    first, *rest = report.sections
    return replace(
        report,
        sections=[first, *opened, *(section for section in rest if section.heading not in headings)],
        link=address("forecast", settings.used),
    )


def _in_service(store: Store, analysis: Analysis, settings: Settings) -> Report:
    records = linked_conditions(store, settings, analysis.record)
    if not records:
        raise InputError("The test states no case temperature.")
    return product.report_on(store, records, analysis.record, settings)


def _sections(tab: str, analysis: Analysis, settings: Settings) -> list[Section]:
    batch, result, declared_h = analysis.batch, analysis.forecast, analysis.declared_h
    if tab == "planning":
        return [plan_section(analysis, settings)]
    if tab == "colour":
        return colour_report.sections(analyse_colour(batch, settings, analysis.curve))
    if result is None:
        return []
    if tab == "outlook":
        return [sections.fan_section(result, declared_h, settings)]
    if tab == "hindsight":
        return [sections.history_section(batch, result, declared_h), sections.backtest_section(batch, result, settings)]
    if tab == "forms":
        return [sections.curves_section(result, declared_h, settings)]
    if tab == "lamp_lives":
        return [sections.lamps_section(result, declared_h, analysis.claimed_percent)]
    return []
