"""The Reports page: issuing, the list and a replaced report. The batch is synthetic."""

from datetime import date

import pytest

from lampcore.records.lab import change_lab, coming_number
from lampcore.records.reporting import issuing
from lampcore.records.reporting.drafts import draft_of
from lampcore.records.reporting.report_links import Link
from lampcore.ui import rights
from tests.pages.kit import address, open_link, run, words
from tests.support import HOSTILE_NAME, curve_batch, stored


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def batch_link(store, **details):
    batch = curve_batch([0, 1000, 2000, 3000], [1, 0.98, 0.96, 0.94], HOSTILE_NAME, lamp_type="led", **details)
    return Link("forecast", {"batch": stored(store, batch).revision.id})


def test_a_first_report_is_issued_from_one_page(store):
    app = open_link(str(Link("reports", {"issue": str(batch_link(store, started_on="2024-01-08"))})))
    run(labelled(app.button, "Issue the report").click())
    assert "the lab's name, the lab's address, the customer, the day the test ended, the burning regime" in words(app)
    labelled(app.text_input, "Lab name").set_value("Lab")
    app.text_area[0].set_value("Street 1")
    run(labelled(app.button, "Save the lab's details").click())
    labelled(app.text_input, "Customer").set_value("Замовник")
    labelled(app.text_input, "Authorised by").set_value("Ірина")
    labelled(app.date_input, "Test ended on").set_value(date(2024, 6, 3))
    labelled(app.selectbox, "Burning regime").set_value("continuous")
    number = coming_number(store)
    run(labelled(app.button, "Issue the report").click())
    report = store.reports.load(number)
    assert address(app) == {"report": number} and report.sha256 in words(app) and HOSTILE_NAME in words(app)
    assert (report.facts["Tested"], report.approver) == ("from 2024-01-08 to 2024-06-03", "Ірина")


def test_a_replaced_report_is_marked_and_a_viewer_cannot_issue(store, monkeypatch):
    monkeypatch.setattr(issuing, "file_of", lambda *_: b"file")
    change_lab(store, "Lab", "Street 1", "R{n}")
    link = batch_link(store, customer="Acme", started_on="2024-01-08", ended_on="2024-06-03", regime="continuous")
    issuing.issue(store, link, issuing.Request("A"))
    issuing.issue(store, link, issuing.Request("A", replaces="R1", reason="A misprint"))
    listed = words(open_link("reports?search=acme"))
    assert "2 issued reports found" in listed and "Replaced by R2" in listed
    assert "was replaced by R2" in words(open_link("reports?report=R1"))
    monkeypatch.setattr(rights, "_is_writer", lambda: False)
    assert not open_link(str(Link("reports", {"issue": str(link)}))).button


@pytest.mark.parametrize("link", ["forecast?batch=uv-paper", "switching?batch=cfl-synthetic"])
def test_the_defaults_that_a_page_writes_into_its_address_are_no_departures(store, link):
    view = Link(link.partition("?")[0], address(open_link(link)))
    assert len(view.params) > 2 and draft_of(store, view).report.departures == []
    tried = draft_of(store, Link(view.page, view.params | {"declared": "1234"})).report
    assert len(tried.departures) == 1 and "1,234 h" in tried.departures[0] and "1,234 h" in tried.claim
