"""A report gives the view that its link opens."""

from urllib.parse import parse_qsl

import pytest

from lampcore.core.report import Chart
from lampcore.core.table import Table
from lampcore.records.examples import add_examples
from lampcore.records.reporting.drafts import build_report
from lampcore.reports.drawing import svg_of


@pytest.fixture
def report_of(store):
    add_examples(store)
    return lambda query, kind="decay": build_report(store, kind, dict(parse_qsl(query)))


def words(*sections):
    said = []
    for part in (part for section in sections for part in section.parts):
        if isinstance(part, Chart):
            assert svg_of(part.figure)
            said.append(part.caption)
        elif isinstance(part, Table):
            said += [part.title, *(cell for row in part.shown() for cell in row), part.note]
        else:
            said.append(part)
    return " ".join(said)


def test_each_tab_follows_the_result_with_its_settings(report_of):
    for query, expected in {
        "batch=led-paper&tab=outlook&at=15000": "At 15,000 h expect about",
        "batch=uv-paper&tab=hindsight&split=3000": "the largest error is 1.14 % (at 3,500 h)",
        "batch=led-paper&tab=forms&curves_on=all": "Fitted to 10 readings, from 1,000 h to 10,000 h",
        "batch=synthetic-led&tab=lamp_lives": "L70B10 is",
        "batch=led-paper&tab=planning&until=6000&hours_per_day=20": "at 20 h of burning a day",
        "batch=synthetic-led&tab=colour": "the mean colour shift is",
    }.items():
        report = report_of(query)
        headings = [section.heading for section in report.sections]
        opened = words(*report.sections[1 : 3 if "hindsight" in query else 2])
        assert expected in opened and len(set(headings)) == len(headings), query
        assert set(query.split("&")) <= set(report.link.partition("?")[2].split("&"))
        assert not any(word in opened for word in ("AICc", "the paper", "sidebar", " tab"))


def test_the_life_in_service_is_the_answer_at_the_links_condition(report_of):
    link = "batch=synthetic-led-module-4&tab=in_situ&insitu_current=600&insitu_temp="
    report = report_of(f"{link}70")
    assert report.answer.startswith("At 70 °C and 600 mA, L70 is") and len(report.records) > 1
    too_hot = report_of(f"{link}200")
    assert too_hot.warnings[0].startswith("No life in service is given.") and "200 °C" not in too_hot.answer


def test_a_comparison_gives_each_batchs_life_range_and_verdicts(report_of):
    report = report_of("batches=led-paper,uv-paper&until=9000", "compare")
    said = words(*report.sections)
    assert [pin.id for pin in report.records] == ["led-paper", "uv-paper"]
    assert "L70(9k)" in said and "(rough guide)" in said and "Declared life" in said
    assert "until=9000" in report.link
