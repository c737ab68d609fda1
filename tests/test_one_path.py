"""The command, the API, the pages, the Overview's summary and the report give one answer for one file."""

import pytest

from lampcore import api
from lampcore.cli.common import check_json
from lampcore.core.formatting import capital
from lampcore.features.decay import text
from lampcore.records.reporting.drafts import build_report
from lampcore.store import Query
from lampcore.store.model import badges_of
from tests.cli.kit import answer, lampcore, refusal
from tests.pages.kit import open_link, words
from tests.support import CASES, INPUTS, ROOT

UV, L80, PLAIN = CASES / "uv-named-in-file.csv", CASES / "claim-at-another-level.csv", CASES / "plain.csv"
LED = ROOT / "data" / "led-paper.csv"

FILES_AND_SETTINGS = [
    (UV, {}),
    (UV, {"method": "iec62612", "declared": 8000}),
    (L80, {}),
    (L80, {"declared": 18_000}),
    (PLAIN, {"method": "tm21", "declared": 20_000, "until": 5000}),
    (INPUTS / "one-lamp-failed.csv", {}),
    (LED, {"units": 10, "declared": 40_000}),
]


def name_of(value):
    return getattr(value, "stem", None) or "-".join(value) or "own"


def flags(settings):
    return [part for key, value in settings.items() for part in (f"--{key.replace('_', '-')}", value)]


def through_api(path, settings):
    """The file's warnings, its forecast and its checks."""
    read = api.read_file(path)
    (batch,) = read.batches
    shared = {"method": settings.get("method"), "units": settings.get("units"), "until_h": settings.get("until")}
    return read.warnings, api.forecast(batch, **shared), api.check_conformity(batch, settings.get("declared"), **shared)


def imported(path, settings):
    """The parameters of a link to the file, once it is stored."""
    (saved,) = answer("import", path)
    return {"batch": saved["id"]} | {key: str(value) for key, value in settings.items()}


def page_text(page, params):
    return words(open_link(f"{page}?" + "&".join(f"{key}={value}" for key, value in params.items())))


@pytest.mark.parametrize(("path", "settings"), FILES_AND_SETTINGS, ids=name_of)
def test_the_commands_agree_with_the_api(path, settings):
    read_warnings, result, checks = through_api(path, settings)
    (life,) = answer("forecast", path, *flags(settings))
    (conformity,) = answer("conformity", path, *flags(settings))
    assert (life["method"], life["level"], life["life_h"]) == (result.method.key, result.level, result.life_h)
    assert (life["reported"], tuple(life["life_interval_h"])) == (result.reported, result.life_interval_h)
    assert conformity["checks"] == [check_json(check) for check in checks]
    assert life["checks"] == [check_json(c) for c in checks if c.rule == "declared-life" and c.required]
    assert life["warnings"] == conformity["warnings"] == [*read_warnings, *result.warnings]


@pytest.mark.parametrize(("path", "settings"), FILES_AND_SETTINGS, ids=name_of)
def test_the_report_agrees_with_the_api(store, path, settings):
    _, result, checks = through_api(path, settings)
    report = build_report(store, "decay", imported(path, settings))
    # A report repeats, as a warning, the part of a reason that says how thin a pass is.
    warnings = tuple(warning for warning in report.warnings if warning not in checks[0].reason)
    assert (report.checks, warnings) == (checks, result.warnings)
    assert any(text.basis(result) in section.parts for section in report.sections)


@pytest.mark.parametrize(("path", "settings"), FILES_AND_SETTINGS, ids=name_of)
def test_the_pages_agree_with_the_api(path, settings):
    _, result, checks = through_api(path, settings)
    params = imported(path, settings)
    forecast, conformity = page_text("forecast", params), page_text("conformity", params)
    assert text.basis(result) in forecast
    for check in checks:
        label = "no claim" if check.no_claim else check.label.lower()
        assert (f"{check.title}: {label}" in forecast) == (check.verdict != "not-applicable")
        # The page names the failed lamps on its first card only.
        reason = check.reason.partition(" Failed: ")[0]
        assert capital(check.comparison) in conformity and reason in conformity
    for warning in result.warnings:
        assert warning in forecast and warning in conformity


@pytest.mark.parametrize("path", dict(FILES_AND_SETTINGS), ids=name_of)
def test_the_summary_agrees_with_the_api(store, path):
    _, result, checks = through_api(path, {})
    imported(path, {})
    (entry,) = store.entries(Query(("decay",)))
    assert (entry.summary.result, entry.summary.life_h) == (result.reported, result.life_h)
    assert entry.summary.badges == badges_of(checks)


# The lives below are those given with the synthetic cases, and hold to 0.2 %.


def test_the_files_lamp_type_chooses_the_method():
    (result,) = answer("forecast", UV)
    assert (result["method"], result["life_h"]) == ("uv", pytest.approx(9113, rel=0.002))


@pytest.mark.parametrize(("settings", "required_h"), [({}, 24_000), ({"declared": 23_000}, 23_000)])
def test_a_claim_keeps_the_files_level(settings, required_h):
    (result,) = answer("forecast", L80, *flags(settings))
    (check,) = result["checks"]
    assert (result["level"], result["life_h"]) == (80, pytest.approx(18_701, rel=0.002))
    assert (check["verdict"], check["required"]) == ("fail", required_h)


def test_a_claim_of_100_h_or_less_is_refused_everywhere():
    for command in ("forecast", "conformity"):
        assert "above 100" in refusal(command, PLAIN, "--declared", "25.000")
    assert "above 100" in page_text("forecast", imported(PLAIN, {"declared": "25.000"}))
    with pytest.raises(api.InputError, match="above 100"):
        through_api(PLAIN, {"declared": 25.0})


def test_level_sets_the_claims_level_on_the_command_line_and_never_in_a_link(store):
    settings = {"level": 70, "declared": 23_000}
    assert answer("forecast", L80, *flags(settings))[0]["checks"][0]["verdict"] == "pass"
    verdicts = {c.rule: c.verdict for c in build_report(store, "decay", imported(L80, settings)).checks}
    assert verdicts["declared-life"] == "fail"


def test_declared_level_is_the_same_flag_and_link_field(store):
    settings = {"declared": 24_000, "declared_level": 70}
    params = imported(L80, settings)
    report = build_report(store, "decay", params)
    (conformity,) = answer("conformity", L80, *flags(settings))
    assert conformity["checks"] == [check_json(check) for check in report.checks]
    assert answer("forecast", L80, *flags(settings))[0]["checks"][0]["verdict"] == "pass"
    assert "declared_level=70" in report.link
    assert "which covers the declared 24,000 h" in page_text("forecast", params)


def test_a_life_is_never_said_to_meet_a_claim_for_another_level():
    printed = lampcore("forecast", L80, "--level", 70, "--declared", 23_000, "--declared-level", 80).stdout
    _, headline, *_, check = printed.splitlines()
    assert "declared" not in headline
    assert "Fail" in check and "L80" in check
