"""The decay report in both formats, and the layout that all reports share. The batches are synthetic."""

import hashlib
import io
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from lampcore import __version__
from lampcore.core import theme
from lampcore.core.batches import Exclusion
from lampcore.core.checks import VERDICT_SYMBOLS
from lampcore.core.report import Chart, Report, Section
from lampcore.core.table import Column, Table
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.records.kinds import draft
from lampcore.records.own_rules import save_rule
from lampcore.records.reporting.drafts import draft_bytes, draft_of
from lampcore.records.reporting.report_links import Link, parse_link, record_link
from lampcore.records.rule_sets import set_usual_sets
from lampcore.reports import fonts
from lampcore.reports.letterhead import Lab
from lampcore.reports.pdf import pdf_bytes
from lampcore.reports.provenance import Provenance
from lampcore.reports.wording import rules_applied
from lampcore.store import Source, open_store
from tests.reports.kit import pdf_text, says, sheets
from tests.support import HOSTILE_NAME, ROOT, lamps_batch, stored

HOURS = np.arange(0, 7000, 1000)
LAB = "Лабораторія «Світло»"
#: Every lamp follows exp(-2e-5 t), so L70 = ln(1 / 0.7) / 2e-5 = 17,833.7 h.
FLUX = np.outer([900, 1000, 1100, 1200], np.exp(-2e-5 * HOURS))


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """A batch of three revisions from two files; the second has hostile text wherever a user can type."""
    store = open_store(tmp_path_factory.mktemp("reports") / "lab.duckdb")
    store.set_preference("lab_name", LAB)
    batch = lamps_batch(HOURS, FLUX, declared_life_h=20_000)
    ((first, _),) = store.create([draft(store, batch, Source("перший.csv", b"one"))], "Ірина", "Imported")
    readings = replace(batch.readings, lamps=(HOSTILE_NAME, *batch.readings.lamps[1:]))
    left_out = (Exclusion(HOSTILE_NAME, None, "Впала на підлогу"),)
    second = replace(batch, name=HOSTILE_NAME, readings=readings, exclusions=left_out)
    store.revise(store.load(first.id), draft(store, second, Source("=2.csv", b"two")), HOSTILE_NAME, "Lamp dropped")
    store.revise(store.load(first.id), draft(store, second, Source("third.csv", b"three")), "Ірина", "Later")
    return store, {"batch": first.id, "rev": "2"}


def bare_pdf(*parts, subject="Subject"):
    report = Report("Title", subject, "Answer.", (), (), "Method", [Section("Heading", parts)], (), "plan")
    return pdf_text(pdf_bytes(report, Provenance(Lab(), datetime(2026, 1, 2, tzinfo=UTC))))


def test_the_pdf_holds_all_that_an_auditor_asks_for(lab):
    store, params = lab
    words = pdf_text(draft_bytes(store, Link("forecast", params), ".pdf"))
    says(words, LAB, HOSTILE_NAME, "L70 is 17,800 h", "short of the declared 20,000 h", "Declared life ✗ Fail")
    says(words, "LED lamp method", "Burning time (h)", "Declared 20,000 h", "2.000000e-05 per hour", "17,833.7 h")
    says(words, "Excluded readings", "Впала на підлогу", "Ірина", "Lamp dropped", "A newer one exists: revision 3")
    says(words, "перший.csv", hashlib.sha256(b"one").hexdigest(), hashlib.sha256(b"two").hexdigest())
    says(words, f"lampcore {__version__}", f"{params['batch']}, revision 2", "Page 2 of", "End of report")
    says(words, "relate only to the items tested", "Measurement uncertainty not stated", "Claim L70B50 20,000 h")
    says(words, "L02 1,000.00 980.20 960.79", "(900.00) (882.18)", "L02 100.00 98.02 96.08")
    assert "third.csv" not in words and "batch=" not in words
    pages = words.count("DRAFT, not issued ·")
    assert pages > 2
    says(words, *(f"Page {page} of {pages}" for page in range(1, pages + 1)))


def test_the_workbook_holds_unrounded_results_and_every_reading_and_no_formula(lab):
    content = draft_bytes(lab[0], Link("forecast", lab[1]), ".xlsx")
    book = sheets(content)
    assert dict(book["Summary"])["Subject"] == HOSTILE_NAME
    assert book["Verdicts"][1][:4] == ["Declared life", "✗ Fail", pytest.approx(np.log(1 / 0.7) / 2e-5), 20_000]
    assert [row[2] for row in book["Readings"][1:]] == pytest.approx(FLUX.ravel(), rel=1e-14)
    assert book["Readings"][1] == [HOSTILE_NAME, 0, 900, "excluded"]
    assert book["Revisions"][2][4:] == [HOSTILE_NAME, "Lamp dropped", "=2.csv", hashlib.sha256(b"two").hexdigest()]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_test_too_young_to_forecast_has_a_report_that_says_what_the_link_changed(lab):
    words = pdf_text(draft_bytes(lab[0], Link("forecast", lab[1] | {"until": "1000", "declared": "9000"}), ".pdf"))
    says(words, "No life can be forecast", "? Inconclusive", "Measured mean", "98.02")
    says(words, "All after 1,000 h is left out", "judged is L70B50 9,000 h; the lab's record has L70B50 20,000 h")
    assert "Least-squares" not in words and "Add the next rounds" not in words


def test_a_batch_whose_lamps_all_failed_has_a_report(store):
    record = stored(store, lamps_batch([0, 1000, 2000], [[100, 99, np.nan], [100, np.nan, None]]))
    says(pdf_text(draft_bytes(store, Link("forecast", {"batch": record.revision.id}), ".pdf")), "L02 (by 1,000 h)")


def test_a_report_judges_as_the_lab_does_and_says_where_a_link_changes_the_rules(store):
    record = stored(store, lamps_batch(HOURS, FLUX, lamp_type="led", declared_life_h=20_000))
    rule = save_rule(store, OwnRule("Tender", "life", 80, 10_000), "Ірина")
    set_usual_sets(store, ["dlc"])
    usual = draft_of(store, record_link(store, record)).report
    assert [check.title for check in usual.checks] == ["Declared life", "DLC Standard", "DLC Premium", "Tender"]
    assert usual.records[-1] == (rule.id, rule.number) and not usual.departures
    assert not draft_of(store, parse_link(usual.link)).report.departures
    link = f"conformity?batch={record.revision.id}&rules=none&rule_sets=eu&decision_rule=guard-band"
    changed = draft_of(store, parse_link(link)).report
    assert changed.departures == [
        "The decision rule is guard band; the lab's record has simple acceptance.",
        "The choice of rule sets is EU; the lab's record has DLC.",
        "Of the lab's own rules, it does not judge “Tender”.",
    ]
    assert list(dict(rules_applied(changed))) == [
        "Decision rule: guard band",
        "Decision rule: the specification's own",
        "Specification: EU",
    ]


def test_every_sign_that_lampcore_writes_is_in_the_built_in_fonts():
    sources = [path for path in (ROOT / "lampcore").rglob("*.py") if not {"readers", "ui"} & set(path.parts)]
    signs = {sign for path in sources for sign in path.read_text("utf-8") if not sign.isascii()}
    assert set(VERDICT_SYMBOLS.values()) - {"?"} < signs
    assert [sign for sign in signs | set("ҐЄЇЁłřğßñΩ") if not fonts._has_glyph(sign, False)] == []


def test_a_sign_that_no_font_has_is_given_by_its_number_in_text_and_charts():
    unassigned = "\u0378"
    chart = theme.figure([theme.line(f"c{unassigned}\x01{HOSTILE_NAME}", [0, 1], [0, 1], theme.BLUE)], {}, {})
    words = bare_pdf(Chart(chart, "Caption"), subject=f"a{unassigned}\x00b")
    says(words, "a[U+0378] b", f"c[U+0378] {HOSTILE_NAME}", "its Unicode number")


def test_a_long_table_says_what_is_left_out_and_a_wide_one_loses_no_column():
    long = Table("Long", [Column("n", ",.0f")], [[1000 + row] for row in range(700)])
    wide = Table("Wide", [Column(f"c{index}") for index in range(20)], [[f"v{index};" for index in range(20)]])
    words = bare_pdf(long, wide)
    says(words, "1,299", "…", "1,699", "The first and last 300 of 700 rows", *wide.rows[0])
    assert "1,350" not in words
    assert words.count("v0;") == 2
