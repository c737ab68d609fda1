"""A file gets one answer from the command, the page, the Overview's summary and the report. The files are synthetic."""

import pytest

from lampcore.cli.common import check_json
from lampcore.core.settings import Settings, address
from lampcore.records.reporting.drafts import build_report
from lampcore.records.switching import analyse_record
from lampcore.store.model import badges_of
from tests.cli.kit import answer, lampcore, refusal
from tests.pages.kit import open_link, words

HEADINGS = "lamp,cycles,failed\n"
HALF_DONE = HEADINGS + "A,8200,yes\nB,10400,yes\nC,11700,yes\nD,12000,no\nE,12000,no\n"
FILES = {
    "unfinished, with no claim": HALF_DONE,
    "details in the heading": "Declared life,12000 h\nPreheated,yes\nWattage,20 W\n\n" + HALF_DONE,
    "a mean": "batch,mean cycles to failure,declared life (h)\nOne,16247,12000\n",
    "hours": "Declared life,6000 h\n\nlamp,hours,failed\nA,7000,yes\nB,8000,yes\nC,9500,yes\n",
    "dead on arrival": "Declared life,6000 h\n\n" + HEADINGS + "A,0,yes\nB,9000,yes\nC,11000,yes\n",
    "no failure": "Declared life,12000 h\n\n" + HEADINGS + "A,7000,no\nB,7000,no\n",
    "inspections": "Declared life,3000 h\n5 min on 5 min off\n\nlamp,from,to\nA,0,720\nB,720,1440\nC,2160,\n",
    "no status": "lamp,cycles\nA,7000\nB,9000\n",
}
SETTINGS = {"declared": "3000", "hours_per_start": "0.5", "estimate": "published", "cycle_fraction": "5", "watts": "9"}


@pytest.fixture
def imported(tmp_path):
    def write_and_import(content):
        path = tmp_path / "test.csv"
        path.write_text(content, "utf-8")
        (entry,) = answer("import", path)
        return path, entry["id"]

    return write_and_import


def agreed_result(store, path, batch_id, settings):
    """The stored batch's result, once the command, the report and the page are seen to give it."""
    params = {"batch": batch_id} | settings
    flags = [part for key, value in settings.items() for part in (f"--{key.replace('_', '-')}", value)]
    result = analyse_record(store, store.load(batch_id), Settings(dict(params))).result

    (printed,) = answer("switching", path, *flags)
    assert printed["life_h"] == result.life_h.value
    assert printed["energy_saved_kwh"] == (result.savings and result.savings.saved_kwh)
    assert printed["checks"] == [check_json(check) for check in result.checks]
    assert printed["warnings"] == list(result.warnings)

    report = build_report(store, "switching", params)
    assert (report.checks, report.warnings) == (result.checks, result.warnings)
    assert report.answer in lampcore("switching", path, *flags).stdout

    shown = words(open_link(address("switching", params)))
    reasons = [check.reason for check in result.checks if check.verdict != "not-applicable"]
    assert [said for said in (report.answer, *reasons, *result.warnings) if said not in shown] == []
    return result


@pytest.mark.parametrize("name", FILES)
def test_what_a_file_states_gives_one_answer_everywhere(store, imported, name):
    path, batch_id = imported(FILES[name])
    result = agreed_result(store, path, batch_id, {})
    assert (result.check("declared-life").required is not None) == ("declared life" in FILES[name].lower())
    (summary,) = [entry.summary for entry in store.entries() if entry.revision.id == batch_id]
    assert (summary.life_h, summary.badges) == (result.life_h.quoted(result.test.at_least), badges_of(result.checks))


@pytest.mark.parametrize("name", ["details in the heading", "hours"])
def test_flags_and_links_override_the_file_alike(store, imported, name):
    result = agreed_result(store, *imported(FILES[name]), SETTINGS)
    assert result.check("declared-life").required == 3000


def test_a_claim_of_100_hours_or_less_is_refused_by_command_and_page(imported):
    path, batch_id = imported(HALF_DONE)
    assert "above 100" in refusal("switching", path, "--declared", "25.000")
    assert "above 100" in words(open_link(f"switching?batch={batch_id}&declared=25.000"))
