import pytest

from lampcore.core.batches import Lifetimes, SwitchingBatch, SwitchingDetails
from lampcore.core.settings import Settings
from lampcore.features.conformity.rules.own import OwnRule
from lampcore.features.flashtube import settings
from lampcore.records.kinds import draft
from lampcore.records.own_rules import save_rule
from lampcore.records.plan import linked_plan
from lampcore.store import SavedSettings
from tests.cli.kit import answer, lampcore, refusal
from tests.reports.kit import pdf_text, says, sheets
from tests.support import HOSTILE_NAME, curve_batch, stored


def flux_test(name, declared_h=None):
    return curve_batch([0, 1000, 2000, 3000], [1, 0.98, 0.96, 0.94], name, declared_life_h=declared_h)


def content_of(store, kind):
    if kind == "decay":
        return flux_test(HOSTILE_NAME)
    if kind == "switching":
        return SwitchingBatch(HOSTILE_NAME, Lifetimes.empty(), SwitchingDetails(mean=12_000, declared_life_h=8000))
    if kind == "plan":
        return SavedSettings(HOSTILE_NAME, kind, linked_plan(store, {"lamps": "50", "years": "3"}).params)
    return SavedSettings(HOSTILE_NAME, kind, settings.params_of(settings.design_of(Settings({"energy_j": "25"}))))


@pytest.mark.parametrize(
    ("kind", "title", "setting"),
    [
        ("decay", "Life forecast and conformity", "method=iec62612"),
        ("switching", "Switching test", "declared=8000"),
        ("plan", "Maintenance plan", "lamps=50"),
        ("flashtube", "Flashtube reliability", "energy_j=25"),
    ],
)
def test_every_kind_has_both_reports_and_they_agree(store, tmp_path, kind, title, setting):
    record_id = stored(store, content_of(store, kind), "Ірина").revision.id
    pdf, xlsx = tmp_path / "new folder" / "звіт.PDF", tmp_path / "report.xlsx"
    assert lampcore("report", record_id, "--output", pdf).exit_code == 0
    assert answer("report", record_id, "--output", xlsx) == {"id": record_id, "revision": 1, "output": str(xlsx)}
    summary = dict(sheets(xlsx.read_bytes())["Summary"])
    assert (summary["Report"], summary["Subject"]) == (title, HOSTILE_NAME)
    assert setting in summary["Link"] and summary["Report number"] == "DRAFT, not issued"
    words = pdf_text(pdf.read_bytes())
    says(words, title, HOSTILE_NAME, summary["Result"], f"{record_id}, revision 1", "Ірина")
    assert setting not in words and "the paper" not in words.lower()


def test_an_earlier_revision(store, tmp_path):
    record, output = stored(store, flux_test("Before")), tmp_path / "report.xlsx"
    store.revise(record, draft(store, flux_test("After")), "Tester", "Renamed")
    for flags, name in (((), "After"), (("--rev", 1), "Before")):
        lampcore("report", record.revision.id, "--output", output, *flags)
        assert dict(sheets(output.read_bytes())["Summary"])["Subject"] == name


def test_refusals_name_their_cause_and_write_nothing(store, tmp_path):
    output = tmp_path / "out" / "report.xlsx"
    assert "There is no database" in refusal("report", "abc", "--output", output)
    assert not store.path.exists()
    record_id = stored(store, flux_test("Batch")).revision.id
    rule_id = save_rule(store, OwnRule("Tender", "life", 80, 10_000), "Tester").id
    assert "Nothing is stored under the id “abc”" in refusal("report", "abc", "--output", output)
    assert "no revision 2" in refusal("report", record_id, "--rev", 2, "--output", output)
    assert "has no report" in refusal("report", rule_id, "--output", output)
    assert ".pdf or .xlsx" in refusal("report", record_id, "--output", output.with_suffix(".docx"))
    assert not output.parent.exists()
    output.mkdir(parents=True)
    assert "cannot be written" in refusal("report", record_id, "--output", output)


def test_a_link_whole_or_relative_gives_the_report_of_its_view(store, tmp_path):
    first, second = (stored(store, flux_test(name, 9000)).revision.id for name in ("First", "Second"))
    output = tmp_path / "report.xlsx"

    def summary(link):
        answer("report", link, "--output", output)
        return dict(sheets(output.read_bytes())["Summary"])

    assert "Departure" not in summary(f"conformity?batch={first}&declared=9000&until=3000&method=iec62612")
    tried = summary(f"https://lab.example/lampcore/forecast?batch={first}&declared=30000")
    assert tried["Departure"] == "The claim that is judged is L70B50 30,000 h; the lab's record has L70B50 9,000 h."
    assert (
        summary(f"/compare?batches={first},{second}")["Stored records"] == f"{first}, revision 1; {second}, revision 1"
    )
    assert "The Import page shows no result" in refusal("report", "http://localhost:8501/import", "--output", output)
    assert "The Methods page shows no result" in refusal("report", "methods", "--output", output)
    assert "names no batch" in refusal("report", "forecast?level=80", "--output", output)
    assert "no page “forcast”" in refusal("report", f"forcast?batch={first}", "--output", output)
    assert "--rev goes with" in refusal("report", f"forecast?batch={first}&rev=1", "--rev", 1, "--output", output)
