"""The command, the page, the Overview's summary and the report give what `analyse` gives."""

from urllib.parse import parse_qsl, urlencode

import pytest

from lampcore.core.settings import Settings
from lampcore.features.flashtube import text
from lampcore.features.flashtube.analyse import analyse, tornado_of
from lampcore.records.flashtube import summarise
from lampcore.records.reporting.drafts import build_report
from lampcore.store import SavedSettings, open_store
from lampcore.store.model import badges_of
from tests.cli.kit import answer, refusal
from tests.pages.kit import open_link, words

TUBE = {"bore_mm": "4", "arc_mm": "76.2", "energy_j": "20", "pulse_us": "200", "rate_hz": "2", "swing": "10"}


def flags(params):
    return [f"--{key.replace('_', '-')}={value}" for key, value in params.items()]


@pytest.mark.parametrize(
    ("changes", "verdicts"),
    [
        ({"cooling": "needed"}, "pass pass pass"),
        ({"gas": "krypton", "model": "full", "seal": "solder", "explosion_energy_j": "40"}, "fail pass pass"),
        ({"rate_hz": "20", "cooling": "convection", "peak_current_a": "1200"}, "pass fail fail"),
    ],
)
def test_every_front_end_gives_the_same_result_checks_and_warnings(changes, verdicts):
    params = TUBE | changes
    result = analyse(None, Settings(params))
    assert [check.verdict for check in result.checks] == verdicts.split()
    assert result.warnings

    printed = answer("flashtube", *flags(params))
    assert (printed["answer"], tuple(printed["warnings"])) == (text.headline(result), result.warnings)
    assert [(c["rule"], c["verdict"], c["measured"]) for c in printed["checks"]] == [
        (c.rule, c.verdict, c.measured) for c in result.checks
    ]
    bars = tornado_of(result, Settings(params)).bars
    assert [bar["rates"] for bar in printed["sensitivity"]] == [[bar.down.result, bar.up.result] for bar in bars]
    assert analyse(None, Settings(dict(parse_qsl(printed["link"].partition("?")[2])))) == result

    shown = words(open_link(f"flashtube?{urlencode(params)}"))
    badges = [f"{check.title}: {check.label.lower()}. {check.comparison}" for check in result.checks]
    for sentence in (text.headline(result), *badges, *result.warnings):
        assert sentence in shown

    summary = summarise(open_store(), SavedSettings("A", "flashtube", params))
    assert (summary.result, summary.badges) == (text.summary(result), badges_of(result.checks))

    report = build_report(open_store(), "flashtube", params)
    assert report.answer.startswith(text.headline(result))
    assert (report.checks, report.warnings) == (result.checks, (text.caveat(result), *result.warnings))


def test_a_flag_and_a_link_refuse_the_same_value():
    params, expected = TUBE | {"pulses": "2.5"}, "must be a whole number of at least 1"
    assert expected in refusal("flashtube", *flags(params))
    assert expected in words(open_link(f"flashtube?{urlencode(params)}"))
