"""Every view of the examples has a report whose charts can be drawn, and which speaks to a customer."""

import re

import pytest

from lampcore.core.report import Chart
from lampcore.core.table import Table
from lampcore.records.examples import add_examples
from lampcore.records.lab import change_lab, coming_number
from lampcore.records.reporting.drafts import draft_of
from lampcore.records.reporting.issuing import Request, issue
from lampcore.records.reporting.particulars import Job
from lampcore.records.reporting.report_links import parse_link
from lampcore.reports.drawing import drawn
from lampcore.store import open_store
from tests.reports.kit import pdf_text, says

TABS = {
    "forecast?batch=synthetic-led": ("curve", "outlook", "hindsight", "forms", "lamp_lives", "colour", "planning"),
    "forecast?batch=synthetic-led-module-1&insitu_temp=70": ("in_situ",),
    "switching?batch=cfl-synthetic": ("life", "working"),
    "compare?batches=led-paper,synthetic-led": ("lives",),
    "overview?examples=1": ("",),
    "plan?lamps=50&years=3": ("",),
    "flashtube?energy_j=25": ("panel", "figures", "sweep", "map"),
}
LINKS = [f"{link}&tab={tab}" for link, tabs in TABS.items() for tab in tabs] + [
    "product?batch=synthetic-led-module-1&insitu_temp=70"
]
FOR_THE_DASHBOARD = re.compile(r"(?i)\bthe paper\b|\btab\b|sidebar|dashboard|\bthe link\b|\s--[a-z]|\b[a-z_]{3,}=\w")


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    store = open_store(tmp_path_factory.mktemp("views") / "lab.duckdb")
    add_examples(store)
    return store


@pytest.fixture(scope="module")
def already_drawn():
    return set()


def words_of(part):
    if isinstance(part, Table):
        cells = [cell for row in part.rows for cell in row if isinstance(cell, str)]
        return " ".join([part.title, part.note, *(column.heading for column in part.columns), *cells])
    return part.caption if isinstance(part, Chart) else part


@pytest.mark.parametrize("link", LINKS)
def test_a_view(examples, already_drawn, link):
    draft = draft_of(examples, parse_link(link))
    report = draft.report
    parts = [*draft.provenance.particulars, *(part for section in report.sections for part in section.parts)]
    reasons = [f"{check.reason} {check.source}" for check in report.checks]
    said = " ".join([report.answer, report.method, *report.warnings, *reasons, *map(words_of, parts)])
    assert FOR_THE_DASHBOARD.findall(said) == [] and not report.departures
    for chart in parts:
        if isinstance(chart, Chart) and chart.caption not in already_drawn:
            already_drawn.add(chart.caption)
            with drawn(chart.figure) as figure:
                assert figure.axes[0].has_data()


def test_a_report_on_several_tests_holds_each_lamps_readings(examples):
    report = draft_of(examples, parse_link("compare?batches=led-paper,synthetic-led")).report
    (measurements,) = [section for section in report.sections if section.heading == "Measurements"]
    # The first rows of data/synthetic-led.csv.
    assert measurements.parts[1].rows[0][:3] == ["S01", 807.1, 794.1]


def test_the_issued_example_is_whole_and_takes_no_number(examples, tmp_path):
    (example,) = examples.reports.listed()
    says(pdf_text(examples.reports.pdf(example)), "Report EXAMPLE", "synthetic", example.answer)
    life = re.search(r"[\d,]+ h", example.answer)[0]
    assert life in draft_of(examples, parse_link(example.view)).report.answer
    change_lab(examples, "Lab", "Street 1", "{n}")
    assert coming_number(examples) == "1"
    with pytest.raises(ValueError, match="is an example"):
        issue(examples, parse_link("flashtube"), Request("A", Job("C"), replaces="EXAMPLE", reason="None"))
