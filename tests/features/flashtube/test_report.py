import pytest

from lampcore.core.report import Chart
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.features.flashtube.settings import params_of
from lampcore.records.flashtube import summarise
from lampcore.records.reporting.drafts import build_report
from lampcore.reports.drawing import svg_of
from lampcore.store import SavedSettings, open_store
from tests.support import stored


def test_a_report_names_the_saved_design_only_while_it_is_unchanged():
    store = open_store()
    record = stored(store, SavedSettings("Pump A", "flashtube", params_of(EXAMPLE)))
    params = params_of(EXAMPLE) | {"saved": f"{record.revision.id}.1"}
    report, changed = (build_report(store, "flashtube", params | more) for more in ({}, {"energy_j": "40"}))
    assert (report.subject, len(report.records)) == ("Pump A", 1)
    assert "114 million pulses" in report.answer
    assert (changed.subject, changed.records) == ("4 × 76.2 mm xenon tube, 40 J in 200 µs at 2 Hz", [])
    assert "energy_j=40" in changed.link


@pytest.mark.parametrize(
    ("params", "words", "life_h"),
    [
        ({}, "114 million pulses (Revised model)", 15792.02),
        ({"explosion_energy_j": "40"}, "362 pulses (Explosion-energy life)", 2**8.5 / 7200),
        ({"model": "explosion"}, "Over a million pulses (Explosion-energy life)", None),
        ({"explosion_energy_j": "20"}, "Bursts on its first flash", None),
        ({"rate_hz": "20", "cooling": "convection"}, "Overheats", None),
    ],
)
def test_the_overview_gives_the_life_that_the_answer_starts_with(params, words, life_h):
    summary = summarise(open_store(), SavedSettings("A", "flashtube", params))
    assert (summary.result, summary.life_h, len(summary.badges)) == (words, pytest.approx(life_h), 3)


@pytest.mark.parametrize(
    ("params", "heading", "drawn"),
    [
        ({"tab": "sweep", "sweep": "bore_mm"}, "One input varied", "Bore (mm)"),
        ({"tab": "map", "y": "cooling", "show": "hours"}, "Two inputs varied", "Forced air"),
        ({"tab": "figures"}, "Load, cooling and seal", "Ribbon"),
        ({"tab": "panel"}, "Expert panel", "Expert 5"),
    ],
)
def test_the_report_gives_the_open_tab_and_speaks_to_a_customer(params, heading, drawn):
    report = build_report(open_store(), "flashtube", params)
    section = report.sections[0]
    assert section.heading == heading
    assert drawn in "".join(svg_of(part.figure) for part in section.parts if isinstance(part, Chart))
    assert "orders of magnitude" in report.warnings[0]
    parts = [part.caption if isinstance(part, Chart) else part for each in report.sections for part in each.parts]
    assert "paper" not in repr([report.answer, report.warnings, parts]).lower()
